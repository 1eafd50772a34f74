test_that("coordinates are found in any case, beside row numbers or a BOM", {
  expected <- as_pattern(tied_points)[1:3]
  headings <- list(
    c("X", "Y", "Species"), c(" x", "y ", "sp"), c("Easting", "NORTHING", "sp"),
    c("\ufeffx", "y", "sp"), c("X.U.FEFF.x", "y", "sp"), c("X...x", "y", "sp")
  )
  for (names in headings) {
    expect_identical(as_pattern(setNames(tied_points, names)), expected)
  }
  numbered <- data.frame(X = 1:8, tied_points[1:2], sp = tied_points$class)
  expect_identical(as_pattern(numbered)[1:3], expected)
})

test_that("the class column is found among IDs, measurements and constants", {
  points <- data.frame(
    tag = LETTERS[1:8], tied_points[1:2], dbh = 1:8 / 3, site = "A", empty = NA,
    species = tied_points$class
  )
  expect_identical(as_pattern(points)$class, factor(tied_points$class))
  points$alive <- c(TRUE, FALSE)
  expect_refusal(as_pattern(points), "\"species\" or \"alive\". Name it")
  expect_identical(
    levels(as_pattern(points, class = "ALIVE")$class), c("FALSE", "TRUE")
  )
  expect_refusal(as_pattern(points, class = "genus"), "\"genus\"")
  expect_refusal(as_pattern(points, class = "x"), "two roles")
  expect_refusal(as_pattern(data.frame(x.y.sp = "1;2;a")), "`sep`")
})

test_that("a column z is never a coordinate unasked", {
  points <- transform(tied_points, z = 1:8 / 3)
  expect_notice(flat <- as_pattern(points), "\"z\" is not used")
  expect_equal(nnct(flat)$counts, nnct(tied_points)$counts)
  expect_equal(attr(as_pattern(flat, c("x", "y", "z")), "dimensions"), 3)
})

test_that("columns named like degrees are never silently planar", {
  points <- setNames(tied_points, c("Longitude", "Latitude", "class"))
  expected <- as_pattern(tied_points, longlat = TRUE)
  expect_notice(found <- as_pattern(points), "great-circle")
  expect_identical(found, expected)
  expect_notice(
    found <- as_pattern(class ~ Latitude + Longitude, points), "degrees"
  )
  expect_identical(found, expected)
  expect_identical(as_pattern(points, longlat = FALSE), as_pattern(tied_points))
  points$Latitude <- points$Latitude * 1000
  expect_refusal(quietly(as_pattern(points)), "latitude within 90")
})
