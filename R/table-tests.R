# What the overall, class and cell tests share: their options, and the calls to
# C++ that compute and simulate them.

# The `table`, or tables, that a `verb` is to test under the `null` of this
# kind, and any `shifts` of their points. The column of a `subject` gives the
# `subjects` of the samples. The work follows any planned `pairs`.
read_tables <- function(x, given, verb, null, subject = NULL, pairs = NULL) {
  if (inherits(x, c("nnct", "nnct_samples"))) {
    null <- check_kind(null)
    check_combination(
      verb, c("table", null, asked_by_radius(given$radius)),
      if (null == "shift") shift_example(x)
    )
    advice <- "`x` is a table already: settings of the search go to nnct()."
    if (length(given) > 0) refuse_unused(names(given), advice)
    if (!is.null(subject)) {
      abort("A table does not know its subjects. Give the test the points.")
    }
    return(list(table = current(x)))
  }
  square <- is.matrix(x) && nrow(x) == ncol(x)
  if (all(square, length(given) == 0) && !has_coordinates(colnames(x))) {
    abort(
      "`x` looks like a table of counts. Give it to as_nnct() with Q and R."
    )
  }
  given$by <- given$by %||% subject
  is_cohort <- !is.null(subject)
  roles <- if (is_cohort) list(subject = subject)
  study <- read_study(x, given, verb, null, roles)
  pairs <- read_pairs(pairs, levels(study$points$class))
  study <- tabulate_study(with_few_classes(study, pairs))
  c(
    if (is_shift(study$points$null)) with_shifts(study, !is_cohort, pairs),
    study["table"],
    if (is_cohort) list(subjects = of_samples(study$points, "subject"))
  )
}

has_samples <- function(x) inherits(x, "nnct_samples")

# Checks how the user wants the `tables` of read_tables() tested. `asked` is
# what the `verb` adds to that, and `...` are further options.
test_options <- function(verb, tables, nsim, null, qr_adjust, asked = NULL,
                         ...) {
  x <- tables$table
  null <- replace(null_of(x), "kind", check_kind(null))
  if (!is.null(nsim)) nsim <- check_nsim(nsim)
  check_combination(verb, c(
    asked, asked_by_null(null), asked_by_tables(tables_of(x)),
    if (check_flag(qr_adjust, "qr_adjust")) "qr_adjust",
    if (!is.null(nsim)) if (nsim > 0) "nsim" else "asymptotic"
  ))
  space <- space_of(first_table(x))
  if (qr_adjust) check_planar(space, "`qr_adjust`")
  if (null$kind == "csr") {
    if (isTRUE(nsim > 0)) check_planar(space, "`null = \"csr\"`")
    # Labels are random under CSR too, so they serve where it cannot be drawn.
    if (is.null(nsim) && !is_planar(space)) null$kind <- "labels"
  }
  new_options(
    null, nsim, qr_adjust = isTRUE(qr_adjust), shifts = tables$shifts,
    announce_box = once(announce_bounding_box), ...
  )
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

# The `name` of the null, and what C++ needs to draw it beyond the table.
null_recipe <- function(x, options, shift = options$shifts[[1]]) {
  if (options$null$kind == "labels") return(list(name = "labels"))
  if (is_shift(options$null)) return(shift)
  if (is.null(x$window)) {
    options$announce_box()
  } else if (!is_in_box(x$bounds, x$window, 1e-12)) {
    # A table does not keep its points, but their extent shows a stale window.
    abort("Some points lie outside the window. Give the right `window`.")
  }
  window <- x$window %||% bounding_window(x$bounds)
  c(list(name = "csr"), replace(x$settings, "window", list(window)))
}

check_table <- function(x) {
  classes <- length(x$sizes)
  intact <- identical(dim(x$counts), c(classes, classes)) && classes > 1 &&
    any(length(x$graph$sizes) == c(0, classes)) && all(x$graph$sizes > 0)
  if (!isTRUE(intact)) {
    abort("This table has been altered. Build it again with nnct().")
  }
}

# `tests` names families: methods of segregation_test(), "classes" and "cells".
# The table has these `classes`, or else all.
table_request <- function(tests, options = new_options(), classes = TRUE) {
  cores <- c("III", "dixon", "I", "II", "pielou", "symmetry")
  new_request(
    methods = cores[match(cores, core_methods(tests), 0) > 0],
    diagonal = any(tests == "diagonal"),
    classes = if (any(tests == "classes")) options$role,
    cells = if (any(tests == "cells", tests == "combined")) options$method,
    sides = cell_sides(options), alternative = options$alternative,
    adjust = options$adjust, qr_adjust = options$qr_adjust,
    planned = planned_among(options, classes)
  )
}

planned_among <- function(options, classes) {
  planned <- options$planned
  if (is.null(planned)) return(NULL)
  if (is.character(classes)) classes <- match(classes, rownames(planned))
  planned[classes, classes]
}

# Under shifts, attraction and avoidance are judged apart. Otherwise the long
# upper tails of a few rare classes would set a bar that no avoidance reaches.
cell_sides <- function(options) {
  1L + (is_shift(options$null) && options$alternative == "two.sided")
}

# Gives each family's statistics, with its `doubt` and an `nsim` of 0.
compute_tests <- function(x, tests, options) {
  check_table(x)
  request <- table_request(tests, options, names(x$sizes))
  layers <- lapply(layers_of(x), function(layer) {
    with_engine("Testing", cpp_table_tests, layer, request)
  })
  tests <- layers[[1]]
  if (!is.null(tests$cells)) {
    tests$cells <- stack_cells(lapply(layers, `[[`, "cells"), request$planned)
  }
  lapply(tests, as_family, x, options)
}

# Adds the `cause` of any doubt, and for cells the number of `mutual` classes,
# if a to b and b to a are one test.
as_family <- function(test, x, options) {
  if (test$doubt == "" && is_inflated(x)) {
    test$doubt <- "ties"
  }
  if (!is.null(test[["z"]])) {
    # Cells that are judged together use no approximation that could be doubted.
    if (is.null(options$fallback)) test$doubt <- ""
    test$mutual <- if (is_one_count(list(x), options)) nrow(test$z)
  }
  if (test$doubt != "") test$cause <- doubt_phrase(test$doubt, x)
  c(test, nsim = 0L)
}

# Whether ties have made a table that is read as published too large for that.
is_inflated <- function(x) x$as_published && sum(x$sizes) > 1.1 * x$n

# The names of the families that `nsim` asks to simulate, or that need it.
families_to_simulate <- function(result, options, table) {
  if (!is.null(options$nsim)) return(if (options$nsim > 0) names(result))
  doubted <- names(result)[nzchar(vapply(result, `[[`, "", "doubt"))]
  # The paper's own conventions keep the paper's p-values.
  if (options$qr_adjust || is.null(table$graph)) doubted <- NULL
  c(
    doubted[doubted != "pielou"], if (is.null(options$fallback)) "cells",
    if (!is.null(result$combined)) "combined"
  )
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

plan_families <- function(result, families, options, x) {
  values <- recount_cost(x) + 50 * x$n * (options$null$kind != "labels")
  automatic <- automatic_count(x$n, values)
  sapply(families, function(family) {
    statistics <- result[[family]]$z %||% result[[family]]$statistic
    adjust <- switch(family,
      cells = options$adjust,
      classes = options$class_adjust,
      "none"
    )
    tests <- count_tests(statistics, result[[family]]$mutual)
    new_plan(options$nsim, automatic, adjust, cell_sides(options) * tests)
  }, simplify = FALSE)
}

# Adds `p_simulated` to the families that are simulated, `p_joint` if they are
# judged together, the `most` simulations allowed and the `nsim` that each took.
simulate_tests <- function(result, x, tests, options) {
  families <- families_to_simulate(result, options, x)
  if (length(families) == 0) return(result)
  recipe <- null_recipe(x, options)
  defer_if_asked(options)
  plans <- plan_families(result, families, options, x)
  simulated <- with_engine(
    "Simulating", cpp_simulate_table, x,
    table_request(tests, options, names(x$sizes)), recipe, plans,
    options$seed %||% seed_for(options$nsim)
  )
  utils::modifyList(utils::modifyList(result, plans), simulated)
}

# The combined test has no statistic until it is simulated.
uncomputed_test <- list(doubt = "", nsim = 0L)

run_table_tests <- function(x, tests, options) {
  result <- compute_tests(x, tests, options)
  if (any(tests == "combined")) {
    result$cells <- NULL
    result$combined <- uncomputed_test
  }
  simulate_tests(result, x, tests, options)
}

# The columns of the tests of a `family`, for a table or for many samples.
# `columns_of` and `caveats_of` take a table, its test and the options.
test_family <- function(x, options, family, columns_of, caveats_of, untested) {
  if (has_samples(x)) {
    return(test_samples(
      x, options, untested, family_rows, family, columns_of, caveats_of
    ))
  }
  test <- run_table_tests(x, family, options)[[family]]
  warn_each(caveats_of(x, test, options))
  lone_columns(x, test, options, columns_of)
}

family_rows <- function(x, options, family, columns_of, caveats_of) {
  test <- run_table_tests(x, family, options)[[family]]
  note <- sample_notes(list(test), options, caveats_of(x, test, options))
  c(columns_of(x, test, options), list(note = note, nsim = test$nsim))
}

lone_columns <- function(x, test, options, columns_of) {
  columns <- columns_of(x, test, options)
  structure(
    replace(columns, "facts", NULL), facts = list(columns$facts),
    nsim = test$nsim, reason = simulation_reason(test, options)
  )
}

# What a lone table warns of goes into the `note` of a sample, after a word on
# any simulation that the user did not ask for.
sample_notes <- function(tests, options, caveats) {
  nsim <- vapply(tests, `[[`, 0, "nsim")
  nsim <- nsim[nsim > 0]
  if (!is.null(options$nsim) || length(nsim) == 0) return(caveats)
  said <- paste0("Has ", null_phrase(nsim, options$null), ".")
  names(said) <- if (all(nsim == nsim[1])) "simulated" else "stopped_early"
  names(tests) <- vapply(tests, `[[`, "", "doubt")
  reasons <- unlist(lapply(tests, simulation_reason, options))
  c(said, reasons[!duplicated(reasons)], caveats)
}

# A short name for the data. Values that were written into the call, or put
# there by do.call(), may be people's homes. A setting or two is not.
name_of <- function(expression) {
  if (!is.language(expression)) return("x")
  leaves_of <- function(part) {
    if (is.call(part)) do.call(c, lapply(part, leaves_of)) else list(part)
  }
  values <- Filter(Negate(is.name), leaves_of(expression))
  is_short <- \(x) is.atomic(x) && length(x) <= 1 && all(nchar(x) <= 20)
  if (length(values) <= 2 && isTRUE(all(vapply(values, is_short, NA)))) {
    return(deparse(expression, 60, backtick = TRUE, control = NULL, nlines = 1))
  }
  verb <- if (is.name(expression[[1]])) as.character(expression[[1]])
  if (identical(verb, make.names(verb))) paste0(verb, "(...)") else "x"
}
