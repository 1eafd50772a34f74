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
  request <- table_request("III")
  plans <- list(III = new_plan(1e7))
  control <- list(threads = 2, progress = function(share) abort("at ", share))
  null <- list(name = "labels")
  expect_refusal(
    cpp_simulate_table(x, request, null, plans, NULL, control), "^at [0-9]"
  )
})

test_that("an interrupt ends a long run", {
  skip_on_os("windows")
  # A job that a shell starts in the background inherits SIGINT as ignored, and
  # R may leave it so. callr starts R with the default.
  needs("callr")
  session <- callr::r_bg(function() {
    library(nnct)
    tryCatch(
      {
        system(sprintf("(sleep 1; kill -INT %d)", Sys.getpid()), wait = FALSE)
        segregation_test(swamp, nsim = 1e7, null = "csr")
      },
      interrupt = function(condition) "interrupted"
    )
  })
  withr::defer(session$kill())
  session$wait(120000)
  expect_identical(session$get_result(), "interrupted")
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

test_that("preparing the tables of many samples polls too", {
  table <- quietly(nnct(withr::with_seed(4, random_points(rep(2, 500)))))
  sample <- list(table = table, places = 0:499, number = 1)
  request <- bank_request(list(classes = names(table$sizes)))
  control <- list(threads = 2, progress = function(share) abort("polled"))
  expect_refusal(
    cpp_banks(list(rep(list(sample), 200)), request, control), "polled"
  )
})

test_that("the exact local test of one large pile polls too", {
  people <- data.frame(x = rep(0:1, each = 3000), y = 0, set = 1:3000)
  people$class <- xor(people$x == 1, people$set %% 2 == 0)
  study <- read_study(people, list(k = 10, class = "class", strata = "set"))
  job <- prepare_sample(study$samples[[1]], study$shared)
  plans <- list(points = new_plan(0))
  control <- list(threads = 2, progress = function(share) abort("polled"))
  expect_refusal(
    cpp_local_tests(job, c(FALSE, TRUE), plans, NULL, control), "polled"
  )
})

test_that("progress stays out of logs and captured output, unless asked for", {
  log_of <- function(...) {
    code <- c(
      ..., "work <- function() { step <- nnct:::progress_bar('Busy')",
      "for (i in 1:24) { Sys.sleep(0.15); step(i / 25) } }", "work()"
    )
    script <- withr::local_tempfile(lines = code)
    withr::local_envvar(
      R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep), R_TESTS = ""
    )
    rscript <- file.path(R.home("bin"), "Rscript")
    system2(rscript, shQuote(script), stdout = TRUE, stderr = TRUE)
  }
  expect_length(log_of(), 0)
  expect_match(log_of("options(cli.progress_show_after = 0)"), "Busy")
  withr::local_options(cli.progress_show_after = NULL)
  expect_output(cat(wants_progress()), "FALSE")
})

test_that("a failure in a search reads the same on any number of threads", {
  points <- withr::with_seed(5, random_points(c(1e4, 1e4)))
  for (threads in 1:3) {
    expect_refusal(
      with_threads(threads, nnct(points, tolerance = 0.5)), "Lower `tolerance`"
    )
  }
})

test_that("when R runs out of memory in a binding, the core's comes back", {
  skip_if_not(file.exists("/proc/self/status"))
  script <- withr::local_tempfile(lines = c(
    "points <- data.frame(x = runif(2e5), y = runif(2e5), class = factor(1:2))",
    "invisible(nnct::nnct(points[1:99, ]))",
    "invisible(mem.maxVSize(gc()[2, 4] + 1))",
    "for (i in 1:3) {",
    "  found <- try(nnct::nnct(points, k = 90), TRUE)",
    "  failed <- grepl('Not enough memory. Lower `k`', found[1])",
    "  held <- grep('VmRSS', readLines('/proc/self/status'), value = TRUE)",
    "  cat(failed, as.numeric(gsub('[^0-9]', '', held)) / 1024, '\\n')",
    "}"
  ))
  withr::local_envvar(
    R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep), R_TESTS = "",
    ASAN_OPTIONS = "detect_leaks=0:quarantine_size_mb=1"
  )
  rscript <- file.path(R.home("bin"), "Rscript")
  runs <- read.table(text = system2(rscript, shQuote(script), stdout = TRUE))
  expect_true(all(runs[[1]]))
  # Each graph takes 290 MB.
  expect_lt(runs[[2]][3] - runs[[2]][1], 200)
})

test_that("no binding loses an object to R's collector", {
  points <- withr::with_seed(6, random_points(c(6, 6), 5))
  study <- read_study(points)
  job <- prepare_sample(study$samples[[1]], study$shared)
  control <- list(threads = 1L, progress = identity)
  expected <- cpp_tabulate(list(job), control)
  withr::defer(gctorture(FALSE))
  gctorture(TRUE)
  found <- cpp_tabulate(list(job), control)
  gctorture(FALSE)
  expect_identical(found, expected)
})
