test_that("data frames, matrices and formulas give the same pattern", {
  expected <- as_pattern(tied_points)
  renamed <- setNames(tied_points, c("a", "b", "kind"))
  coordinates <- unname(as.matrix(tied_points[1:2]))
  expect_same(as_pattern(renamed, coords = c("a", "b")), expected)
  expect_same(as_pattern(renamed, coords = 1:2, class = "kind"), expected)
  expect_same(as_pattern(kind ~ a + b, data = renamed), expected)
  expect_same(with(renamed, as_pattern(kind ~ a + b)), expected)
  expect_same(as_pattern(coordinates, class = renamed$kind), expected)
  expect_same(as_pattern(as.matrix(tied_points)), expected)
  expect_same(as_pattern(expected), expected)
  expect_same(nnct(kind ~ a + b, data = renamed), nnct(expected))
})

test_that("tibbles and data.tables give the same pattern", {
  needs("tibble", "data.table")
  points <- rbind(transform(tied_points, dbh = x / 3), NA)
  expected <- quietly(as_pattern(points))
  expect_same(quietly(as_pattern(tibble::as_tibble(points))), expected)
  expect_identical(
    quietly(as_pattern(data.table::data.table(points))), expected
  )
})

test_that("a pattern keeps other columns, and its window through subsetting", {
  pattern <- as_pattern(
    transform(tied_points, dbh = x / 3),
    window = c(0, 9, 0, 9), units = "m"
  )
  expect_named(pattern, c("x", "y", "class", "dbh"))
  for (part in list(pattern[2:6, ], subset(pattern, x > 0), pattern[1:3])) {
    expect_identical(attr(part, "window"), attr(pattern, "window"))
    expect_identical(attr(part, "units"), "m")
  }
  expect_identical(class(pattern[1:2]), "data.frame")
  expect_equal(summary(pattern)$n, c(4, 3, 1))
})

test_that("what is not a pattern is refused", {
  expect_refusal(as_pattern("trees.csv"), "read.csv")
  expect_refusal(as_pattern(class ~ x, tied_points), "must have the form")
  expect_refusal(as_pattern(class ~ x + why, tied_points), "`why`")
  expect_refusal(as_pattern(matrix(1:24, 8), class = 1:8 %% 2), "`coords`")
  expect_refusal(as_pattern(tied_points, class = 1:2), "each of the 8 rows")
  vast <- structure(
    list(x = 1:2e8, y = 1:2e8),
    class = "data.frame", row.names = c(NA, -2e8L)
  )
  expect_refusal(as_pattern(vast), "Too many points")
})
