#' Tests for each base class
#'
#' Dixon's class-specific chi-squared asks, for each row of the table, whether
#' that class's neighbours are a random draw from the other points. With a
#' buffer, the row's total is regressed out first.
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
class_test <- function(x, nsim = 0, adjust = "holm", null = "labels",
                       qr_adjust = FALSE, ...) {
  adjust <- check_choice(adjust, "adjust", stats::p.adjust.methods)
  x <- as_table(x, ...)
  options <- test_options(x, nsim, null, qr_adjust)
  if (!has_samples(x)) {
    result <- run_table_tests(x, options, classes = TRUE)
    warn_each(approximation_caveats(x, result, options))
    return(class_result(class_columns(x, result, adjust), options, adjust))
  }
  untested <- missing_row(
    "base", c("statistic", "df", "p_value", "p_asymptotic", "p_adjusted")
  )
  columns <- test_samples(x, options, untested, class_rows, adjust)
  class_result(columns, options, adjust)
}

class_rows <- function(x, options, adjust) {
  result <- run_table_tests(x, options, classes = TRUE)
  c(
    class_columns(x, result, adjust),
    list(note = approximation_caveats(x, result, options))
  )
}

class_columns <- function(x, result, adjust) {
  tests <- result$classes
  p <- p_columns(chi_squared_p(tests$statistic, tests$df), tests$p_simulated)
  c(
    list(base = names(x$sizes), statistic = tests$statistic, df = tests$df),
    p,
    list(p_adjusted = stats::p.adjust(p$p_value, adjust))
  )
}

class_result <- function(columns, options, adjust) {
  title <- paste0(
    "Dixon's class-specific tests, with ", null_phrase(options),
    " (adjustment: ", adjust, ")"
  )
  note <- undefined_note(columns$statistic[!is.na(columns$base)], "a row")
  new_result(columns, "nnct_class_test", list(title = title, notes = note))
}
