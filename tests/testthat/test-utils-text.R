test_that("a label is the same in every encoding", {
  label <- "\u00e9rable"
  marked <- iconv(label, "UTF-8", "latin1")
  unmarked <- function(text) rawToChar(charToRaw(text))
  class <- c(label, marked, marked, unmarked(label), rep("z", 4))
  expect_identical(
    levels(as_pattern(tied_points, class = class)$class), c("z", label)
  )
})

test_that("a file in the wrong encoding gives the right counts", {
  mixed <- rawToChar(c(charToRaw("\u00e9t"), as.raw(0xe9)))
  expect_identical(tidy_text(mixed), "\u00e9t<e9>")
  labels <- c("\u00e9rable", "\u00e8rable")
  points <- transform(random_points(c(20, 30)), class = rep(labels, c(20, 30)))
  file <- withr::local_tempfile()
  write.csv(points, file, row.names = FALSE, fileEncoding = "latin1")
  right <- nnct(read.csv(file, fileEncoding = "latin1"))$counts[labels, labels]
  escapes <- c("<e9>rable", "<e8>rable")
  for (encoding in c("unknown", "UTF-8")) {
    types <- c(class = "character")
    wrong <- read.csv(file, encoding = encoding, colClasses = types)
    wrong <- nnct(wrong)$counts
    expect_equal(c(wrong[escapes, escapes]), c(right))
  }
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
