test_that("the appendix's constants are recovered", {
  set.seed(1)
  correction <- pielou_correction(c(200, 200))
  # Four standard errors of the difference of two runs of 10,000.
  expect_lt(abs(correction$scale - 1.643), 4 * sqrt(2) * 0.031)
  expect_lt(abs(correction$location + 0.013), 4 * sqrt(2) * 0.017)
})

test_that("an own correction replaces the published one", {
  set.seed(2)
  correction <- pielou_correction(summary(swamp)$n, swamp, nsim = 200)
  corrected <- (correction$statistics - correction$location) / correction$scale
  expect_equal(c(mean(corrected), var(corrected)), c(16, 32))
  expect_silent(
    test <- segregation_test(swamp, "pielou_mc", correction = correction)
  )
  expect_equal(
    unname(test$statistic),
    (385.670516 - correction$location) / correction$scale
  )
  expect_refusal(
    segregation_test(pielou, "pielou_mc", correction = correction), "5 classes"
  )
  expect_refusal(segregation_test(swamp, correction = correction), "pielou_mc")
  expect_refusal(segregation_test(swamp, correction = "torus"), "give `edge`")
})
