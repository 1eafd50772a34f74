# The cells of some samples added up within subjects, with a bank of further
# tables from the null: vignette("methods"), "A cohort".

# `members` holds the numbers of each subject's samples in `x`. Gives matrices
# of the `cells` by subjects, one radius after another, as in tables/bank.h.
draw_banks <- function(x, members, request, options = new_options()) {
  check_cell_count(
    length(request$bases) * request$layers * (request$draws + 7) *
      length(members)
  )
  is_drawn <- request$draws > 0
  subjects <- lapply(unname(members), function(own) {
    lapply(own[lengths(x$tables[own]) > 0], function(number) {
      table <- x$tables[[number]]
      check_table(table)
      list(
        table = table, number = number,
        places = match(names(table$sizes), x$classes) - 1L,
        null = if (is_drawn) {
          shift <- options$shifts[[number]]
          null_recipe(table, options, shift[names(shift) != "wanted"])
        }
      )
    })
  })
  in_batches(
    subjects, "Adding up samples", bank_batch, request,
    workers = if (is_drawn) future_workers() else 0,
    join = function(...) Map(cbind, ...)
  )
}

bank_batch <- function(subjects, request) {
  with_engine("Adding up samples", cpp_banks, subjects, request)
}

# For the `cells` that are TRUE in a matrix of the classes of `x`, row by row.
bank_request <- function(x, cells = TRUE, options = new_options(), draws = 0) {
  q <- length(x$classes)
  at <- which(rep_len(by_row(cells), q^2)) - 1L
  c(table_request("cells", options), list(
    count = q, bases = at %/% q, neighbors = at %% q, draws = draws,
    layers = length(first_table(x)$inner) + 1,
    contact = if (is_contact(options)) x$classes %in% null_of(x)$fixed,
    seed = if (draws > 0) seed_for(options$nsim)
  ))
}

# The columns of one table's cells, or of their sums over the samples.
summed_cells <- function(x) {
  options <- new_options(null_of(x))
  if (!has_samples(x)) {
    return(cell_columns(x, compute_tests(x, "cells", options)$cells, options))
  }
  sums <- draw_banks(x, list(seq_along(x$tables)), bank_request(x))
  sums <- lapply(sums[c("observed", "expected", "variance")], c)
  c(
    cell_labels(x$classes, radii_of(first_table(x))), sums,
    list(z = z_of(sums), quotient = quotient_of(sums))
  )
}

z_of <- function(cells) {
  spread <- sqrt(replace(cells$variance, cells$variance == 0, NA))
  (cells$observed - cells$expected) / spread
}
