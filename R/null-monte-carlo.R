# When a test simulates, how often, and how its result says so.

# Why an approximation is doubted, as the start of a sentence. C++ tells the
# `kind` of doubt, and the `tables` what gave rise to it. `small` says that
# expected counts are.
doubt_phrase <- function(kind, x, small = "Expected counts are small") {
  is_piled <- sum(x$census[["points"]]) >= x$n / 5
  expected <- unlist(lapply(layers_of(x), `[[`, "expected"))
  switch(kind,
    counts = if (min(expected[expected > 0]) < 30) {
      paste0(small, if (is_piled) " and many points share a location")
    } else if (is_piled) {
      "Many points share a location"
    } else {
      "A class has few points"
    },
    places = if (is_piled) {
      "Many points share a location"
    } else if (isTRUE(x$k == 1)) {
      "Many pairs of points are each other's nearest neighbour"
    } else {
      "The neighbourhoods overlap a lot"
    },
    strata = "Within strata no approximation is known to hold",
    ties = "With `ties = \"all\"` many tied neighbours pass for further points"
  )
}

# As many simulations as take about the same time for each point, and at most a
# few seconds in all. One of them reads `points` and so many other `values`.
automatic_count <- function(points, values) {
  budget <- min(max(3e7, 3e4 * points), 2e9)
  counts <- c(999, 1999, 4999, 9999)
  max(counts[1], counts[counts * (points + values) <= budget])
}

# What `adjust` multiplies the smallest of some p-values by, when `strong` of
# the `tests` share it.
adjustment_factor <- function(adjust, tests, strong = 1) {
  if (tests == 0 || !adjust %in% stats::p.adjust.methods) return(1)
  tiny <- 2^-40
  stats::p.adjust(rep(tiny, strong), adjust, tests)[1] / tiny
}

# For each cell of some tables of `q` classes, the place of its mirror image.
mirror_cells <- function(q, cells) {
  c(aperm(array(seq_len(cells), c(q, q, cells / q^2)), c(2, 1, 3)))
}

# Where links are mutual, a to b and b to a are one test. `q` is then the number
# of classes, and otherwise NULL.
distinct_cells <- function(q, cells) {
  is.null(q) | seq_len(cells) <= mirror_cells(q %||% 1, cells)
}

count_tests <- function(statistics, q = NULL) {
  sum(!is.na(statistics) & distinct_cells(q, length(statistics)))
}

adjust_cells <- function(p, adjust, q) {
  if (is.null(q)) return(stats::p.adjust(p, adjust))
  mirror <- mirror_cells(q, length(p))
  p <- replace(pmax(p, p[mirror]), !distinct_cells(q, length(p)), NA)
  stats::p.adjust(p, adjust)[pmin(seq_along(p), mirror)]
}

# The `most` simulations for a family of tests, and how many must be as extreme
# to be `enough` for it to stop early (Besag and Clifford 1991).
new_plan <- function(nsim, automatic, adjust = "none", tests = 1) {
  if (!is.null(nsim)) return(list(most = nsim, enough = 0))
  factor <- adjustment_factor(adjust, tests)
  needed <- 1000 * (floor(factor / 50) + 1) - 1
  # Holm's method among thousands of cells would take hours. That gets a
  # warning.
  affordable <- needed <= max(21000, 10 * automatic)
  most <- if (affordable) max(automatic, needed) else automatic
  # With this many, the adjusted p-value can no longer come down to 0.05.
  hopeless <- if (adjust %in% c("holm", "bonferroni")) {
    max(1, floor(0.05 * (most + 1) / factor))
  }
  list(most = most, enough = min(300, hopeless))
}

# NULL unless `nsim` simulations are too few for any adjusted p-value of 0.05.
# Each p-value has been multiplied by its `sides`.
reach_caveat <- function(nsim, adjust, tests, other_way = NULL, sides = 1) {
  if (is.null(nsim) || tests == 0) return(NULL)
  factor <- sides * adjustment_factor(adjust, tests, tests)
  needed <- ceiling(20 * factor - 1e-9) - 1
  if (nsim >= needed) return(NULL)
  paste0(
    "With ", count_of(nsim, "simulation"), " and `adjust = \"", adjust,
    "\"`, none of the ", format_count(tests), " p-values can reach 0.05. ",
    "Use `nsim = ", format(needed, scientific = FALSE), "` or more",
    if (nsim >= 20 * sides - 1) sprintf(", or %s", other_way), "."
  )
}

# A test's `doubt` is a kind, or "", and its `cause` is a phrase. These two give
# the sentence for a test that was simulated because of it, and for one that was
# not.
simulation_reason <- function(test, options) {
  # The line that names a restricted null says enough.
  is_doubted <- !test$doubt %in% c("", "strata")
  if (test$nsim > 0 && is.null(options$nsim) && is_doubted) {
    paste0(test$cause, ", so the p-values were simulated.")
  }
}

approximation_caveat <- function(test, can_simulate = TRUE) {
  if (test$nsim == 0 && nzchar(test$doubt)) {
    paste0(
      test$cause, ", so the asymptotic p-values may be poor.",
      if (can_simulate) " Use `nsim`, such as 9999."
    )
  }
}

draws_phrase <- function(nsim, null) {
  paste(c(
    if (any(nsim != max(nsim))) "up to", format_count(max(nsim)),
    null_kinds[[null$kind]]$draws
  ), collapse = " ")
}

null_phrase <- function(nsim, null) {
  if (max(nsim) == 0) return("asymptotic p-values")
  paste("p-values from", draws_phrase(nsim, null))
}

# Points with like covariates are only nearly exchangeable.
exact_phrase <- function(null) {
  paste(if (is.null(null$covariates)) "exact" else "approximate", "p-values")
}

chi_squared_p <- function(statistic, df) {
  stats::pchisq(statistic, df, lower.tail = FALSE)
}

normal_p <- function(z, alternative) {
  switch(alternative,
    two.sided = 2 * stats::pnorm(-abs(z)),
    greater = stats::pnorm(z, lower.tail = FALSE),
    less = stats::pnorm(z)
  )
}

p_columns <- function(asymptotic, simulated) {
  list(p_value = simulated %||% asymptotic, p_asymptotic = asymptotic)
}
