test_that("coordinates are found in any case, beside row numbers or a BOM", {
  expected <- as_pattern(tied_points)[1:3]
  headings <- list(
    c("X", "Y", "Species"), c(" x", "y ", "sp"), c("Easting", "NORTHING", "sp"),
    c("\ufeffx", "y", "sp"), c("X.U.FEFF.x", "y", "sp"), c("X...x", "y", "sp")
  )
  for (names in headings) {
    expect_same(as_pattern(setNames(tied_points, names)), expected)
  }
  numbered <- data.frame(X = 1:8, tied_points[1:2], sp = tied_points$class)
  expect_same(as_pattern(numbered)[1:3], expected)
})

test_that("a column z is never a coordinate unasked", {
  points <- transform(tied_points, z = 1:8 / 3)
  expect_silent(flat <- as_pattern(points))
  expect_equal(nnct(flat)$counts, nnct(tied_points)$counts)
  expect_equal(attr(as_pattern(flat, c("x", "y", "z")), "dimensions"), 3)
})

test_that("coordinates are found by their words", {
  headings <- list(
    c("gx", "gy"), c("x_centroid", "y_centroid"), c("center_x", "center_y"),
    c("Cell X Position", "Cell Y Position"), c("UTM.X", "UTM.Y"),
    c("Centroid X \u00b5m", "Centroid Y \u00b5m"), c("POINT_X", "POINT_Y"),
    c("Location_Center_X", "Location_Center_Y"), c("xcoord", "ycoord"),
    c("x-coordinate", "y-coordinate"), c("UTME", "UTMN"),
    c("X (m)", "Y (m)"), c("X_LV95", "Y_LV95"),
    c("CenterX_global_px", "CenterY_global_px"), c("NAD83_X", "NAD83_Y")
  )
  for (pair in headings) {
    for (names in list(pair, make.names(pair))) {
      table <- setNames(tied_points[3:1], c("type", rev(names)))
      expect_silent(found <- as_pattern(table))
      expect_identical(found$x, tied_points$x)
      expect_identical(as_pattern(table, coords = pair)$y, tied_points$y)
    }
  }
  table <- setNames(tied_points, c(make.names(headings[[6]]), "type"))
  expect_match(
    printed(nnct(type ~ `Centroid X um` + `Centroid Y um`, data = table)),
    "planar (\u00b5m); 2 points share a location", fixed = TRUE
  )
  merged <- setNames(tied_points, c("dbh.x", "dbh.y", "type"))
  expect_refusal(as_pattern(merged), "Name them in `coords`")
})

test_that("the best of several pairs is taken, with a message", {
  origins <- c(100, 200)
  with_pair <- function(names, points = tied_points) {
    points[names] <- list(points[[1]] + origins, points[[2]] + 100)
    points
  }
  local <- setNames(tied_points, c("x_local_px", "y_local_px", "class"))
  tables <- list(
    with_pair(c("global_x", "global_y")),
    with_pair(c("x_global_px", "y_global_px"), local),
    with_pair(c("PX", "PY"), setNames(tied_points, c("QX", "QY", "class")))
  )
  for (table in tables) {
    expect_notice(found <- as_pattern(table), "Give `coords` to choose")
    expect_identical(found$x, tied_points$x + origins)
  }
  moved <- transform(tied_points, global_x = x + 9, global_y = 2 * y)
  expect_identical(quietly(as_pattern(moved))$x, tied_points$x)
  expect_identical(
    quietly(as_pattern(tables[[1]], window = c(0, 9, 0, 9)))$x, tied_points$x
  )
  numbered <- data.frame(
    X = 1:8, east = tied_points$x, north = tied_points$y, y = 0:1, class = 1:2
  )
  expect_identical(quietly(as_pattern(numbered))$y, tied_points$y)
})

test_that("boxes give their midpoints, unless there are centres", {
  boxes <- with(tied_points, data.frame(
    XMin = x - 1, XMax = x + 1, YMin = y - 2, YMax = y + 2, type = class
  ))
  expect_notice(found <- as_pattern(boxes), "midpoints of \"XMin/XMax\"")
  expect_identical(found[1:2], tied_points[1:2])
  boxes[c("center_x", "center_y")] <- tied_points[2:1]
  expect_identical(as_pattern(boxes)$x, tied_points$y)
})

test_that("a third term of a formula must be a coordinate", {
  points <- transform(tied_points, age = 8:1, gz = 1:8)
  expect_advice_works(nnct(class ~ x + y + age, data = points), "third coord")
  x <- nnct(class ~ x + y + age, data = points, coords = c("x", "y", "age"))
  expect_match(printed(x), "at \"x\", \"y\", \"age\": 3D")
  points[c("gx", "gy")] <- points[1:2]
  expect_silent(nnct(class ~ gx + gy + gz, data = points))
})

test_that("two likely pairs that give different maps are a question", {
  points <- withr::with_seed(1, random_points(c(30, 30)))
  names(points)[1:2] <- c("nucleus_x", "nucleus_y")
  points[c("spot_x", "spot_y")] <- lapply(points[1:2], rev)
  expect_advice_works(nnct(points), "different maps")
  points[c("spot_x", "spot_y")] <- 2 * points[1:2] + 1
  expect_notice(nnct(points), "Give `coords` to choose")
})

test_that("joined headings pair up, and constants are no coordinates", {
  headings <- list(
    c("cellx", "celly"), c("Xfield", "Yfield"), c("imagecol", "imagerow"),
    c("pxl_col_in_fullres", "pxl_row_in_fullres")
  )
  for (pair in headings) {
    table <- setNames(tied_points[3:1], c("type", rev(pair)))
    expect_identical(quietly(as_pattern(table))$x, tied_points$x)
  }
  for (slide in list(3, "A")) {
    table <- cbind(tied_points, slide_x = slide, slide_y = slide)
    expect_identical(quietly(as_pattern(table))$x, tied_points$x)
  }
})
