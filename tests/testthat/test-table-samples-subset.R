quarters <- transform(swamp, plot = c("n", "p", "q", "r")[1 + y %/% 50.1])

test_that("picked samples equal those tabulated alone", {
  x <- nnct(quarters, by = "plot", tile = 25)
  alone <- nnct(subset(quarters, plot > "p"), by = "plot", tile = 25)
  for (i in list(3:4, -(1:2), c("q", "r"), factor(c("q", "r")), 1:4 > 2)) {
    expect_equal(x[i]$read, alone$read)
    expect_equal(cell_test(x[i]), cell_test(alone))
  }
  expect_identical(x[], x)
  expect_named(x[2:1]$tables, c("p", "n"))
  expect_length(x[-1], 3)
  expect_identical(utils::tail(x, 2), x[3:4])
})

test_that("one sample's table is a table", {
  x <- nnct(quarters, by = "plot")
  expect_identical(x[["p"]], x[[2]])
  expect_equal(
    cell_test(x[[2]])$z, cell_test(subset(quarters, plot == "p"))$z
  )
  sizes <- vapply(seq_along(x), function(i) x[[i]]$n, 0)
  expect_equal(sizes, as.vector(table(quarters$plot)))
})

test_that("the fields are still reached by name, and by lapply()", {
  x <- nnct(quarters, by = "plot")
  expect_identical(x[["tables"]], x$tables)
  expect_identical(x[["n"]], x$n)
  expect_null(x[["counts"]])
  expect_identical(x[c("by", "format")], list(by = "plot", format = 1L))
  expect_identical(lapply(x, identity), unclass(x))
  expect_output(str(x, max.level = 1), "tables *:List of 4")
})

test_that("a sample that is not there, or has no table, is refused", {
  x <- nnct(quarters[c(which(quarters$plot == "n"), 734), ], by = "plot")
  for (i in list(3, "z", c(1, 1), 0, NA, c(-1, 1), list(1))) {
    expect_refusal(x[i], "up to 2 or by name")
  }
  expect_refusal(x[[1:2]], "For several")
  expect_refusal(x[[2]], "has no table. Too few points")
  expect_match(printed(x[2]), "1 sample .*Too few points")
})

test_that("samples that an earlier version saved can be picked", {
  x <- readRDS(test_path("reference", "format-1.rds"))$samples
  expect_equal(segregation_test(x[2])$p_value, segregation_test(x[[2]])$p.value)
})
