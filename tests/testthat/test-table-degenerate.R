degenerate_points <- function() {
  n <- sample(c(4:12, 40), 1)
  grid <- sample(c(0, 1, 2, 5, 1000), 1)
  scale <- sample(c(1, 0.1, 1e-150, 1e150), 1, prob = c(3, 3, 1, 1))
  origin <- sample(c(0, 0, 5e6), 1)
  axis <- function(steps) (sample(0:steps, n, TRUE) + origin) * scale
  data.frame(
    x = axis(grid), y = axis(sample(c(0, grid, grid), 1)),
    class = sample(c(1, 1, 2, 2, sample(4, n - 4, TRUE)))
  )
}

is_sound <- function(frame) {
  numbers <- unlist(Filter(is.numeric, frame))
  p <- frame[["p_value"]]
  # The odds of a cell that fills its row are infinite.
  bounded <- !grepl("^odds_ratio(_upper)?[0-9]*$", names(numbers))
  !any(is.nan(numbers) | (is.infinite(numbers) & bounded)) &&
    all(p >= 0 & p <= 1, na.rm = TRUE) &&
    all(is.finite(frame[["statistic"]]) == (frame[["df"]] > 0))
}

test_that("degenerate patterns give sound results or a refusal", {
  set.seed(1)
  results <- 0
  faults <- character()
  for (i in 1:300) {
    points <- as_pattern(
      degenerate_points(), longlat = FALSE, duplicates = "keep"
    )
    box <- bounds_of(points)
    k <- sample(3, 1)
    ties <- sample(c("split", "first", "all"), 1)
    tolerance <- if (i %% 3 == 0) 0
    edge <- sample(c("none", "none", "torus", "buffer"), 1)
    null <- sample(c("labels", "csr"), 1)
    x <- attempt(nnct(points, k, ties, tolerance, edge))
    frames <- list(
      if (!is.null(x)) attempt(summary(x, nsim = 9, null = null)$tests),
      if (!is.null(x)) attempt(class_test(x)),
      if (!is.null(x)) attempt(subset(cell_test(x, "III"), select = -index)),
      attempt(
        cuzick_edwards_test(points, 1, k = 1:k, nsim = 9, ties = ties)$by_k
      ),
      attempt(diggle_d(points, 1, nsim = 3, window = box)),
      attempt(
        pair_correlation(points, 1, 2, nsim = 3, null = null, window = box)
      )
    )
    for (frame in Filter(Negate(is.null), frames)) {
      results <- results + 1
      if (!is_sound(frame)) faults <- c(faults, paste(i, names(frame)[1]))
    }
  }
  expect_identical(faults, character())
  expect_gt(results, 900)
})
