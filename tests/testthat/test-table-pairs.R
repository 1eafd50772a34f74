gums <- c("water tupelo", "black gum")

test_that("only the planned pairs are shown and adjusted for", {
  all <- cell_test(swamp)
  two <- cell_test(swamp, pairs = list(gums, c("other", "other")))
  expect_equal(two$z, all$z[c(2, 25)])
  expect_equal(two$quotient_lower, all$quotient_lower[c(2, 25)])
  expect_equal(two$p_adjusted, p.adjust(two$p_value, "holm"))
  expect_equal(cell_test(swamp, pairs = rbind(gums))$p_adjusted, all$p_value[2])
  expect_equal(nrow(cell_test(swamp, pairs = "between")), 20)
  expect_equal(cell_test(swamp, pairs = "all")$p_adjusted, all$p_adjusted)
  mutual <- quietly(cell_test(swamp, radius = 3, pairs = rev(gums), nsim = 0))
  expect_equal(mutual$base, "black gum")
  expect_equal(mutual$p_adjusted, mutual$p_value)
})

test_that("the step-down covers just a planned pair's radii", {
  run <- function(...) {
    set.seed(1)
    quietly(cell_test(swamp, radius = 1:3, nsim = 499, ...))
  }
  cypress <- rep("bald cypress", 2)
  own <- run(pairs = cypress)
  all <- subset(run(), base == cypress[1] & neighbor == base)
  expect_equal(own$p_value, all$p_value)
  expect_lte(min(own$p_adjusted), 3 * min(own$p_value))
  expect_lt(min(own$p_adjusted), min(all$p_adjusted))
  shifted <- run(pairs = gums, null = "shift")
  expect_equal(shifted$z, run(null = "shift")$z[c(2, 27, 52)])
})

test_that("samples that lack a class, and their pool, keep to the plan", {
  plots <- transform(swamp, plot = y %/% 70)
  plots <- plots[plots$plot > 0 | plots$class != "water tupelo", ]
  cells <- withr::with_seed(1, cell_test(
    plots, by = "plot", class = "class", adjust = "stepdown", nsim = 199,
    pairs = c("black gum", "bald cypress")
  ))
  expect_equal(cells$sample, c("0", "1", "2", "pooled"))
  expect_equal(cells$p_adjusted, cells$p_value)
  expect_false(anyNA(cells$p_value))
  expect_match(printed(cells), "1 planned pair\\) sample .* pooled black gum")
})

test_that("the print leads with the pair, found or not", {
  cells <- cell_test(swamp, pairs = c("bald cypress", "black gum"))
  expect_match(
    printed(cells), "quotient 95% CI p_adjusted .*black gum 1.06 0.* Read "
  )
})

test_that("comparisons and curves take the same pairs", {
  trial <- make_trial()
  compare <- function(verb, ...) {
    withr::with_seed(1, verb(
      trial, "image", ..., subject = "patient", class = "class",
      radius = 0.1, nsim = 999
    ))
  }
  for (verb in c(compare_groups, compare_subjects)) {
    all <- compare(verb, "arm")
    own <- compare(verb, "arm", pairs = c("b", "a"))
    expect_equal(own$p_value, all$p_value[3])
    expect_equal(own$p_adjusted, own$p_value)
    expect_equal(confint(own), confint(all, "b:a"))
    expect_equal(nrow(as.data.frame(own, subjects = TRUE)), 9)
  }
  expect_equal(
    l_function(swamp, pairs = gums)$estimate,
    l_function(swamp, gums[1], gums[2])$estimate
  )
})

test_that("pairs that cannot be tested are refused", {
  expect_refusal(
    cell_test(swamp, pairs = c("black gun", "other")),
    "Did you mean \"black gum\"\\?"
  )
  expect_refusal(cell_test(swamp, pairs = c("ash", "other")), "mean \"Carol")
  expect_refusal(cell_test(swamp, pairs = "inside"), "\"within\"")
  expect_advice_works(cell_test(swamp, pairs = "other"), "must be two classes")
  expect_advice_works(
    cell_test(swamp, pairs = "within", null = "shift", nsim = 19),
    "two different classes"
  )
})

test_that("the headings of `pairs` say which class is the base", {
  plan <- list(
    neighbor = c("other", "black gum"), base = rep("water tupelo", 2)
  )
  each <- lapply(1:2, \(i) vapply(plan, `[`, "", i))
  forms <- list(
    plan, as.data.frame(plan), do.call(cbind, plan), each,
    list(to = plan$neighbor, from = "water tupelo")
  )
  for (pairs in forms) {
    expect_identical(read_pairs(pairs, levels(swamp$class))[2:1], plan)
  }
  expect_refusal(cell_test(swamp, pairs = plan[1]), "one `base` for each")
})

test_that("among many classes, a planned pair keeps its figures", {
  withr::local_seed(1)
  points <- random_points(c(rep(60, 30), 25, 20))
  run <- function(...) {
    quietly(cell_test(points, radius = 0.05, nsim = 0, ...))
  }
  columns <- c(
    "observed", "expected", "z", "p_value", "quotient_lower", "odds_ratio"
  )
  for (measure in c("links", "contact")) {
    all <- plain_frame(run(measure = measure))
    wanted <- all[all$base == 31 & all$neighbor == 32, columns]
    found <- plain_frame(run(measure = measure, pairs = c(31, 32)))
    expect_equal(found[columns], wanted, ignore_attr = TRUE)
  }
  study <- read_study(points, list(fixed = "30"), "cell_test", "labels")
  few <- with_few_classes(study, read_pairs(c(31, 32), levels(points$class)))
  expect_equal(nlevels(few$points$class), 23)
  expect_true(all(30:32 %in% levels(few$points$class)))
})

test_that("shifts that count only a planned pair give what all pairs give", {
  withr::local_seed(2)
  points <- random_points(rep(900, 6), grid = 150)
  # One point lies far from all the others.
  points <- points[points$x < 100 | points$y < 100, ]
  points <- rbind(points, points[1:500, ], list(150, 150, "1"))
  ways <- list(
    list(), list(k = 4), list(k = 3, radius = 2), list(radius = c(2, 4))
  )
  for (way in ways) {
    run <- function(...) {
      plain_frame(quietly(do.call(cell_test, c(way, list(
        x = points, null = "shift", nsim = 19, duplicates = "keep", ...
      )))))
    }
    all <- run()
    columns <- c("observed", "expected", "variance")
    expect_equal(
      run(pairs = 1:2)[columns],
      all[all$base == 1 & all$neighbor == 2, columns], ignore_attr = TRUE
    )
  }
  expect_equal(sum(wanted_cells(read_pairs(1:2, 1:6), nnct(points))), 1)
})

test_that("a planned comparison leads with its result, and advises no radii", {
  lines <- withr::with_seed(1, capture.output(compare_groups(
    make_trial(), "image", "arm", "patient", radius = 0.025, pairs = c("a", "b")
  )))
  expect_match(lines[3], "^ a +b ")
  expect_lt(length(lines), 10)
  expect_no_match(lines, "auto")
})
