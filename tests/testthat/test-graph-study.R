test_that("a radius gives the table of brute force, in every space", {
  set.seed(1)
  for (dimensions in 2:3) {
    points <- random_points(c(60, 40, 20), grid = 8, dimensions = dimensions)
    for (radius in c(0, 1, sqrt(5), 30)) {
      weights <- radius_weights(distance_matrix(points), radius)
      scaled <- points
      scaled[1:dimensions] <- points[1:dimensions] / 10 + 7
      x <- nnct(
        scaled, radius = radius / 10, coords = 1:dimensions, longlat = FALSE
      )
      expect_equal(unname(x$counts), dense_table(weights, points$class))
      expect_equal(x$isolated, sum(rowSums(weights) == 0))
    }
  }
  globe <- transform(random_points(c(60, 40)), x = 360 * x - 180, y = 90 * y)
  arcs <- with(globe, acos(pmin(
    outer(sinpi(y / 180), sinpi(y / 180)) +
      outer(cospi(y / 180), cospi(y / 180)) * cospi(outer(x, x, "-") / 180), 1
  )))
  expect_equal(
    unname(nnct(globe, radius = 3e6, longlat = TRUE)$counts),
    dense_table(radius_weights(arcs * 6371008.8, 3e6), globe$class)
  )
})

test_that("a radius works with the torus and the buffer", {
  points <- withr::with_seed(2, random_points(c(50, 50), grid = 9))
  window <- c(0, 10, 0, 10)
  wrapped <- function(axis) {
    pmin(as.matrix(dist(axis)), 10 - as.matrix(dist(axis)))
  }
  distances <- sqrt(wrapped(points$x)^2 + wrapped(points$y)^2)
  for (radius in c(2, 6)) {
    x <- nnct(points, radius = radius, edge = "torus", window = window)
    weights <- radius_weights(distances, radius)
    expect_equal(unname(x$counts), dense_table(weights, points$class))
  }
  weights <- radius_weights(distance_matrix(points), 2)
  is_base <- with(points, pmin(x, y, 10 - x, 10 - y) >= 2)
  x <- nnct(points, radius = 2, edge = "buffer", window = window)
  expect_equal(unname(x$counts), dense_table(weights * is_base, points$class))
  expect_match(
    printed(x),
    paste(signif(mean(rowSums(weights)[is_base]), 3), "neighbours on")
  )
})

test_that("tests on a radius have the df of the symmetric part", {
  x <- nnct(swamp, radius = 3)
  expect_equal(summary(x)$tests$df[1:4], rep(10, 4))
  totals <- diag(5) %x% t(rep(1, 5))
  expect_equal(
    statistic_and_df(x, "III"),
    conditional_form(c(t(x$counts - x$expected)), vcov(x), totals)
  )
  expect_match(
    printed(x), "radius 3 m.*on average, and [0-9]+ points have none"
  )
  set.seed(3)
  expect_equal(segregation_test(x, nsim = 19, null = "csr")$p.value, 0.05)
  halves <- nnct(transform(swamp, half = y > 100), by = "half", radius = 3)
  expect_equal(
    halves$tables[[1]]$counts, nnct(swamp[swamp$y <= 100, ], radius = 3)$counts
  )
})

test_that("piles stay cheap, and too many links are refused", {
  piles <- data.frame(x = 1:10, y = 0, class = rep(1:2, each = 5e4))
  x <- nnct(piles, radius = 1, duplicates = "keep")
  expect_length(x$graph$target, 28)
  expect_equal(sum(x$counts), 28e8 - 1e5)
  crowd <- withr::with_seed(4, random_points(c(2e4, 2e4)))
  expect_refusal(nnct(crowd, radius = 0.5), "Too many neighbours.*`radius`")
})

test_that("what has no meaning on a graph is refused", {
  links <- data.frame(from = 1:2, to = 2:1)
  expect_refusal(nnct(swamp, radius = 3, ties = "all"), "`ties` has no meaning")
  expect_refusal(nnct(swamp, radius = 3, graph = links), "`radius` has no")
  expect_refusal(nnct(swamp, graph = links, edge = "torus"), "`edge` has no")
  expect_refusal(nnct(swamp, radius = -1), "`radius` must")
  expect_refusal(nnct(swamp, radius = 0.01), "No point has a neighbour")
  expect_refusal(cell_test(swamp, radius = 3, qr_adjust = TRUE), "k = 1")
  expect_refusal(cell_test(swamp, graph = links, null = "csr"), "does not link")
})
