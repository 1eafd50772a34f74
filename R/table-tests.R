# What the overall, class and cell tests share: their options, and the calls to
# C++ that compute and simulate them.

as_table <- function(x, ...) {
  square <- is.matrix(x) && nrow(x) == ncol(x)
  if (square && ...length() == 0 && !has_coordinates(colnames(x))) {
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

# For the tests that also take shifts and several radii.
tables_to_test <- function(x, null, ...) {
  if (is_shift(null)) return(shifted_tables(x, ...))
  if (!asks_for_several(list(...)[["radius"]])) return(as_table(x, ...))
  if (inherits(x, c("nnct", "nnct_samples"))) {
    abort("A table has one radius. For several, give the test the points.")
  }
  tabulate_study(read_study(x, ..., several_radii = TRUE))
}

has_samples <- function(x) inherits(x, "nnct_samples")

# Checks how the user wants `x` tested.
test_options <- function(x, nsim, null, qr_adjust) {
  options <- list(
    nsim = if (!is.null(nsim)) check_nsim(nsim),
    null = check_choice(null, "null", c("labels", "csr", "shift")),
    qr_adjust = check_flag(qr_adjust, "qr_adjust")
  )
  check_format(x$format)
  if (options$null == "shift") check_shift_options(x, options)
  table <- first_table(x)
  if (is.null(table)) return(options)
  if (options$null == "csr") check_csr(x, table)
  if (options$qr_adjust) {
    check_unrestricted(x, "`qr_adjust`")
    check_qr_adjust(table)
  }
  if (isTRUE(options$nsim > 0)) check_simulation(table, options$null)
  # Labels are random under CSR too, so they serve where it cannot be drawn.
  if (is.null(nsim) && !is_planar(space_of(table))) options$null <- "labels"
  options
}

# Samples share their settings, so any one table can speak for them.
first_table <- function(x) {
  if (has_samples(x)) Find(Negate(is.null), x$tables) else x
}

tables_of <- function(x) {
  if (has_samples(x)) Filter(Negate(is.null), x$tables) else list(x)
}

# Whether every link has its like in the other direction, as within a radius.
# Then a to b and b to a are one count.
has_mutual_links <- function(tables) {
  is_mutual <- \(layer) isTRUE(all.equal(layer$R, layer$sums[["A"]], 1e-12))
  all(vapply(tables, function(table) {
    is.null(table$k) && all(vapply(c(table$inner, list(table)), is_mutual, NA))
  }, NA))
}

# For a test that has no asymptotic form.
require_simulation <- function(x, options, what) {
  if (isTRUE(options$nsim == 0)) {
    abort(what, " needs simulations. Leave out `nsim`, or give one like 9999.")
  }
  table <- first_table(x)
  if (!is.null(table)) check_simulation(table, "labels")
}

check_csr <- function(x, table) {
  if (has_restriction(x)) refuse_restricted_csr()
  if (is.null(table$k) && is.null(table$radius)) {
    abort(
      "`null = \"csr\"` draws new points, which `graph` does not link. Use ",
      "`null = \"labels\"`, or `k` or `radius`."
    )
  }
}

check_qr_adjust <- function(table) {
  check_planar(space_of(table), "`qr_adjust`")
  if (!isTRUE(table$k == 1) || identical(table$edge, "buffer")) {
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
      "simulate in. Use an asymptotic test, or give the points to nnct()."
    )
  }
  if (null == "csr") {
    check_planar(space_of(table), "`null = \"csr\"`")
    if (is.null(table$window)) announce_bounding_box()
  }
}

# The `name` of the null, and what it needs beyond the table.
null_request <- function(x, options) {
  if (options$null == "labels") return(list(name = "labels"))
  if (options$null == "shift") return(x$shift)
  settings <- c(list(name = "csr"), x$settings)
  settings$window <- x$window %||% bounding_window(x$bounds)
  if (!is.null(x$window)) check_bounds(x$bounds, x$window)
  settings
}

# A table does not keep its points, but their extent shows a stale window.
check_bounds <- function(bounds, window) {
  box <- c(window$xrange, window$yrange)
  if (any((bounds - box) * c(-1, 1) > 1e-12 * max(abs(box)))) {
    abort("Some points lie outside the window. Give the right `window`.")
  }
}

check_table <- function(x) {
  check_format(x$format)
  classes <- length(x$sizes)
  intact <- identical(dim(x$counts), c(classes, classes)) && classes > 1 &&
    length(x$graph$sizes) %in% c(0, classes) && all(x$graph$sizes > 0)
  if (!isTRUE(intact)) {
    abort("This table has been altered. Build it again with nnct().")
  }
}

# `tests` names families: methods of segregation_test(), "classes" and "cells".
# `spec` may hold the cells' `method`, `alternative` and `adjust`, and the
# classes' `role` and `class_adjust`.
table_request <- function(tests, options, spec = list()) {
  adjust <- spec$adjust %||% if (is.null(options$nsim)) "stepdown" else "holm"
  alternative <- spec$alternative %||% "two.sided"
  list(
    methods = unique(core_methods(tests[tests %in% chi_squared_methods()])),
    diagonal = "diagonal" %in% tests,
    combined = "combined" %in% tests,
    classes = if ("classes" %in% tests) spec$role %||% "base",
    cells = if (any(c("cells", "combined") %in% tests)) {
      spec$method %||% "dixon"
    },
    alternative = alternative,
    sides = cell_sides(is_shift(options$null), alternative),
    adjust = adjust,
    class_adjust = spec$class_adjust %||% "holm",
    # These adjustments have no asymptotic form.
    joint = isTRUE(spec$adjust %in% c("max", "stepdown")),
    qr_adjust = options$qr_adjust
  )
}

# Under shifts, attraction and avoidance are judged apart. Otherwise the long
# upper tails of a few rare classes would set a bar that no avoidance reaches.
cell_sides <- function(is_shifted, alternative) {
  1L + (is_shifted && alternative == "two.sided")
}

chi_squared_methods <- function() c(names(overall_titles), "symmetry")

# Gives each family's statistics, with its `doubt` and an `nsim` of 0.
compute_tests <- function(x, request) {
  check_table(x)
  layers <- lapply(layers_of(x), function(layer) {
    with_engine("Testing", cpp_table_tests, layer, request)
  })
  tests <- layers[[1]]
  tests$cells <- stack_cells(lapply(layers, `[[`, "cells"))
  tests <- lapply(tests, phrase_doubt, list(x))
  if (is.null(tests$cells)) return(tests)
  tests$cells <- as_family(tests$cells, list(x), request)
  tests
}

# Adds the number of `mutual` classes, if a to b and b to a are one test. Cells
# that are judged together use no approximation that could be doubted.
as_family <- function(cells, tables, request) {
  if (request$joint) cells$doubt <- ""
  if (request$cells == "dixon" && has_mutual_links(tables)) {
    cells$mutual <- nrow(cells$z)
  }
  cells
}

phrase_doubt <- function(test, tables) {
  if (test$doubt == "" && any(vapply(tables, is_inflated, NA))) {
    test$doubt <- "ties"
  }
  if (test$doubt != "") test$cause <- doubt_phrase(test$doubt, tables)
  c(test, nsim = 0L)
}

# Whether ties have made a table that is read as published too large for that.
is_inflated <- function(x) x$as_published && sum(x$sizes) > 1.1 * x$n

# More simulations must give more digits of the same test. So the cells step
# down if they would without `nsim`, or if Holm's method could find nothing.
adjustment_for_nsim <- function(x, options, spec) {
  if (!isTRUE(options$nsim > 0)) return(NULL)
  request <- table_request("cells", options, spec)
  steps_down <- function(cells) {
    tests <- count_tests(cells$z, cells$mutual)
    (nzchar(cells$doubt) && !options$qr_adjust) ||
      !is.null(reach_caveat(options$nsim, "holm", tests))
  }
  tables <- unname(tables_of(x))
  for (table in tables) {
    if (steps_down(compute_tests(table, request)$cells)) return("stepdown")
  }
  if (length(tables) < 2) return(NULL)
  if (steps_down(pooled_test(new_pool(tables, x$classes), request))) "stepdown"
}

# The names of the families that `nsim` asks to simulate, or that need it.
families_to_simulate <- function(result, options, request, table) {
  if (!is.null(options$nsim)) return(if (options$nsim > 0) names(result))
  doubted <- names(result)[nzchar(vapply(result, `[[`, "", "doubt"))]
  # The paper's own conventions keep the paper's p-values.
  if (options$qr_adjust || is.null(table$graph)) doubted <- NULL
  unique(c(
    doubted[doubted != "pielou"], if (request$joint) "cells",
    if (!is.null(result$combined)) "combined"
  ))
}

# The values that one permutation reads, besides the labels. A pile multiplies
# each of its classes with each of those around it.
recount_cost <- function(x) {
  q <- length(x$sizes)
  piles <- x$census[["piles"]] %||% 0
  mixed <- if (piles > 0) min(q, x$census[["points"]] / piles) else 0
  layers <- 1 + length(x$inner)
  length(x$graph$target) + 12 * layers * q^2 + piles * mixed * q
}

plan_families <- function(result, families, options, request, tables) {
  points <- sum(vapply(tables, `[[`, 0, "n"))
  values <- sum(vapply(tables, recount_cost, 0))
  if (options$null != "labels") values <- values + 50 * points
  automatic <- automatic_count(points, values)
  sapply(families, function(family) {
    statistics <- result[[family]]$z %||% result[[family]]$statistic
    adjust <- switch(family,
      cells = request$adjust,
      classes = request$class_adjust,
      "none"
    )
    tests <- request$sides * count_tests(statistics, result[[family]]$mutual)
    new_plan(options$nsim, automatic, adjust, tests)
  }, simplify = FALSE)
}

# Adds `p_simulated` to the families that are simulated, `p_joint` if they are
# judged together, the `most` simulations allowed and the `nsim` that each took.
simulate_tests <- function(result, x, options, request) {
  families <- families_to_simulate(result, options, request, x)
  if (length(families) == 0) return(result)
  if (!is.null(options$simulated)) {
    return(utils::modifyList(result, list(cells = options$simulated)))
  }
  defer_if_asked(options)
  plans <- plan_families(result, families, options, request, list(x))
  simulated <- with_engine(
    "Simulating", cpp_simulate_table, x, request, null_request(x, options),
    plans, options$seed %||% seed_for(options$nsim)
  )
  utils::modifyList(utils::modifyList(result, plans), simulated)
}

# The combined test has no statistic until it is simulated.
uncomputed_test <- list(doubt = "", nsim = 0L)

run_table_tests <- function(x, options, tests, spec = list()) {
  request <- table_request(tests, options, spec)
  result <- compute_tests(x, request)
  if (request$combined) {
    result <- c(
      result[names(result) != "cells"], list(combined = uncomputed_test)
    )
  }
  simulate_tests(result, x, options, request)
}

# What a lone table warns of goes into the `note` of a sample, after a word on
# any simulation that the user did not ask for.
sample_notes <- function(tests, options, caveats) {
  nsim <- vapply(tests, `[[`, 0, "nsim")
  automatic <- is.null(options$nsim) && any(nsim > 0)
  c(
    if (automatic) {
      paste0("Has ", null_phrase(nsim[nsim > 0], options$null), ".")
    },
    unique(unlist(lapply(tests, simulation_reason, options))), caveats
  )
}

# A short name for the data, even when do.call() passed the object itself.
name_of <- function(expression) {
  if (!is.language(expression)) return("x")
  deparse(expression, 60, backtick = TRUE, control = NULL, nlines = 1)
}
