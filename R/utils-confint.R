#' Intervals of the effects
#'
#' Gives the intervals that a result holds, in R's usual form. They are not
#' adjusted for the number of pairs.
#'
#' | result | the interval is of |
#' | --- | --- |
#' | [cell_test()], [nnct()] | each pair's quotient |
#' | [cuzick_edwards_test()] | the quotient at each `k` |
#' | [compare_groups()] | the difference between each two groups |
#' | [compare_subjects()] | the effect, or without an outcome the mean |
#'
#' @param object One of those results.
#' @param parm The names or numbers of the rows to give, by default all. Or
#'   `"odds_ratio"`, for its intervals in place of the quotient's.
#' @param level Number: the coverage. For a test, that is the `level` with which
#'   it was run.
#' @param ... Unused.
#' @return A matrix of lower and upper limits, with a row for each estimate.
#' @examples
#' confint(cell_test(swamp, pairs = "within"))
#' confint(cuzick_edwards_test(nnct::leukemia, k = 1:3), "odds_ratio")
#' @importFrom stats confint
#' @export
#' @rawNamespace S3method(confint, nnct_test, confint.nnct_frame)
confint.nnct_frame <- function(object, parm, level = NULL, ...) {
  check_no_more(...)
  parm <- if (!missing(parm)) parm
  is_odds <- identical(parm, "odds_ratio")
  found <- estimates_at(object, level, "level", if (is_odds) parm)
  if (is.null(found)) abort(no_estimate_reason(object, is_odds))
  tails <- (1 + c(-1, 1) * found$level) / 2
  limits <- matrix(c(found$lower, found$upper), ncol = 2, dimnames = list(
    do.call(paste, c(found$keys, sep = ":")),
    paste(signif(100 * tails, 10), "%")
  ))
  if (is_description(object)) names(dimnames(limits)) <- c("", found$name)
  if (is.null(parm) || is_odds) return(limits)
  tryCatch(limits[parm, , drop = FALSE], error = function(error) {
    abort(
      "`parm` must be \"odds_ratio\", or names or numbers of the rows, such ",
      "as ", quoted(rownames(limits)[1]), ", not ", describe(parm), "."
    )
  })
}

#' @rdname confint.nnct_frame
#' @export
#' @rawNamespace S3method(confint, nnct_samples, confint.nnct)
confint.nnct <- function(object, parm, level = 0.95, ...) {
  cells <- without_caveats(cell_test(object, nsim = 0, level = level))
  for (reason in no_interval_note(current(object))) inform(reason)
  confint(cells, parm, ...)
}

# The estimates, if their intervals have the `level` that an `argument` asks
# for.
estimates_at <- function(x, level, argument, name = NULL) {
  found <- estimates_of(x, name)
  if (is.null(level)) return(found)
  if (is.null(found)) abort(no_estimate_reason(x, !is.null(name)))
  if (abs(check_probability(level, argument) - found$level) > 1e-9) {
    abort(
      "This result has ", 100 * found$level, "% intervals. ",
      "For others, run its test again with `level = ", level, "`."
    )
  }
  found
}

# Such a result has two quotients, so an estimate has to say which it is.
is_description <- function(x) {
  inherits(x, "nnct_subjects") && is.null(info_of(x)$outcome)
}

no_estimate_reason <- function(x, is_odds) {
  if (is_odds && !is.null(estimates_of(x))) {
    return("This result has no odds ratios. Leave out `parm`.")
  }
  paste(
    "This result holds no intervals. cell_test(), cuzick_edwards_test(),",
    "compare_groups() and compare_subjects() give them."
  )
}

# The `estimate` of each row with its `lower` and `upper` limits and their
# `level`, the columns that are its `keys`, and all the `rows`. NULL if there
# are none. `name` asks for another column than the usual one.
estimates_of <- function(x, name = NULL) {
  info <- info_of(x)
  rows <- if (is.data.frame(x)) plain_frame(x) else x$by_k
  if (is.null(rows)) return(NULL)
  if (inherits(x, "nnct_groups") && length(info$pairs) > 1) rows <- pair_rows(x)
  name <- name %||% intersect(c("difference", "effect"), names(rows))[1]
  columns <- if (!is.na(name)) {
    paste0(name, c("", "_lower", "_upper"))
  } else if (inherits(x, "nnct_subjects")) {
    c(tested_quotient(info)$value, "lower", "upper")
  } else {
    paste0("quotient", c("", "_lower", "_upper"))
  }
  if (!all(columns %in% names(rows))) return(NULL)
  keys <- c("sample", "base", "neighbor", "radius", "first", "second", "k")
  c(
    stats::setNames(.subset(rows, columns), c("estimate", "lower", "upper")),
    list(
      level = info$level %||% x[["level"]], rows = rows,
      keys = .subset(rows, intersect(keys, names(rows)))
    ),
    describe_estimate(columns[1], info)
  )
}

# The `name` of what a `column` estimates, and its `usual` value of no effect.
describe_estimate <- function(column, info) {
  tested <- tested_quotient(info)$name
  kind <- info$outcome$kind
  two <- if (NROW(info$groups) == 2) rev(info$groups$group)
  name <- switch(column,
    difference = paste0(
      "Difference of the ", tolower(tested), "s",
      sprintf(" (%s - %s)", two[1], two[2])
    ),
    effect = paste("The", effect_names[[kind]], "for one sd"),
    standardised = tested,
    "Quotient (observed over expected)"
  )
  is_additive <- column == "difference" || identical(kind, "measurement")
  list(name = name, usual = 1 - is_additive)
}
