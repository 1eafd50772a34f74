cells <- withr::with_seed(1, cbind(
  random_points(c(30, 30)), cell = paste0("cell", 1:60), image = 1:2, n = 1:3
))
by_cell <- function(column) rev(setNames(cells[[column]], cells$cell))
bare <- cells[c("x", "y", "cell")]

test_that("a named vector is matched to a column of ids, or the row names", {
  expect_notice(
    found <- as_pattern(bare, class = by_cell("class")),
    "names of `class` to column \"cell\""
  )
  expect_equal(found$class, cells$class)
  places <- `rownames<-`(as.matrix(bare[1:2]), bare$cell)
  for (x in list(places, as.data.frame(places))) {
    expect_notice(
      found <- as_pattern(x, class = by_cell("class")), "to the row names"
    )
    expect_equal(found$class, cells$class)
  }
  type <- by_cell("class")
  expect_equal(quietly(as_pattern(type ~ x + y, bare))$class, cells$class)
  x <- places[, 1]
  y <- places[, 2]
  expect_equal(quietly(as_pattern(type ~ x + y))$class, cells$class)
})

test_that("every role takes a vector, by name", {
  table_of <- function(...) {
    found <- quietly(cell_test(as_pattern(cells, by = FALSE), nsim = 0, ...))
    as.data.frame(found)[c("observed", "expected")]
  }
  expect_equal(table_of(count = by_cell("n")), table_of(count = "n"))
  expect_equal(table_of(by = by_cell("image")), table_of(by = "image"))
  expect_equal(table_of(by = cells$image), table_of(by = "image"))
  expect_equal(table_of(strata = by_cell("n")), table_of(strata = "n"))
  trial <- make_trial()
  arms <- c(tapply(trial$arm, trial$patient, unique))[9:1]
  compare <- function(group) {
    quietly(compare_groups(trial, "image", group, "patient", 19, radius = 0.1))
  }
  expect_equal(compare(arms)$statistic, compare("arm")$statistic)
  parts <- split(bare, cells$class)
  found <- quietly(as_pattern(parts, class = c("2" = "b", "1" = "a")))
  expect_equal(found$class == "a", found$cell %in% parts[[1]]$cell)
})

test_that("the vector may hold more points than the table, or fewer", {
  found <- quietly(as_pattern(bare[1:20, ], class = by_cell("class")))
  expect_equal(found$class, cells$class[1:20])
  some <- by_cell("class")[-(1:5)]
  expect_advice_works(as_pattern(bare, class = some), "Missing .* rows 56, 57")
})

test_that("names that fit in order, or are only keys, leave the order alone", {
  named <- function(names) setNames(cells$class, names)
  cells$image <- NULL
  cells$rank <- 60:1
  keys <- c("x", "y")[cells$class]
  for (names in list(1:60, cells$cell, cells$n, keys)) {
    expect_silent(found <- as_pattern(cells, class = named(names)))
    expect_equal(found$class, cells$class)
  }
  expect_equal(as_pattern(cells, class = c(cell1 = "class"))$class, cells$class)
})

test_that("names that fit nothing are refused", {
  for (names in list(paste0("other", 60:1), 60:1)) {
    labels <- setNames(cells$class, names)
    expect_advice_works(as_pattern(bare, class = labels), "neither the row")
    found <- as_pattern(bare, class = labels, id = FALSE)
    expect_equal(found$class, cells$class)
  }
})

test_that("one column with row names is a named vector, in any encoding", {
  labels <- as.character(cells$class)[60:1]
  bare$cell <- paste0("\u00e9rable", 1:60)
  names(labels) <- iconv(bare$cell[60:1], "UTF-8", "latin1")
  for (class in list(labels, as.matrix(labels), data.frame(labels))) {
    expect_equal(quietly(as_pattern(bare, class = class))$class, cells$class)
  }
})
