# A, B and D are uniform in both groups. Only C differs, by forming nests.
nested <- withr::with_seed(1, do.call(rbind, lapply(1:12, function(image) {
  at <- matrix(runif(2000), 1000)
  if (image > 6) at[1:500, ] <- at[rep(501:505, 100), ] + rnorm(1000, 0, 0.04)
  class <- rep(c("C", "A", "B", "D"), c(500, 200, 200, 100))
  data.frame(x = at[, 1], y = at[, 2], class, image, arm = image > 6)
})))

compare_nested <- function(points = nested, ...) {
  withr::with_seed(1, suppressMessages(
    compare_groups(points, "image", "arm", nsim = 999, ...)
  ))
}

test_that("a class that nests makes no finding among the others", {
  ways <- list(
    list(radius = 0.05), list(radius = c(0.03, 0.06)), list(k = 5),
    list(radius = 0.05, standardise = FALSE),
    list(radius = 0.05, pairs = c("A", "B"))
  )
  for (way in ways) {
    found <- do.call(compare_nested, way)
    is_other <- found$base != "C" & found$neighbor != "C"
    expect_equal(found$without, ifelse(is_other, "C", ""))
    expect_gt(min(found$p_adjusted[is_other]), 0.05)
    expect_lt(max(0, found$p_adjusted[found$base == found$neighbor &
      !is_other]), 0.05)
    expect_match(printed(found), "The own pattern of \"C\" could make")
  }
})

test_that("within a radius, that is the same as leaving its points out", {
  found <- compare_nested(radius = 0.05)
  alone <- compare_nested(nested[nested$class != "C", ], radius = 0.05)
  rest <- found[found$without == "C", ]
  expect_equal(alone$without, rep("", 9))
  for (name in c("standardised_TRUE", "quotient_TRUE", "difference")) {
    expect_equal(rest[[name]], alone[[name]], tolerance = 0.05)
  }
  expect_equal(rest$statistic, alone$statistic, tolerance = 0.05)
  each <- lapply(list(rest, alone), as.data.frame, subjects = TRUE)
  columns <- c("observed", "expected", "standardised")
  expect_equal(each[[1]][columns], each[[2]][columns], tolerance = 1e-6)
})

test_that("outcomes, three groups and plots have it set aside too", {
  found <- withr::with_seed(1, compare_subjects(
    nested, "image", "arm", nsim = 999, radius = 0.05
  ))
  is_other <- found$base != "C" & found$neighbor != "C"
  expect_equal(found$without, ifelse(is_other, "C", ""))
  expect_gt(min(found$p_adjusted[is_other]), 0.05)
  three <- transform(nested, arm = ifelse(arm, 2, image %% 2))
  rows <- as.data.frame(compare_nested(three, radius = 0.05), pairs = TRUE)
  expect_gt(min(rows$p_adjusted[rows$without == "C"]), 0.05)
})

test_that("two groups have one difference, and three have one for each two", {
  compare <- function(group) {
    compare_groups(
      nested, "image", group, nsim = 99, class = "class", radius = 0.05
    )
  }
  two <- compare("arm")
  expect_equal(two$difference, two$standardised_TRUE - two$standardised_FALSE)
  expect_equal(tidy(two)$conf.high, two$difference_upper)
  three <- compare(nested$image %% 3)
  rows <- as.data.frame(three, pairs = TRUE)
  expect_equal(unname(confint(three)[, 1]), rows$difference_lower)
  expect_equal(rownames(confint(three))[17], "A:A:0:2")
})

test_that("one subject is no estimate, and too few are said to be so", {
  few <- nested[nested$class != "D" | nested$image <= 7, ]
  found <- compare_groups(few, "image", "arm", class = "class", radius = 0.05)
  expect_true(all(is.na(found$difference[found$base == "D"])))
  expect_match(printed(found), "A D [0-9.]+ \\(6\\) - \\(1\\) -")
  tiny <- quietly(compare_groups(
    nested[nested$image %in% 5:8, ], "image", "arm", class = "class",
    radius = 0.05
  ))
  expect_match(printed(tiny), "too few for any result")
  expect_no_match(printed(tiny), "auto")
})

test_that("an effect never points against its test", {
  withr::local_seed(25)
  cells <- data.frame(
    x = runif(720), y = runif(720), class = sample(letters[1:4], 720, TRUE),
    id = rep(1:12, each = 60)
  )
  clinic <- data.frame(id = 1:12, age = rnorm(12))
  clinic$yes <- rbinom(12, 1, plogis(2 * clinic$age))
  found <- compare_subjects(
    cells, "id", yes ~ age, radius = 0.2, subject_data = clinic, nsim = 99
  )
  # The model's own odds ratio is 0.84 here.
  expect_gt(found$statistic[4], 1)
  expect_equal(found$effect[4], NA_real_)
  expect_match(printed(found), "estimate that agrees with its test")
})

test_that("where two classes differ, no bystander is set aside for them", {
  cells <- withr::with_seed(2, do.call(rbind, lapply(1:30, function(image) {
    shift <- runif(1, 0.05, 0.3) + 0.15 * (image > 15)
    parts <- list(
      sim_segregation(c(A = 400, B = 200), shift), sim_csr(c(C = 200, D = 80))
    )
    cbind(do.call(rbind, lapply(parts, as.data.frame)), image, arm = image > 15)
  })))
  found <- compare_nested(cells, radius = c(0.05, 0.1, 0.2))
  others <- found[found$base > "B" & found$neighbor > "B", ]
  expect_match(others$without, "^(A, B|B, A)$")
  expect_gt(min(others$p_adjusted), 0.05)
})

test_that("a class that just misses the level is set aside, and no bystander", {
  cells <- withr::with_seed(7, do.call(rbind, lapply(1:16, function(image) {
    class <- rep(c("A", "B", "C"), c(60, 40, 30))
    shift <- runif(1, 0, 0.3) + 0.15 * (image > 8)
    along <- function() shift * (class == "A") + (1 - shift) * runif(130)
    data.frame(x = along(), y = along(), class, image, arm = image > 8)
  })))
  found <- compare_nested(cells, radius = 0.15)
  is_other <- found$base != "A" & found$neighbor != "A"
  expect_equal(found$without, ifelse(is_other, "A", ""))
  expect_gt(found$p_adjusted[1], 0.05)
  expect_gt(min(found$p_adjusted[is_other]), 0.05)
})
