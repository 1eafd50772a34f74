# The quotient and the odds ratio of a count, with their intervals:
# vignette("methods"), "Intervals". The `parts` of some cells are described in
# new_parts().

# For the cells of a table, row by row and one radius after another. `test` has
# their `variance`.
table_parts <- function(x, test, options) {
  q <- length(x$sizes)
  layers <- layers_of(x)
  long <- function(of) {
    unlist(lapply(layers, \(layer) by_row(of(layer))), use.names = FALSE)
  }
  variance <- test$variance[mirror_cells(q, length(test$z))]
  without <- if (!is.null(x$graph$tiles)) {
    found <- with_engine("Finding intervals", cpp_without_tiles, x$graph)
    with_shares(found, x$graph$sizes)
  }
  null <- options$null
  parts <- cell_parts(
    long(\(layer) layer$counts), long(\(layer) layer$expected), variance,
    long(\(layer) most_links(layer$counts, x, null)), q, without, options,
    crude = if (has_crude(null)) long(\(layer) crude_means(layer, null))
  )
  c(parts, source_parts(x, options))
}

# The largest count that each cell of a layer of `x` could have.
most_links <- function(counts, x, null) {
  sizes <- x$graph$sizes %||% x$sizes
  has_weights <- is.null(x$k) && is.null(x$radius)
  most <- if (has_weights) counts + Inf else outer(sizes, sizes) - diag(sizes)
  totals <- rowSums(counts)
  if (!is.null(x$k)) most <- pmin(most, pmax(totals, x$k * sizes))
  if (null$kind != "labels") return(most)
  # Relabelling keeps the links, and those of a fixed class with it.
  is_free <- !names(sizes) %in% null$fixed
  held <- function(own) replace(own, is_free, sum(totals))
  pmin(most, held(totals), rep(held(colSums(counts)), each = length(sizes)))
}

# Adds how each cell's share of its table's means changes without each tile. The
# unit is what the class `sizes` of independent points would give, with twice
# their variance.
with_shares <- function(without, sizes) {
  cells <- length(sizes)^2
  totals <- .colSums(without$expected, cells, length(without$expected) / cells)
  shares <- without$expected / rep(totals, each = cells)
  chance <- outer(1 / sizes, 1 / sizes, "+") + diag(2 / sizes) - 4 / sum(sizes)
  # Between two equal classes, the share varies only in the second order.
  chance <- abs(chance) + 2 / sum(sizes)^2
  without$share <- (shares / rowMeans(shares) - 1) / sqrt(2 * c(chance))
  without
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

# The cells come in rows of `q`. `without` is from with_shares(), unless there
# are no points.
cell_parts <- function(observed, expected, variance, most, q, without, options,
                       crude = NULL) {
  rest <- function(cells) {
    pmax(rep(.colSums(cells, q, length(cells) / q), each = q) - cells, 0)
  }
  parts <- new_parts(
    observed, expected, rest(observed), rest(expected), variance,
    # A shift does not say how the diagonal varies.
    if (is_shift(options$null)) variance * NA else rest(variance),
    most, burst = observed * NA, odds_burst = observed * NA,
    crude_expected = crude
  )
  if (is.null(without)) return(parts)
  without$rest <- rest(without$observed)
  without$rest_expected <- rest(without$expected)
  tiles <- tile_jackknife(length(observed), ncol(without$rest), options$level)
  bursts <- jackknife_bursts(parts, without, tiles)
  replace(parts, names(bursts), bursts)
}

# For values of some cells with one unit after another left out. `total` adds
# such values up by cell, `spread` gives each its cell's value, and each cell
# has so many `units`.
new_jackknife <- function(total, spread, units, level) {
  tail <- (1 - level) / 2
  counts <- unique(units)
  list(
    total = total, spread = spread,
    mean = function(values) spread(total(values) / units),
    # Of the `gaps` from a fit of so many `terms`, widened as Student's t would.
    variance = function(gaps, terms = 1) {
      df <- pmax(1, counts - terms)
      widening <- (stats::qt(tail, df) / stats::qnorm(tail))^2
      factor <- (counts - 1)^2 / counts / df * widening
      variance <- factor[match(units, counts)] * total(gaps^2)
      replace(variance, !is.finite(variance), 0)
    }
  )
}

tile_jackknife <- function(cells, tiles, level) {
  total <- function(values) .rowSums(values, cells, tiles)
  new_jackknife(total, identity, rep(tiles, cells), level)
}

# `without` has the first four parts with one unit after another left out.
jackknife_bursts <- function(parts, without, jackknife) {
  relative <- function(ratios) ratios / jackknife$mean(ratios)
  own <- relative(without$observed / without$expected)
  others <- relative(without$rest / without$rest_expected)
  variance <- jackknife$variance(own - 1)
  share <- without$share
  # Where classes keep to parts of the map, leaving out a tile changes their
  # shares far more than chance would. Relabelling holds those, so the excess is
  # no noise.
  if (!is.null(share)) {
    squares <- jackknife$total(share^2)
    slope <- jackknife$total(share * (own - 1)) / squares
    held <- jackknife$variance(own - 1 - slope * share, terms = 2)
    excess <- which(squares > 1)
    variance[excess] <- (held + (variance - held) / squares)[excess]
  }
  list(
    burst = parts$observed * variance,
    odds_burst = binomial_variance(parts$observed, parts$rest) *
      jackknife$variance(own - others)
  )
}

binomial_variance <- function(own, rest) own * rest / pmax(own + rest, 1e-300)

# The parts of pooled cells, from those of the samples, each of which belongs to
# the pooled `cell` of that number. In a cohort the samples differ too.
pooled_parts <- function(parts, cell, level, is_cohort) {
  total <- function(values) c(rowsum(as.double(values), cell))
  weights <- list(
    burst = parts$observed,
    odds_burst = binomial_variance(parts$observed, parts$rest)
  )
  pooled <- lapply(parts, total)
  without <- Map(\(all, own) all[cell] - own, pooled, parts)
  samples <- new_jackknife(total, \(x) x[cell], tabulate(cell), level)
  between <- jackknife_bursts(pooled, without, samples)
  has_enough <- is_cohort & tabulate(cell) >= least_in_cohort
  if (!is.null(pooled$is_source)) {
    pooled$spread <- pmax(
      pooled$spread, has_enough * jackknife_spread(pooled, without, samples)
    )
  }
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
  odds_burst[odds_burst == 0 | (parts$is_source %||% 0) > 0] <- NA
  # The lower limit of the odds of `own` events to `others`.
  least_odds <- function(own, others) {
    share <- stats::qbeta(tail, own / odds_burst, others / odds_burst + 1)
    share / (1 - share)
  }
  odds <- list(
    odds_ratio = count / rest / null_odds,
    odds_ratio_lower = least_odds(count, rest) / null_odds,
    odds_ratio_upper = 1 / least_odds(rest, count) / null_odds
  )
  if (!is.null(parts$is_source)) {
    at <- which(parts$is_source > 0)
    odds <- Map(function(column, own) {
      replace(column, at, ifelse(is_tested, own, NA)[at])
    }, odds, source_odds(parts, level))
  }
  odds$odds_ratio[is.na(odds$odds_ratio + expected)] <- NA
  upper <- burst * stats::qgamma(1 - tail, count / burst + 1)
  c(
    list(
      quotient_lower = burst * stats::qgamma(tail, count / burst) / expected,
      quotient_upper = pmin(upper, pmax(count, parts$most)) / expected
    ),
    odds,
    if (!is.null(parts$crude_expected)) {
      means <- replace(parts$crude_expected, is.na(expected), NA)
      crude <- list(observed = count, expected = means)
      list(quotient_crude = quotient_of(crude))
    }
  )
}

# Adds those columns to some cells, before any `note`.
with_effects <- function(columns, parts, options) {
  effects <- interval_columns(parts, options$level, columns$expected)
  effects$index <- log10(effects$odds_ratio)
  is_note <- names(columns) == "note"
  c(columns[!is_note], effects, columns[is_note])
}

no_interval_note <- function(x) {
  table <- first_table(x)
  if (is.null(table) || !is.null(table$graph)) return(table$no_intervals)
  "Intervals need the points, which a published table lacks."
}
