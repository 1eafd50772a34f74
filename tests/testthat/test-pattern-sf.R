closed <- function(ring) cbind(ring$x, ring$y)[c(seq_along(ring$x), 1), ]

test_that("sf points and polygons give the same results", {
  needs("sf")
  points <- sf::st_set_crs(sf::st_as_sf(leukemia), 27700)
  outline <- sf::st_polygon(lapply(attr(leukemia, "window")$rings, closed))
  pattern <- as_pattern(points, window = sf::st_sfc(outline, crs = 27700))
  expect_equal(diggle_d(pattern), diggle_d(leukemia))
  expect_equal(sf::st_as_sf(pattern), points)
  expect_equal(statistics_of(points), statistics_of(leukemia))
  expect_true(as_window(sf::st_bbox(points))$is_rectangle)
  expect_refusal(
    as_pattern(points, window = sf::st_sfc(outline, crs = 3857)), "st_transform"
  )
  expect_refusal(as_pattern(sf::st_boundary(sf::st_sfc(outline))), "POINT")
  expect_refusal(as_window(points), "polygons")
})

test_that("holes stay, and borders between districts go", {
  needs("sf")
  rings <- lapply(square_with_hole, closed)
  districts <- sf::st_sfc(
    sf::st_polygon(rings[1:2]), sf::st_polygon(rings[3]),
    sf::st_polygon(rings[1]) + c(0, 10)
  )
  window <- as_window(districts)
  expect_equal(window$area, 198.5)
  expect_length(window$rings, 3)
})

test_that("a geographic CRS gives great circles, and XYZ three dimensions", {
  needs("sf")
  degrees <- as_pattern(transform(tied_points, y = y + 80), longlat = TRUE)
  expect_equal(nnct(sf::st_as_sf(degrees)), nnct(degrees))
  solid <- as_pattern(transform(tied_points, z = 8:1), c("x", "y", "z"))
  expect_notice(found <- as_pattern(sf::st_as_sf(solid)), "third coordinate")
  expect_equal(found, solid)
})

test_that("outlines become their centroids, and pixels stay planar", {
  needs("sf")
  at <- withr::with_seed(1, cbind(runif(30, 10, 900), runif(30, 10, 900)))
  diamond <- cbind(c(2, 0, -2, 0, 2), c(0, 2, 0, -2, 0))
  outlines <- lapply(1:30, function(i) sf::st_polygon(list(diamond)) + at[i, ])
  cells <- sf::st_sf(type = 1:2, geometry = sf::st_sfc(outlines))
  expect_notice(found <- as_pattern(cells), "centroids of 30 polygons")
  expect_equal(found$x, at[, 1])
  suppressWarnings(sf::st_crs(cells) <- 4326)
  expect_match(capture_messages(as_pattern(cells))[1], "taken as planar")
  expect_identical(quietly(as_pattern(cells)), found)
  small <- data.frame(x = at[, 1] / 11, y = at[, 2] / 11, type = 1:2)
  small <- sf::st_as_sf(small, coords = 1:2, crs = 4326)
  expect_advice_works(nnct(small), "as the pixels of an image")
  expect_silent(nnct(as_pattern(small, longlat = TRUE)))
})

test_that("valid polygons are accepted, with slivers and touching rings", {
  needs("sf")
  district <- function(x, y) sf::st_polygon(list(cbind(x + 5e5, y + 5e6)))
  city <- sf::st_sfc(
    district(c(0, 1000, 1000, 0, 0), c(0, 0, 2000, 2000, 0)),
    district(
      c(1000, 2000, 2000, 1000, 1000, 1000 + 2e-9, 1000, 1000),
      c(0, 0, 2000, 2000, 1010, 1005, 1000, 0)
    )
  )
  window <- as_window(city)
  expect_equal(c(window$area, length(window$rings)), c(4e6, 1))

  # Random squares meet along sides and at corners in every way.
  set.seed(2)
  grid <- sf::st_make_grid(city, n = 7)
  turn <- matrix(c(cos(1), sin(1), -sin(1), cos(1)), 2)
  for (i in 1:20) {
    squares <- sample(grid, 30) * if (i %% 2 == 0) turn else 1
    rings <- lapply(squares, `[[`, 1)
    outline <- sf::st_union(squares)
    for (window in list(as_window(squares), as_window(rings))) {
      expect_equal(window$area, 30 * 4e6 / 49)
      sides <- lapply(window$rings, function(ring) diff(closed(ring)))
      expect_equal(
        sum(sqrt(rowSums(do.call(rbind, sides)^2))),
        sum(sf::st_length(sf::st_boundary(outline)))
      )
    }
  }
})
