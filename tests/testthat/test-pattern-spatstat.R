test_that("a pattern goes to a ppp and back unchanged", {
  needs("spatstat.geom")
  holed <- withr::with_seed(1, sim_csr(c(9, 9), square_with_hole))
  marked <- swamp
  marked$dbh <- marked$x / 7
  for (pattern in list(swamp, leukemia, holed, marked)) {
    expect_equal(as_pattern(spatstat.geom::as.ppp(pattern)), pattern)
  }
})

test_that("a ppp brings its units", {
  needs("spatstat.geom", "spatstat.data")
  pattern <- as_pattern(spatstat.data::humberside)
  expect_identical(attr(pattern, "units"), "100 metres")
  expect_equal(statistics_of(pattern), statistics_of(leukemia))
  expect_equal(
    spatstat.geom::unitname(spatstat.geom::as.ppp(pattern)),
    spatstat.geom::unitname(spatstat.data::humberside)
  )
  expect_refusal(nnct(spatstat.data::longleaf), "measurements")
})

test_that("a pp3 has three dimensions", {
  needs("spatstat.geom")
  points <- withr::with_seed(2, random_points(c(20, 20), dimensions = 3))
  solid <- with(points, spatstat.geom::pp3(x, y, z, rep(0:1, 3), marks = class))
  expect_equal(as_pattern(solid), as_pattern(points, coords = 1:3))
  expect_refusal(spatstat.geom::as.ppp(as_pattern(solid)), "planar")
})

test_that("a mask serves as a window", {
  needs("spatstat.geom")
  mask <- spatstat.geom::as.mask(spatstat.geom::disc(), dimyx = 32)
  expect_equal(
    as_window(mask)$area, spatstat.geom::area(mask), tolerance = 1e-4
  )
})

test_that("units may be a plain vector", {
  needs("spatstat.geom")
  trees <- spatstat.geom::as.ppp(swamp)
  for (units in list(c("meter", "meters"), "meters", list(plural = "meters"))) {
    trees$window$units <- units
    expect_equal(attr(as_pattern(trees), "units"), "meters")
  }
})
