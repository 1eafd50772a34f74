points <- random_points(c(100, 100))
# Each pixel is a tenth wide, and holds the place of its centre.
centre <- function(axis) (floor(10 * axis) + 0.5) / 10
ground <- data.frame(east = centre(points$x), north = centre(points$y))

covariates_of <- function(given, x = points, ...) {
  read_study(x, list(covariates = given, ...))$points$covariates
}

test_that("images are looked up at the points, in any wrapping", {
  needs("spatstat.geom")
  east <- spatstat.geom::as.im(\(x, y) x, spatstat.geom::owin(), dimyx = 10)
  expect_equal(covariates_of(east)[[1]], ground$east)
  expect_equal(covariates_of(~ log(east))[[1]], log(ground$east))
  both <- list(east = east, north = ground$north)
  expect_equal(covariates_of(both), as.list(ground))
  kinds <- cut(east, 0:2 / 2)
  expect_identical(covariates_of(kinds)[[1]], 1L + (points$x > 0.5))
  expect_refusal(covariates_of(east, transform(points, x = x + 5)), "No point")
  wider <- transform(points, x = 2 * x)
  expect_advice_works(nnct(wider, covariates = east), "Missing")

  disc <- spatstat.geom::disc(0.5, c(0.5, 0.5))
  inside <- points[spatstat.geom::inside.owin(points$x, points$y, disc), ]
  masked <- spatstat.geom::as.im(\(x, y) x, disc, dimyx = 10)
  expect_lt(max(abs(covariates_of(masked, inside)[[1]] - inside$x)), 0.15)
})

test_that("rasters give a covariate for each layer, in their own system", {
  needs("terra", "sf")
  grid <- terra::rast(
    terra::ext(0, 1, 0, 1), nrows = 10, ncols = 10, crs = "OGC:CRS84"
  )
  raster <- c(terra::init(grid, "x"), terra::init(grid, "y"))
  names(raster) <- names(ground)
  expect_equal(covariates_of(raster), as.list(ground))
  expect_named(covariates_of(list(slope = raster[[1]])), "slope")
  projected <- sf::st_transform(
    sf::st_as_sf(points, coords = c("x", "y"), crs = "OGC:CRS84"), 32631
  )
  expect_equal(covariates_of(raster, projected), as.list(ground))
})

test_that("a table of covariates goes by its row names, or else in order", {
  expect_equal(covariates_of(ground), as.list(ground))
  expect_equal(covariates_of(as.matrix(ground)), as.list(ground))
  row.names(points) <- row.names(ground) <- paste0("t", 1:200)
  expect_equal(quietly(covariates_of(ground[200:1, ], points)), as.list(ground))
  # The points keep their own x.
  own <- read_study(points, list(covariates = list(x = ground$east)))$points
  expect_equal(own$axes[[1]], points$x)
  expect_refusal(covariates_of(list(a = 1:3)), "one value for each of the 200")
  expect_refusal(covariates_of(~ poly(x, 2)), "plain variable")
})
