test_that("a label is the same in every encoding", {
  label <- "\u00e9rable"
  marked <- iconv(label, "UTF-8", "latin1")
  unmarked <- function(text) rawToChar(charToRaw(text))
  class <- c(label, marked, unmarked(marked), unmarked(label), rep("z", 4))
  expect_identical(
    levels(as_pattern(tied_points, class = class)$class), c("z", label)
  )
})

test_that("one stray byte does not spoil a UTF-8 label", {
  mixed <- rawToChar(c(charToRaw("\u00e9t"), as.raw(0xe9)))
  expect_identical(tidy_text(mixed), "\u00e9t\u00e9")
})

test_that("text is coded as match() codes it, however many labels it has", {
  set.seed(1)
  for (count in c(1, 5, 3000)) {
    text <- sample(c(NA, "", paste("label", seq_len(count))), 1e4, TRUE)
    expect_identical(
      code_values(text),
      list(distinct = unique(text), codes = match(text, unique(text)))
    )
  }
  twins <- c("\u00e9", iconv("\u00e9", "UTF-8", "latin1"), "a")
  expect_equal(as.integer(read_labels(twins)), c(2, 2, 1))
  expect_equal(levels(read_labels(as.character(c(10, 9)))), c("9", "10"))
})
