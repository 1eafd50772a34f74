test_that("cell Z, index and class statistics equal dixon's on the swamp", {
  needs("dixon")
  points <- transform(as.data.frame(swamp), class = LETTERS[class])
  utils::capture.output(peer <- dixon::dixon(points, nsim = 1))
  x <- nnct(points, ties = "first")
  cells <- cell_test(x)
  expect_equal(cells$observed, c(t(peer$ON)))
  expect_equal(cells$z, c(t(peer$Z)))
  expect_equal(cells$index, c(t(peer$S)))
  expect_equal(class_test(x)$statistic, c(peer$Ci))
})

test_that("version III divides by the standard deviation over all labellings", {
  weights <- dense_weights(distance_matrix(tied_points), 2)
  weights[tied_points$x == 7, ] <- 0
  x <- nnct(tied_points, k = 2, buffer = c(0, 5, 0, 3))
  map <- version_iii_map(x$sizes)
  deviations <- enumerate_tables(weights, tied_points$class) %*% t(map)
  cells <- quietly(cell_test(x, "III"))
  expect_equal(cells$variance, colMeans(deviations^2))
  z <- drop(map %*% c(t(x$counts))) / sqrt(colMeans(deviations^2))
  expect_equal(cells$z[1:8], z[1:8])
  expect_identical(cells$z[9], NA_real_)
  expect_match(printed(cells), "NA marks a cell")
})

test_that("alternatives and adjustments apply", {
  greater <- cell_test(pielou, alternative = "greater", adjust = "BH")
  expect_equal(greater$p_value, pnorm(-greater$z))
  expect_equal(greater$p_adjusted, p.adjust(greater$p_value, "BH"))
  expect_equal(
    cell_test(pielou, alternative = "less")$p_value, pnorm(greater$z)
  )
  expect_equal(cell_test(pielou)$p_value, 2 * pnorm(-abs(greater$z)))
  set.seed(1)
  less <- cell_test(swamp, alternative = "less", nsim = 99)
  expect_equal(less$p_value[1:2], c(1, 0.01), tolerance = 0.05)
  expect_refusal(cell_test(swamp, adjust = "max"), "needs simulations")
})
