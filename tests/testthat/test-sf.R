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
  expect_refusal(as_pattern(sf::st_sfc(outline)), "POINT")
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
