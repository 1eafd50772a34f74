test_that("K equals spatstat's in rectangles and polygons", {
  needs("spatstat.geom", "spatstat.explore")
  set.seed(1)
  patterns <- list(
    sim_csr(c(150, 100), c(-3, 7, 2, 8)), sim_csr(c(150, 100), leukemia),
    sim_csr(c(150, 100), square_with_hole)
  )
  for (pattern in patterns) {
    points <- spatstat.geom::as.ppp(pattern)
    classes <- levels(pattern$class)
    window <- attr(pattern, "window")
    r <- 0:40 * diff(window$yrange) / 100
    corrections <- c(
      "isotropic", "none", if (window$is_rectangle) "translation"
    )
    for (correction in corrections) {
      peer <- function(estimator, ...) {
        estimator(points, ..., r = r, correction = correction)[[3]][-1]
      }
      ours <- function(...) {
        k_function(pattern, ..., r = r[-1], correction = correction)$estimate
      }
      expect_equal(ours(), peer(spatstat.explore::Kest), tolerance = 1e-8)
      expect_equal(
        ours(classes[2], classes[1]),
        peer(spatstat.explore::Kcross, classes[2], classes[1]),
        tolerance = 1e-8
      )
    }
  }
})

test_that("the leukemia K equals spatstat's until a circle meets a corner", {
  needs("spatstat.geom", "spatstat.explore")
  homes <- spatstat.geom::as.ppp(leukemia)
  r <- c(0, seq(50, 1850, by = 100))
  expect_equal(
    k_function(leukemia, r = r)$estimate[-1],
    spatstat.explore::Kest(homes, r = r, correction = "isotropic")$iso[-1],
    tolerance = 1e-8
  )
  # These circles pass exactly through a corner, where spatstat's weight is too
  # low. Points along the circle decide instead.
  angles <- 2 * pi * (1:2e5 - 0.5) / 2e5
  for (rows in list(c(34, 181), c(184, 186), c(194, 78))) {
    pair <- leukemia[rows, ]
    radius <- distance_matrix(pair)[1, 2]
    inside <- spatstat.geom::inside.owin(
      pair$x[1] + radius * cos(angles), pair$y[1] + radius * sin(angles), homes
    )
    k <- k_function(pair, 1, 2, r = radius, class = 1:2)$estimate
    area <- attr(leukemia, "window")$area
    expect_equal(area / k, mean(inside), tolerance = 2e-5)
  }
})

test_that("points on edges and corners have exact weights", {
  k_of <- function(x, y, window, r) {
    window <- as_window(window)
    k_function(cbind(x, y), r = r, window = window)$estimate / window$area * 2
  }
  square <- c(0, 10, 0, 10)
  expect_equal(k_of(c(4, 5), c(0, 0), square, 1), 2 + 2)
  expect_equal(k_of(c(0, 1), c(0, 0), square, 1), 4 + 2)
  expect_equal(k_of(c(0, 0), c(0, 0), square, 0:1), c(2, 2))
  # Rotation puts the points on the boundary only up to rounding.
  for (angle in seq(0.1, 6, by = 0.37)) {
    turn <- function(x, y) (x + y * 1i) * exp(angle * 1i) + 123.4
    corners <- turn(c(0, 10, 10, 0), c(0, 0, 10, 10))
    ends <- turn(c(1e-15, 1), c(0, 0))
    window <- cbind(Re(corners), Im(corners))
    expect_equal(k_of(Re(ends), Im(ends), window, 1), 6, tolerance = 1e-6)
  }
})

test_that("pairs exactly at r count, in any units and row order", {
  r <- c(0, 0.5, 1, 2.5, 5)
  decimetres <- round(distance_matrix(swamp)^2 * 100)
  pairs <- vapply(r, function(r) sum(decimetres <= 100 * r^2) - 734, 0)
  plain <- k_function(swamp, r = r, correction = "none")
  expect_equal(plain$estimate, pairs * 1e4 / (734 * 733))
  feet <- data.frame(x = rev(swamp$x) / 0.3048 + 1e5, y = rev(swamp$y) / 0.3048)
  window <- c(0, 50, 0, 200) / 0.3048 + c(1e5, 1e5, 0, 0)
  expect_equal(
    l_function(feet, r = r / 0.3048, window = window)$estimate * 0.3048,
    sqrt(k_function(swamp, r = r)$estimate / pi)
  )
})

test_that("pair correlation equals the direct kernel sum", {
  needs("spatstat.geom", "spatstat.explore")
  points <- spatstat.geom::as.ppp(swamp)
  from <- swamp$class == "black gum"
  to <- swamp$class == "Carolina ash"
  distances <- distance_matrix(swamp)[from, to]
  weights <- spatstat.explore::edge.Ripley(points[from], distances)
  r <- c(0.1, 0.7, 1, 1.1, 6, 12)
  for (bandwidth in list(NULL, 0.05, 3)) {
    h <- if (is.null(bandwidth)) 0.15 / sqrt(156 / 1e4) else bandwidth
    direct <- vapply(r, function(r) {
      kernel <- function(t) pmax(0, 1 - ((r - t) / h)^2) * 0.75 / h
      area <- integrate(
        function(t) 2 * pi * t * kernel(t), max(0, r - h), r + h
      )
      sum(weights * kernel(distances)) / area$value * 1e4 / (205 * 156)
    }, 0)
    ours <- pair_correlation(
      swamp, "black gum", "Carolina ash",
      r = r, bandwidth = bandwidth
    )
    expect_equal(ours$estimate, direct, tolerance = 1e-7)
  }
})

test_that("several classes or pairs give several panels", {
  panels <- k_function(swamp, c(NA, "other", "black gum"), r = 1:3)
  expect_equal(summary(panels)$n_from, c(734, 60, 205))
  expect_equal(panels$estimate[1:3], k_function(swamp, r = 1:3)$estimate)
  others <- swamp[swamp$class == "other", ]
  expect_equal(panels$estimate[4:6], k_function(others, r = 1:3)$estimate)
  pairs <- k_function(swamp, "other", c("black gum", "other"), r = 1:3)
  expect_equal(pairs$to, rep(c("black gum", "other"), each = 3))
})

test_that("the reference curve follows the null", {
  expect_equal(l_function(swamp, "other", r = 1:3)$theoretical, 1:3)
  set.seed(2)
  curve <- k_function(
    swamp, "black gum", "water tupelo",
    r = c(3, 6), null = "labels", nsim = 999, keep_simulations = TRUE
  )
  expect_equal(curve$theoretical, k_function(swamp, r = c(3, 6))$estimate)
  expect_equal(
    rowMeans(attr(curve, "simulations")), curve$theoretical,
    tolerance = 0.01
  )
})

test_that("all points need no class column", {
  measured <- data.frame(x = swamp$x, y = swamp$y, dbh = swamp$x / 7)
  expect_equal(
    k_function(measured, window = swamp)$estimate, k_function(swamp)$estimate
  )
})

test_that("panels that cannot be drawn are refused", {
  expect_refusal(k_function(swamp, "oak"), "`from` has \"oak\"")
  expect_refusal(k_function(swamp, to = "other"), "needs a `from`")
  expect_refusal(k_function(swamp, null = "labels"), "Name a class")
  expect_refusal(k_function(tied_points, "c", window = "box"), "needs a pair")
  expect_refusal(pair_correlation(swamp, bandwidth = 0), "`bandwidth`")
})

test_that("g averages 1 under CSR, down to the shortest distances", {
  set.seed(11)
  r <- c(0.0005, 0.003, 0.008)
  g <- replicate(300, pair_correlation(sim_csr(200), r = r)$estimate)
  expect_lt(max(abs(rowMeans(g) - 1) / apply(g, 1, sd) * sqrt(300)), 3.5)
})

test_that("means and standard errors equal full enumeration", {
  zoned <- cbind(tied_points, zone = c(1, 2, 1, 2, 2, 1, 2, 2))
  r <- c(0, 1.2, 2.5, 4)
  window <- c(-0.2, 7.5, -0.5, 4)
  curves <- function(estimate, class, ...) {
    estimate(
      tied_points, c("a", "b"), "a", r[-1], window = window, class = class, ...
    )
  }
  for (strata in list(NULL, "zone")) {
    all <- stratified_arrangements(
      zoned$class, if (is.null(strata)) 1 else zoned$zone
    )
    for (estimate in c(k_function, pair_correlation)) {
      values <- apply(all, 1, function(class) curves(estimate, class)$estimate)
      ours <- estimate(
        zoned, c("a", "b"), "a", r[-1],
        null = "labels", window = window, class = "class", strata = strata
      )
      expect_equal(ours$estimate, curves(estimate, zoned$class)$estimate)
      expect_equal(ours$theoretical, rowMeans(values))
      if (is.null(ours$se)) next
      expect_equal(
        ours$se, sqrt(rowMeans((values - rowMeans(values))^2)),
        tolerance = if (is.null(strata)) 1e-8 else 0.15
      )
    }
  }
  expect_refusal(
    k_function(zoned, "a", null = "csr", strata = "zone"), "no strata"
  )
})

test_that("L has the standard error of its simulations, in the last column", {
  set.seed(12)
  curve <- l_function(
    swamp, "black gum", "other", c(4, 8),
    nsim = 999, null = "labels", keep_simulations = TRUE
  )
  expect_equal(
    curve$se, apply(attr(curve, "simulations"), 1, sd), tolerance = 0.1
  )
  expect_identical(names(curve)[3:4], c("theoretical", "se"))
})

test_that("`pairs` asks for all the panels at once", {
  classes <- levels(swamp$class)
  expect_identical(
    l_function(swamp, r = 1:2, pairs = "all"),
    l_function(swamp, rep(classes, each = 5), rep(classes, 5), r = 1:2)
  )
  expect_identical(summary(k_function(swamp, pairs = "within"))$to, classes)
  expect_notice(
    lone <- k_function(tied_points, pairs = "all", window = c(0, 9, 0, 9)),
    "one point"
  )
  expect_equal(nrow(summary(lone)), 8)
  expect_refusal(k_function(swamp, "other", pairs = "all"), "not both")
})
