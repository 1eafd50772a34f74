# What every call into C++ shares: threads, seeds, progress and errors.

# Calls `work` with a function that reports the share done. The bar is made on
# first use, so quick calls pay nothing for it.
with_progress <- function(label, work) {
  frame <- environment()
  bar <- NULL
  work(function(share) {
    if (is.null(bar)) {
      bar <<- cli::cli_progress_bar(
        label,
        total = 100, auto_terminate = FALSE, .envir = frame
      )
    }
    cli::cli_progress_update(set = floor(100 * share), id = bar)
  })
}

# Calls `binding` with `...` and the settings that it runs under.
with_engine <- function(label, binding, ...) {
  threads <- check_whole(
    getOption("nnct.threads", 2), "options(nnct.threads)", 1, limits$threads
  )
  with_progress(label, function(progress) {
    tryCatch(
      binding(..., list(threads = threads, progress = progress)),
      "std::bad_alloc" = function(error) {
        abort("There is not enough memory for this many points.")
      },
      "C++Error" = function(error) abort(conditionMessage(error))
    )
  })
}

# The seed of the C++ streams comes from R's generator, so set.seed() rules
# them. Without simulations the generator is left alone.
new_simulations <- function(count) {
  seed <- if (count > 0) sample.int(.Machine$integer.max, 2) else c(0L, 0L)
  list(count = count, seed = seed)
}

keeping_random_state <- function(code) {
  state <- globalenv()$.Random.seed
  if (!is.null(state)) on.exit(assign(".Random.seed", state, globalenv()))
  code
}

# The kinds are named because a worker process may have others set.
with_seed <- function(seed, code) {
  keeping_random_state({
    set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
    code
  })
}
