#' Tests for each base class
#'
#' Dixon's class-specific chi-squared asks, for each row of the table, whether
#' that class's neighbours are a random draw from the other points. With a
#' buffer, the row's total is regressed out first.
#'
#' An automatic simulation runs long enough for `adjust` to reach 0.05. If your
#' own `nsim` is too small for that, a warning says what would do.
#'
#' @inheritParams segregation_test
#' @param adjust String: one of [stats::p.adjust.methods].
#' @return A data frame with a row for each class: `base`, `statistic`, `df`,
#'   `p_value`, `p_asymptotic` and `p_adjusted`. A row that labelling cannot
#'   vary has 0 df and `NA` results. For many samples it also has `sample` and
#'   `note`, and p-values are adjusted within each sample.
#' @inherit nnct references
#' @seealso [cell_test()], [segregation_test()]
#' @examples
#' class_test(swamp)
#'
#' set.seed(1)
#' class_test(leukemia, nsim = 9999)
#' @export
class_test <- function(x, nsim = NULL, adjust = "holm", null = "labels",
                       qr_adjust = FALSE, ...) {
  adjust <- check_choice(adjust, "adjust", stats::p.adjust.methods)
  x <- as_table(x, ...)
  options <- test_options(x, nsim, null, qr_adjust)
  if (!has_samples(x)) {
    test <- run_class_tests(x, options, adjust)
    warn_each(class_caveats(x, test, adjust))
    return(class_result(x, test, options, adjust))
  }
  untested <- missing_row(
    "base", c("statistic", "df", "p_value", "p_asymptotic", "p_adjusted")
  )
  columns <- test_samples(x, options, untested, class_rows, adjust)
  new_class_test(x, columns, samples_phrase(columns, options), adjust)
}

run_class_tests <- function(x, options, adjust) {
  run_table_tests(x, options, "classes", list(class_adjust = adjust))$classes
}

class_rows <- function(x, options, adjust) {
  test <- run_class_tests(x, options, adjust)
  note <- sample_notes(list(test), options, class_caveats(x, test, adjust))
  c(class_columns(x, test, adjust), list(note = note, nsim = test$nsim))
}

class_caveats <- function(x, test, adjust) {
  c(
    approximation_caveat(test, !is.null(x$graph)),
    reach_caveat(test$most, adjust, sum(test$df > 0))
  )
}

class_columns <- function(x, test, adjust) {
  p <- p_columns(chi_squared_p(test$statistic, test$df), test$p_simulated)
  c(
    list(base = names(x$sizes), statistic = test$statistic, df = test$df),
    p,
    list(p_adjusted = stats::p.adjust(p$p_value, adjust))
  )
}

class_result <- function(x, test, options, adjust) {
  new_class_test(
    x, class_columns(x, test, adjust), null_phrase(test$nsim, options$null),
    adjust, simulation_reason(test, options)
  )
}

new_class_test <- function(x, columns, phrase, adjust, reason = NULL) {
  title <- paste0(
    "Dixon's class-specific tests, with ", phrase, " (adjustment: ", adjust, ")"
  )
  note <- undefined_note(columns$statistic[!is.na(columns$base)], "a row")
  new_result(
    columns, "nnct_class_test", list(title = title, notes = c(reason, note)),
    x$read
  )
}
