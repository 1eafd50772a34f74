# What the overall, class and cell tests share: one call to C++, and the caveats
# on its chi-squared and normal approximations.

as_table <- function(x, ...) {
  square <- is.matrix(x) && nrow(x) == ncol(x)
  if (square && ...length() == 0 && is.null(guess_coords(colnames(x), FALSE))) {
    abort(
      "`x` looks like a table of counts. Give it to as_nnct() with Q and R."
    )
  }
  if (!inherits(x, c("nnct", "nnct_samples"))) return(nnct(x, ...))
  check_no_more(
    ...,
    advice = "`x` is a table already: settings of the search go to nnct()."
  )
  x
}

has_samples <- function(x) inherits(x, "nnct_samples")

# Checks how the user wants `x` tested.
test_options <- function(x, nsim, null, qr_adjust) {
  options <- list(
    nsim = check_nsim(nsim),
    null = check_choice(null, "null", c("labels", "csr")),
    qr_adjust = check_flag(qr_adjust, "qr_adjust")
  )
  # Samples share their settings, so any one table can speak for them.
  table <- if (has_samples(x)) Find(Negate(is.null), x$tables) else x
  if (!is.null(table)) {
    if (options$qr_adjust) check_qr_adjust(table)
    if (options$nsim > 0) check_simulation(table, options$null)
  }
  options
}

check_qr_adjust <- function(table) {
  check_planar(table, "`qr_adjust`")
  if (table$k != 1 || identical(table$edge, "buffer")) {
    abort(
      "`qr_adjust` needs k = 1 and no buffer: its values of Q and R are those ",
      "of first neighbours in a whole planar Poisson pattern."
    )
  }
}

check_simulation <- function(table, null) {
  if (is.null(table$graph)) {
    abort(
      "A published table has no neighbour graph to permute and no window to ",
      "simulate in. Use `nsim = 0`, or give the points to nnct()."
    )
  }
  if (null == "csr") {
    check_planar(table, "`null = \"csr\"`")
    if (is.null(table$window)) announce_bounding_box()
  }
}

null_request <- function(x, options) {
  if (options$nsim == 0) return(list())
  request <- options$simulations %||% new_simulations(options$nsim)
  request$sizes <- x$graph$sizes
  if (options$null == "labels") return(c(request, list(graph = x$graph)))
  request$settings <- x$settings
  request$settings$window <- x$window %||% bounding_window(x$bounds)
  if (!is.null(x$window)) check_bounds(x$bounds, x$window)
  request
}

# A table does not keep its points, but their extent shows a stale window.
check_bounds <- function(bounds, window) {
  box <- c(window$xrange, window$yrange)
  if (any((bounds - box) * c(-1, 1) > 1e-12 * max(abs(box)))) {
    abort("Some points lie outside the window. Give the right `window`.")
  }
}

check_table <- function(x) {
  classes <- length(x$sizes)
  intact <- identical(dim(x$counts), c(classes, classes)) && classes > 1 &&
    length(x$graph$sizes) %in% c(0, classes) && all(x$graph$sizes > 0)
  if (!isTRUE(intact)) {
    abort("This table has been altered. Build it again with nnct().")
  }
}

# Runs the chosen tests on one set of simulations. Each of `overall`, `classes`
# and `cells` gains `p_simulated`, and `cells` gains `p_maximum` if asked.
run_table_tests <- function(x, options, methods = character(), classes = FALSE,
                            cells = NULL, alternative = "two.sided",
                            cell_maximum = FALSE) {
  check_table(x)
  request <- list(
    as_published = x$as_published, qr_adjust = options$qr_adjust,
    methods = methods, classes = classes, cells = cells,
    alternative = alternative, cell_maximum = cell_maximum
  )
  result <- with_engine(
    "Simulating", cpp_table_tests, x, request, null_request(x, options)
  )
  if (options$nsim == 0) return(result)

  taken <- 0
  take <- function(count) {
    taken <<- taken + count
    result$p_values[taken - count + seq_len(count)]
  }
  q <- length(x$sizes)
  result$overall$p_simulated <- take(length(methods))
  if (classes) result$classes$p_simulated <- take(q)
  if (!is.null(cells)) result$cells$p_simulated <- matrix(take(q^2), q)
  if (cell_maximum) result$cells$p_maximum <- matrix(take(q^2), q)
  result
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

# Reasons to doubt the asymptotic p-values, which simulation removes.
approximation_caveats <- function(x, result, options) {
  if (options$nsim > 0) return(character())
  advice <- if (is.null(x$graph)) "." else ". Use `nsim`."
  expected <- x$expected[x$expected > 0]
  # Cochran's rule for contingency tables.
  sparse <- any(expected < 1) || mean(expected < 5) > 0.2
  # An ordinary point adds about 0.6, 0.8 and 0.2 to the three variances.
  variances <- result$part_variances
  thin <- any(variances > 0 & variances < c(4, 4, 1))
  c(
    character(),
    if (sparse) {
      paste0(
        "Expected counts are small (", format_count(sum(expected < 5)), " of ",
        format_count(length(expected)), " below 5), so the asymptotic ",
        "p-values may be poor", advice
      )
    },
    if (thin) {
      paste0(
        "Part of the table's variance comes from only a few points or ",
        "locations, so the asymptotic p-values may be poor", advice
      )
    }
  )
}

undefined_note <- function(statistics, what) {
  if (anyNA(statistics)) {
    paste(
      "NA marks", what, "that labelling cannot vary, as happens with a",
      "one-point class or when all points coincide."
    )
  }
}

null_phrase <- function(options) {
  if (options$nsim == 0) return("asymptotic p-values")
  paste(
    "p-values from", format_count(options$nsim),
    if (options$null == "csr") "CSR simulations" else "random labellings"
  )
}

# A short name for the data, even when do.call() passed the object itself.
name_of <- function(expression) {
  if (!is.language(expression)) return("x")
  deparse(expression, 60, backtick = TRUE, control = NULL, nlines = 1)
}
