# The cell tests of many samples: each sample's own, and then the pooled ones.

cells_by_sample <- function(x, options, spec) {
  untested <- missing_row(c("base", "neighbor"), c(
    "observed", "expected", "variance", "index", "z", "p_value",
    "p_asymptotic", "p_adjusted"
  ))
  own <- test_samples(x, options, untested, cell_rows, spec)
  pooled <- pool_cells(x, options, spec)
  nsim <- c(attr(own, "nsim"), attr(pooled, "nsim"))
  columns <- structure(stack_columns(list(own, pooled)), nsim = nsim)
  mixed <- is.null(options$nsim) && any(nsim > 0)
  new_cell_test(
    x, columns, samples_phrase(columns, options), spec,
    spec$adjust %||% if (mixed) "stepdown if simulated, else holm" else "holm"
  )
}

cell_rows <- function(x, options, spec) {
  test <- run_table_tests(x, options, "cells", spec)$cells
  note <- sample_notes(list(test), options, cell_caveats(x, test, spec))
  c(cell_columns(x, test, spec), list(note = note, nsim = test$nsim))
}

pool_cells <- function(x, options, spec) {
  tables <- unname(Filter(Negate(is.null), x$tables))
  if (length(tables) == 0) return(list(sample = character()))
  pool <- new_pool(tables, x$classes)
  test <- run_pooled_tests(pool, options, spec)

  present <- vapply(
    tables, function(table) x$classes %in% names(table$sizes),
    logical(length(x$classes))
  )
  samples <- by_row(tcrossprod(present))
  sizes <- stats::setNames(rowSums(present), x$classes)
  notes <- sample_notes(
    list(test), options, cell_caveats(tables[[1]], test, spec)
  )
  columns <- c(
    list(sample = rep(pooled_name(names(x$tables)), length(samples))),
    cell_columns(list(sizes = sizes), test, spec),
    list(note = trimws(paste(
      sprintf("Pooled over %d samples; no index.", samples),
      paste(notes, collapse = " ")
    )))
  )
  structure(lapply(columns, `[`, samples > 0), nsim = test$nsim)
}

# `places` number each table's classes among all of them, from 0.
new_pool <- function(tables, classes) {
  places <- lapply(tables, function(table) {
    check_table(table)
    match(names(table$sizes), classes) - 1L
  })
  list(tables = tables, places = places, classes = length(classes))
}

run_pooled_tests <- function(pool, options, spec) {
  tables <- pool$tables
  request <- table_request("cells", options, spec)
  result <- with_cpp_errors(cpp_pool_cells(pool, request))
  result <- lapply(result, phrase_doubt, tables)
  families <- families_to_simulate(result, options, request, tables[[1]])
  if (length(families) == 0) return(result$cells)
  plans <- plan_families(result, families, options, request, tables)
  simulated <- with_engine(
    "Simulating the pooled cells", cpp_simulate_pool, pool, request,
    lapply(tables, null_request, options), plans, seed_for(options$nsim)
  )
  utils::modifyList(result$cells, c(plans$cells, simulated$cells))
}

# "pooled", unless a sample has that name.
pooled_name <- function(samples) {
  make.unique(c(samples, "pooled"))[length(samples) + 1]
}
