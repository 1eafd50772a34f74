markers <- paste0(
  "DAPI Positive Classification=1, CD3 Positive Classification=",
  rep(0:1, each = 4), ", CD8 Positive=", rep(0:1, each = 2), ", FOXP3=", 0:1
)

test_that("shortened labels fit, and stay distinct", {
  set.seed(1)
  random <- unique(replicate(200, paste(sample(0:1, 40, TRUE), collapse = "")))
  patients <- sprintf("Patient%03d_scan", c(1:9, 101:109))
  for (labels in list(markers, random, patients, c(markers, "DAPI..", NA))) {
    for (most in c(8, 11, 14, 18, 28)) {
      short <- shorten(c(labels, labels), most)
      expect_identical(match(short, short), rep(seq_along(labels), 2))
      expect_lte(max(nchar(short), na.rm = TRUE), most)
    }
  }
  expect_identical(shorten(markers, 28)[3], "CD3~0 CD8~1 FOXP3=0")
  expect_identical(shorten(patients, 6)[c(1, 10)], c("..001", "..101"))
})

test_that("a print keeps marker combinations apart", {
  cells <- withr::with_seed(1, random_points(rep(50, 4)))
  levels(cells$class) <- markers[c(1, 3, 5, 7)]
  withr::local_options(width = 200)
  lines <- utils::capture.output(cell_test(cells, nsim = 0))
  labels <- sub(" +[0-9.]+ .*", "", grep("CD8", lines, value = TRUE))
  expect_length(unique(labels), 16)
})
