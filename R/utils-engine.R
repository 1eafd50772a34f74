# What every call into C++ shares: threads, seeds, progress and errors.

# Gives a function that reports the share done. The bar is made on first use, so
# quick calls pay nothing for it, and it closes when the caller returns.
progress_bar <- function(label, frame = parent.frame()) {
  force(frame)
  bar <- NULL
  function(share) {
    if (is.null(bar)) {
      if (!wants_progress()) return()
      bar <<- cli::cli_progress_bar(
        label,
        total = 100, auto_terminate = FALSE, .envir = frame
      )
    }
    cli::cli_progress_update(set = floor(100 * share), id = bar)
  }
}

# A bar is for someone who watches, or has asked through cli's option. A log is
# no terminal, and knitting diverts the output.
wants_progress <- function() {
  if (!is.null(getOption("cli.progress_show_after"))) return(TRUE)
  sink.number() == 0 && sink.number("message") == 2 &&
    (interactive() || isatty(stderr()))
}

# Calls `binding` with `...` and the settings that it runs under.
with_engine <- function(label, binding, ...) {
  threads <- getOption("nnct.threads")
  threads <- if (is.null(threads)) {
    2L
  } else {
    check_whole(threads, "options(nnct.threads)", 1, limits$threads)
  }
  progress <- progress_bar(label)
  withCallingHandlers(
    binding(..., list(threads = threads, progress = progress)),
    error = function(error) {
      if (is_out_of_memory(error)) {
        abort(
          "Not enough memory. Lower `k`, `radius` or `nsim`, or analyse fewer ",
          "points at a time."
        )
      }
      if (inherits(error, "C++Error")) abort(conditionMessage(error))
    }
  )
}

# R's own errors for this have no class.
is_out_of_memory <- function(error) {
  inherits(error, "std::bad_alloc") ||
    grepl("^(cannot allocate|vector memory)", conditionMessage(error))
}

# The seed of the C++ streams comes from R's generator, so set.seed() rules
# them. Unless the user asks for simulations the generator is left alone, and
# any seed comes from the data.
seed_for <- function(nsim) {
  if (isTRUE(nsim > 0)) sample.int(.Machine$integer.max, 2)
}

new_simulations <- function(count) list(count = count, seed = seed_for(count))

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
