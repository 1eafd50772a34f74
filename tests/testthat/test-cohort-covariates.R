aged <- make_aged()

compare_arms <- function(group, study = aged, clinic = study$clinic, ...) {
  withr::with_seed(1, compare_groups(
    study$cells, "image", group, nsim = 999, radius = 0.1, class = "class",
    subject_data = clinic, ...
  ))
}

test_that("age explains the difference that it makes, and no other", {
  expect_lt(min(compare_arms("arm")$p_adjusted), 0.01)
  given <- compare_arms(arm ~ age)
  expect_gt(min(given$p_adjusted), 0.1)
  expect_match(printed(given), "age")
  expect_lt(min(compare_arms(arm ~ age, make_aged(0.15))$p_adjusted), 0.01)
  expect_equal(compare_arms(arm ~ 1)$p_value, compare_arms("arm")$p_value)
})

test_that("the means are those of a weighted linear model", {
  given <- compare_arms(arm ~ age + factor(batch))
  rows <- as.data.frame(given, subjects = TRUE)
  rows <- rows[rows$base == "a" & rows$neighbor == "b", ]
  rows <- cbind(rows, aged$clinic[match(rows$subject, aged$clinic$image), ])
  weights <- rows$standardised_weight
  fit <- lm(standardised ~ arm + age + batch, rows, weights = weights)
  middle <- lapply(rows[c("age", "batch")], weighted.mean, weights)
  expect_equal(
    c(given$standardised_new[2], given$standardised_old[2]),
    unname(predict(fit, data.frame(arm = c("new", "old"), middle)))
  )
})

test_that("covariates come from either table, in any units and order", {
  wanted <- compare_arms(arm ~ age + batch)
  merged <- list(cells = merge(aged$cells, aged$clinic))
  expect_equal(compare_arms(arm ~ age + batch, merged)$p_value, wanted$p_value)
  other <- compare_arms(arm ~ factor(batch) + I(1000 - 12 * age))
  expect_equal(other$statistic, wanted$statistic)
  expect_equal(other$standardised_lower_old, wanted$standardised_lower_old)
})

test_that("a subject that lacks a covariate is left out aloud", {
  clinic <- aged$clinic
  clinic$age[3] <- NA
  expect_notice(
    given <- compare_arms(arm ~ age, clinic = clinic), "\"age\" is missing"
  )
  expect_equal(given$subjects_new[1], 11)
})

test_that("covariates that cannot be allowed for are named", {
  clinic <- transform(aged$clinic, lab = arm == "new", same = 1)
  refused <- function(group, pattern) {
    expect_refusal(compare_arms(group, clinic = clinic), pattern)
  }
  refused(arm ~ lab, "tell some groups apart")
  refused(arm ~ same, "\"same\" is the same for all")
  refused(arm ~ weight, "weight")
  refused(arm ~ x, "\"x\"")
  refused(arm ~ log(batch - 1), "infinite value")
  refused(arm ~ poly(age, 10) + poly(image, 10), "Too few subjects")
  refused(toupper(arm) ~ age, "takes a column's name")
  refused(arm ~ (1 | batch), "`block`")
})

test_that("frailty() is refused, and `block` does its work", {
  expect_advice_works(
    compare_subjects(
      aged$cells, "image", outcome = age ~ frailty(batch), class = "class",
      nsim = 99, subject_data = aged$clinic
    ),
    "no \"frailty\".*`block`", list(outcome = "age", block = "batch")
  )
})

test_that("a formula of subjects may use a constant, but no loose vector", {
  trial <- make_trial()
  trial$age <- trial$patient %% 4
  cutoff <- 1
  loose <- 1:9
  z <- function(group) {
    quietly(compare_groups(trial, "image", group, "patient", 19))$statistic
  }
  expect_identical(z(arm ~ I(age > cutoff)), z(arm ~ I(age > 1)))
  expect_refusal(z(arm ~ log(loose)), "column called \"loose\"")
})
