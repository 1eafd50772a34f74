#' Overall tests of spatial segregation
#'
#' Tests whether the whole table of neighbours departs from chance. By default,
#' chance means that the labels were dealt at random over the mapped locations.
#' The other choices are shifts, which keep each class's own clumps, and
#' complete spatial randomness (CSR). See [nulls].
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
#' | `"diagonal"` | the mean of the diagonal's sum, by a Z score | |
#' | `"combined"` | simulated tables, in three ways at once | |
#'
#' Ceyhan (2008) recommends version III. Pielou's test rejects too often on
#' mapped data. Its correction holds for two classes, `k = 1` and CSR in a
#' rectangle, unless you compute your own with [pielou_correction()].
#'
#' The diagonal test is the strongest when many classes are each slightly
#' segregated. The combined test is for tables with many small counts, where the
#' others have little power. It looks at the diagonal, at the strongest cell and
#' at all cells together. It is the only overall test under shifts, where it
#' takes the strongest avoidance in place of the diagonal.
#'
#' With several radii, or `radius = "auto"`, the combined test gives one p-value
#' for all of them. [cell_test()] tells which pairs stand out at which radii.
#'
#' @section Simulated or asymptotic:
#' An asymptotic p-value comes from a formula that holds for large counts. By
#' default a test simulates where that would give too many false findings, and
#' says so. It runs 999 to 9,999 times, or more if an adjustment needs it. Its
#' seed comes from the data, so it gives the same answer every time. For more
#' digits, give `nsim`.
#'
#' `nsim = 0`, Pielou's two tests, `qr_adjust` and published tables keep the
#' asymptotic p-values, with a warning where those would fail.
#'
#' @param x An [nnct], or mapped points in any form that [as_pattern()] takes.
#' @param method String: one of those under Methods. The default is `"III"`.
#'   With shifts or several radii it is `"combined"`. It is so too under
#'   `strata`, `covariates`, `tile` or `fixed`, where `"diagonal"` is the only
#'   other.
#' @param nsim Integer: the number of simulations, or 0 for asymptotic p-values.
#'   The default simulates where those would fail.
#' @param null String: `"labels"` shuffles the classes over the points,
#'   `"shift"` slides each class across the map, and `"csr"` draws uniform
#'   points in the window. See [nulls].
#' @param qr_adjust Logical, for `k = 1`: replace Q and R (see [nnct()]) by 0.63
#'   n and 0.62 n, their means under planar CSR?
#' @param correction A result of [pielou_correction()], for `"pielou_mc"`. The
#'   default is that of Ceyhan (2008): add 0.013 and divide by 1.643.
#' @param ... Other arguments of [nnct()] and [as_pattern()], such as `edge` and
#'   `na`. Like the ones below, they apply when `x` holds points.
#' @inheritParams nnct
#' @param alternative String, for `"diagonal"`: `"two.sided"`, `"greater"`
#'   (segregation) or `"less"` (association).
#' @return An `htest` with `statistic`, `parameter` (the df, if there are any)
#'   and `p.value`, and also these fields.
#' * `p_asymptotic`: `NA` for the combined test.
#' * `nsim`, `null`: how many simulations were run, and of what.
#' * `test`: the `method` argument.
#' * `direction`: `"segregation"`, `"association"` or `"neither"`, which is a
#'   mere leaning unless the test rejects. Shifts have none. `verdict`: the same
#'   as a sentence.
#' * `notes`: why it simulated, and any advice.
#' * `parts`, for the combined test: a data frame of its `part`s, each
#'   with its `statistic` and unadjusted `p_value`.
#'
#' For many samples, a data frame with `sample`, `method`, `statistic`, `df`,
#' `p_value`, `p_asymptotic`, `direction` and `note`.
#' @references
#' Ceyhan, E. (2008) *New Tests of Spatial Segregation Based on Nearest Neighbor
#' Contingency Tables*. Technical Report KU-EC-08-6, Koç University.
#'
#' Dixon, P. M. (2002) Nearest-neighbor contingency table analysis of spatial
#' segregation for several species. *Ecoscience* 9, 142-151.
#' \doi{10.1080/11956860.2002.11682700}
#'
#' Pielou, E. C. (1961) Segregation and symmetry in two-species populations as
#' studied by nearest-neighbour relationships. *Journal of Ecology* 49, 255-269.
#' @seealso [summary.nnct()] for the first six at once, [cell_test()],
#'   [class_test()]
#' @concept species segregation
#' @concept spatial association
#' @examples
#' segregation_test(pielou)
#' segregation_test(swamp, method = "dixon", edge = "torus")
#' segregation_test(swamp, method = "diagonal", alternative = "greater")
#' segregation_test(nnct::leukemia, nsim = 9999)
#' @export
segregation_test <- new_verb(function(
  x, method = NULL, nsim = NULL, null = "labels", qr_adjust = FALSE,
  correction = NULL, ..., alternative = "two.sided"
) {
  data_name <- name_of(substitute(x))
  radii <- if (is.null(k)) asked_by_radius(radius)
  if (!is.null(method)) {
    choices <- c(paper_methods, "diagonal", "combined")
    method <- check_choice(method, "method", choices)
    asked <- c(if (method != "combined") "method", radii, check_kind(null))
    check_combination("segregation_test", asked)
  }
  alternative <- check_alternative(alternative)
  check_correction(correction, method)
  if (!identical(method, "diagonal") && alternative != "two.sided") {
    abort("`alternative` goes only with `method = \"diagonal\"`.")
  }
  tables <- read_tables(x, given, "segregation_test", null)
  is_plain <- has_exact_moments(null_of(tables$table)) && is.null(radii)
  method <- method %||% if (is_plain) "III" else "combined"
  options <- test_options(
    "segregation_test", tables, nsim, null, qr_adjust,
    switch(method, combined = "combined", diagonal = NULL, "chi_squared"),
    alternative = alternative, correction = correction
  )
  test_overall(tables$table, method, options, data_name)
})

test_overall <- function(x, method, options, data_name) {
  if (has_samples(x)) return(overall_by_sample(x, options, method))

  result <- run_table_tests(x, method, options)
  test <- new_overall_test(x, result, options, method, data_name)
  if (is.na(test$statistic)) abort(no_df_reason(x, method))
  warn_each(overall_caveats(x, result, method, options$correction))
  test
}

new_overall_test <- function(x, result, options, method, data_name) {
  test <- result[[core_methods(method)]]
  row <- overall_row(method, result, options)
  is_shifted <- is_shift(options$null)
  name <- switch(method, diagonal = "Z", combined = "least p", "X-squared")
  strongest <- strongest_layer(x)
  leaning <- if (has_direction(method, options)) leaning_of(strongest)
  fields <- list(
    statistic = stats::setNames(row$statistic, name),
    parameter = if (!is.na(row$df)) c(df = row$df),
    p.value = row$p_value,
    method = paste0(
      overall_titles[[if (is_shifted) "shift" else method]],
      if (options$qr_adjust) ", QR-adjusted"
    ),
    data.name = data_name,
    p_asymptotic = row$p_asymptotic,
    nsim = test$nsim,
    null = options$null$kind,
    test = method,
    direction = leaning$direction,
    notes = c(
      simulation_reason(test, options), power_note(x, result), dixon_note(test),
      if (is_shifted) allowance_notes(x)
    ),
    alternative = if (method == "diagonal") options$alternative,
    read = tested_reading(x, options$null),
    parts = if (method == "combined") combined_parts(test, is_shifted),
    verdict = verdict_of(leaning, if (has_several_radii(x)) strongest),
    format = current_format
  )
  structure(fields[lengths(fields) > 0], class = c("nnct_test", "htest"))
}

# With several radii it speaks of the `layer` that has the strongest cell.
verdict_of <- function(leaning, layer) {
  if (is.null(layer)) return(sprintf("The counts lean %s.", leaning$phrase))
  paste0(
    "The strongest pair is at ", radius_phrase(layer$radius, layer$units),
    sprintf(", where the counts lean %s", leaning$phrase), "."
  )
}

combined_parts <- function(test, is_shifted) {
  parts <- list(
    part = c("diagonal", "strongest cell", "all cells", "strongest avoidance"),
    statistic = test$scores, p_value = test$p_simulated
  )
  new_frame(lapply(parts, `[`, 1:3 + is_shifted))
}

has_direction <- function(methods, options) {
  !identical(methods, "symmetry") && tests_diagonal(options$null)
}

overall_titles <- c(
  III = "Ceyhan's test of segregation, version III",
  dixon = "Dixon's overall test of segregation",
  I = "Ceyhan's test of segregation, version I",
  II = "Ceyhan's test of segregation, version II",
  pielou = "Pielou's test of segregation (liberal on mapped data)",
  pielou_mc = "Pielou's test of segregation with Monte Carlo correction",
  diagonal = "Diagonal test of segregation",
  combined = "Combined test of segregation",
  symmetry = "Dixon's test of symmetry",
  shift = "Test of independence between the classes"
)

paper_methods <- names(overall_titles)[1:6]

# C++ knows one Pielou statistic. Its correction keeps the order of tables, and
# so the Monte Carlo p-value.
core_methods <- function(methods) {
  replace(methods, methods == "pielou_mc", "pielou")
}

overall_row <- function(method, result, options) {
  test <- result[[core_methods(method)]] %||%
    list(statistic = NA_real_, df = NA_real_)
  statistic <- switch(method,
    pielou_mc = correct_pielou(test$statistic, options$correction),
    combined = sort(test$p_simulated, na.last = TRUE)[1],
    test$statistic
  )
  asymptotic <- switch(method,
    diagonal = normal_p(statistic, options$alternative),
    combined = NA_real_,
    chi_squared_p(statistic, test$df)
  )
  c(
    list(method = method, statistic = statistic, df = test$df %||% NA_real_),
    p_columns(asymptotic, test$p_joint %||% test$p_simulated)
  )
}

overall_columns <- function(result, methods, options) {
  rows <- lapply(methods, overall_row, result, options)
  if (length(rows) == 1) rows[[1]] else stack_columns(rows)
}

overall_caveats <- function(x, result, methods, correction) {
  # Beside the other tests, a mark on its own line warns of Pielou's.
  alone <- length(methods) == 1 && result[[1]]$nsim == 0
  if (length(methods) > 1) result$pielou <- NULL
  if (alone && methods == "pielou_mc") {
    for (reason in calibration_caveat(x, correction)) abort(reason)
  }
  c(
    unique(unlist(lapply(result, approximation_caveat, !is.null(x$graph)))),
    if (alone && methods == "pielou") {
      paste(
        "Pielou's test is liberal on mapped data: it rejects too often.",
        "Use `method = \"III\"`, or `nsim`."
      )
    }
  )
}

# Whether rare cells rule test III. With two classes it has only one to go by.
is_sparse <- function(x, result) {
  if (!identical(result$III$doubt, "counts")) return(FALSE)
  expected <- x$expected[x$expected > 0] / (x$texture[1] %||% 1)
  length(x$sizes) > 2 && (any(expected < 1) || mean(expected < 5) > 0.2)
}

dixon_note <- function(test) {
  if (isTRUE(test$is_dixon == 1)) {
    "With these neighbours, version III equals Dixon's statistic."
  }
}

power_note <- function(x, result) {
  if (!is_sparse(x, result)) return(NULL)
  paste0(
    "Test III has little power on so sparse a table.",
    if (!is.null(x$graph)) " Use `method = \"combined\"`."
  )
}

no_df_reason <- function(x, method) {
  paste0(
    "Test \"", method, "\" has no degrees of freedom left: ",
    if (method == "symmetry") {
      "every link is mutual, as in a `radius`, so it is always symmetric."
    } else if (is_shift(null_of(x))) {
      "no shift can vary the count of any pair."
    } else if (null_of(x)$is_restricted) {
      "shuffling within these strata cannot vary what it tests."
    } else if (length(x$sizes) == 2 && any(x$sizes == 1) && method != "dixon") {
      "one of the two classes has only one point. Try `method = \"dixon\"`."
    } else if (core_methods(method) == "pielou") {
      "all base points, or all neighbours, are of one class."
    } else {
      paste("labelling cannot vary what it tests, as", why_unvarying(x))
    }
  )
}
