images <- withr::with_seed(1, rbind(
  transform(random_points(c(40, 30, 30)), image = "a"),
  transform(random_points(c(50, 30, 20), grid = 12), image = "b"),
  transform(random_points(c(40, 40)), image = "lacking"),
  transform(random_points(c(2, 1)), image = "tiny"),
  transform(random_points(9), image = "uniform")
))
alone <- function(name) images[images$image == name, 1:3]

test_that("each sample is tested as it would be alone", {
  x <- nnct(images, by = "image", k = 2)
  all <- summary(x)
  cells <- cell_test(x)
  classes <- class_test(x)
  for (name in c("a", "b", "lacking")) {
    expected <- summary(nnct(alone(name), k = 2))
    expect_equal(all$statistic[all$sample == name], expected$tests$statistic)
    expect_equal(all$p_value[all$sample == name], expected$tests$p_value)
    expect_equal(cells$z[cells$sample == name], expected$cells$z)
    expect_equal(
      classes$p_adjusted[classes$sample == name], expected$classes$p_adjusted
    )
  }
})

test_that("a sample that cannot be tested gives a row that says why", {
  tests <- segregation_test(images, by = "image")
  expect_equal(tests$sample, c("a", "b", "lacking", "tiny", "uniform"))
  expect_equal(tests$df, c(4, 4, 1, NA, NA))
  reasons <- c(
    "^$", "^Has p-values from .* share a location", "Lacks class \"3\"",
    "Too few", "only one class"
  )
  for (i in 1:5) expect_match(tests$note[i], reasons[i])
  expect_match(printed(tests), "Note 3: Too few points")
  none <- nnct(images[images$image == "tiny", ], by = "image")
  expect_match(cell_test(none)$note, "Too few")
  expect_match(printed(none), "1 sample")
})

test_that("the pooled Z sums deviations and variances", {
  tables <- lapply(c("a", "b", "lacking"), function(name) nnct(alone(name)))
  deviations <- vapply(tables, function(x) (x$counts - x$expected)[1, 2], 0)
  variances <- vapply(tables, function(x) vcov(x)["1:2", "1:2"], 0)
  pooled <- cell_test(images, by = "image", subject = FALSE)
  pooled <- subset(pooled, sample == "pooled")
  expect_equal(nrow(pooled), 9)
  expect_equal(pooled$z[2], sum(deviations) / sqrt(sum(variances)))
  expect_match(pooled$note[3], "over 2 samples")
})

test_that("pooled p-values agree with full enumeration", {
  second <- tied_points[c(1, 3:7), ]
  second$class <- c("a", "c", "c", "a", "c", "a")
  both <- rbind(cbind(tied_points, plot = 1), cbind(second, plot = 2))
  deviations <- function(points, cell) {
    weights <- dense_weights(distance_matrix(points))
    counts <- enumerate_tables(weights, points$class)[, cell]
    counts - mean(counts)
  }
  # Class c is the third of one plot, and the second of the other.
  sums <- outer(deviations(tied_points, 3), deviations(second, 2), "+")
  set.seed(1)
  cells <- cell_test(
    both, by = "plot", nsim = 40000, adjust = "holm", subject = FALSE
  )
  cell <- subset(cells, sample == "pooled" & base == "a" & neighbor == "c")
  exact <- mean(abs(sums) >= abs(cell$observed - cell$expected) - 1e-9)
  expect_lt(abs(cell$p_value - exact), 0.01)
})

test_that("each sample has its own bounding box", {
  x <- quietly(nnct(images, by = "image", edge = "torus"))
  expect_equal(x$tables$a, quietly(nnct(alone("a"), edge = "torus")))
})

test_that("workers give the same results as one process", {
  run <- function() {
    withr::with_seed(2, summary(nnct(images, by = "image"), nsim = 99))
  }
  cells <- function(...) {
    withr::with_seed(3, cell_test(images, by = "image", ...))
  }
  automatic <- function() list(cells(), cells(nsim = 99, adjust = "stepdown"))
  expect_identical(
    with_two_workers(list(run(), automatic())), list(run(), automatic())
  )
})

test_that("a bad `by` is refused", {
  expect_refusal(nnct(images, by = "slide"), "`by` needs one column")
  expect_refusal(nnct(images, by = 4), "name of one column")
  images$image[7] <- NA
  expect_refusal(nnct(images, by = "image"), "\"image\", row 7")
})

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

test_that("the fields are still reached by name", {
  x <- nnct(quarters, by = "plot")
  expect_identical(x[["tables"]], x$tables)
  expect_identical(x[["n"]], x$n)
  expect_null(x[["counts"]])
  expect_identical(x[c("by", "format")], list(by = "plot", format = 2L))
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

test_that("lapply() goes over the samples", {
  x <- nnct(make_trial(), class = "class", by = "image")
  expect_identical(vapply(x, `[[`, 0, "n"), x$n + 0)
})

test_that("each sample's overall test is that of its own table", {
  withr::local_seed(1)
  sizes <- list(c(300, 300, 300), c(300, 3, 2), c(200, 250), c(0, 5))
  parts <- lapply(sizes, random_points)
  points <- do.call(rbind, Map(cbind, parts, image = 1:4))
  for (method in c("III", "dixon")) {
    samples <- nnct(points, by = "image")
    found <- segregation_test(samples, method)
    for (i in 1:3) {
      own <- segregation_test(samples[[i]], method)
      expect_equal(found$p_value[i], own$p.value)
      expect_equal(found$direction[i], own$direction)
    }
    expect_equal(nzchar(found$note), c(FALSE, TRUE, TRUE, TRUE))
  }
})

test_that("whole numbers name samples as the same numbers in doubles do", {
  withr::local_seed(2)
  points <- random_points(c(6000, 6000))
  points$image <- c(0L, -7L, .Machine$integer.max, 1:597 * 1024L)
  found <- nnct(points, by = "image")
  expect_equal(unname(found$n), rep(20, 600))
  points$image <- as.double(points$image)
  expect_equal(found, nnct(points, by = "image"))
})

test_that("a sample whose counts lean both ways has a note", {
  withr::local_seed(3)
  points <- random_points(c(300, 300, 300))
  is_first <- points$class == 1
  points[is_first, 1:2] <- points[is_first, 1:2] / 4 + 1
  points[points$class == 2, 1:2] <- points[points$class == 3, 1:2] + 1e-4
  points <- rbind(
    cbind(points, image = 1), cbind(random_points(c(300, 300, 300)), image = 2)
  )
  found <- segregation_test(points, by = "image", nsim = 0)
  expect_equal(grepl("both ways", found$note), c(TRUE, FALSE))
})
