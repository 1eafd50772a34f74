trial <- make_trial()

test_that("two and three groups agree with full enumeration", {
  values <- subject_values(trial, trial$patient)
  weights <- sapply(1:4, function(cell) {
    w <- 1 / values$v[, cell]
    spread <- deviance(lm(values$y[, cell] ~ 1, weights = w))
    1 / (1 / w + max(0, (spread - 8) / (sum(w) - sum(w^2) / sum(w))))
  })
  squares <- function(group) {
    means <- colSums(weights * values$y) / colSums(weights)
    sums <- rowsum(weights * sweep(values$y, 2, means), group)
    colSums(sums^2 / c(table(group)))
  }
  trial$third <- ceiling(trial$patient / 3)
  for (name in c("arm", "third")) {
    group <- trial[[name]][match(1:9, trial$patient)]
    all <- t(apply(arrangements(group), 1, squares))
    set.seed(1)
    found <- quietly(compare_groups(
      trial, "image", name, "patient", 40000,
      class = "class", standardise = FALSE
    ))
    scores <- found$statistic^if (name == "arm") 2 else 1
    scale <- colMeans(all)
    expect_equal(scores, squares(group) / scale)
    exact <- rowMeans(t(all) >= squares(group) - 1e-9)
    expect_lt(max(abs(found$p_value - exact)), 0.01)
    adjusted <- step_down(scores, t(t(all) / scale))
    expect_lt(max(abs(found$p_adjusted - adjusted)), 0.01)
    expect_identical(summary(found)$p_value, min(found$p_adjusted))
  }
  subjects <- as.data.frame(found, subjects = TRUE)
  expect_equal(subjects$quotient, c(values$y))
  expect_equal(subjects$weight, c(weights))

  fit <- lm(quotient ~ 1, subjects[1:3, ], weights = weight)
  expect_equal(found$quotient_1[1], coef(fit)[[1]])
  expect_gte(found$upper_1[1], confint(fit)[2] - 1e-9)
  expect_equal(found$subjects_1, rep(3, 4))
  expect_match(printed(found), "plain quotient follows abundance")
})

test_that("standardised values agree with a Poisson fit and with loglin()", {
  trial$class <- as.character(trial$class)
  trial$class[trial$x < trial$patient / 20 + 0.2 & trial$y < 0.6] <- "c"
  # With so few permutations, no class can be set aside.
  found <- quietly(compare_groups(trial, "image", "arm", "patient", 9))
  rows <- as.data.frame(found, subjects = TRUE)
  rows$fit <- fitted(glm(
    observed ~ subject * base + subject * neighbor + base * neighbor,
    quasipoisson, rows,
    offset = log(expected)
  ))
  shares <- colMeans(proportions(table(trial$patient, trial$class), 1))
  scaled <- function(cells) {
    loglin(
      outer(shares, shares), list(1, 2), matrix(cells, 3),
      fit = TRUE, eps = 1e-12, iter = 1000, print = FALSE
    )$fit
  }
  common <- with(rows[rows$subject == 1, ], scaled(fit / expected))
  for (own in split(rows, rows$subject)) {
    ratio <- with(own, scaled(fit * (observed + 1) / (fit + 1)) / scaled(fit))
    shown <- c(ratio * common / outer(shares, shares))
    expect_equal(own$standardised, shown, tolerance = 1e-6)
  }
  first <- rows[rows$base == "a" & rows$neighbor == "a" & rows$group == "new", ]
  expect_equal(
    found$standardised_new[1],
    weighted.mean(first$standardised, first$standardised_weight)
  )
})

test_that("abundance alone is no difference, and hides none", {
  # Half of each image is pure nests, in which `entering` of the labels stray.
  images <- function(entering) {
    do.call(rbind, lapply(1:16, function(patient) {
      share <- if (patient > 8) 0.65 else 0.3
      points <- data.frame(x = runif(800), y = runif(800), patient)
      is_nested <- points$x < 0.5 & runif(800) > entering * (patient > 8)
      points$class <- ifelse(is_nested, points$y, runif(800)) < share
      cbind(points, arm = patient > 8)
    }))
  }
  set.seed(4)
  p_of <- function(points, ...) {
    compare_groups(points, "patient", "arm", nsim = 999, ...)$p_adjusted
  }
  alike <- images(0)
  expect_gt(min(p_of(alike)), 0.05)
  expect_lt(min(p_of(alike, standardise = FALSE)), 0.01)
  expect_lt(max(p_of(images(0.3))), 0.01)
})

test_that("a class of wildly varying size does not hide the others", {
  set.seed(5)
  cells <- make_images(data.frame(
    arm = rep(1:2, each = 12),
    shift = runif(24, 0.1, 0.3) + rep(0:1, each = 12) / 6
  ), c(a = 300, b = 200))
  clumps <- lapply(split(cells, cells$image), function(image) {
    n <- round(exp(runif(1, log(10), log(400))))
    clump <- image[rep_len(seq_len(ceiling(n / 10)), n), ]
    clump[c("x", "y")] <- clump[c("x", "y")] + rnorm(2 * n, 0, 0.004)
    transform(clump, class = "c")
  })
  for (standardise in c(TRUE, FALSE)) {
    found <- quietly(compare_groups(
      rbind(cells, do.call(rbind, clumps)), "image", "arm",
      standardise = standardise
    ))
    expect_lt(found$p_adjusted[2], 0.01)
  }
})

test_that("each two of three groups have a test of their own", {
  design <- data.frame(stage = rep(c("early", "late", "none"), each = 6))
  design$shift <- 0.1 + 0.3 * (design$stage == "none")
  set.seed(6)
  found <- quietly(compare_groups(
    make_images(design, c(a = 150, b = 100)), "image", "stage"
  ))
  expect_match(printed(found), "`pairs = TRUE`")
  pairs <- as.data.frame(found[1, ], pairs = TRUE)
  expect_equal(
    paste(pairs$first, pairs$second), c("early late", "early none", "late none")
  )
  expect_equal(pairs$p_adjusted < 0.05, c(FALSE, TRUE, TRUE))
  expect_equal(
    pairs$difference[3], found$standardised_none[1] - found$standardised_late[1]
  )
  # Only one of the 462 ways to halve the twelve is as extreme.
  expect_equal(462 * pairs$p_value[3], 1, tolerance = 0.5)
})

test_that("`adjust` takes the methods of p.adjust()", {
  run <- function(...) {
    quietly(compare_groups(trial, "image", "arm", "patient", ...))
  }
  found <- run(adjust = "BH")
  expect_equal(found$p_adjusted, p.adjust(found$p_value, "BH"))
  expect_refusal(run(adjust = "none of them"), "`adjust` must be")
  expect_caution(
    compare_groups(
      trial, "image", "arm", "patient", 39, radius = 0.2, adjust = "holm"
    ),
    "nsim = 59"
  )
})

test_that("a class that some samples lack is ordinary", {
  trial$class <- as.character(trial$class)
  trial$class[trial$patient %in% c(1, 2, 6) & trial$y > 0.8] <- "c"
  trial$class[trial$patient == 3 & trial$y > 0.8] <- "d"
  expect_silent(
    found <- compare_groups(trial, "image", "arm", "patient", 99, radius = 0.2)
  )
  rows <- split(as.data.frame(found), paste(found$base, found$neighbor))
  expect_equal(
    unlist(rows$`c c`[c("subjects_new", "subjects_old")]), 1:2,
    ignore_attr = TRUE
  )
  expect_identical(rows$`c c`$lower_new, NA_real_)
  expect_identical(rows$`d a`$p_value, NA_real_)
  expect_match(printed(found), "NA marks a pair")
})

test_that("results ignore row order and threads, on any graph and null", {
  run <- function(points, threads) {
    with_threads(threads, compare_groups(
      points, "image", "arm", "patient", 199, radius = 0.15, tile = 0.5
    ))
  }
  expect_equal(run(trial[rev(seq_len(nrow(trial))), ], 1), run(trial, 2))
})

test_that("the order of classes and of groups only moves the results", {
  run <- function(points) {
    compare_groups(points, "image", "arm", "patient", 19, radius = 0.2)
  }
  turned <- transform(
    trial, class = factor(class, c("b", "a")),
    arm = factor(arm, c("old", "new"))
  )
  expect_equal(run(turned)$statistic, -rev(run(trial)$statistic))
  expect_equal(run(turned)$standardised_old, rev(run(trial)$standardised_old))
})

test_that("your own graph gives what the same radius does", {
  links <- dense_links(
    radius_weights(distance_matrix(trial), 0.1) *
      outer(trial$image, trial$image, "==")
  )
  run <- function(...) {
    compare_groups(trial, "image", "arm", "patient", 19, ...)$statistic
  }
  expect_equal(run(graph = links), run(radius = 0.1))
})

test_that("random labels keep the level when abundance differs", {
  set.seed(3)
  rejected <- replicate(100, {
    samples <- lapply(1:12, function(i) {
      sizes <- if (i > 6) c(100, 20, 20) else c(130, 5, 5)
      cbind(random_points(sizes), arm = i > 6)
    })
    found <- quietly(compare_groups(samples, group = "arm", nsim = 99))
    summary(found)$p_value <= 0.05
  })
  expect_lt(mean(rejected), 0.05 + 3 * sqrt(0.05 * 0.95 / 100))
})

test_that("the long form has the tested values, beside their test", {
  for (standardise in c(TRUE, FALSE)) {
    found <- compare_groups(
      make_trial(), "image", "arm", "patient", 99, radius = c(0.1, 0.2),
      standardise = standardise
    )
    long <- as.data.frame(found, long = TRUE)
    expect_named(long, c(
      "base", "neighbor", "radius", "group", "estimate", "lower", "upper",
      "subjects", "statistic", "p_value", "p_adjusted"
    ))
    by_group <- split(long, long$group)
    expect_named(by_group, c("new", "old"))
    tested <- if (standardise) "standardised" else "quotient"
    prefix <- if (standardise) "standardised_" else ""
    expect_equal(by_group$old$estimate, found[[paste0(tested, "_old")]])
    expect_equal(by_group$new$upper, found[[paste0(prefix, "upper_new")]])
    expect_equal(by_group$new$radius, found$radius)
    expect_equal(
      sign(by_group$old$estimate - by_group$new$estimate), sign(found$statistic)
    )
    expect_match(printed(found), paste0("columns `", tested, "_"))
  }
  expect_equal(nrow(as.data.frame(found[2, ], long = TRUE)), 2)
  expect_refusal(as.data.frame(found, long = TRUE, pairs = TRUE), "not both")
})

test_that("the print shows the classes whose shares differ most", {
  set.seed(31)
  images <- lapply(1:8, function(i) {
    sizes <- c(50, 50, 50, 50, 50, if (i > 4) c(40, 5) else c(5, 40))
    cbind(random_points(sizes), g = i > 4)
  })
  found <- compare_groups(images, group = "g", nsim = 99, radius = 0.2)
  expect_match(printed(found), "group subjects samples \\d \\d 6 7 ")
})
