expect_uniform <- function(values, low, high) {
  testthat::expect_gt(ks.test(values, "punif", low, high)$p.value, 0.001)
}

test_that("CSR is uniform in a window with a hole and two parts", {
  set.seed(1)
  pattern <- sim_csr(c(oak = 6000, ash = 4000), square_with_hole)
  expect_equal(c(table(pattern$class)), c(oak = 6000, ash = 4000))
  expect_silent(as_pattern(pattern, window = square_with_hole))
  expect_equal(mean(pattern$x > 10), 11.5 / 98.5, tolerance = 0.1)
  expect_uniform(pattern$y[pattern$x < 3], 0, 10)
})

test_that("the alternatives are the paper's", {
  set.seed(2)
  classes <- split(sim_segregation(c(2000, 2000), 0.25), rep(1:2, each = 2000))
  expect_uniform(unlist(classes[[1]][1:2]), 0, 0.75)
  expect_uniform(unlist(classes[[2]][1:2]), 0.25, 1)

  family <- sim_association(c(1, 2000), 0.9)
  offsets <- with(
    family, complex(real = x[-1] - x[1], imaginary = y[-1] - y[1])
  )
  expect_uniform(Mod(offsets), 0, 0.9)
  expect_uniform(Arg(offsets), -pi, pi)
  expect_true(any(family$x < 0 | family$x > 1))
  expect_silent(as_pattern(family, window = attr(family, "window")))
})

test_that("relabelling keeps the points and the class sizes", {
  set.seed(3)
  shuffled <- sim_labels(swamp)
  expect_identical(shuffled[1:2], swamp[1:2])
  expect_identical(summary(shuffled), summary(swamp))
  expect_lt(mean(shuffled$class == swamp$class), 0.3)
  apart <- sim_layout(c(300, 200), case = 3)
  expect_equal(c(sum(apart$x < 1), sum(apart$x > 2)), c(300, 200))
  expect_gt(chisq.test(apart$x < 1, apart$class)$p.value, 0.001)
})

test_that("bad sizes and parameters are refused", {
  expect_refusal(sim_csr(c(10, 0)), "`n`")
  expect_refusal(sim_csr(1e10), "limit")
  expect_refusal(sim_segregation(c(5, 5, 5), 0.1), "2 class sizes")
  expect_refusal(sim_segregation(c(5, 5), 1), "`s`")
  expect_refusal(sim_association(c(5, 5), 0), "`r`")
  expect_refusal(sim_layout(c(5, 5), 4), "`case`")
})
