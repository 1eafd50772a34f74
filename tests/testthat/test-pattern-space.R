test_that("lengths with units are converted", {
  needs("units")
  cm <- function(values) units::set_units(100 * values, "cm")
  expect_equal(k_function(swamp, r = cm(1:3)), k_function(swamp, r = 1:3))
  expect_equal(
    nnct(swamp, buffer = cm(2), tolerance = cm(0.01)),
    nnct(swamp, buffer = 2, tolerance = 0.01)
  )
  expect_equal(
    pair_correlation(swamp, r = 1, bandwidth = cm(0.5)),
    pair_correlation(swamp, r = 1, bandwidth = 0.5)
  )
  mixed <- with(
    swamp, data.frame(x = units::set_units(x, "m"), y = cm(y), class)
  )
  expect_equal(as_pattern(mixed, window = cm(c(0, 50, 0, 200))), swamp)
  hundreds <- as_pattern(
    tied_points, window = c(0, 9, 0, 9), units = "100 metres"
  )
  expect_equal(k_function(hundreds, r = cm(200))$r, 2)
  expect_refusal(nnct(tied_points, buffer = cm(1)), "Give it as `units`")
  expect_refusal(
    nnct(swamp, buffer = units::set_units(1, "s")), "Cannot convert"
  )
})

test_that("lengths convert into a CRS's feet", {
  needs("sf", "units")
  points <- sf::st_as_sf(tied_points, coords = 1:2, crs = 2264)
  metre <- units::set_units(1, "m")
  expect_equal(nnct(points, radius = metre)$radius, 3937 / 1200)
})

test_that("conversions take the CRS and the window that they are given", {
  needs("sf", "spatstat.geom")
  expect_equal(sf::st_crs(sf::st_as_sf(swamp, crs = 32617))$epsg, 32617)
  placed <- as_pattern(sf::st_as_sf(swamp, crs = 32617))
  expect_refusal(sf::st_as_sf(placed, crs = 4326), "st_transform")
  points <- spatstat.geom::as.ppp(placed, window = c(0, 60, 0, 200))
  expect_equal(points$window$xrange, c(0, 60))
})
