test_that("statistics equal those of an independent dense implementation", {
  needs("spatstat.data")
  patterns <- list(
    swamp = swamp, "swamp three species" = three_species(),
    leukemia = leukemia, chorley = spatstat.data::chorley
  )
  computed <- reference("computed-overall.csv")
  for (row in split(computed, seq_len(nrow(computed)))) {
    x <- nnct(patterns[[row$data]], k = row$k, ties = row$ties)
    expect_equal(c(x$Q, x$R), c(row$Q, row$R), tolerance = 1e-8)
    for (method in c("pielou", "dixon", "I", "II", "III")) {
      statistic <- quietly(segregation_test(x, method))$statistic
      expect_equal(unname(statistic), row[[method]], tolerance = 1e-6)
    }
  }
})

test_that("the closed form equals the dense form, with rare classes too", {
  set.seed(1)
  for (sizes in list(c(30, 20), c(30, 20, 9, 6), c(40, 2, 1, 1), c(20, 1))) {
    for (k in c(1, 3)) {
      x <- nnct(random_points(sizes, grid = 9), k = k)
      expect_equal(
        statistic_and_df(x, "dixon"),
        dense_form(c(t(x$counts - x$expected)), vcov(x))
      )
      live <- x$expected > 0
      spread <- t(t(live) * x$sizes)
      version_ii <- x$counts - k * x$sizes * spread / rowSums(spread)
      expect_equal(
        statistic_and_df(x, "II"), dense_form(c(t(version_ii)), vcov(x))
      )
    }
  }
})

test_that("version III equals the paper's truncated inverse", {
  set.seed(2)
  x <- nnct(random_points(c(90, 70, 50, 40)))
  map <- version_iii_map(x$sizes)
  expect_equal(
    statistic_and_df(x, "III"),
    dense_form(drop(map %*% c(t(x$counts))), map %*% vcov(x) %*% t(map), 9),
    tolerance = 1e-6
  )
})

test_that("version III is the least Dixon form over column effects", {
  set.seed(3)
  for (buffer in c(0, 0.1)) {
    points <- random_points(c(30, 12, 2, 1))
    x <- nnct(points, k = 2, buffer = buffer, window = c(0, 1, 0, 1))
    live <- x$expected > 0
    row_sums <- diag(4) %x% t(rep(1, 4))
    form <- function(free) {
      effect <- c(free, -sum(free))
      delta <- t(t(x$sizes - diag(4)) * effect) + effect / rowSums(live)
      deviation <- c(t(x$counts - x$expected - delta * live))
      conditional_form(deviation, vcov(x), row_sums)[1]
    }
    least <- optim(numeric(3), form, method = "BFGS")$value
    expect_equal(statistic_and_df(x, "III"), c(least, 8), tolerance = 1e-6)
    expect_equal(statistic_and_df(x, "dixon"), c(form(numeric(3)), 11))
  }
})

test_that("parts without variance drop out with their df", {
  pairs <- data.frame(
    x = rep(10 * 1:30, each = 2) + 0:1, y = 0,
    class = withr::with_seed(4, sample(rep(1:3, 20)))
  )
  x <- nnct(pairs)
  expected <- dense_form(c(t(x$counts - x$expected)), vcov(x))
  expect_equal(expected[2], 3)
  expect_equal(statistic_and_df(x, "dixon"), expected)
  expect_equal(statistic_and_df(x, "III"), expected)
  piled <- transform(pairs, x = 1)
  expect_refusal(segregation_test(piled, duplicates = "keep"), "coincide")
  lone <- data.frame(x = (1:9)^2, y = 0, class = c(1, rep(2, 8)))
  expect_refusal(segregation_test(lone), "only one point")
})

test_that("hundreds of classes give a statistic near its df", {
  x <- nnct(withr::with_seed(5, random_points(rep(200, 300))))
  test <- statistic_and_df(x, "III")
  expect_equal(test[2], 299^2)
  expect_lt(abs(test[1] / test[2] - 1), 0.03)
})

test_that("the QR adjustment uses 0.63 n and 0.62 n", {
  counts <- rbind(c(70, 30), c(35, 65))
  expect_equal(
    segregation_test(as_nnct(counts, 140, 110), qr_adjust = TRUE)$statistic,
    segregation_test(as_nnct(counts, 126, 124))$statistic
  )
  expect_refusal(segregation_test(swamp, k = 2, qr_adjust = TRUE), "k = 1")
})

test_that("doubtful p-values bring a warning", {
  expect_silent(segregation_test(swamp))
  expect_caution(segregation_test(pielou, "pielou"), "liberal")
  expect_refusal(segregation_test(swamp, "pielou_mc"), "two classes")
  expect_refusal(segregation_test(leukemia, "pielou_mc"), "rectangle")
  rare <- withr::with_seed(6, random_points(c(100, 6)))
  expect_caution(segregation_test(rare, nsim = 0), "Expected counts are small")
  expect_silent(segregation_test(rare, nsim = 99))
  piled <- data.frame(x = c(rep(1:50, 4), 0.2), y = 0, class = 1:201 %% 2)
  expect_caution(
    segregation_test(piled, nsim = 0, duplicates = "keep"), "share a location"
  )
})

test_that("the result is an htest", {
  test <- segregation_test(pielou, "dixon")
  expect_s3_class(test, "htest")
  expect_equal(test$p.value, exp(-unname(test$statistic) / 2))
  expect_equal(test$data.name, "pielou")
  expect_refusal(segregation_test(pielou, "IV"), "`method`")
  expect_refusal(segregation_test(pielou, k = 2), "table already")
  expect_refusal(segregation_test(pielou$counts), "as_nnct")
})

test_that("the diagonal Z has the moments of full enumeration", {
  expect_equal(
    segregation_test(pielou, "diagonal")$statistic, c(Z = 4.1986),
    tolerance = 1e-5
  )
  set.seed(1)
  for (k in 1:3) {
    all <- enumerate_scores(tied_points, k)
    for (alternative in c("greater", "less")) {
      test <- segregation_test(
        tied_points, "diagonal", 40000, k = k, alternative = alternative
      )
      expect_equal(unname(test$statistic), all$observed_trace)
      sign <- if (alternative == "less") -1 else 1
      expect_equal(test$p_asymptotic, pnorm(-sign * all$observed_trace))
      exact <- mean(sign * (all$traces - all$observed_trace) >= -1e-9)
      expect_lt(abs(test$p.value - exact), 0.01)
    }
  }
  expect_identical(segregation_test(pielou, "dix")$test, "dixon")
  expect_refusal(segregation_test(pielou, alternative = "less"), "diagonal")
})

test_that("the combined p-value agrees with full enumeration", {
  set.seed(2)
  for (k in 1:3) {
    all <- enumerate_scores(tied_points, k)
    parts_of <- function(trace, scores) {
      scores <- scores[, !is.na(all$observed), drop = FALSE]
      cbind(abs(trace), apply(abs(scores), 1, max), rowSums(scores^2))
    }
    parts <- parts_of(all$traces, all$scores)
    p_of <- function(values) rowMeans(t(parts) >= values - 1e-9)
    observed <- parts_of(all$observed_trace, t(all$observed))[1, ]
    least <- apply(parts, 1, function(values) min(p_of(values)))
    test <- segregation_test(tied_points, "combined", 100000, k = k)
    expect_equal(test$parts$statistic, observed)
    expect_lt(max(abs(test$parts$p_value - p_of(observed))), 0.01)
    expect_lt(abs(test$p.value - mean(least <= min(p_of(observed)))), 0.015)
  }
  expect_refusal(segregation_test(swamp, "combined", 0), "needs simulations")
  expect_refusal(segregation_test(pielou, "combined"), "published table")
})
