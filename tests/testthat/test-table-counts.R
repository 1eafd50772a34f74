test_that("a table gives its counts as a matrix and as a table", {
  points <- withr::with_seed(1, random_points(c(30, 20, 10)))
  distances <- as.matrix(dist(points[1:2])) + diag(Inf, 60)
  class <- factor(points$class)
  counted <- table(base = class, neighbor = class[max.col(-distances, "first")])
  expect_equal(as.table(nnct(points)), counted)
  expect_equal(as.matrix(nnct(points)), unclass(counted))
  expect_equal(as_nnct(as.table(pielou), pielou$Q, pielou$R), pielou)
})

test_that("many samples give a table of three dimensions", {
  plots <- transform(swamp, plot = ifelse(y < 100, "south", "north"))
  plots <- plots[plots$plot == "north" | plots$class != "black gum", ]
  plots$plot[1] <- "lone"
  x <- quietly(nnct(plots, by = "plot"))
  counts <- as.table(x)
  expect_named(dimnames(counts), c("base", "neighbor", "sample"))
  expect_equal(counts[, , "north"], as.table(x[["north"]]))
  expect_equal(counts[-2, -2, "south"], as.table(x[["south"]]))
  expect_equal(sum(counts[2, , "south"], counts[, 2, "south"]), 0)
  expect_true(all(is.na(counts[, , "lone"])))
  x <- x[c("north", "south")]
  expect_advice_works(
    as.matrix(x), "one sample", as.matrix(x[[1]]), as.table(x)
  )
})
