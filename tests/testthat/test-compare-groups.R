trial <- withr::with_seed(1, make_images(data.frame(
  patient = rep(1:9, 2), arm = rep(c("old", "new"), c(4, 5)),
  shift = runif(9, 0, 0.25) + rep(c(0, 0.15), c(4, 5))
)))

# The exact step-down p-values, from the statistics of all permutations.
step_down <- function(observed, all) {
  order <- order(-observed)
  p <- vapply(seq_along(order), function(i) {
    rest <- all[, order[i:length(order)], drop = FALSE]
    mean(apply(rest, 1, max) >= observed[order[i]] - 1e-9)
  }, 0)
  replace(p, order, cummax(p))
}

test_that("two and three groups agree with full enumeration", {
  values <- subject_values(trial, trial$patient)
  weights <- sapply(1:4, function(cell) {
    w <- 1 / values$v[, cell]
    spread <- deviance(lm(values$y[, cell] ~ 1, weights = w))
    1 / (1 / w + max(0, (spread - 8) / (sum(w) - sum(w^2) / sum(w))))
  })
  squares <- function(group) {
    sums <- rowsum(weights * values$y, group)
    colSums(
      sums^2 / rowsum(weights, group)
    ) - colSums(sums)^2 / colSums(weights)
  }
  trial$third <- ceiling(trial$patient / 3)
  for (name in c("arm", "third")) {
    group <- trial[[name]][match(1:9, trial$patient)]
    all <- t(apply(arrangements(group), 1, squares))
    set.seed(1)
    found <- compare_groups(
      trial, "image", name, "patient", 40000, class = "class"
    )
    power <- if (name == "arm") 2 else 1
    expect_equal(found$statistic^power, squares(group))
    exact <- rowMeans(t(all) >= squares(group) - 1e-9)
    expect_lt(max(abs(found$p_value - exact)), 0.01)
    expect_lt(max(abs(found$p_adjusted - step_down(squares(group), all))), 0.01)
    expect_identical(summary(found)$p_value, min(found$p_adjusted))
  }
  subjects <- as.data.frame(found, subjects = TRUE)
  expect_equal(subjects$quotient, c(values$y))
  expect_equal(subjects$weight, c(weights))

  fit <- lm(quotient ~ 1, subjects[1:3, ], weights = weight)
  expect_equal(found$quotient_1[1], coef(fit)[[1]])
  expect_gte(found$upper_1[1], confint(fit)[2] - 1e-9)
  expect_equal(found$subjects_1, rep(3, 4))
})

test_that("subjects seen in every group are permuted within subject", {
  design <- expand.grid(time = c("after", "before"), plot = 1:7)
  design$shift <- design$plot / 20 + 0.15 * (design$time == "after")
  plots <- withr::with_seed(2, make_images(design, c(a = 150, b = 150)))
  set.seed(2)
  found <- compare_groups(plots, "image", "time", "plot", 40000)
  expect_match(printed(found), "within subjects")
  values <- subset(
    as.data.frame(found, subjects = TRUE), base == "a" & neighbor == "a"
  )
  terms <- with(values, diff(matrix(quotient * weight, 2)))
  signs <- as.matrix(expand.grid(rep(list(c(-1, 1)), 7)))
  exact <- mean(abs(signs %*% c(terms)) >= abs(sum(terms)) - 1e-9)
  expect_lt(abs(found$p_value[1] - exact), 0.005)
  expect_lt(found$statistic[1], 0)
  expect_refusal(
    compare_groups(plots[plots$image != 1, ], "image", "time", "plot"),
    "partly paired"
  )
})

test_that("a class that some samples lack is ordinary", {
  trial$class <- as.character(trial$class)
  trial$class[trial$patient %in% c(1, 2, 6) & trial$y > 0.8] <- "c"
  trial$class[trial$patient == 3 & trial$y > 0.8] <- "d"
  expect_silent(found <- compare_groups(trial, "image", "arm", "patient", 99))
  rows <- split(as.data.frame(found), paste(found$base, found$neighbor))
  expect_equal(
    unlist(rows$`c c`[c("subjects_new", "subjects_old")]), 1:2,
    ignore_attr = TRUE
  )
  expect_identical(rows$`c c`$lower_new, NA_real_)
  expect_identical(rows$`d a`$p_value, NA_real_)
  expect_match(printed(found), "NA marks a cell")
})

test_that("results ignore row order and threads, on any graph and null", {
  run <- function(points, threads) {
    with_threads(threads, compare_groups(
      points, "image", "arm", "patient", 199, radius = 0.15, tile = 0.5
    ))
  }
  expect_equal(run(trial[rev(seq_len(nrow(trial))), ], 1), run(trial, 2))
})

test_that("random labels keep the level when abundance differs", {
  set.seed(3)
  rejected <- replicate(100, {
    samples <- lapply(1:12, function(i) {
      sizes <- if (i > 6) c(100, 20, 20) else c(130, 5, 5)
      cbind(random_points(sizes), arm = i > 6)
    })
    summary(compare_groups(samples, group = "arm", nsim = 99))$p_value <= 0.05
  })
  expect_lt(mean(rejected), 0.05 + 3 * sqrt(0.05 * 0.95 / 100))
})

test_that("a faulty design gets a clear message", {
  expect_refusal(compare_groups(trial, "image"), "Give `group`")
  expect_refusal(
    compare_groups(trial[-(4:5)], group = "arm"), "Give `by`"
  )
  expect_refusal(
    quietly(compare_groups(transform(trial, arm = y > 0.5), "image", "arm")),
    "`group` varies within sample \"1\""
  )
  expect_refusal(
    compare_groups(trial[trial$arm == "old", ], "image", "arm", "patient"),
    "one group"
  )
  few <- trial[trial$patient %in% 2:7, ]
  expect_caution(compare_groups(few, "image", "arm", "patient"), "below 0.1")
  lone <- trial[trial$image != 3 | trial$class == "a", ]
  expect_caution(
    compare_groups(lone, "image", "arm", "patient"), "\"3\" could not"
  )
})
