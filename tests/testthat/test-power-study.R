test_that("rates agree with the paper's", {
  rates <- published("rejection-rates.csv")
  set.seed(1)
  designs <- list(
    list("csr", c(10, 30), NULL, ""),
    list("segregation", c(10, 30), 1 / 4, "1/4"),
    list("association", c(30, 30), 1 / 7, "1/7")
  )
  for (design in designs) {
    rows <- rates[
      rates$pattern == design[[1]] & rates$parameter == design[[4]] &
        rates$n1 == design[[2]][1] & rates$n2 == design[[2]][2],
    ]
    ours <- quietly(
      power_study(design[[1]], design[[2]], design[[3]], rows$test)
    )
    se <- sqrt(ours$se^2 + rows$rate * (1 - rows$rate) / 10000)
    expect_lt(max(abs(ours$rate - rows$rate) / se), 4)
  }
})

test_that("a replicate gives the p-values of the public tests", {
  tests <- c("T1:3", "III", "T2", "pielou_mc", "dixon", "I", "II", "pielou")
  table <- summary(nnct(leukemia))$tests
  cases <- cuzick_edwards_test(leukemia, k = 1:3, alternative = "two.sided")
  p_values <- c(
    setNames(table$p_value, table$method),
    "T1:3" = cases$p.value, T2 = cases$by_k$p_value[2]
  )[tests]
  for (alpha in c(p_values * 0.9999, p_values * 1.0001)) {
    study <- power_study(
      function(n) leukemia[203:1, ], c(62, 141),
      tests = tests, nsim = 1, alpha = alpha
    )
    expect_equal(study$rate, as.numeric(p_values <= alpha))
  }
})

test_that("the grid, the standard errors and the flags are right", {
  set.seed(2)
  study <- power_study(
    "labels", list(c(40, 40), c(40, 60)), 1:3, c("pielou", "T1:5"),
    nsim = 2000
  )
  expect_equal(study$parameter, rep(1:3, each = 4))
  expect_equal(study$n2, rep(c(40, 40, 60, 60), 3))
  expect_equal(study$se, sqrt(study$rate * (1 - study$rate) / 2000))
  expect_equal(unique(study$flag[study$test == "pielou"]), "liberal")
  expect_lt(max(abs(study$rate[study$test == "T1:5"] - 0.05)), 0.02)
  expect_equal(size_margin(0.05, 10000), 0.0036)
})

test_that("randomization brings Pielou's test down to its level", {
  set.seed(3)
  for (pattern in list("csr", leukemia)) {
    study <- power_study(
      pattern, c(100, 103),
      tests = c("pielou", "T3"), nsim = 1000, permutations = 39
    )
    expect_lt(max(abs(study$rate - 0.05)), 0.025)
  }
})

test_that("undefined replicates are counted and reported", {
  set.seed(4)
  expect_caution(
    study <- power_study("csr", c(1, 9), tests = c("III", "dixon"), nsim = 50),
    "\"III\" was undefined on up to 50"
  )
  expect_equal(study$undefined, c(50, 0))
  expect_equal(study$rate[1], 0)
})

test_that("threads and workers do not change a study", {
  generator <- function(n, shift) {
    x <- runif(sum(n)) + rep(c(0, shift), n)
    data.frame(x, y = runif(sum(n)), class = rep(1:2, n))
  }
  sizes <- list(c(20, 20), c(20, 30))
  run <- function() {
    list(
      power_study("segregation", sizes, c(0.1, 0.2), nsim = 200),
      power_study("labels", sizes, 2, "III", nsim = 50, permutations = 19),
      power_study(generator, sizes, c(0, 0.5), "III", nsim = 20),
      runif(1)
    )
  }
  expected <- with_threads(1, run())
  expect_identical(with_threads(2, run()), expected)
  expect_identical(with_two_workers(with_threads(2, run())), expected)
})

test_that("workers get the global objects that a generator uses", {
  assign("nnct_test_shift", 5, globalenv())
  withr::defer(rm("nnct_test_shift", envir = globalenv()))
  generator <- eval(str2lang(
    "function(n) transform(sim_csr(n), x = x + nnct_test_shift * (class == 1))"
  ), globalenv())
  study <- with_two_workers(
    power_study(generator, list(c(20, 20), c(30, 30)), tests = "III", nsim = 5)
  )
  expect_equal(study$rate, c(1, 1))
})

test_that("bad designs are refused", {
  expect_refusal(power_study("poisson", c(9, 9)), "`pattern`")
  expect_refusal(power_study("csr"), "`n`")
  expect_refusal(power_study("csr", c(2, 2)), "less than the number")
  expect_refusal(power_study("csr", c(9, 9), 0.1), "no `parameter`")
  expect_refusal(power_study("segregation", c(9, 9)), "`parameter`")
  expect_refusal(power_study("csr", c(9, 9), tests = "T0"), "unknown \"T0\"")
  expect_refusal(power_study(leukemia, c(9, 9)), "add up")
  expect_refusal(power_study(function(n) n, c(9, 9)), "must return points")
})

test_that("the cases are the first class of `n`, whatever they are called", {
  rate <- function(n, labels = names(n)) {
    generator <- function(n) {
      data.frame(
        x = runif(sum(n)) / rep(2:1, n), y = runif(sum(n)),
        class = rep(labels, n)
      )
    }
    withr::with_seed(1, power_study(generator, n, tests = "T3", nsim = 40)$rate)
  }
  expected <- rate(c(case = 15, control = 150))
  expect_equal(rate(c(sick = 15, healthy = 150)), expected)
  expect_equal(rate(c(15, 150), c(TRUE, FALSE)), expected)
  expect_equal(rate(c(15, 150), c("z", "a")), expected)
  expect_refusal(power_study(leukemia, k = 3), "in its place: `tests")
})

test_that("a global called FUN does not disturb the workers", {
  assign("FUN", function(n) runif(n), globalenv())
  withr::defer(rm("FUN", envir = globalenv()))
  generator <- function(n) data.frame(x = FUN(40), y = FUN(40), class = 1:2)
  environment(generator) <- globalenv()
  run <- function() {
    withr::with_seed(
      1, power_study(generator, c(20, 20), tests = "I", nsim = 9)
    )
  }
  expect_identical(with_two_workers(run()), run())
})
