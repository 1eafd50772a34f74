test_that("the leukemia tests equal an independent dense implementation", {
  computed <- reference("computed-cuzick-edwards.csv")
  columns <- c("k", "observed", "expected", "variance")
  for (rows in split(computed, computed$ties)) {
    for (k in 1:5) {
      test <- cuzick_edwards_test(leukemia, k = 1:k, ties = rows$ties[1])
      expect_equal(
        unname(test$statistic), rows$combined_1_to_k[k],
        tolerance = 1e-7
      )
    }
    expect_equal(
      as.list(test$by_k[columns]), as.list(rows[columns]),
      tolerance = 1e-7
    )
  }
})

test_that("all 30 published swamp T_k hold", {
  # The paper compared distances exactly, so a fused multiply-add may differ.
  skip_if_not(R.version$arch == "x86_64")
  for (row in split(published("cuzick-edwards.csv"), 1:7)[1:6]) {
    test <- cuzick_edwards_test(
      swamp, row$case, row$control,
      k = 1:5, ties = "first", tolerance = 0
    )
    expect_equal(test$by_k$observed, unname(unlist(row[paste0("T", 1:5)])))
    if (row$case == "water tupelo") {
      expect_lt(abs(test$statistic - row[["T1:5"]]), 0.01)
    }
  }
})

test_that("moments and p-values agree with full enumeration", {
  set.seed(1)
  is_case <- tied_points$class == "a"
  labellings <- arrangements(is_case)
  for (ties in c("split", "first", "all")) {
    k <- c(1, 2, 5)
    values <- vapply(k, function(k) {
      weights <- dense_weights(distance_matrix(tied_points), k, ties)
      rowSums(labellings %*% weights * labellings)
    }, numeric(nrow(labellings)))
    sigma <- population_covariance(values)
    root <- with(eigen(sigma), vectors %*% (t(vectors) / sqrt(values)))
    centred <- scale(values, scale = FALSE)
    z <- cbind(
      t(t(centred) / sqrt(diag(sigma))), rowSums(centred %*% root) / sqrt(3)
    )
    observed <- z[colSums(t(labellings) == is_case) == 8, ]
    for (alternative in c("greater", "less", "two.sided")) {
      test <- cuzick_edwards_test(
        tied_points, "a",
        k = k, alternative = alternative, nsim = 20000, ties = ties
      )
      extreme <- switch(alternative, greater = c, less = `-`, two.sided = abs)
      exact <- rowMeans(matrix(extreme(t(z)) >= extreme(observed) - 1e-9, 4))
      expect_lt(max(abs(c(test$by_k$p_value, test$p.value) - exact)), 0.015)
    }
    expect_equal(test$by_k$expected, colMeans(values))
    expect_equal(unname(test$covariance), sigma)
    expect_equal(unname(c(test$by_k$z, test$statistic)), observed)
  }
})

test_that("T_1 is the case-case cell of the table", {
  test <- cuzick_edwards_test(leukemia)
  expect_equal(test$by_k$observed, nnct(leukemia)$counts["case", "case"])
  expect_equal(test$by_k$z, cell_test(leukemia)$z[1])
  expect_equal(test$p.value, pnorm(-test$by_k$z))
})

test_that("mean distances are those to the k-th neighbour", {
  sorted <- apply(distance_matrix(leukemia), 1, sort)
  test <- cuzick_edwards_test(leukemia, k = c(7, 2))
  expect_equal(test$by_k$mean_distance, unname(rowMeans(sorted)[c(3, 8)]))
})

test_that("threads and row order do not change the permutations", {
  p_values <- function(x) cuzick_edwards_test(x, k = 1:3, nsim = 999)$by_k
  expect_identical(
    with_threads(1, p_values(leukemia)),
    with_threads(2, p_values(leukemia[203:1, ]))
  )
})

test_that("tests that cannot be done say why", {
  piles <- data.frame(x = rep(1:20, 9), y = 0, class = 1:180 %% 7 == 0)
  expect_refusal(cuzick_edwards_test(piles, k = 1:3), "linearly dependent")
  expect_s3_class(cuzick_edwards_test(piles, k = c(1, 12)), "htest")
  expect_refusal(cuzick_edwards_test(leukemia, k = 202), "no variance")
  expect_refusal(cuzick_edwards_test(leukemia, k = 203), "less than the number")
  expect_refusal(cuzick_edwards_test(leukemia, k = 1:500), "values of `k`")
  expect_refusal(cuzick_edwards_test(pielou), "needs the points")
})

test_that("few cases are simulated by default, and warn otherwise", {
  points <- withr::with_seed(1, random_points(c(20, 1000)))
  expect_caution(
    asymptotic <- cuzick_edwards_test(points, 1, k = 1:2, nsim = 0),
    "only 20 cases"
  )
  expect_silent(test <- cuzick_edwards_test(points, 1, k = 1:2))
  expect_gte(test$nsim, 999)
  expect_match(test$notes, "only 20 cases")
  expect_identical(test$p_asymptotic, asymptotic$p.value)
  expect_identical(
    cuzick_edwards_test(points[1020:1, ], 1, k = 1:2)$by_k, test$by_k
  )
  expect_identical(cuzick_edwards_test(leukemia)$nsim, 0L)
})

test_that("rings agree with full enumeration", {
  weights <- lapply(
    c(1, 3), dense_weights, distances = distance_matrix(tied_points)
  )
  ring <- weights[[2]] - weights[[1]]
  is_case <- tied_points$class == "a"
  count <- function(cases) sum(ring[cases, cases])
  all <- apply(arrangements(is_case), 1, count)
  set.seed(1)
  test <- cuzick_edwards_test(tied_points, "a", k = c(1, 3), nsim = 40000)
  expect_equal(test$by_ring[1, ], test$by_k[1, 1:10])
  outer <- test$by_ring[2, ]
  expect_equal(
    c(outer$observed, outer$expected, outer$variance),
    c(count(is_case), mean(all), mean((all - mean(all))^2))
  )
  expect_lt(abs(outer$p_value - mean(all >= count(is_case) - 1e-9)), 0.01)
})

test_that("each sample is tested as it would be alone", {
  homes <- transform(leukemia, side = ifelse(x > median(x), "east", "west"))
  homes$side[which(homes$class == "control")[1:5]] <- "no cases"
  tests <- cuzick_edwards_test(homes, k = 1:3, by = "side")
  east <- cuzick_edwards_test(homes[homes$side == "east", ], k = 1:3)
  expect_equal(tests$sample, c("east", "no cases", "west"))
  expect_equal(tests$statistic[1:2], c(east$statistic[[1]], NA))
  expect_equal(tests$p_value[1], east$p.value)
  expect_match(tests$note[2], "Too few cases")
})

test_that("the median distance is that of brute force, with ties and piles", {
  set.seed(20)
  for (points in list(leukemia, random_points(c(20, 30), grid = 6))) {
    sorted <- apply(as.matrix(dist(points[1:2])), 1, sort)
    for (k in list(1, c(1, 3, 8))) {
      test <- quietly(cuzick_edwards_test(points, points$class[1], k = k))
      medians <- unname(apply(sorted[k + 1, , drop = FALSE], 1, median))
      expect_equal(test$by_k$median_distance, medians)
    }
  }
  expect_match(printed(test), "median and mean distance.* median mean 1 ")
})
