# Running a battery of tests on the replicates of one scenario.

# Reads names such as "III", "T3" and "T1:5" into what C++ needs. `tests` comes
# back in the order of its columns: the table tests, and then the others.
new_battery <- function(tests, permutations) {
  if (!is.character(tests) || length(tests) == 0) {
    abort("`tests` must be names of tests, not ", describe(tests), ".")
  }
  tests <- unique(tests)
  is_table <- tests %in% paper_methods
  sets <- lapply(tests[!is_table], read_k_set)
  ks <- check_k_values(unique(c(if (any(is_table)) 1, unlist(sets))))
  list(
    tests = c(tests[is_table], tests[!is_table]),
    methods = core_methods(tests[is_table]),
    ks = ks,
    sets = lapply(sets, function(set) match(set, ks) - 1L),
    permutations = permutations
  )
}

read_k_set <- function(test) {
  ends <- if (grepl("^T[1-9][0-9]{0,3}(:[1-9][0-9]{0,3})?$", test)) {
    as.integer(strsplit(substring(test, 2), ":")[[1]])
  }
  if (is.null(ends) || is.unsorted(ends)) {
    abort(
      "`tests` has the unknown ", quoted(test), ". Use ",
      quoted(paper_methods), ", or names like \"T3\" and \"T1:5\"."
    )
  }
  seq(ends[1], ends[length(ends)])
}

# A source is a generator, or the result of point_source().
run_replicates <- function(source, battery, simulations) {
  with_engine("Simulating", cpp_replicates, source, battery, simulations)
}

# C++ takes the points class after class, and the first class for the cases.
point_source <- function(points, relabel, sizes = class_sizes(points$class)) {
  axes <- search_axes(points$axes, points$space$longlat)
  list(
    axes = lapply(axes, `[`, order(points$class)), sizes = sizes,
    relabel = relabel
  )
}

# Puts first the class that `n` names first, or else the one that is labelled as
# cases, or else the only one of the first size in `n`.
cases_first <- function(class, n = NULL) {
  classes <- levels(class)
  sized <- classes[class_sizes(class) %in% n[1]]
  by_name <- all(classes %in% names(n)) &&
    !identical(names(n), as.character(seq_along(n)))
  first <- if (by_name) {
    intersect(names(n), classes)
  } else {
    named_case(classes) %||% if (length(sized) == 1) sized
  }
  factor(class, union(first, classes))
}

# Replicates by tests. NA where a test is undefined.
replicate_p_values <- function(source, battery, simulations, correction) {
  outcomes <- run_replicates(source, battery, simulations)
  if (battery$permutations > 0) return(outcomes$p_value)
  p <- outcomes$statistic
  corrected <- battery$tests == "pielou_mc"
  p[, corrected] <- correct_pielou(p[, corrected], correction)
  is_table <- seq_along(battery$tests) <= length(battery$methods)
  p[, is_table] <- chi_squared_p(p[, is_table], c(outcomes$df))
  p[, !is_table] <- normal_p(p[, !is_table], "two.sided")
  p
}

# The same for a user's generator, which must run in R.
custom_p_values <- function(generator, scenario, battery, correction) {
  count <- scenario$simulations$count
  p <- matrix(NA_real_, count, length(battery$tests))
  arguments <- c(list(scenario$n), Filter(is.finite, scenario$parameter))
  progress <- progress_bar("Simulating")
  for (i in seq_len(count)) {
    points <- read_generated(
      suppressMessages(do.call(generator, arguments), "nnct_message")
    )
    points$class <- cases_first(points$class, scenario$n)
    sizes <- class_sizes(points$class)
    if (is.null(size_problem(sizes, max(battery$ks)))) {
      check_edge_count(sum(sizes), max(battery$ks))
      p[i, ] <- replicate_p_values(
        point_source(points, relabel = FALSE, sizes), battery,
        new_simulations(1), correction
      )
    }
    progress(i / count)
  }
  p
}

read_generated <- function(points) {
  force(points)
  tryCatch(suppressMessages(reread(points)), nnct_error = function(error) {
    abort(
      "The function in `pattern` must return points that as_pattern() can ",
      "read. ", conditionMessage(error)
    )
  })
}
