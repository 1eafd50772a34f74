# The cell tests of many samples: each sample's own, and then the pooled ones.

cells_by_sample <- function(x, options, spec) {
  untested <- missing_row(c("base", "neighbor"), c(
    "observed", "expected", "variance", "index", "z", "p_value",
    "p_asymptotic", "p_adjusted"
  ))
  # With the samples' own seeds, the pool draws the very tables that they do.
  x$seeds <- sample_seeds(x, options)
  pooled <- pool_cells(x, options, spec)
  x$simulated <- attr(pooled, "samples")
  own <- test_samples(x, options, untested, cell_rows, spec)
  nsim <- c(attr(own, "nsim"), attr(pooled, "nsim"))
  columns <- structure(stack_columns(list(own, pooled)), nsim = nsim)
  mixed <- is.null(options$nsim) && any(nsim > 0)
  new_cell_test(
    x, columns, samples_phrase(columns, options), options, spec,
    spec$adjust %||% if (mixed) "stepdown if simulated, else holm" else "holm"
  )
}

cell_rows <- function(x, options, spec) {
  test <- run_table_tests(x, options, "cells", spec)$cells
  note <- sample_notes(list(test), options, cell_caveats(x, test, spec))
  c(cell_columns(x, test, spec), list(note = note, nsim = test$nsim))
}

pool_cells <- function(x, options, spec) {
  tested <- !vapply(x$tables, is.null, NA)
  tables <- unname(x$tables[tested])
  if (length(tables) == 0) return(list(sample = character()))
  pool <- new_pool(tables, x$classes)
  found <- run_pooled_tests(pool, x$seeds[tested], options, spec)
  test <- found$cells

  present <- vapply(
    tables, function(table) x$classes %in% names(table$sizes),
    logical(length(x$classes))
  )
  samples <- rep_len(by_row(tcrossprod(present)), length(test$z))
  sizes <- stats::setNames(rowSums(present), x$classes)
  notes <- sample_notes(
    list(test), options, cell_caveats(tables[[1]], test, spec)
  )
  columns <- c(
    list(sample = rep(pooled_name(names(x$tables)), length(samples))),
    cell_columns(list(sizes = sizes), test, spec, radii_of(tables[[1]])),
    list(note = trimws(paste(
      sprintf("Pooled over %d samples; no index.", samples),
      paste(notes, collapse = " ")
    )))
  )
  structure(
    lapply(columns, `[`, samples > 0),
    nsim = test$nsim, samples = unname(found[as.character(cumsum(tested))])
  )
}

# `places` number each table's classes among all of them, from 0.
new_pool <- function(tables, classes) {
  places <- lapply(tables, function(table) {
    check_table(table)
    match(names(table$sizes), classes) - 1L
  })
  list(tables = tables, places = places, classes = length(classes))
}

pool_layers <- function(pool, request) {
  with_engine("Adding up samples", cpp_pool_cells, pool, request)
}

pooled_test <- function(pool, request) {
  cells <- stack_cells(pool_layers(pool, request))
  as_family(phrase_doubt(cells, pool$tables), pool$tables, request)
}

# Gives the pooled `cells`. Where no workers would take the samples, it also
# gives the p-values of each, by its number, from the same simulations.
run_pooled_tests <- function(pool, seeds, options, spec) {
  tables <- pool$tables
  request <- table_request("cells", options, spec)
  result <- list(cells = pooled_test(pool, request))
  families <- families_to_simulate(result, options, request, tables[[1]])
  if (length(families) == 0) return(result)
  plans <- plan_families(result, families, options, request, tables)
  if (!is.null(options$nsim) && future_workers() == 0) {
    plans[as.character(seq_along(tables))] <- plans["cells"]
  }
  simulated <- with_engine(
    "Simulating the samples", cpp_simulate_pool, pool, request,
    lapply(tables, null_request, options), plans,
    if (is.null(options$nsim)) list() else seeds
  )
  simulated <- Map(c, simulated, plans[names(simulated)])
  simulated$cells <- utils::modifyList(result$cells, simulated$cells)
  simulated
}

# "pooled", unless a sample has that name.
pooled_name <- function(samples) {
  make.unique(c(samples, "pooled"))[length(samples) + 1]
}
