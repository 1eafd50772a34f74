# Many samples: a table for each, and one data frame of their tests.

tabulate_samples <- function(points, shared, by) {
  class <- points$class
  rows <- split(seq_along(class), points$sample)
  samples <- lapply(rows, function(kept) {
    list(
      axes = lapply(points$axes, `[`, kept), class = class[kept], is_part = TRUE
    )
  })
  # C++ takes a whole batch at a time, and shares it among its threads.
  workers <- future_workers()
  batch <- ceiling(seq_along(samples) * max(1, workers) / length(samples))
  tables <- unlist(
    spread(
      split(samples, batch), "Finding neighbours", tabulate_batch, shared,
      workers = workers
    ),
    recursive = FALSE
  )
  notes <- vapply(tables, sample_note, "", levels(class))
  tables[vapply(tables, is.character, NA)] <- list(NULL)
  tables <- lapply(tables, function(table) {
    if (is.null(table)) return(NULL)
    table$read <- c(points$read, shared = table$census[["points"]])
    table
  })
  censuses <- Filter(Negate(is.null), lapply(tables, `[[`, "census"))
  structure(
    list(
      tables = tables, notes = notes, n = lengths(rows),
      classes = levels(class), by = by, format = 1L,
      read = note_piles(points$read, Reduce(`+`, censuses, empty_census))
    ),
    class = "nnct_samples"
  )
}

sample_note <- function(table, classes) {
  if (is.character(table)) return(table)
  if (length(table$sizes) == length(classes)) return("")
  paste0("Lacks class ", quoted(setdiff(classes, names(table$sizes))), ".")
}

# Stacks `test(table, options, ...)` over the samples. It must return a list of
# columns, a `note` and any `nsim`. `untested` is the row of a sample without a
# table. The result has each sample's `nsim` as an attribute.
test_samples <- function(x, options, untested, test, ...) {
  check_format(x$format)
  jobs <- lapply(x$tables, function(table) {
    list(table = table, seed = seed_for(options$nsim))
  })
  run <- function(jobs, options, workers) {
    spread(
      jobs, "Testing samples", test_sample, options, test, ...,
      workers = workers
    )
  }
  # Without simulations, a test takes less time than sending it to a worker.
  workers <- future_workers()
  parts <- run(jobs, c(options, defer = workers > 0), workers = 0)
  deferred <- vapply(parts, is.null, NA)
  if (any(deferred)) parts[deferred] <- run(jobs[deferred], options, workers)

  columns <- stack_columns(Map(function(part, sample, note) {
    notes <- paste(c(note[nzchar(note)], part$note), collapse = " ")
    part[c("note", "nsim")] <- NULL
    if (length(part) == 0) part <- untested
    c(list(sample = sample), part, list(note = notes))
  }, parts, names(x$tables), x$notes))
  structure(columns, nsim = unlist(lapply(parts, `[[`, "nsim")))
}

# How the p-values of test_samples() were found.
samples_phrase <- function(columns, options) {
  if (is.null(options$nsim) && any(attr(columns, "nsim") > 0)) {
    return("p-values that are simulated where a note says so")
  }
  null_phrase(options$nsim %||% 0, options$null)
}

test_sample <- function(job, options, test, ...) {
  if (is.null(job$table)) return(list())
  options$seed <- job$seed
  tryCatch(
    test(job$table, options, ...),
    nnct_deferral = function(condition) NULL,
    nnct_error = function(error) list(note = conditionMessage(error))
  )
}

# A row of NA with these columns.
missing_row <- function(text, numbers) {
  c(
    sapply(text, function(name) NA_character_, simplify = FALSE),
    sapply(numbers, function(name) NA_real_, simplify = FALSE)
  )
}
