test_that("untidy values give the clean pattern", {
  untidy <- data.frame(
    x = paste0(" ", tied_points$x, "\u00a0"),
    y = factor(tied_points$y),
    class = factor(
      paste0(tied_points$class, c("", " ")), c("a", "a ", "b", "b ", "c ", "d")
    )
  )
  expect_identical(as_pattern(untidy), as_pattern(tied_points))
  codes <- as_pattern(tied_points, class = rep(c(1e5, 9), 4))$class
  expect_identical(levels(codes), c("9", "100000"))
})

test_that("empty rows go with a message, and incomplete ones only if asked", {
  text <- "x,y,sp\n0,0,a\n,,\n1,0,b\n2,,a\n3,1,\n4,4,b\n"
  points <- read.csv(text = text)
  expect_refusal(
    as_pattern(points),
    "coordinates and class labels in column \"y\" and \"sp\", rows 4 and 5"
  )
  expect_notice(as_pattern(points[1:3, ]), "Dropped 1 empty row: row 2")
  expect_notice(
    kept <- as_pattern(points[-2, ], na = "drop"), "Dropped 2 incomplete rows"
  )
  expect_equal(kept$x, c(0, 1, 4))
  expect_refusal(nnct(points[4:5, ], class = "sp", na = "drop"), "every row")
})

test_that("ambiguous values name the cause and the fix", {
  with_x <- function(values) as_pattern(transform(tied_points, x = values))
  expect_refusal(with_x("1,5"), "decimal comma.*read.csv2")
  expect_refusal(with_x(c(1:7, "n.d.")), "row 8, such as \"n.d.\"")
  expect_refusal(with_x(c(1:7, Inf)), "Infinite.*row 8")
  expect_refusal(with_x(c(NaN, 1:7)), "Missing.*row 1")
  expect_refusal(with_x(TRUE), "must hold numbers")
  expect_refusal(as_pattern(tied_points, class = 1:8 / 3), "measurements")
  twins <- c("Ch\u00eane", "ch\u00eane.", "che\u0302ne", "\uff43h\u00eane")
  for (twin in twins) {
    labels <- rep(c("ch\u00eane", twin), 4)
    expect_advice_works(
      as_pattern(tied_points, class = labels), "only in case",
      list(class = factor(labels))
    )
  }
  for (n in c(1001, 20000)) {
    tags <- data.frame(x = seq_len(n), y = 0, tag = paste0("t", seq_len(n)))
    expect_refusal(nnct(tags), "ids or single values in \"tag\"")
    expect_refusal(nnct(tags, class = "tag"), "Too many classes.*ID column")
  }
})

test_that("long IDs stay apart, and numbers held as text sort as numbers", {
  levels_of <- function(class) {
    levels(as_pattern(tied_points, class = class)$class)
  }
  expect_length(levels_of(1e15 + rep(1:2, 4)), 2)
  expect_identical(levels_of(rep(c("10", "2"), 4)), c("2", "10"))
  qupath <- rep(c("{ \"name\": \"T\", \"color\": [ 1, 2 ] }", "B"), 4)
  expect_identical(levels_of(qupath), c("B", "T"))
  unnamed <- transform(tied_points, id = c("a", NA))
  expect_refusal(nnct(unnamed, by = "id"), "blank sample names")
})
