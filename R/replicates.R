# Running a battery of tests on the replicates of one design.

# Reads names such as "III", "T3" and "T1:5" into what C++ needs. `tests` comes
# back in the order of its columns: the table tests, and then the others.
new_battery <- function(tests, permutations) {
  if (!is.character(tests) || length(tests) == 0) {
    abort("`tests` must be names of tests, not ", describe(tests), ".")
  }
  tests <- unique(tests)
  is_table <- tests %in% names(overall_titles)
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
      quoted(names(overall_titles)), ", or names like \"T3\" and \"T1:5\"."
    )
  }
  seq(ends[1], ends[length(ends)])
}

# A source is a generator, or the result of point_source().
run_replicates <- function(source, battery, simulations) {
  with_engine("Simulating", cpp_replicates, source, battery, simulations)
}

# C++ takes the points class after class.
point_source <- function(pattern, relabel, sizes = class_sizes(pattern$class)) {
  axes <- search_axes(pattern_axes(pattern), attr(pattern, "longlat"))
  list(
    axes = lapply(axes, `[`, order(pattern$class)), sizes = sizes,
    relabel = relabel
  )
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
custom_p_values <- function(generator, design, battery, correction) {
  count <- design$simulations$count
  p <- matrix(NA_real_, count, length(battery$tests))
  arguments <- c(list(design$n), design$parameter[!is.na(design$parameter)])
  progress <- progress_bar("Simulating")
  for (i in seq_len(count)) {
    pattern <- read_generated(do.call(generator, arguments))
    sizes <- class_sizes(pattern$class)
    if (is.null(size_problem(sizes, max(battery$ks)))) {
      check_edge_count(nrow(pattern), max(battery$ks))
      p[i, ] <- replicate_p_values(
        point_source(pattern, relabel = FALSE, sizes), battery,
        new_simulations(1), correction
      )
    }
    progress(i / count)
  }
  p
}

read_generated <- function(points) {
  force(points)
  tryCatch(suppressMessages(as_pattern(points)), nnct_error = function(error) {
    abort(
      "The function in `pattern` must return points that as_pattern() can ",
      "read. ", conditionMessage(error)
    )
  })
}
