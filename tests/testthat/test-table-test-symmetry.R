test_that("the statistic is the form of the differences, on any graph", {
  expect_silent(test <- symmetry_test(pielou))
  expect_equal(unname(test$statistic), 6.6069, tolerance = 1e-5)
  mirror <- diag(25) - diag(25)[c(t(matrix(1:25, 5))), ]
  for (x in list(nnct(swamp), nnct(swamp, k = 3, buffer = 4))) {
    test <- symmetry_test(x)
    expect_equal(
      unname(c(test$statistic, test$parameter)),
      dense_form(drop(mirror %*% c(t(x$counts))), mirror %*% vcov(x) %*% mirror)
    )
  }
  expect_refusal(symmetry_test(swamp, radius = 3), "always symmetric")
})

test_that("it simulates by default where it must, sample by sample", {
  set.seed(1)
  test <- symmetry_test(sim_association(c(10, 100), 0.02), k = 3)
  expect_gt(test$nsim, 0)
  tests <- symmetry_test(transform(swamp, half = y > 100), by = "half")
  expect_equal(tests$p_value[1], symmetry_test(swamp[swamp$y <= 100, ])$p.value)
})
