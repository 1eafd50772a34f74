# The quotient and the odds ratio of a count, with their intervals:
# vignette("methods"), "Intervals". The `parts` of some cells are described in
# new_parts().

# For the cells of a table, row by row and one radius after another. `test` has
# their `variance`.
table_parts <- function(x, test, options) {
  q <- length(x$sizes)
  layers <- layers_of(x)
  long <- function(of) unlist(lapply(layers, \(layer) by_row(of(layer))))
  variance <- test$variance[mirror_cells(q, length(test$z))]
  without <- if (!is.null(x$graph$tiles)) {
    with_engine("Finding intervals", cpp_without_tiles, x$graph)
  }
  null <- options$null
  cell_parts(
    long(\(layer) layer$counts), long(\(layer) layer$expected), variance, q,
    without, options,
    crude = if (has_crude(null)) long(\(layer) crude_means(layer, null))
  )
}

has_crude <- function(null) !is.null(c(null$strata, null$tile, null$covariates))

# The means of a table if only its `fixed` classes were held.
crude_means <- function(table, null) {
  if (is_shift(null)) return(table$pilot$plain_means)
  sizes <- table$sizes
  stratum <- dense_codes(match(names(sizes), null$fixed, 0))
  pairs <- outer(sizes, sizes) - diag(sizes)
  total <- function(cells) {
    t(rowsum(t(rowsum(cells, stratum)), stratum))[stratum, stratum]
  }
  total(table$counts) * pairs / pmax(1, total(pairs))
}

# The cells come in rows of `q`. `without` has their counts and means without
# each tile, unless there are no points.
cell_parts <- function(observed, expected, variance, q, without, options,
                       crude = NULL) {
  rest <- function(cells) {
    pmax(rep(.colSums(cells, q, length(cells) / q), each = q) - cells, 0)
  }
  parts <- new_parts(
    observed, expected, rest(observed), rest(expected), variance,
    # A shift does not say how the diagonal varies.
    if (is_shift(options$null)) variance * NA else rest(variance),
    burst = observed * NA, odds_burst = observed * NA, crude_expected = crude
  )
  if (is.null(without)) return(parts)
  without[c("rest", "rest_expected")] <- lapply(without, rest)
  tiles <- ncol(without$observed)
  total <- function(values) .rowSums(values, length(observed), tiles)
  bursts <- jackknife_bursts(parts, without, total, identity, options$level)
  replace(parts, names(bursts), bursts)
}

# `without` has the first four parts with one unit after another left out.
# `total` adds such values up by cell, and `spread` gives each its cell's value.
jackknife_bursts <- function(parts, without, total, spread, level) {
  units <- total(rep(1, length(without$observed)))
  relative <- function(ratios) ratios / spread(total(ratios) / units)
  own <- relative(without$observed / without$expected)
  others <- relative(without$rest / without$rest_expected)
  tail <- (1 - level) / 2
  counts <- unique(units)
  widening <- (stats::qt(tail, pmax(1, counts - 1)) / stats::qnorm(tail))^2
  factor <- (units - 1) / units * widening[match(units, counts)]
  known <- function(bursts) replace(bursts, !is.finite(bursts), 0)
  list(
    burst = known(parts$observed * factor * total((own - 1)^2)),
    odds_burst = known(
      binomial_variance(parts$observed, parts$rest) * factor *
        total((own - others)^2)
    )
  )
}

binomial_variance <- function(own, rest) own * rest / pmax(own + rest, 1e-300)

# Fewer samples say too little of how samples differ.
least_pooled <- 5

# The parts of pooled cells, from those of the samples, each of which belongs to
# the pooled `cell` of that number.
pooled_parts <- function(parts, cell, level) {
  total <- function(values) c(rowsum(values, cell))
  weights <- list(
    burst = parts$observed,
    odds_burst = binomial_variance(parts$observed, parts$rest)
  )
  pooled <- lapply(parts, total)
  counted <- c("observed", "expected", "rest", "rest_expected")
  without <- Map(\(all, own) all[cell] - own, pooled[counted], parts[counted])
  between <- jackknife_bursts(pooled, without, total, \(x) x[cell], level)
  has_enough <- tabulate(cell) >= least_pooled
  for (name in names(weights)) {
    within <- total(weights[[name]] * parts[[name]]) /
      pmax(total(weights[[name]]), 1e-300)
    pooled[[name]] <- pmax(within, has_enough * between[[name]])
  }
  pooled
}

# The columns of the intervals. `expected` is what the test compares with.
interval_columns <- function(parts, level, expected = parts$expected) {
  tail <- (1 - level) / 2
  count <- parts$observed
  rest <- parts$rest
  is_tested <- parts$variance > 0 & expected > 0
  # A count varies at least as much as by chance, for its size, unless it nearly
  # fills its row. The tiles cannot tell that around a few sources.
  others <- function(own, rest) rest / (own + rest)
  room <- others(count, rest) / others(parts$expected, parts$rest_expected)
  chance <- parts$variance /
    pmin(pmax(count, expected), expected / pmin(1, room), na.rm = TRUE)
  burst <- ifelse(is_tested, pmax(parts$burst, chance), NA)
  odds_chance <- pmin(parts$variance, parts$rest_variance, na.rm = TRUE) /
    binomial_variance(parts$expected, parts$rest_expected)
  null_odds <- parts$expected / parts$rest_expected
  has_odds <- is_tested & count + rest > 0 & is.finite(log(null_odds))
  odds_burst <- ifelse(has_odds, pmax(parts$odds_burst, odds_chance), NA)
  odds_burst[odds_burst == 0] <- NA
  # The lower limit of the odds of `own` events to `others`.
  least_odds <- function(own, others) {
    share <- stats::qbeta(tail, own / odds_burst, others / odds_burst + 1)
    share / (1 - share)
  }
  odds_ratio <- count / rest / null_odds
  c(
    list(
      quotient_lower = burst * stats::qgamma(tail, count / burst) / expected,
      quotient_upper =
        burst * stats::qgamma(1 - tail, count / burst + 1) / expected,
      odds_ratio = replace(odds_ratio, is.na(odds_ratio + expected), NA),
      odds_ratio_lower = least_odds(count, rest) / null_odds,
      odds_ratio_upper = 1 / least_odds(rest, count) / null_odds
    ),
    if (!is.null(parts$crude_expected)) {
      means <- replace(parts$crude_expected, is.na(expected), NA)
      crude <- list(observed = count, expected = means)
      list(quotient_crude = quotient_of(crude))
    }
  )
}

no_interval_note <- function(x) {
  if (all(vapply(tables_of(x), \(table) !is.null(table$graph$tiles), NA))) {
    return(NULL)
  }
  if (is.null(first_table(x)$graph)) {
    return("Intervals need the points, which a published table lacks.")
  }
  "This table was saved without what intervals need. Run nnct() again."
}
