# Which verb takes which null and which option, and which of those go together.

table_verbs <- c(
  "segregation_test", "cell_test", "class_test", "symmetry_test", "summary"
)
curve_verbs <- c(K = "k_function", L = "l_function", g = "pair_correlation")
cohort_verbs <- c("compare_groups", "compare_subjects")
shuffling_verbs <- c(
  "nnct", table_verbs, "cuzick_edwards_test", curve_verbs, "diggle_d",
  "local_test", cohort_verbs, "sim_labels"
)

needs_plain <- "needs the plain null, without `strata`, `covariates`, `tile`,
  `fixed` or shifts."
holds_neighbors <- "holds the neighbour class in place, which allows for its
  clumps, and shuffles the others. Leave out `null`, or use
  `measure = \"links\"`."
needs_simulations <- list(
  asymptotic = "needs simulations. Leave out `nsim`, or give one like 9999.",
  published = "needs the points. A published table has nothing to shuffle and no
    window to draw in. Use an asymptotic test, or give the points to nnct()."
)

# A row for each thing that a call can ask for. It has its `name` in a message,
# and the end of that message for each thing that it is `not_with`. Where only
# some `verbs` take it, the others say what to do `instead`.
combinations <- list(
  csr = list(
    name = "`null = \"csr\"`", verbs = c(table_verbs, curve_verbs),
    instead = "Leave out `null`, or use segregation_test() or k_function().",
    not_with = list(
      strata = "draws new points, which have no strata. Use `null = \"labels\"`
        with `strata`, `covariates`, `tile` or `fixed`.",
      graph = "draws new points, which `graph` does not link. Use
        `null = \"labels\"`, or `k` or `radius`."
    )
  ),
  shift = list(
    name = "`null = \"shift\"`",
    verbs = c("segregation_test", "cell_test", curve_verbs),
    instead = "Shifts test only the cells between classes. Give the points to
      cell_test() or segregation_test() for that.",
    not_with = c(needs_simulations, list(
      table = "moves the points, and a table keeps no coordinates.",
      graph = "finds the neighbours again after each shift, which `graph` cannot
        tell. Use `k` or `radius`.",
      tile = "moves whole classes, which no `tile` can hold. To allow for
        habitat, give `covariates`. Otherwise use `null = \"labels\"`.",
      full_ties = "changes how many neighbours are tied, and here each tied one
        counts in full. Use `ties = \"split\"`.",
      method = "has one overall test. Leave out `method`."
    ))
  ),
  habitat = list(
    name = "`covariates` or `strata` with `null = \"shift\"`",
    verbs = c("segregation_test", "cell_test"),
    instead = "Give them to cell_test() with several radii, or use
      `null = \"labels\"`."
  ),
  radii = list(
    name = "more than one `radius`",
    verbs = c("segregation_test", "cell_test", cohort_verbs),
    instead = "Give one number. Several, or \"auto\", go with the points to
      cell_test(), segregation_test(), compare_groups() or compare_subjects()."
  ),
  table = list(name = "A table", not_with = list(
    radii = "has one radius. For several, give the test the points."
  )),
  method = list(name = "This `method`", not_with = list(
    radii = "takes one radius. Several have one overall test, so leave it out."
  )),
  strata = list(
    name = "`strata`, `covariates`, `tile` or `fixed`", verbs = shuffling_verbs,
    instead = "It shuffles nothing, so leave them out."
  ),
  restricted = list(
    name = "this table", verbs = setdiff(shuffling_verbs, "symmetry_test"),
    instead = c("It", needs_plain, "Use cell_test(), which has each variance.")
  ),
  chi_squared = list(name = "This `method`", not_with = list(
    piloted = c(needs_plain, "Use `method = \"combined\"` or `\"diagonal\"`.")
  )),
  cells_iii = list(name = "Version III", not_with = list(
    piloted = c(needs_plain, "Use `method = \"dixon\"`.")
  )),
  qr_adjust = list(name = "`qr_adjust`", not_with = list(
    piloted = c(needs_plain, "Leave it out."),
    other_neighbors = "needs k = 1, without a radius or a buffer: its values of
      Q and R are those of first neighbours in a planar Poisson pattern.
      Leave it out."
  )),
  contact = list(name = "`measure = \"contact\"`", not_with = list(
    shift = holds_neighbors, csr = holds_neighbors,
    published = "needs the points, which a published table lacks.",
    cells_iii = "has one test. Leave out `method`.",
    qr_adjust = "has no Q and R. Leave out `qr_adjust`.",
    lone_draws = "gets the p-values of a map without simulation. Leave out
      `nsim` and `adjust`."
  )),
  combined = list(name = "The combined test", not_with = needs_simulations),
  joint = list(name = "This `adjust`", not_with = needs_simulations),
  deviance = list(name = "Within strata, this", not_with = needs_simulations),
  nsim = list(name = "A simulated p-value", not_with = needs_simulations)
)

# `asked` names rows of that table, and what they are `not_with`. An `example`
# may end the message.
check_combination <- function(verb, asked, example = NULL) {
  refuse <- \(...) abort(gsub("\\s+", " ", paste(c(...), collapse = " ")))
  for (row in combinations[names(combinations) %in% asked]) {
    if (!is.null(row$verbs) && !verb %in% row$verbs) {
      refuse(sprintf("%s() does not take %s.", verb, row$name), row$instead)
    }
    for (other in names(row$not_with)) {
      if (any(asked == other)) refuse(row$name, row$not_with[[other]], example)
    }
  }
}

asked_by_null <- function(null) {
  c(
    null$kind, if (!is.null(restriction_of(null))) "strata",
    if (!is.null(null$tile)) "tile", if (has_habitat(null)) "habitat",
    if (null$is_restricted) "restricted",
    if (!has_exact_moments(null)) "piloted"
  )
}

asked_by_tables <- function(tables) {
  # Only their ties can differ.
  if (length(tables) > 1 && !identical(tables[[1]]$ties, "all")) {
    tables <- tables[1]
  }
  unlist(lapply(tables, asked_by_table))
}

asked_by_table <- function(table) {
  is_first <- isTRUE(table$k == 1) && has_full_rows(table)
  c(
    if (is.null(table$graph)) "published", if (!is_first) "other_neighbors",
    if (identical(table$ties, "all") && table$tied_points > 0) "full_ties",
    if (is.null(c(table$k, table$radius))) "graph"
  )
}
