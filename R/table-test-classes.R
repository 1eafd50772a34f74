#' Tests for each base class
#'
#' Asks, for each class, whether its neighbours are a random draw from the other
#' points. This is Dixon's class-specific chi-squared test of one row of the
#' table. It does not say which way a class departs. For that, see
#' [cell_test()].
#'
#' With `role = "neighbor"` it tests each column instead. It then asks whether
#' the points that have this class for a neighbour are a random draw, and as
#' many as expected.
#'
#' Under `strata`, `covariates`, `tile` or `fixed`, the statistic is the
#' `deviance`, and the test always simulates.
#'
#' @inheritParams segregation_test
#' @param null String: `"labels"` shuffles the classes over the points, and
#'   `"csr"` draws uniform points in the window. See [nulls].
#' @param adjust String: one of [stats::p.adjust.methods].
#' @param role String: `"base"` tests the rows, and `"neighbor"` the columns.
#' @return A data frame with a row for each class: `base` or `neighbor`,
#'   `statistic`, `df`, `p_value`, `p_asymptotic`, `p_adjusted` and `deviance`.
#'   The deviance measures how far the row lies from its expectation without
#'   favouring rare classes, so use it to rank classes whose p-values tie. With
#'   many samples, the p-values are adjusted within each.
#' @references
#' Dixon, P. M. (2002) Nearest-neighbor contingency table analysis of spatial
#' segregation for several species. *Ecoscience* 9, 142-151.
#' \doi{10.1080/11956860.2002.11682700}
#' @seealso [cell_test()], [segregation_test()]
#' @examples
#' class_test(swamp)
#' class_test(swamp, role = "neighbor")
#' @export
class_test <- new_verb(function(
  x, nsim = NULL, adjust = "holm", null = "labels", qr_adjust = FALSE, ...,
  role = "base"
) {
  adjust <- check_choice(adjust, "adjust", stats::p.adjust.methods)
  if (identical(role, "neighbour")) role <- "neighbor"
  role <- check_choice(role, "role", c("base", "neighbor"))
  tables <- read_tables(x, given, "class_test", null)
  x <- tables$table
  options <- test_options(
    "class_test", tables, nsim, null, qr_adjust,
    if (null_of(x)$is_restricted) "deviance", role = role, class_adjust = adjust
  )
  untested <- missing_row(role, c(
    "statistic", "df", "p_value", "p_asymptotic", "p_adjusted", "deviance"
  ))
  columns <- test_family(
    x, options, "classes", class_columns, class_caveats, untested
  )
  new_class_test(x, columns, options)
})

class_caveats <- function(x, test, options) {
  c(
    approximation_caveat(test, !is.null(x$graph)),
    reach = reach_caveat(
      test$most, options$class_adjust, count_tests(test$statistic)
    )
  )
}

class_columns <- function(x, test, options) {
  p <- p_columns(chi_squared_p(test$statistic, test$df), test$p_simulated)
  c(
    stats::setNames(list(names(x$sizes)), options$role),
    list(statistic = test$statistic, df = test$df),
    p,
    list(
      p_adjusted = stats::p.adjust(p$p_value, options$class_adjust),
      deviance = test$deviance
    )
  )
}

new_class_test <- function(x, columns, options) {
  by_row <- options$role == "base"
  title <- paste0(
    if (has_exact_moments(options$null)) "Dixon's class" else "Class",
    "-specific tests", if (!by_row) " of the neighbours", ", with ",
    columns_phrase(columns, options), " (adjustment: ", options$class_adjust,
    ")"
  )
  note <- undefined_note(
    x, columns$statistic[!is.na(columns[[options$role]])],
    if (by_row) "a row" else "a column"
  )
  new_result(
    columns, "nnct_class_test",
    new_info(title, c(attr(columns, "reason"), note)),
    tested_reading(x, options$null)
  )
}
