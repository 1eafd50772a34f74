test_that("every form of a rectangle gives the same window", {
  forms <- list(
    c(0, 50, 0, 200), c(xmin = 0, ymin = 0, xmax = 50, ymax = 200),
    list(x = c(0, 50), y = c(0, 200)),
    list(xrange = c(0, 50), yrange = c(0, 200)),
    cbind(c(0, 50, 50, 0, 0), c(0, 0, 200, 200, 0)),
    data.frame(Y = c(0, 0, 200, 200), X = c(0, 50, 50, 0)), swamp
  )
  for (form in forms) expect_identical(as_window(form), attr(swamp, "window"))
})

test_that("holes are found by nesting, whichever way the rings run", {
  reversed <- lapply(square_with_hole, lapply, rev)
  for (rings in list(square_with_hole, reversed)) {
    window <- as_window(rings)
    expect_equal(window$area, 100 - 13 + 11.5)
    expect_equal(window$is_hole, c(FALSE, TRUE, FALSE))
  }
  expect_match(printed(window), "polygon of 2 parts with 1 hole")
  island <- list(x = c(4.5, 5.5, 5), y = c(4, 4, 5))
  expect_equal(as_window(c(square_with_hole, list(island)))$area, 99)
})

test_that("points outside are named, and those on the boundary are inside", {
  points <- data.frame(x = c(0, 10, 5, 3.5, 10.5), y = c(0, 4, 5, 5, 1))
  expect_refusal(
    as_pattern(points, window = square_with_hole), "outside \\(rows 3 and 5\\)"
  )
  moved <- swamp
  moved$x <- moved$x + 1
  expect_refusal(k_function(moved), "outside")
  expect_refusal(segregation_test(moved, nsim = 9, null = "csr"), "outside")
})

test_that("invalid windows are refused", {
  expect_refusal(as_window(c(0, 0, 1, 1)), "no area")
  expect_refusal(as_window(cbind(1:3, 1:3)), "no area")
  expect_refusal(as_window(cbind(1:3, 0)), "no area")
  expect_refusal(as_window(cbind(c(0, 2, 2, 0), c(0, 1, 0, 3))), "crossing")
  through_corner <- cbind(c(0, 1, 4, 4, 1, 0), c(0, 1, 4, -2, 1, 2))
  expect_refusal(as_window(through_corner), "crossing")
  square <- square_with_hole[[1]]
  expect_refusal(as_window(list(square, lapply(square, `+`, 5))), "crossing")
  expect_refusal(as_window(list(square, square)), "crossing")
  expect_refusal(as_window(cbind(c(0, 1, NA), 1:3)), "finite")
  expect_refusal(as_window("square"), "must be c\\(xmin")
})

test_that("rings may touch, and a shared side is no edge", {
  hole <- list(x = c(0, 2, 4, 2), y = c(5, 7, 5, 3))
  expect_equal(as_window(list(square_with_hole[[1]], hole))$area, 92)
  halves <- list(
    list(x = c(0, 50), y = c(0, 100)), list(x = c(0, 20), y = c(100, 200)),
    list(x = c(20, 50), y = c(100, 200))
  )
  expect_equal(
    nnct(swamp, window = halves, buffer = 5)$counts,
    nnct(swamp, buffer = 5)$counts
  )
})

test_that("corners are read by their headings", {
  corners <- data.frame(
    post = c("SW", "SE", "NE", "NW", "plot centre"),
    "UTM Northing" = c(0, 0, 200, 200, 100), "UTM Easting" = c(0, 50, 50, 0, 25)
  )
  expect_identical(as_window(corners[1:4, ]), attr(swamp, "window"))
  expect_identical(as_window(corners[1:4, 2:3]), attr(swamp, "window"))
  expect_notice(window <- as_window(corners), "named as a centre: row 5")
  expect_identical(window, attr(swamp, "window"))
})

test_that("points outside are dropped on request", {
  expect_notice(
    kept <- as_pattern(tied_points, window = c(0, 3, 0, 3), outside = "drop"),
    "Dropped 3 points outside the window: rows 6, 7 and 8"
  )
  expect_equal(kept$x, tied_points$x[1:5])
  expect_refusal(
    as_pattern(tied_points, window = c(20, 30, 0, 3), outside = "drop"),
    "Every point lies outside"
  )
})

test_that("the hull is Ripley and Rasson's, for each sample", {
  needs("spatstat.geom")
  points <- withr::with_seed(1, random_points(c(50, 50)))
  hull <- attr(as_pattern(points, window = "hull"), "window")
  peer <- spatstat.geom::ripras(points$x, points$y)
  expect_equal(hull$area, spatstat.geom::area(peer), tolerance = 1e-6)
  expect_equal(hull$xrange, peer$xrange, tolerance = 1e-6)
  two <- rbind(cbind(points, core = 1), transform(points, x = x + 5, core = 2))
  x <- nnct(two, by = "core", window = "hull", buffer = 0.1)
  expect_equal(x$tables[[2]]$window$xrange, hull$xrange + 5)
  expect_equal(
    x$tables[[2]]$counts, nnct(points, window = hull, buffer = 0.1)$counts
  )
  expect_refusal(as_pattern(points[1:3, ], window = "hull"), "some inside")
})

test_that("a buffer warns of gaps between districts", {
  gap <- list(x = c(20, 20.01, 20), y = c(150.05, 151, 152.05))
  window <- list(list(x = c(0, 50), y = c(0, 200)), gap)
  expect_caution(nnct(swamp, window = window, buffer = 2), "1 narrow hole")
})

test_that("the bounds are the ranges, wherever the extremes stand", {
  for (size in 1:6) {
    for (place in seq_len(size)) {
      x <- replace(seq_len(size), place, -3L)
      y <- replace(seq_len(size) / 2, place, 9)
      expect_identical(bounds_of(list(x, y)), c(range(x), range(y)))
      expect_equal(cpp_range(append(y, NA, place - 1)), range(y))
    }
  }
})

test_that("corners in degrees are checked like any others", {
  missing <- data.frame(lon = c(0, 50, NA, 0), lat = c(0, 0, 80, 80))
  expect_refusal(nnct(swamp, window = missing), "finite x and y")
})
