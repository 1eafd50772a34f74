#' Compute a Monte Carlo correction for Pielou's test
#'
#' Simulates Pielou's statistic on uniform random points, and finds the shift
#' and scale that give it the mean and variance of its chi-squared distribution,
#' as in the appendix of Ceyhan (2008). The correction is for `k = 1` without an
#' edge correction.
#'
#' @inheritParams sim_csr
#' @param n Integer vector: the class sizes.
#' @param nsim Integer: the number of simulated patterns.
#' @return A list of class `nnct_correction`, for [segregation_test()] and
#'   [power_study()]. The corrected statistic is (Pielou's - `location`) /
#'   `scale`. The list also has `sizes`, `df`, `nsim`, the simulated
#'   `statistics`, their `mean` and `variance`, and how many patterns were left
#'   out as `undefined` because only one class served as neighbour.
#' @inherit power_study references
#' @examples
#' set.seed(1)
#' own <- pielou_correction(c(62, 141), window = nnct::leukemia, nsim = 2000)
#' own
#' segregation_test(nnct::leukemia, method = "pielou_mc", correction = own)
#' @export
pielou_correction <- function(n, window = c(0, 1, 0, 1), nsim = 10000) {
  sizes <- check_scenario_sizes(list(n), k = 1)[[1]]
  nsim <- check_whole(nsim, "nsim", 100, limits$replicates)
  statistics <- run_replicates(
    csr_generator(sizes, window), new_battery("pielou", 0),
    new_simulations(nsim)
  )$statistic
  statistics <- statistics[!is.na(statistics)]
  df <- (length(sizes) - 1)^2
  variance <- stats::var(statistics)
  scale <- sqrt(variance / (2 * df))
  structure(
    list(
      location = mean(statistics) - df * scale, scale = scale,
      mean = mean(statistics), variance = variance, df = df, sizes = sizes,
      nsim = nsim, undefined = nsim - length(statistics),
      statistics = statistics
    ),
    class = "nnct_correction"
  )
}

#' @export
print.nnct_correction <- function(x, ...) {
  say(
    "Correction of Pielou's test for classes of ", enumerate(x$sizes),
    " points, from ", count_of(x$nsim, "CSR simulation"),
    if (x$undefined > 0) paste0(" (undefined in ", x$undefined, ")")
  )
  print_rows(as.data.frame(x)[c("location", "scale", "mean", "variance")])
  invisible(x)
}

# From the appendix of Ceyhan (2008).
published_correction <- list(location = -0.013, scale = 1.643)

correct_pielou <- function(statistic, correction) {
  correction <- correction %||% published_correction
  (statistic - correction$location) / correction$scale
}

check_correction <- function(correction, methods) {
  if (is.null(correction)) return()
  if (!inherits(correction, "nnct_correction")) {
    abort(
      "`correction` must come from pielou_correction(), not be ",
      describe(correction), ". For an edge correction, give `edge`."
    )
  }
  if (!"pielou_mc" %in% methods) {
    abort("`correction` goes only with the test \"pielou_mc\".")
  }
}

# NULL when the correction was made for tables like `x`.
calibration_caveat <- function(x, correction) {
  plain <- isTRUE(x$k == 1) && is.null(x$radius) && is_planar(space_of(x))
  if (is.null(correction)) {
    if (all(plain, length(x$sizes) == 2, x$window$is_rectangle)) return(NULL)
    return(paste(
      "The published correction is calibrated only for two classes, k = 1 and",
      "CSR in a rectangle. Use pielou_correction(), or `nsim`."
    ))
  }
  if (!plain || length(x$sizes) != length(correction$sizes)) {
    paste0(
      "`correction` is calibrated for ", length(correction$sizes), " classes ",
      "and k = 1 in the plane, unlike this table. Use `nsim`."
    )
  }
}
