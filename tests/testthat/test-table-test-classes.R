test_that("each row's statistic equals its dense form", {
  set.seed(1)
  for (sizes in list(c(30, 20), c(30, 20, 2, 1))) {
    for (buffer in 0:1) {
      points <- random_points(sizes, grid = 9)
      x <- nnct(points, k = 2, buffer = buffer, window = c(0, 9, 0, 9))
      tests <- quietly(class_test(x))
      q <- length(sizes)
      for (a in seq_len(q)) {
        row <- (a - 1) * q + seq_len(q)
        dense <- conditional_form(
          (x$counts - x$expected)[a, ], vcov(x)[row, row], t(rep(1, q))
        )
        expect_equal(c(tests$statistic[a], tests$df[a]), dense)
      }
      expect_equal(tests$p_adjusted, p.adjust(tests$p_value))
    }
  }
})

test_that("a row that cannot vary is NA, and says why", {
  lone <- data.frame(x = (1:9)^2, y = 0, class = c(1, rep(2, 8)))
  tests <- quietly(class_test(lone))
  expect_equal(tests$df, 0:1)
  expect_identical(tests$p_value[1], NA_real_)
  expect_match(printed(tests), "NA marks a row")
})

test_that("each column's statistic equals its dense form", {
  tables <- list(nnct(swamp), nnct(swamp, radius = 4), nnct(swamp, buffer = 3))
  for (x in tables) {
    tests <- class_test(x, role = "neighbor")
    expect_identical(tests$neighbor, levels(swamp$class))
    for (b in 1:5) {
      column <- seq(b, 25, 5)
      expect_equal(
        c(tests$statistic[b], tests$df[b]),
        dense_form((x$counts - x$expected)[, b], vcov(x)[column, column])
      )
    }
  }
})
