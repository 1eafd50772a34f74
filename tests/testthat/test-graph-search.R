test_that("the torus equals brute force, even when neighbours wrap both ways", {
  set.seed(1)
  for (points in list(random_points(c(20, 15), 6), random_points(c(3, 3)))) {
    side <- max(1, points$x, points$y)
    wrap <- function(values, period) {
      gap <- abs(outer(values, values, "-"))
      pmin(gap, period - gap)
    }
    distances <- sqrt(wrap(points$x, side)^2 + wrap(points$y, 2 * side)^2)
    for (k in c(1, 4)) {
      x <- nnct(points, k, edge = "torus", window = c(0, side, 0, 2 * side))
      weights <- dense_weights(distances, k)
      expect_equal(unname(x$counts), dense_table(weights, points$class))
    }
  }
})

test_that("a buffer silences base points, and the moments stay exact", {
  weights <- dense_weights(distance_matrix(tied_points), 2)
  weights[tied_points$x < 1 | tied_points$x > 6, ] <- 0
  tables <- enumerate_tables(weights, tied_points$class)
  by_width <- nnct(tied_points, 2, buffer = 2, window = c(-1, 8, -2, 5))
  by_window <- nnct(tied_points, 2, buffer = c(1, 6, 0, 3))
  for (x in list(by_width, by_window)) {
    expect_equal(unname(x$counts), dense_table(weights, tied_points$class))
    expect_equal(c(t(x$expected)), colMeans(tables))
    expect_equal(unname(vcov(x)), population_covariance(tables))
    expect_equal(x$base_points, 5)
  }
})

test_that("the default buffer is the mean neighbour distance, in any window", {
  needs("spatstat.geom")
  homes <- spatstat.geom::as.ppp(leukemia)
  width <- mean(spatstat.geom::nndist(homes))
  x <- nnct(leukemia, edge = "buffer")
  expect_equal(x$buffer, width)
  expect_equal(x$base_points, sum(spatstat.geom::bdist.points(homes) >= width))
})

test_that("edge corrections say what they need", {
  expect_notice(nnct(tied_points, edge = "torus"), "bounding box")
  expect_refusal(nnct(leukemia, edge = "torus"), "rectangular")
  expect_refusal(nnct(swamp, buffer = 30), "Every point lies in the buffer")
  expect_refusal(nnct(swamp, edge = "torus", buffer = 1), "goes only with")
  flat <- transform(tied_points, y = 0)
  expect_refusal(quietly(nnct(flat, edge = "torus")), "no area")
})

test_that("three dimensions equal brute force", {
  set.seed(2)
  for (grid in list(NULL, 4)) {
    points <- random_points(c(150, 100, 50), grid, dimensions = 3)
    pattern <- as_pattern(class ~ x + y + z, points)
    for (k in c(1, 5)) {
      table <- dense_table(
        dense_weights(distance_matrix(points), k), points$class
      )
      expect_equal(unname(nnct(pattern, k)$counts), table)
      test <- cuzick_edwards_test(pattern, case = 1, k = k)
      expect_equal(test$by_k$observed, table[1, 1])
    }
  }
  expect_refusal(nnct(pattern, edge = "torus"), "planar")
  expect_refusal(k_function(pattern), "planar")
  expect_refusal(segregation_test(pattern, qr_adjust = TRUE), "planar")
  expect_refusal(segregation_test(pattern, nsim = 9, null = "csr"), "planar")
})

test_that("great circles equal haversines across the date line and poles", {
  set.seed(3)
  points <- data.frame(
    lon = c(runif(40, 178, 182), runif(40, -180, 180), 180, -180, 10, 50),
    lat = c(runif(40, -1, 1), runif(40, 88, 90), 0, 0, 90, 90),
    class = 1:3
  )
  points$lon <- ifelse(points$lon > 180, points$lon - 360, points$lon)
  haversine <- function(degrees) sinpi(outer(degrees, degrees, "-") / 360)^2
  cosines <- outer(cospi(points$lat / 180), cospi(points$lat / 180))
  metres <- 2 * 6371008.8 *
    asin(sqrt(haversine(points$lat) + cosines * haversine(points$lon)))
  for (k in c(1, 3, 50)) {
    x <- nnct(points, k, longlat = TRUE)
    weights <- dense_weights(metres, k, tolerance = 1e-7)
    expect_equal(unname(x$counts), dense_table(weights, points$class))
    expect_equal(x$mean_distance, mean(apply(metres, 1, sort)[k + 1, ]))
  }
  expect_refusal(l_function(points, longlat = TRUE), "projected")
  expect_refusal(diggle_d(points, 1, longlat = TRUE), "projected")
  expect_refusal(nnct(points, longlat = TRUE, edge = "buffer"), "projected")
})

test_that("a graph found in several rounds is whole, whatever their sizes", {
  # The lattice ties, so later rounds outgrow the room that the first foresaw.
  set.seed(32)
  points <- rbind(
    data.frame(x = runif(5000), y = runif(5000)),
    expand.grid(x = 1:90, y = 2:101)
  )
  points$class <- sample(c("a", "b", "c"), nrow(points), replace = TRUE)
  found <- spatstat.geom::nndist(points$x, points$y, k = 101)
  x <- nnct(points, k = 101)
  expect_equal(rowSums(x$counts), 101 * x$sizes)
  expect_equal(x$mean_distance, mean(found))
  expect_equal(
    x$counts, nnct(transform(points, x = -x, y = -y), k = 101)$counts
  )
})

test_that("the grid of first neighbours agrees with a search for two", {
  set.seed(20)
  even <- random_points(c(6000, 6000))
  shapes <- list(
    even, transform(even, x = x^6, y = y^6), transform(even, y = y / 1e5),
    transform(even, x = round(x, 3) + 4e6, y = round(y, 2))
  )
  for (points in shapes) {
    by_k <- function(k) {
      quietly(cuzick_edwards_test(points, 1, k = k, nsim = 0))$by_k[1, ]
    }
    expect_equal(by_k(1), by_k(1:2), tolerance = 1e-12)
  }
})

test_that("a code for no data leaves the other points' neighbours alone", {
  set.seed(33)
  for (grid in list(NULL, 40)) {
    points <- random_points(c(150, 150), grid)
    points[1:2] <- points[1:2] * (if (is.null(grid)) 4 else 0.1) + 0.3
    for (stray in c(-2147483648, -3.4e38, 1e100)) {
      lost <- rbind(data.frame(x = 1, y = stray, class = "lost"), points)
      for (own in list(list(k = 1), list(k = 4), list(radius = 0.2))) {
        found <- do.call(nnct, c(list(lost), own))
        expected <- do.call(nnct, c(list(points), own))
        expect_equal(found$counts[1:2, 1:2], expected$counts)
        expect_identical(found$tolerance, expected$tolerance)
      }
    }
  }
  expect_advice_works(
    nnct(within(points, y[7] <- -1.797e308)), "Point 7 has .* set it to NA",
    nnct(within(points, y[7] <- NA), na = "drop")
  )
})

test_that("a far lattice keeps the ties that its own rounding would break", {
  set.seed(34)
  far <- transform(expand.grid(x = 1:6, y = 1:6), x = 1e9 + x / 10, y = y / 10)
  points <- rbind(random_points(c(100, 100)), cbind(far, class = 1:2))
  expect_equal(nnct(points)$tied_points, 36)
})

test_that("addresses that differ in their last digits are exact piles", {
  set.seed(35)
  for (size in c(2, 20, 2000)) {
    exact <- random_points(c(10, 10))[sample(rep(1:20, size)), ]
    exact$class <- sample(2, nrow(exact), TRUE)
    near <- exact
    near[1:2] <- near[1:2] + runif(2 * nrow(near), 0, 2e-15)
    for (ties in c("split", "first", "all")) {
      fields <- c("counts", "sums", "census", "graph")
      expect_identical(
        nnct(near, ties = ties, duplicates = "keep")[fields],
        nnct(exact, ties = ties, duplicates = "keep")[fields]
      )
    }
    expect_lt(nnct(near, tolerance = 0)$read$shared, nrow(near))
  }
  lone <- transform(near, x = 1 + runif(40000, 0, 2e-15), y = 1)
  expect_equal(nnct(lone, duplicates = "keep")$read$shared, 40000)
})

test_that("one integer for each point gives what the edges give", {
  points <- withr::with_seed(36, random_points(c(3e4, 2e4, 2e4)))
  fields <- c("counts", "sums", "graph", "mean_distance", "class_distance")
  # A buffer of no width needs the edges, and drops none.
  edges <- nnct(points, buffer = 0, window = c(0, 1, 0, 1))
  for (threads in 1:2) {
    expect_identical(with_threads(threads, nnct(points))[fields], edges[fields])
  }
})

test_that("the limit on links holds over all samples", {
  set.seed(1)
  points <- cbind(random_points(c(5e4, 5e4)), image = 1:10)
  expect_refusal(
    nnct(points, by = "image", radius = 0.5),
    "over all samples\\): 4\\d0,000,000, .* smaller `radius`"
  )
  # Points that share a location share their links.
  points[1:2] <- round(points[1:2], 1)
  expect_s3_class(nnct(points, by = "image", radius = 0.5), "nnct_samples")
})

test_that("`k` with `radius` takes the k nearest, but none beyond it", {
  withr::local_seed(1)
  for (grid in list(NULL, 14)) {
    points <- random_points(c(50, 40, 30), grid)
    points <- as_pattern(points, duplicates = "keep")
    distances <- distance_matrix(points)
    radius <- 0.075 * max(points$x)
    for (ties in c("split", "first", "all")) {
      for (k in c(1, 4)) {
        weights <- dense_weights(distances, k, ties) *
          radius_weights(distances, radius)
        found <- nnct(points, k = k, radius = radius, ties = ties)
        own <- nnct(points, graph = dense_links(weights))
        expect_equal(unname(found$counts), dense_table(weights, points$class))
        expect_equal(found$expected, own$expected)
        expect_equal(vcov(found), vcov(own))
      }
    }
  }
})

test_that("every verb that takes `k` takes `radius` with it", {
  withr::local_seed(2)
  points <- random_points(c(60, 50, 40))
  weights <- dense_weights(distance_matrix(points), 3) *
    radius_weights(distance_matrix(points), 0.06)
  graph <- dense_links(weights)
  verbs <- list(
    \(...) segregation_test(..., nsim = 0)$statistic,
    \(...) cell_test(..., nsim = 0)$z,
    \(...) class_test(..., nsim = 0)$statistic,
    \(...) local_test(..., neighbor = "1")$p_value,
    \(...) neighbor_profile(...)$count_2
  )
  for (verb in verbs) {
    expect_equal(
      quietly(verb(points, k = 3, radius = 0.06)),
      quietly(verb(points, graph = graph))
    )
  }
  expect_equal(nrow(neighbor_links(points, k = 3, radius = 0.06)), nrow(graph))
  cases <- cuzick_edwards_test(points, "1", k = c(1, 3), radius = 0.06)
  expect_equal(cases$by_k$observed[2], dense_table(weights, points$class)[1, 1])
  expect_refusal(nnct(points, k = 3, radius = 1:2), "one number")
})

test_that("shifts, CSR and comparisons keep to the radius too", {
  points <- withr::with_seed(3, random_points(c(200, 200, 200)))
  run <- function(null, ...) {
    withr::with_seed(1, quietly(cell_test(
      points, null = null, window = c(0, 1, 0, 1), nsim = 199, ...
    )))
  }
  # So close by, no point has six neighbours.
  for (null in c("shift", "csr")) {
    both <- run(null, k = 6, radius = 0.01)
    within <- run(null, radius = 0.01)
    expect_equal(both$observed, within$observed)
    expect_equal(both$expected, within$expected, tolerance = 0.1)
    expect_gt(min(both$p_adjusted, na.rm = TRUE), 0.05)
  }
  values <- function(...) {
    found <- compare_groups(make_trial(), "image", "arm", "patient", ...)
    as.data.frame(found, subjects = TRUE)$observed
  }
  expect_equal(values(k = 12, radius = 0.03), values(radius = 0.03))
})
