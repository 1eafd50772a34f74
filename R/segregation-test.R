#' Overall tests of spatial segregation
#'
#' Tests whether the whole nearest neighbour table departs from what random
#' labelling, or CSR independence, would give.
#'
#' @section Methods:
#' | `method` | compares the counts with | df for q classes |
#' | --- | --- | --- |
#' | `"III"` | their means, allowing for the column sums | (q - 1)^2 |
#' | `"dixon"` | their means | q (q - 1) |
#' | `"I"` | row sums times column sums | (q - 1)^2 |
#' | `"II"` | row sums times class sizes | q (q - 1) |
#' | `"pielou"` | the same as `"I"`, as if counts were independent | (q - 1)^2 |
#' | `"pielou_mc"` | as `"pielou"`, rescaled by simulation | (q - 1)^2 |
#'
#' Ceyhan (2008) recommends version III. Pielou's test rejects too often on
#' mapped data. Its correction holds for two classes, `k = 1` and CSR in a
#' rectangle, unless you compute your own with [pielou_correction()].
#'
#' Parts of the table that cannot vary drop out with their degrees of freedom.
#' Each one-point class costs one. A test with none left is an error.
#'
#' Without `nsim`, a warning says when the chi-squared approximation is
#' doubtful: an expected count is below 1, over a fifth of them are below 5, or
#' part of the variance comes from a handful of points.
#'
#' @param x An [nnct], or mapped points in any form that [as_pattern()] takes.
#' @param method String: one of those under Methods.
#' @param nsim Integer: the number of simulations for a Monte Carlo p-value,
#'   (1 + those as extreme) / (1 + `nsim`). With 0 the p-value is asymptotic.
#' @param null String: what is simulated. `"labels"` shuffles the classes over
#'   the fixed points. `"csr"` draws new uniform points in the window.
#' @param qr_adjust Logical: replace Q and R by 0.63 n and 0.62 n, their means
#'   under CSR? For `k = 1` in the plane.
#' @param correction A result of [pielou_correction()], for `"pielou_mc"`. The
#'   default is that of Ceyhan (2008): add 0.013 and divide by 1.643.
#' @param ... Passed to [nnct()] and [as_pattern()], when `x` holds points.
#' @return An `htest` with `statistic`, `parameter` (the df) and `p.value`, and
#'   also `p_asymptotic`, `nsim`, `null`, `test` (the `method` argument) and
#'   `direction` (`"segregation"`, `"association"` or `"neither"`, by the sum of
#'   the diagonal).
#'
#'   For many samples, a data frame with `sample`, `method`, `statistic`, `df`,
#'   `p_value`, `p_asymptotic`, `direction` and `note`.
#' @inherit nnct references
#' @seealso [summary.nnct()] for all six at once, [cell_test()], [class_test()]
#' @examples
#' segregation_test(pielou)
#' segregation_test(swamp, method = "dixon", edge = "torus")
#'
#' set.seed(1)
#' segregation_test(leukemia, nsim = 9999)
#' @export
segregation_test <- function(x, method = "III", nsim = 0, null = "labels",
                             qr_adjust = FALSE, correction = NULL, ...) {
  data_name <- name_of(substitute(x))
  method <- check_choice(method, "method", names(overall_titles))
  check_correction(correction, method)
  x <- as_table(x, ...)
  options <- test_options(x, nsim, null, qr_adjust)
  if (has_samples(x)) return(overall_by_sample(x, options, method, correction))

  row <- overall_rows(x, options, method, correction)
  if (row$df == 0) abort(no_df_reason(x, method))
  warn_each(row$note)
  structure(
    list(
      statistic = c("X-squared" = row$statistic),
      parameter = c(df = row$df),
      p.value = row$p_value,
      method = paste0(
        overall_titles[[method]], if (options$qr_adjust) ", QR-adjusted"
      ),
      data.name = data_name,
      p_asymptotic = row$p_asymptotic,
      nsim = options$nsim,
      null = options$null,
      test = method,
      direction = row$direction
    ),
    class = c("nnct_test", "htest")
  )
}

overall_titles <- c(
  III = "Ceyhan's test of segregation, version III",
  dixon = "Dixon's overall test of segregation",
  I = "Ceyhan's test of segregation, version I",
  II = "Ceyhan's test of segregation, version II",
  pielou = "Pielou's test of segregation (liberal on mapped data)",
  pielou_mc = "Pielou's test of segregation with Monte Carlo correction"
)

# C++ knows one Pielou statistic. Its correction keeps the order of tables, and
# so the Monte Carlo p-value.
core_methods <- function(methods) sub("_mc", "", methods, fixed = TRUE)

overall_rows <- function(x, options, methods, correction) {
  result <- run_table_tests(x, options, core_methods(methods))
  c(
    overall_columns(result, methods, correction),
    list(
      direction = direction_of(x),
      note = overall_notes(x, result, options, methods, correction)
    )
  )
}

overall_columns <- function(result, methods, correction) {
  tests <- result$overall
  corrected <- methods == "pielou_mc"
  statistic <- tests$statistic
  statistic[corrected] <- correct_pielou(statistic[corrected], correction)
  c(
    list(method = methods, statistic = statistic, df = tests$df),
    p_columns(chi_squared_p(statistic, tests$df), tests$p_simulated)
  )
}

overall_notes <- function(x, result, options, methods, correction) {
  # Beside the other tests, a mark on its own line warns of Pielou's.
  alone <- length(methods) == 1 && options$nsim == 0
  c(
    undefined_note(result$overall$statistic, "a statistic"),
    approximation_caveats(x, result, options),
    if (alone && methods == "pielou") {
      paste(
        "Pielou's test is liberal on mapped data: it rejects too often.",
        "Use `method = \"III\"`, or `nsim`."
      )
    },
    if (alone && methods == "pielou_mc") calibration_caveat(x, correction)
  )
}

overall_by_sample <- function(x, options, methods, correction) {
  untested <- c(
    missing_row("method", c("statistic", "df", "p_value", "p_asymptotic")),
    list(direction = NA_character_)
  )
  untested$method <- methods
  new_result(
    test_samples(x, options, untested, overall_rows, methods, correction),
    "nnct_sample_tests",
    list(title = paste0("Tests of segregation, with ", null_phrase(options)))
  )
}

no_df_reason <- function(x, method) {
  paste0(
    "Test \"", method, "\" has no degrees of freedom left: ",
    if (length(x$sizes) == 2 && any(x$sizes == 1)) {
      "one of the two classes has only one point. Try `method = \"dixon\"`."
    } else if (core_methods(method) == "pielou") {
      "all base points, or all neighbours, are of one class."
    } else {
      paste(
        "labelling cannot vary what it tests. That happens when all points",
        "coincide, or `k` or `tolerance` makes them all neighbours."
      )
    }
  )
}
