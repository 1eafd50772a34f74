#' @importFrom generics tidy
#' @export
generics::tidy

#' Results as plain data frames
#'
#' `as.data.frame()` and `tidy()` work on every result.
#'
#' @param x A pattern, table, summary, test, curve or study.
#' @param conf.int Logical: add `conf.low` and `conf.high`?
#' @param conf.level Number: their coverage, which must be the `level` with
#'   which the test was run.
#' @param ... Unused.
#' @return A data frame.
#' * A table gives `base`, `neighbor`, `observed` and `expected` for each cell,
#'   after `sample` if there are many. A sample without a table gives one row of
#'   `NA`, and `note` says why.
#' * A summary gives its overall tests.
#' * For an overall test, `as.data.frame()` gives the row that a summary would.
#'   For a Cuzick-Edwards test it gives `by_k`.
#' * For both kinds of test, `tidy()` gives one row with broom's names:
#'   `statistic`, `p.value`, `parameter` or `alternative`, and `method`.
#'   A Cuzick-Edwards test adds the quotient at its largest `k`.
#' * Results that are data frames already lose their class and attributes. Where
#'   each row has an interval, as in [confint.nnct_frame()], `tidy()` adds
#'   `estimate`, `conf.low`, `conf.high`, `p.value` and `adj.p.value`. For a
#'   cohort's means, `term` says which quotient those are of.
#' @examples
#' as.data.frame(pielou)
#' tidy(segregation_test(pielou))
#' @name tidiers
NULL

#' @rdname tidiers
#' @export
as.data.frame.nnct <- function(x, ...) {
  check_frame_arguments(...)
  new_frame(count_columns(current(x)))
}

count_columns <- function(x, ...) {
  c(
    cell_labels(names(x$sizes)),
    list(observed = by_row(x$counts), expected = by_row(x$expected))
  )
}

#' @export
as.data.frame.nnct_samples <- function(x, ...) {
  check_frame_arguments(...)
  untested <- missing_row(c("base", "neighbor"), c("observed", "expected"))
  new_frame(test_samples(current(x), new_options(), untested, count_columns))
}

#' @export
as.data.frame.summary.nnct <- function(x, ...) {
  check_frame_arguments(...)
  if (is.null(x$diagonal)) return(x$tests)
  rbind(as.data.frame(x$combined), as.data.frame(x$diagonal))
}

#' @export
as.data.frame.nnct_test <- function(x, ...) {
  check_frame_arguments(...)
  new_frame(list(
    method = x$test, statistic = unname(x$statistic),
    df = unname(x$parameter) %||% NA_real_,
    p_value = x$p.value, p_asymptotic = x$p_asymptotic
  ))
}

#' @export
as.data.frame.nnct_cuzick_edwards <- function(x, ...) {
  check_frame_arguments(...)
  x$by_k
}

#' @export
as.data.frame.nnct_frame <- function(x, ...) {
  check_frame_arguments(...)
  plain_frame(x)
}

#' @export
as.data.frame.nnct_correction <- function(x, ...) {
  check_frame_arguments(...)
  new_frame(x[c("location", "scale", "mean", "variance", "df", "nsim")])
}

#' @rdname tidiers
#' @export
#' @rawNamespace S3method(tidy, nnct_samples, tidy.nnct)
#' @rawNamespace S3method(tidy, summary.nnct, tidy.nnct)
#' @rawNamespace S3method(tidy, nnct_pattern, tidy.nnct)
#' @rawNamespace S3method(tidy, nnct_correction, tidy.nnct)
tidy.nnct <- function(x, ...) as.data.frame(x, ...)

#' @rdname tidiers
#' @export
tidy.nnct_frame <- function(x, conf.int = TRUE, conf.level = NULL, ...) { # nolint
  check_no_more(...)
  found <- estimates_at(x, conf.level, "conf.level")
  # Several groups have a difference for each two, and so no column of them.
  if (is.null(found) || nrow(found$rows) != nrow(x)) return(as.data.frame(x))
  tests <- list(p.value = x[["p_value"]], adj.p.value = x[["p_adjusted"]])
  tests$term <- if (is_description(x)) rep(found$name, nrow(x))
  found <- tidy_estimates(found, conf.int)
  new_frame(c(as.data.frame(x), found, Filter(length, tests)))
}

tidy_estimates <- function(found, has_limits) {
  names(found)[1:3] <- c("estimate", "conf.low", "conf.high")
  found[if (check_flag(has_limits, "conf.int")) 1:3 else 1]
}

#' @export
tidy.nnct_test <- function(x, conf.int = TRUE, conf.level = NULL, ...) { # nolint
  check_no_more(...)
  fields <- c("statistic", "p.value", "parameter", "method", "alternative")
  found <- estimates_at(x, conf.level, "conf.level")
  widest <- if (!is.null(found)) c(found$keys, tidy_estimates(found, conf.int))
  new_frame(c(
    lapply(x[intersect(fields, names(x))], unname),
    lapply(widest, utils::tail, 1)
  ))
}
