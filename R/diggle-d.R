#' Diggle's D: clustering of cases beyond that of controls
#'
#' D(r) is the K function of the cases minus that of the controls. Under random
#' labelling its mean is 0 however unevenly the population is spread, and its
#' standard error is known exactly. `plot()` draws a band of two standard errors
#' either side of 0.
#'
#' With `nsim`, random labellings give the envelopes and the global test of
#' [k_function()]. They also give a one-sided p-value for the statistic of
#' Diggle and Chetwynd, the sum of D(r) over its standard error.
#'
#' @inheritParams k_function
#' @inheritParams cuzick_edwards_test
#' @param control The labels of the controls. By default all other classes.
#'   Points that are neither are left out.
#' @return An `nnct_curve` as from [k_function()], with the cases in `from` and
#'   the controls in `to`, and with a column `se`. Its `summary()` also has
#'   `sum_statistic`, and with `nsim` that sum's p-value in `p_sum`. Distances
#'   whose standard error is 0 add nothing to the sum.
#' @references Diggle, P. J. and Chetwynd, A. G. (1991) Second-order analysis of
#'   spatial clustering for inhomogeneous populations. *Biometrics* 47,
#'   1155-1163.
#' @seealso [plot.nnct_curve()], [cuzick_edwards_test()]
#' @examples
#' r <- seq(0, 2000, by = 50)
#' plot(diggle_d(leukemia, r = r))
#'
#' set.seed(1)
#' summary(diggle_d(leukemia, r = r, nsim = 999))
#' @export
diggle_d <- function(x, case = NULL, control = NULL, r = NULL,
                     correction = "isotropic", nsim = 0, level = 0.95,
                     keep_simulations = FALSE, ...) {
  options <- curve_options(correction, nsim, "labels", level, keep_simulations)
  points <- read_planar(x, ...)
  groups <- split_cases(points, case, control)
  groups$sizes <- case_sizes(groups$class)
  if (groups$sizes[["control"]] < 2) {
    abort("Too few controls: their K function needs at least 2, not 1.")
  }
  request <- curve_request("D", points, r, options, sum(groups$sizes), 1)
  values <- estimate_curve(
    groups$axes, as.integer(groups$class) - 1L, "difference", request
  )
  values$theoretical <- numeric(length(request$r))
  test <- list(
    from = toString(groups$case), to = toString(groups$control),
    n_from = groups$sizes[["case"]], n_to = groups$sizes[["control"]]
  )
  test$p_value <- values$p_value
  panel <- list(test = c(test, sum_test(values)), values = values)
  new_curve(list(panel), request, points)
}

sum_test <- function(values) {
  weights <- ifelse(values$se > 0, 1 / values$se, 0)
  observed <- sum(weights * values$estimate)
  if (is.null(values$simulated)) return(list(sum_statistic = observed))
  simulated <- drop(weights %*% values$simulated)
  as_extreme <- simulated >= observed - 1e-9 * (1 + abs(observed))
  list(sum_statistic = observed, p_sum = mean(c(TRUE, as_extreme)))
}
