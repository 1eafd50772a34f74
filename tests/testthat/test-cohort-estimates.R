layout_of <- function(group, block = 1) {
  units <- length(group)
  list(
    group = factor(group), subject = factor(seq_len(units)),
    block = factor(rep_len(block, units)), covariates = matrix(0, units, 0)
  )
}

# Matrices of cells by units, with hardly any labelling noise.
weighed <- function(values, weights, design, variance = 1e-6) {
  values <- rbind(values)
  with_estimates(list(
    value = values, variance = 0 * values + variance,
    weight = 0 * values + rbind(weights), scale = 1
  ), design)
}

difference_limits <- function(values, weights, design) {
  found <- difference_columns(weighed(values, weights, design), design, 0.9)
  unlist(found[-1], use.names = FALSE)
}

values <- withr::with_seed(1, rnorm(12, 50, rep(1:2, each = 6)))

test_that("even weights give Welch's interval, or that of matched pairs", {
  t_test <- function(...) c(t.test(..., conf.level = 0.9)$conf.int)
  even <- rep(1, 12)
  expect_equal(
    difference_limits(values, even, layout_of(1:12 > 4)),
    t_test(values[5:12], values[1:4])
  )
  expect_equal(
    difference_limits(values, even, layout_of(1:12 > 6, 1:6)),
    t_test(values[7:12] - values[1:6])
  )
})

test_that("uneven weights give the interval of leaving out each subject", {
  weights <- c(9, 1, 2, 1, 3, 1)
  leave_out <- function(values) {
    mean <- weighted.mean(values, weights)
    without <- sapply(1:6, \(i) weighted.mean(values[-i], weights[-i]))
    df <- sum(weights)^2 / sum(weights^2) - 1
    c(mean = mean, variance = 5 / 6 * sum((without - mean)^2), df = df)
  }
  limits <- function(mean, variance, df) {
    mean + c(-1, 1) * qt(0.95, df) * sqrt(variance)
  }
  first <- leave_out(values[1:6])
  second <- leave_out(values[7:12])
  design <- layout_of(1:12 > 6)
  both <- rep(weights, 2)
  expect_equal(
    unlist(mean_columns(weighed(values, both, design), 0.9)[c(3, 5)]),
    do.call(limits, as.list(first))
  )
  variances <- c(first[["variance"]], second[["variance"]])
  expect_equal(difference_limits(values, both, design), limits(
    second[["mean"]] - first[["mean"]], sum(variances),
    sum(variances)^2 / sum(variances^2 / first[["df"]])
  ))
  expect_equal(
    difference_limits(values, both, layout_of(1:12 > 6, 1:6)),
    do.call(limits, as.list(leave_out(values[7:12] - values[1:6])))
  )
})

test_that("an adjusted mean below 0 stands out from the noise as 0 does", {
  design <- layout_of(1:8 > 4)
  noise_at <- function(mean) {
    weighed(rep(c(mean, 1), each = 4), rep(1, 8), design, 0.1)$estimates$noise
  }
  expect_gt(noise_at(0), noise_at(0.1))
  expect_equal(noise_at(-0.1), noise_at(0))
})

permuted <- function(values, weights, design, nsim = 9999) {
  withr::with_seed(1, with_engine(
    "", cpp_permute_groups, weighed(values, weights, design),
    design_codes(design), new_simulations(nsim)
  ))
}

test_that("the step-down is that of all the sign changes' p-values", {
  # The last cell rests on three pairs, so its score can never be high.
  gaps <- withr::with_seed(2, matrix(rnorm(50, 0.3), 5))
  gaps[5, ] <- c(9, 8, 10, 0.3, 0.2, 0.4, -0.1, 0.3, 0.25, 0.35)
  design <- layout_of(1:20 > 10, 1:10)
  values <- 20 + cbind(0 * gaps, gaps)
  found <- permuted(values, 1 + 0 * values, design, 49999)

  signs <- t(expand.grid(rep(list(c(1, -1)), 10)))
  scores <- (gaps %*% signs)^2 / rowSums(gaps^2)
  p <- t(apply(-round(scores, 9), 1, rank, ties.method = "max")) / 1024
  standing <- p - 1e-6 * scores
  order <- order(standing[, 1])
  steps <- sapply(1:5, function(i) {
    least <- apply(standing[order[i:5], , drop = FALSE], 2, min)
    mean(least <= standing[order[i], 1] + 1e-12)
  })
  expect_equal(found$p_simulated, p[, 1], tolerance = 0.03)
  expect_lt(max(abs(found$p_joint[order] - cummax(steps))), 0.006)
  expect_lt(found$p_joint[5], 0.025)
  expect_true(all(found$p_joint >= found$p_simulated))
  expect_identical(
    with_threads(1, permuted(values, 1 + 0 * values, design, 49999)), found
  )
})

test_that("one plain difference is found among many cells, by few subjects", {
  for (units in c(8, 30)) {
    design <- layout_of(seq_len(units) > units / 2)
    values <- withr::with_seed(1, matrix(rnorm(700 * units, 20), 700))
    values[1, ] <- values[1, ] + 100 * (design$group == "TRUE")
    found <- permuted(values, 1 + 0 * values, design, 1999)
    expect_identical(which(found$p_joint <= 0.05), 1L)
  }
})
