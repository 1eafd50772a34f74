# Many samples: a table for each, and one data frame of their tests.

sample_sizes <- function(study) {
  vapply(study$samples, function(sample) length(sample$at), 0L)
}

# Gives for each sample its table, or a string that says why there is none.
find_tables <- function(study) {
  jobs <- study$jobs
  if (is.null(study$points$sample)) return(tabulate_batch(jobs))
  check_cell_count(
    sum(pmin(sample_sizes(study), nlevels(study$points$class))^2) *
      max(1, length(radii_of(study$shared)))
  )
  in_batches(jobs, "Finding neighbours", tabulate_batch)
}

new_samples <- function(tables, study) {
  points <- study$points
  classes <- levels(points$class)
  tables <- lapply(tables, function(table) {
    if (is.character(table)) return(table)
    read <- c(points$read, shared = .subset2(table, "census")[["points"]])
    table$read <- note_null(read, points$null, list(table))
    table
  })
  fields <- list(
    tables = tables, notes = vapply(tables, lacking_note, "", classes),
    n = sample_sizes(study), classes = classes, by = points$by,
    format = current_format,
    read = finish_reading(points, Filter(is.list, tables)),
    failures = character(length(tables))
  )
  fields$visits <- find_visits(study)
  with_failures(structure(fields, class = "nnct_samples"))
}

# A reason that stands in a table's place becomes the sample's note, and its
# kind goes into `failures`.
with_failures <- function(x) {
  for (i in which(vapply(x$tables, is.character, NA))) {
    x$notes[i] <- x$tables[[i]]
    x$failures[i] <- names(x$tables[[i]]) %||% ""
    x$tables[i] <- list(NULL)
  }
  x
}

# For each sample, its note as a sentence that is named by its kind.
own_sentences <- function(x) {
  notes <- x$notes
  names(notes) <- ifelse(lengths(x$tables) > 0, "lacks", x$failures)
  at <- which(nzchar(notes))
  replace(vector("list", length(notes)), at, lapply(at, \(i) notes[i]))
}

check_cell_count <- function(cells) {
  check_limit(
    cells, limits$cells, "cells in all the samples' tables",
    "Merge rare classes, or take fewer samples at a time."
  )
}

lacking_note <- function(table, classes) {
  if (!is.list(table) || length(table$sizes) == length(classes)) return("")
  paste0("Lacks class ", quoted(setdiff(classes, names(table$sizes))), ".")
}

# Stacks `test(table, options, ...)` over the samples. It must return a list of
# columns, the sentences of a `note`, and any `nsim` and `facts`, which become
# attributes. `untested` is the row of a sample without a table, and some of the
# `parts` may be known already.
test_samples <- function(x, options, untested, test, ...,
                         parts = vector("list", length(x$tables))) {
  seeds <- lapply(x$tables, \(table) seed_for(options$nsim))
  shifts <- options$shifts
  options["shifts"] <- list(NULL)
  # Without simulations, a test takes less time than sending it to a worker.
  workers <- future_workers()
  for (own in unique(c(0, workers))) {
    open <- which(vapply(parts, is.null, NA))
    if (length(open) == 0) break
    tasks <- lapply(open, function(i) {
      list(table = x$tables[[i]], seed = seeds[[i]], shifts = list(shifts[[i]]))
    })
    options$defer <- own < workers
    parts[open] <- spread(
      tasks, "Testing samples", test_sample, options, test, ..., workers = own
    )
  }
  names(parts) <- names(x$tables)

  sentences <- Map(c, own_sentences(x), lapply(parts, `[[`, "note"))
  rows <- lapply(parts, function(part) {
    part[c("note", "nsim", "facts")] <- NULL
    if (length(part) == 0) untested else part
  })
  counts <- vapply(rows, \(own) max(lengths(own, FALSE)), 0)
  columns <- c(
    list(sample = rep(names(parts), counts)), stack_columns(rows),
    list(note = rep(join_sentences(sentences), counts))
  )
  structure(
    columns, sentences = unique(sentences),
    nsim = unlist(lapply(parts, `[[`, "nsim")),
    facts = lapply(parts, `[[`, "facts")
  )
}

# A test that is about to simulate hands its sample back, to go to a worker.
defer_if_asked <- function(options) {
  if (options$defer) stop(nnct_condition("deferral"))
}

# For test_samples(), where a test starts from points and not from a table.
as_samples <- function(points) {
  samples <- split_samples(points)
  none <- character(length(samples))
  list(tables = samples, notes = none, failures = none)
}

# How the p-values of these columns were found.
columns_phrase <- function(columns, options) {
  nsim <- attr(columns, "nsim")
  if (is.null(columns[["sample"]])) return(null_phrase(nsim, options$null))
  if (is.null(options$nsim) && any(nsim > 0)) {
    return("p-values that are simulated where a note says so")
  }
  null_phrase(options$nsim %||% 0, options$null)
}

# The fields of a list without a class are much quicker to read.
test_sample <- function(task, options, test, ...) {
  if (is.null(task$table)) return(list())
  options[names(task)[-1]] <- task[-1]
  tryCatch(
    test(unclass(task$table), options, ...),
    nnct_deferral = function(condition) NULL,
    nnct_error = function(error) list(note = reason_of(error))
  )
}

# A row of NA with these columns.
missing_row <- function(text, numbers) {
  c(
    sapply(text, function(name) NA_character_, simplify = FALSE),
    sapply(numbers, function(name) NA_real_, simplify = FALSE)
  )
}

# For a result that has no row for a sample's note. Each of the `parts` is a
# list, or the reason why its sample failed.
drop_failures <- function(parts, fate = "could not be tested") {
  reasons <- Filter(is.character, parts)
  if (length(reasons) == length(parts)) abort(reasons[[1]])
  if (length(reasons) > 0) {
    warn("Sample ", quoted(names(reasons)), " ", fate, ". ", reasons[[1]])
  }
  Filter(is.list, parts)
}

#' Pick samples from their tables
#'
#' `x[i]` keeps some of the samples that [nnct()] tabulated with `by`, and
#' `x[[i]]` gives the table of one. `length(x)` is their number, and
#' `names(x$tables)` has their names. `lapply()` goes over the tables, and meets
#' `NULL` for a sample that has none. The name of a field, such as `"notes"`,
#' gives that field.
#'
#' @param x The `nnct_samples` that `nnct(by = )` returns.
#' @param i Character, integer or logical: the samples' names, or their
#'   positions. Quote a name that is a number.
#' @param ... Unused.
#' @return An `nnct_samples`, or for `[[` an [nnct].
#' @examples
#' plots <- nnct(transform(swamp, plot = letters[1 + y %/% 70]), by = "plot")
#' plots[["b"]]
#' segregation_test(plots[-1])
#' @name nnct_samples
#' @export
`[.nnct_samples` <- function(x, i, ...) {
  if (missing(i)) return(x)
  if (is.character(i) && all(i %in% names(x))) return(NextMethod())
  x <- current(x)
  at <- find_samples(x, i)
  null <- null_of(x)
  for (field in c("tables", "notes", "n", "failures")) {
    x[[field]] <- x[[field]][at]
  }
  x$read$shared <- total_of(tables_of(x), c("read", "shared"))
  parts <- lapply(tables_of(x), function(table) {
    c(table[c("n", "movable")], null_of(table)["is_restricted"])
  })
  if (length(parts) > 0) x$read <- note_null(x$read, null, parts)
  x
}

#' @rdname nnct_samples
#' @export
`[[.nnct_samples` <- function(x, i, ...) {
  # As in any list, a name that is not there gives NULL.
  is_field <- is.character(i) && !i[1] %in% setdiff(names(x$tables), names(x))
  if (is_field) return(NextMethod())
  at <- find_samples(x, i)
  if (length(at) > 1) abort("`[[` gives one sample. For several, use `[`.")
  x$tables[[at]] %||% abort(
    "Sample ", quoted(names(x$tables)[at]), " has no table. ", x$notes[[at]]
  )
}

#' @export
length.nnct_samples <- function(x) length(x$tables)

#' @export
as.list.nnct_samples <- function(x, ...) x$tables

# str() would go through the fields by position, and meet samples.
#' @importFrom utils str
#' @export
str.nnct_samples <- function(object, ...) str(unclass(object), ...)

find_samples <- function(x, i) {
  names <- names(x$tables)
  if (is.factor(i)) i <- as.character(i)
  at <- tryCatch(
    stats::setNames(seq_along(names), names)[i],
    error = function(error) NA
  )
  if (length(at) == 0 || anyNA(at) || anyDuplicated(at)) {
    abort(
      "Pick one or more samples, each once, by position up to ", length(names),
      " or by name (", quoted(names, 4, last = "or"), "), not ", describe(i),
      "."
    )
  }
  unname(at)
}
