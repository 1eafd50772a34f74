test_that("threads work inside forked workers", {
  skip_on_os("windows")
  points <- withr::with_seed(1, random_points(c(2e4, 2e4)))
  run <- function(...) with_threads(2, segregation_test(points, nsim = 19))
  expected <- run()
  forked <- parallel::mclapply(1:2, run, mc.cores = 2)
  expect_identical(forked, list(expected, expected))
})

test_that("long work reports progress, and stops when R says so", {
  x <- nnct(withr::with_seed(2, random_points(c(5e4, 5e4))))
  request <- table_request("III", list(qr_adjust = FALSE))
  plans <- list(III = new_plan(1e7))
  control <- list(threads = 2, progress = function(share) abort("at ", share))
  null <- list(name = "labels")
  expect_refusal(
    cpp_simulate_table(x, request, null, plans, NULL, control), "^at [0-9]"
  )
})

test_that("an interrupt ends a long run", {
  skip_on_os("windows")
  job <- parallel::mcparallel(tryCatch(
    {
      system(sprintf("(sleep 1; kill -INT %d)", Sys.getpid()), wait = FALSE)
      segregation_test(swamp, nsim = 1e7, null = "csr")
    },
    interrupt = function(condition) "interrupted"
  ))
  withr::defer(tools::pskill(job$pid, tools::SIGKILL))
  result <- parallel::mccollect(job, wait = FALSE, timeout = 120)
  expect_identical(result[[1]], "interrupted")
})

test_that("tests without simulations leave the random state alone", {
  set.seed(3)
  before <- .Random.seed
  summary(nnct(swamp))
  cuzick_edwards_test(leukemia)
  diggle_d(leukemia)
  expect_identical(.Random.seed, before)
})

test_that("a bad number of threads is refused", {
  expect_refusal(with_threads(0, nnct(swamp)), "nnct.threads")
})

test_that("a time limit arrives as an error", {
  withr::defer(setTimeLimit())
  expect_error(
    {
      setTimeLimit(elapsed = 0.5)
      segregation_test(swamp, nsim = 1e7, null = "csr")
    },
    "time limit"
  )
})
