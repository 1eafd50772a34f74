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
