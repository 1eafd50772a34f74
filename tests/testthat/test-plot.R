# The strings on the page, after checking that plotting was silent and tidy.
plotted_text <- function(x, ...) {
  file <- withr::local_tempfile(fileext = ".pdf")
  withr::with_pdf(file, compress = FALSE, useKerning = FALSE, {
    kept <- c("mfrow", "mar", "cex", "las", "pty")
    before <- par(kept)
    testthat::expect_silent(plot(x, ...))
    testthat::expect_equal(par(kept), before)
  })
  lines <- grep(") Tj$", readLines(file), value = TRUE, useBytes = TRUE)
  gsub("^[^(]*[(]|[)] Tj$|\\\\", "", lines, useBytes = TRUE)
}

expect_labels <- function(x, labels, ...) {
  testthat::expect_equal(setdiff(labels, plotted_text(x, ...)), character())
}

test_that("maps name the classes and the units", {
  expect_labels(
    leukemia, c("case", "control", "x (m)", "Homes"), main = "Homes"
  )
  expect_labels(withr::with_seed(1, sim_csr(rep(3000, 20))), "13 other classes")
})

test_that("heat maps show counts, Z and classes", {
  expect_labels(pielou, c("137", "(112.1)", "Douglas-fir", "Base class"))
  expect_labels(cell_test(pielou), c("4.4*", "-2.3*"))
  many <- withr::with_seed(2, sim_csr(c(rep(20, 49), 1)))
  expect_labels(quietly(cell_test(many)), as.character(1:50))
  expect_labels(cell_test(pielou), c("1.22*", "Quotient"), show = "quotient")
  expect_labels(cell_test(swamp, null = "shift", nsim = 39), "tested")
  samples <- nnct(transform(swamp, plot = y > 100), by = "plot")
  expect_labels(samples, c("plot", "observed"))
  expect_labels(cell_test(samples), "Cell tests (pooled)")
})

test_that("curves and tests are labelled", {
  set.seed(3)
  expect_labels(
    cuzick_edwards_test(leukemia, k = 1:3),
    c("combined", "Mean distance to neighbour k (m)")
  )
  expect_labels(
    l_function(swamp, "other", c("other", "black gum"), nsim = 39),
    c("other", "other to black gum", "L(r) - r (m)", "95% global")
  )
  expect_labels(pair_correlation(swamp, r = 0:9), c("all points", "g(r)"))
  expect_labels(diggle_d(leukemia), "case minus control")
})

test_that("a study has a panel for each parameter", {
  set.seed(4)
  sizes <- list(c(20, 20), c(20, 30))
  expect_labels(
    power_study("segregation", sizes, c(1 / 6, 0.3), nsim = 20),
    c("Segregation, s = 1/6", "Segregation, s = 0.3", "T1:5", "20, 30", "Power")
  )
  expect_labels(power_study("csr", sizes, tests = "III", nsim = 20), "Size")
})

test_that("a heat map groups like classes, and one cell cannot wash it out", {
  set.seed(5)
  points <- random_points(rep(60, 12))
  is_odd <- as.integer(points$class) %% 2
  points$x <- points$x + is_odd
  axis_of <- function(...) {
    text <- plotted_text(cell_test(points, nsim = 99, adjust = "max"), ...)
    as.integer(text[1:12])
  }
  expect_length(rle(axis_of() %% 2)$lengths, 2)
  expect_equal(axis_of(group = FALSE), 1:12)
  expect_lt(score_scale(c(130, rnorm(400)), "Z")$limit, 10)
})

test_that("a local test is a map, and other graphs have their heat maps", {
  found <- local_test(swamp, "other", k = 10)
  expect_labels(found, c("Hot spots of other", "x (m)"))
  expect_match(plotted_text(found), "^quotient", all = FALSE)
  halves <- local_test(
    transform(swamp, half = y > 100), "other", k = 10, by = "half"
  )
  expect_labels(halves, c("FALSE", "TRUE"))
  expect_labels(nnct(swamp, radius = 3), "Base class")
  expect_labels(nnct(swamp, fixed = "other"), "Base class")
})

test_that("a comparison shows the differences, or one cell's subjects", {
  design <- expand.grid(time = c("t0", "t1", "t2"), plot = 1:5, shift = 0.2)
  plots <- withr::with_seed(6, make_images(design))
  found <- quietly(compare_groups(plots, "image", "time", "plot", 99))
  title <- "in \"%s\" less that in \"t0\""
  expect_labels(found, sprintf(title, c("t1", "t2")))
  expect_labels(found, "Standardised quotient", base = "a")
  expect_labels(found, c("t0", "t2", "b around a"), base = "a", neighbor = "b")
})

test_that("the panels of a comparison list the classes in one order", {
  set.seed(7)
  images <- lapply(1:9, function(i) {
    cbind(random_points(rep(30, 12)), g = i %% 3)
  })
  found <- quietly(compare_groups(images, group = "g", nsim = 19))
  text <- plotted_text(found)
  ends <- which(text == "Standardised quotient")
  expect_length(ends, 2)
  expect_equal(text[ends[1] - 1:24], text[ends[2] - 1:24])
})
