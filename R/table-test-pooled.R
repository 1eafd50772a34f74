# The cell tests of many samples: each sample's own, and then the pooled ones.

test_and_pool_cells <- function(x, options) {
  # With the samples' own seeds, the pool draws the very tables that they do.
  x$seeds <- sample_seeds(x, options)
  pooled <- pool_cells(x, options)
  x$simulated <- attr(pooled, "samples")
  own <- test_cells(x, options)
  parts <- list(stack_parts(own))
  if (length(pooled$sample) > 0) {
    parts[[2]] <- pool_parts(parts[[1]], own, pooled, x$classes, options$level)
    parts[[2]]$variance[is.na(pooled$variance)] <- NA
  }
  both <- function(name) do.call(c, lapply(list(own, pooled), attr, name))
  structure(
    stack_columns(list(own, pooled)), facts = parts, nsim = both("nsim"),
    sentences = both("sentences")
  )
}

# The parts of the `pooled` rows, from the `parts` of the samples' `own` rows.
pool_parts <- function(parts, own, pooled, classes, level) {
  info <- list(classes = classes, radii = unique(pooled$radius))
  cell <- match(cell_numbers(own, info), cell_numbers(pooled, info))
  known <- which(!is.na(cell))
  present <- sort(unique(cell[known]))
  parts <- lapply(parts, `[`, known)
  parts <- pooled_parts(parts, match(cell[known], present), level)
  lapply(parts, `[`, match(seq_along(pooled$base), present))
}

pool_cells <- function(x, options) {
  tested <- !vapply(x$tables, is.null, NA)
  tables <- unname(x$tables[tested])
  if (length(tables) == 0) return(list(sample = character()))
  pool <- new_pool(tables, x$classes)
  found <- if (is.null(visits_among(x))) {
    options["shifts"] <- list(options$shifts[tested])
    run_pooled_tests(pool, x$seeds[tested], options)
  } else {
    list(cells = untested_pool(pool, options))
  }
  test <- found$cells

  present <- vapply(
    tables, function(table) x$classes %in% names(table$sizes),
    logical(length(x$classes))
  )
  samples <- rep_len(by_row(tcrossprod(present)), length(test$z))
  sizes <- stats::setNames(rowSums(present), x$classes)
  notes <- sample_notes(
    list(test), options, cell_caveats(tables[[1]], test, options)
  )
  sentences <- lapply(unique(samples), function(count) {
    c(pooled = sprintf("Pooled over %d samples.", count), notes)
  })
  columns <- c(
    list(sample = rep(pooled_name(names(x$tables)), length(samples))),
    cell_columns(list(sizes = sizes), test, options, radii_of(tables[[1]])),
    list(note = join_sentences(sentences)[match(samples, unique(samples))])
  )
  structure(
    lapply(columns, `[`, samples > 0), sentences = sentences,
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

pooled_test <- function(pool, options) {
  request <- table_request("cells", options)
  cells <- stack_cells(pool_layers(pool, request), request$planned)
  as_family(cells, pool$tables, options)
}

# The variances of repeat visits do not add up.
untested_pool <- function(pool, options) {
  cells <- pooled_test(pool, options)
  cells$z[] <- cells$variance[] <- NA
  replace(cells, c("doubt", "p_joint"), list("", cells$z))
}

# Gives the pooled `cells`. Where no workers would take the samples, it also
# gives the p-values of each, by its number, from the same simulations.
run_pooled_tests <- function(pool, seeds, options) {
  tables <- pool$tables
  result <- list(cells = pooled_test(pool, options))
  families <- families_to_simulate(result, options, tables[[1]])
  if (length(families) == 0) return(result)
  plans <- plan_families(result, families, options, tables)
  if (!is.null(options$nsim) && future_workers() == 0) {
    plans[as.character(seq_along(tables))] <- plans["cells"]
  }
  recipes <- lapply(seq_along(tables), function(i) {
    null_recipe(tables[[i]], options, options$shifts[[i]])
  })
  simulated <- with_engine(
    "Simulating the samples", cpp_simulate_pool, pool,
    table_request("cells", options), recipes, plans,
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
