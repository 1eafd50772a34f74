test_that("every table of the list is read as its owner would expect", {
  lines <- read.csv(test_path("reference", "guesses.csv"), encoding = "UTF-8")
  expect_gt(nrow(lines), 200)
  are_right <- vapply(split(lines, seq_len(nrow(lines))), is_read_rightly, NA)
  expect_identical(lines$table[!are_right], character())
})
