test_that("D and its standard error equal the reference values", {
  computed <- reference("computed-diggle-d.csv")
  d <- diggle_d(leukemia, r = computed$r)
  k <- k_function(leukemia, c("case", "control"), r = computed$r)
  ratios <- c(d$estimate, d$se, k$estimate) /
    unlist(computed[c("D", "se", "K_case", "K_control")])
  expect_lt(max(abs(ratios - 1)), 1e-7)
  expect_equal(summary(d)$sum_statistic, sum(computed$D / computed$se))
})

test_that("the standard error is that of all labellings", {
  for (correction in c("isotropic", "translation", "none")) {
    d_of <- function(class) {
      diggle_d(
        tied_points,
        class = class, r = c(0, 1, 2.5, 3.9), correction = correction,
        window = c(0, 7, 0, 4)
      )
    }
    is_case <- tied_points$class == "b"
    all <- apply(arrangements(is_case), 1, function(class) d_of(class)$estimate)
    expect_equal(rowMeans(all), numeric(4))
    expect_equal(d_of(is_case)$se, sqrt(rowMeans(all^2)))
  }
})

test_that("other classes are left out", {
  pair <- swamp[swamp$class %in% c("other", "black gum"), ]
  expect_equal(diggle_d(swamp, "other", "black gum"), diggle_d(pair, "other"))
  expect_refusal(diggle_d(tied_points, "a", "c"), "Too few controls")
})

test_that("within strata, D has the mean of full enumeration", {
  zoned <- cbind(tied_points, set = c(1, 2, 1, 2, 2, 1, 2, 2))
  d <- function(...) diggle_d(zoned, r = 1:3, window = c(-1, 8, -1, 4), ...)
  for (case in c("a", "b")) {
    all <- stratified_arrangements(zoned$class == case, zoned$set)
    values <- apply(all, 1, function(class) d(class = class)$estimate)
    set.seed(1)
    ours <- d(case, strata = "set", nsim = 20000)
    expect_equal(ours$theoretical, rowMeans(values))
    sums <- colSums((values - ours$theoretical) / ours$se)
    exact <- mean(sums >= summary(ours)$sum_statistic - 1e-9)
    expect_lt(abs(summary(ours)$p_sum - exact), 0.015)
  }
})

test_that("D is the difference of two K, whichever class is smaller", {
  r <- 1:4 * 300
  k <- k_function(leukemia, c("case", "control"), r = r)$estimate
  expect_equal(diggle_d(leukemia, r = r)$estimate, k[1:4] - k[5:8])
  expect_equal(diggle_d(leukemia, "control", r = r)$estimate, k[5:8] - k[1:4])
})

test_that("a boundary too detailed to remember gives the same D", {
  set.seed(31)
  points <- sim_csr(c(case = 100, control = 200))
  side <- 0:1499 / 1500
  detailed <- cbind(
    c(side, side * 0 + 1, 1 - side, side * 0),
    c(side * 0, side, side * 0 + 1, 1 - side)
  )
  r <- c(0.05, 0.1, 0.4)
  near <- subset(as.data.frame(points), pmin(x, y) < 0.1)
  many <- rbind(near, data.frame(x = 0.5, y = 0.5, class = "control"))
  many <- many[c(seq_len(nrow(near)), rep(nrow(many), 600)), ]
  d_in <- function(window) {
    diggle_d(many, "case", r = r, window = window, duplicates = "keep")
  }
  plain <- d_in(c(0, 1, 0, 1))
  expect_equal(d_in(detailed)$estimate, plain$estimate)
  expect_equal(d_in(detailed)$se, plain$se)
  expect_true(all(plain$se > 0))
})

test_that("corners that change no outline change neither D nor its error", {
  points <- withr::with_seed(9, random_points(c(300, 500)))
  steps <- 0:399 / 400
  detailed <- list(
    x = c(steps, 0 * steps + 1, 1 - steps, 0 * steps),
    y = c(0 * steps, steps, 0 * steps + 1, 1 - steps)
  )
  d_in <- function(window, threads) {
    found <- with_threads(
      threads, diggle_d(points, 1, r = 1:8 / 20, window = window, nsim = 39)
    )
    as.data.frame(found)
  }
  expect_equal(d_in(detailed, 2), d_in(c(0, 1, 0, 1), 2))
  expect_identical(d_in(detailed, 1), d_in(detailed, 2))
})
