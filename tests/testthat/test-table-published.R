test_that("the paper's 18 statistics hold to the printed digits", {
  examples <- published("examples.csv")
  for (i in seq_len(nrow(examples))) {
    cells <- scan(text = examples$counts_by_row[i], quiet = TRUE)
    counts <- matrix(cells, sqrt(length(cells)), byrow = TRUE)
    tests <- summary(as_nnct(counts, examples$Q[i], examples$R[i]))$tests
    expect_equal(
      round(tests$statistic, 2), unname(unlist(examples[i, tests$method]))
    )
  }
})

test_that("every table counted from points is accepted, with the same tests", {
  set.seed(1)
  for (i in 1:100) {
    x <- nnct(random_points(sample(2:8, 3, replace = TRUE)))
    expect_equal(
      summary(as_nnct(x$counts, x$Q, x$R))$tests, summary(x, nsim = 0)$tests
    )
  }
})

test_that("columns are matched to rows by name", {
  swapped <- pielou$counts[, 2:1]
  expect_equal(as_nnct(swapped, 162, 134), pielou)
})

test_that("impossible counts, Q and R are refused", {
  counts <- pielou$counts
  expect_refusal(as_nnct(cbind(counts, 1), 162, 134), "square")
  expect_refusal(as_nnct(-counts, 162, 134), "negative")
  expect_refusal(as_nnct(counts + 0.5, 162, 134), "whole numbers")
  expect_refusal(as_nnct(counts * NA, 162, 134), "missing")
  expect_refusal(as_nnct(counts * c(1, 0), 162, 134), "empty")
  expect_refusal(as_nnct(rbind(c(1, 0), c(1, 9)), 4, 4), "own neighbour")
  expect_refusal(as_nnct(counts, 162), "both `Q` and `R`")
  for (bad in list(133, 230, 0, NA, "134")) {
    expect_refusal(as_nnct(counts, 162, bad), "`R`")
  }
  for (bad in list(161, -2, 0, 1e6, Inf)) {
    expect_refusal(as_nnct(counts, bad, 134), "`Q`")
  }
})
