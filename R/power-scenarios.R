# The grid of a power study. A scenario has a `name`, its `n` and `parameter`,
# whether it `is_null`, and the `source` of its replicates.

study_scenarios <- function(pattern, n, parameter, window, battery, ...) {
  kind <- pattern_kind(pattern)
  if (kind == "relabelled") {
    given <- check_settings(list(window = window, ...), "reading")
    pattern <- read_points(pattern, given)
    check_one_sample(pattern)
    n <- n %||% class_sizes(cases_first(pattern$class))
  } else {
    check_no_more(...)
    if (!is.null(window) && kind != "csr") {
      abort("`window` goes only with `pattern = \"csr\"`.")
    }
  }
  sizes <- check_scenario_sizes(n, max(battery$ks))
  scenarios <- lapply(check_parameters(parameter, kind), function(value) {
    lapply(sizes, function(n) {
      list(
        name = kind, n = n, parameter = value,
        is_null = kind %in% c("csr", "labels", "relabelled"),
        source = scenario_source(kind, pattern, n, value, window)
      )
    })
  })
  unlist(scenarios, recursive = FALSE)
}

pattern_kind <- function(pattern) {
  if (is.function(pattern)) return("custom")
  if (!is.character(pattern) || is.matrix(pattern)) return("relabelled")
  check_choice(
    pattern, "pattern", c("csr", "segregation", "association", "labels")
  )
}

check_scenario_sizes <- function(n, k) {
  if (is.matrix(n) || is.data.frame(n)) {
    n <- lapply(asplit(unname(as.matrix(n)), 1), as.vector)
  }
  sizes <- lapply(if (is.list(n) && length(n) > 0) n else list(n), check_sizes)
  if (length(unique(lengths(sizes))) > 1) {
    abort("Every element of `n` must have the same number of classes.")
  }
  for (own in sizes) {
    problem <- size_problem(own, k)
    if (!is.null(problem)) abort("With `n` = ", describe(own), ": ", problem)
    check_edge_count(sum(own), k)
  }
  unname(sizes)
}

# NA stands for a pattern without a parameter.
check_parameters <- function(parameter, kind) {
  needed <- kind %in% c("segregation", "association", "labels")
  if (!needed && all(is.na(parameter))) return(NA_real_)
  if (!needed && kind != "custom") {
    abort("This pattern has no `parameter`. Leave it out.")
  }
  if (!is_finite_numeric(parameter)) {
    abort(
      "`parameter` must be one or more numbers, not ", describe(parameter),
      ". See Patterns in ?power_study."
    )
  }
  as.double(parameter)
}

scenario_source <- function(kind, pattern, n, parameter, window) {
  if (kind == "relabelled" && sum(n) != length(pattern$class)) {
    abort(
      "`n` must add up to the pattern's ",
      count_of(length(pattern$class), "point"), ", not to ", sum(n), "."
    )
  }
  switch(kind,
    csr = csr_generator(n, window),
    segregation = segregation_generator(n, parameter, "parameter"),
    association = association_generator(n, parameter, "parameter"),
    labels = point_source(
      reread(generate(layout_generator(n, parameter, "parameter"))),
      relabel = TRUE
    ),
    relabelled = point_source(pattern, relabel = TRUE, n)
  )
}
