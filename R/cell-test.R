#' Tests for each cell of the table
#'
#' Shows which pairs of classes are neighbours more or less often than chance
#' would have them. A high diagonal cell means that the class is segregated. A
#' high cell elsewhere means that the base class is associated with the other.
#'
#' Dixon's Z compares a count with its mean under random labelling. Version III
#' compares it with the base class's share of the observed column sum. Both
#' divide by the exact standard deviation. The two-sided Monte Carlo p-value
#' counts the simulations with a |Z| as large.
#'
#' For many samples, further rows with `sample = "pooled"` give each cell's
#' summed deviations over the root of its summed variances, from the samples
#' that have both classes. Their p-values are always asymptotic, and Holm's
#' adjustment stands in for `"max"`.
#'
#' @inheritParams segregation_test
#' @param method String: `"dixon"` or `"III"`.
#' @param alternative String: `"two.sided"`, `"greater"` or `"less"`.
#' @param adjust String: one of [stats::p.adjust.methods], or `"max"`. That one
#'   needs `nsim`, and compares each cell with the most extreme Z of every
#'   simulated table, which allows for the dependence among cells.
#' @return A data frame with a row for each cell.
#' * `base`, `neighbor`: the classes.
#' * `observed`, `expected`: the count, and what `method` compares it with.
#' * `variance`: that of their difference.
#' * `index`: Dixon's segregation index, the log10 of the observed odds of this
#'   neighbour class over the odds under random labelling. It is `-Inf` for an
#'   empty cell, and `Inf` for one that holds its whole row.
#' * `z`, `p_value`, `p_asymptotic`, `p_adjusted`: the test. All are `NA` for a
#'   cell that labelling cannot vary, like the diagonal of a one-point class.
#'
#' For many samples it also has `sample` and `note`, and p-values are adjusted
#' within each sample.
#' @inherit nnct references
#' @seealso [plot.nnct_cell_test()], [class_test()], [segregation_test()]
#' @examples
#' cells <- cell_test(swamp)
#' subset(cells, p_adjusted < 0.001)
#' plot(cells)
#'
#' set.seed(1)
#' cell_test(leukemia, method = "III", nsim = 9999, adjust = "max")
#' @export
cell_test <- function(x, method = "dixon", alternative = "two.sided",
                      adjust = "holm", nsim = 0, null = "labels",
                      qr_adjust = FALSE, ...) {
  spec <- list(
    method = check_choice(method, "method", c("dixon", "III")),
    alternative = check_alternative(alternative),
    adjust = check_choice(adjust, "adjust", c(stats::p.adjust.methods, "max"))
  )
  x <- as_table(x, ...)
  options <- test_options(x, nsim, null, qr_adjust)
  if (spec$adjust == "max" && options$nsim == 0) {
    abort("`adjust = \"max\"` needs simulations. Give `nsim`, such as 9999.")
  }
  if (has_samples(x)) {
    untested <- missing_row(c("base", "neighbor"), c(
      "observed", "expected", "variance", "index", "z", "p_value",
      "p_asymptotic", "p_adjusted"
    ))
    columns <- test_samples(x, options, untested, cell_rows, spec)
    columns <- stack_columns(list(columns, pool_cells(columns, x, spec)))
  } else {
    columns <- cell_rows(x, options, spec)
    warn_each(columns$note)
    columns$note <- NULL
  }
  cell_result(columns, options, spec)
}

cell_rows <- function(x, options, spec) {
  result <- run_table_tests(
    x, options,
    cells = spec$method, alternative = spec$alternative,
    cell_maximum = spec$adjust == "max"
  )
  c(
    cell_columns(x, result, spec),
    list(note = approximation_caveats(x, result, options))
  )
}

cell_columns <- function(x, result, spec) {
  cells <- lapply(result$cells, by_row)
  p <- p_columns(normal_p(cells$z, spec$alternative), cells$p_simulated)
  c(
    cell_labels(x),
    list(
      observed = by_row(x$counts), expected = cells$expected,
      variance = cells$variance, index = by_row(segregation_index(x)),
      z = cells$z
    ),
    p,
    list(
      p_adjusted = cells$p_maximum %||% stats::p.adjust(p$p_value, spec$adjust)
    )
  )
}

segregation_index <- function(x) {
  odds <- function(cells) cells / pmax(0, rowSums(cells) - cells)
  index <- log10(odds(x$counts) / odds(x$expected))
  index[is.nan(index)] <- NA
  index
}

pool_cells <- function(columns, x, spec) {
  q <- length(x$classes)
  cell <- (match(columns$base, x$classes) - 1) * q +
    match(columns$neighbor, x$classes)
  tested <- which(!is.na(cell))
  values <- cbind(columns$observed, columns$expected, columns$variance, 1)
  sums <- rowsum(values[tested, , drop = FALSE], cell[tested])
  cell <- sort(unique(cell[tested])) - 1
  z <- ifelse(sums[, 3] > 0, (sums[, 1] - sums[, 2]) / sqrt(sums[, 3]), NA)
  p <- normal_p(as.double(z), spec$alternative)
  list(
    sample = rep(pooled_name(names(x$tables)), length(cell)),
    base = x$classes[cell %/% q + 1], neighbor = x$classes[cell %% q + 1],
    observed = sums[, 1], expected = sums[, 2], variance = sums[, 3], z = z,
    p_value = p, p_asymptotic = p,
    p_adjusted = stats::p.adjust(p, sub("max", "holm", spec$adjust)),
    note = sprintf("Asymptotic, over %d samples; no index.", sums[, 4])
  )
}

# "pooled", unless a sample has that name.
pooled_name <- function(samples) {
  make.unique(c(samples, "pooled"))[length(samples) + 1]
}

cell_result <- function(columns, options, spec) {
  title <- paste0(
    if (spec$method == "dixon") "Dixon's" else "Version III",
    " cell tests (", spec$alternative, "), with ", null_phrase(options),
    " (adjustment: ", spec$adjust, ")"
  )
  note <- undefined_note(columns$z[!is.na(columns$base)], "a cell")
  new_result(columns, "nnct_cell_test", list(title = title, notes = note))
}
