#' Tests for each base class
#'
#' Asks, for each class, whether its neighbours are a random draw from the other
#' points. This is Dixon's class-specific chi-squared test of one row of the
#' table.
#'
#' With `role = "neighbor"` it tests each column instead. It then asks whether
#' the points that have this class for a neighbour are a random draw, and as
#' many as expected.
#'
#' Under `strata`, `tile` or `fixed`, the statistic is the `deviance`, and the
#' test always simulates.
#'
#' @inheritParams segregation_test
#' @param null String: `"labels"` shuffles the classes over the points, and
#'   `"csr"` draws uniform points in the window.
#' @param adjust String: one of [stats::p.adjust.methods].
#' @param role String: `"base"` tests the rows, and `"neighbor"` the columns.
#' @return A data frame with a row for each class: `base` or `neighbor`,
#'   `statistic`, `df`, `p_value`, `p_asymptotic`, `p_adjusted` and `deviance`.
#'   The deviance measures how far the row lies from its expectation without
#'   favouring rare classes, so use it to rank classes whose p-values tie. With
#'   many samples, the p-values are adjusted within each.
#' @seealso [cell_test()], [segregation_test()]
#' @examples
#' class_test(swamp)
#' class_test(swamp, role = "neighbor")
#' @export
class_test <- function(x, nsim = NULL, adjust = "holm", null = "labels",
                       qr_adjust = FALSE, ..., role = "base") {
  spec <- list(
    class_adjust = check_choice(adjust, "adjust", stats::p.adjust.methods),
    role = check_choice(
      sub("^neighbour$", "neighbor", role), "role", c("base", "neighbor")
    )
  )
  x <- as_table(x, ...)
  options <- test_options(x, nsim, null, qr_adjust)
  if (is_restricted(x)) require_simulation(x, options, "Within strata, this")
  if (!has_samples(x)) {
    test <- run_table_tests(x, options, "classes", spec)$classes
    warn_each(class_caveats(x, test, spec))
    return(class_result(x, test, options, spec))
  }
  untested <- missing_row(spec$role, c(
    "statistic", "df", "p_value", "p_asymptotic", "p_adjusted", "deviance"
  ))
  columns <- test_samples(x, options, untested, class_rows, spec)
  new_class_test(x, columns, samples_phrase(columns, options), options, spec)
}

class_rows <- function(x, options, spec) {
  test <- run_table_tests(x, options, "classes", spec)$classes
  note <- sample_notes(list(test), options, class_caveats(x, test, spec))
  c(class_columns(x, test, spec), list(note = note, nsim = test$nsim))
}

class_caveats <- function(x, test, spec) {
  c(
    approximation_caveat(test, !is.null(x$graph)),
    reach_caveat(test$most, spec$class_adjust, sum(!is.na(test$statistic)))
  )
}

class_columns <- function(x, test, spec) {
  p <- p_columns(chi_squared_p(test$statistic, test$df), test$p_simulated)
  c(
    stats::setNames(list(names(x$sizes)), spec$role),
    list(statistic = test$statistic, df = test$df),
    p,
    list(
      p_adjusted = stats::p.adjust(p$p_value, spec$class_adjust),
      deviance = test$deviance
    )
  )
}

class_result <- function(x, test, options, spec) {
  new_class_test(
    x, class_columns(x, test, spec), null_phrase(test$nsim, options$null),
    options, spec, simulation_reason(test, options)
  )
}

new_class_test <- function(x, columns, phrase, options, spec, reason = NULL) {
  by_row <- spec$role == "base"
  title <- paste0(
    if (is_restricted(x)) "Class" else "Dixon's class", "-specific tests",
    if (!by_row) " of the neighbours", ", with ", phrase, " (adjustment: ",
    spec$class_adjust, ")"
  )
  note <- undefined_note(
    x, columns$statistic[!is.na(columns[[spec$role]])],
    if (by_row) "a row" else "a column"
  )
  # Later columns go last, even after `note`.
  columns <- columns[order(names(columns) == "deviance")]
  new_result(
    columns, "nnct_class_test", new_info(title, c(reason, note)),
    tested_reading(x, options)
  )
}
