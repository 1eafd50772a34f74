test_that("every result becomes a plain data frame", {
  set.seed(1)
  samples <- nnct(transform(swamp, plot = y > 100), by = "plot")
  results <- list(
    swamp, pielou, summary(pielou), segregation_test(pielou), cell_test(pielou),
    class_test(pielou), cuzick_edwards_test(leukemia), samples,
    summary(samples), k_function(swamp, r = 1:3),
    power_study("csr", c(9, 9), tests = "dixon", nsim = 9),
    pielou_correction(c(9, 9), nsim = 100)
  )
  for (result in results) {
    for (frame in list(as.data.frame(result), tidy(result))) {
      expect_setequal(
        names(attributes(frame)), c("names", "row.names", "class")
      )
      expect_identical(class(frame), "data.frame")
    }
  }
})

test_that("the frames hold the results", {
  expect_equal(as.data.frame(pielou)$observed, c(137, 23, 38, 30))
  test <- segregation_test(pielou)
  expect_named(tidy(test), c("statistic", "p.value", "parameter", "method"))
  expect_equal(as.data.frame(test), summary(pielou)$tests[1, ])
})

test_that("a result keeps its class over rows, and drops it with a column", {
  cells <- cell_test(swamp)
  expect_match(printed(subset(cells, z > 5)), "Dixon's tests of pairs")
  expect_identical(class(cells[c("base", "z")]), "data.frame")
})
