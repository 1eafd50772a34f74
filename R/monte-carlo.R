# When a test simulates, how often, and how its result says so.

# Why C++ doubts an approximation, as the start of a sentence.
doubt_phrases <- c(
  counts = "Expected counts are small",
  places = paste(
    "Part of the variance comes from only a few points, locations or",
    "neighbourhoods"
  ),
  strata = "Within strata no approximation is known to hold",
  ties = "With `ties = \"all\"` many tied neighbours pass for further points"
)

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

# A test's `doubt` is a phrase, or "". These two give the sentence for a test
# that was simulated because of it, and for one that was not.
simulation_reason <- function(test, options) {
  # The line that names a restricted null says enough.
  is_doubted <- !test$doubt %in% c("", doubt_phrases[["strata"]])
  if (test$nsim > 0 && is.null(options$nsim) && is_doubted) {
    paste0(test$doubt, ", so the asymptotic p-values were not used.")
  }
}

approximation_caveat <- function(test, can_simulate = TRUE) {
  if (test$nsim == 0 && nzchar(test$doubt)) {
    paste0(
      test$doubt, ", so the asymptotic p-values may be poor.",
      if (can_simulate) " Use `nsim`, such as 9999."
    )
  }
}

null_phrase <- function(nsim, null) {
  if (max(nsim) == 0) return("asymptotic p-values")
  paste(c(
    "p-values from", if (any(nsim != max(nsim))) "up to",
    format_count(max(nsim)),
    switch(null, csr = "CSR simulations", shift = "shifts", "random labellings")
  ), collapse = " ")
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
