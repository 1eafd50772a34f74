#' Diggle's D: clustering of cases beyond that of controls
#'
#' D(r) is the K function of the cases minus that of the controls. It is above 0
#' where the cases cluster more than the controls do, however unevenly the
#' population is spread.
#'
#' With `nsim`, random labellings give the bands and the global test of
#' [k_function()]. They also give a one-sided p-value for the statistic of
#' Diggle and Chetwynd, which adds up D(r) divided by its standard error.
#'
#' For a matched study, name the matched sets in `strata`. Chance alone then
#' gives a D other than 0, and the tests compare with that. The same holds for
#' `covariates`. The null is always random labelling, as described in [nulls].
#'
#' @inheritParams k_function
#' @inheritParams cuzick_edwards_test
#' @param control The labels of the controls. By default they are all the other
#'   classes. Points that are neither are left out.
#' @param nsim Integer: the number of random labellings for the bands and tests.
#' @return An `nnct_curve` as from [k_function()], with the cases in `from` and
#'   the controls in `to`, and with a column `se`. Its `summary()` also has
#'   `sum_statistic`, and with `nsim` that sum's p-value in `p_sum`.
#' @references Diggle, P. J. and Chetwynd, A. G. (1991) Second-order analysis of
#'   spatial clustering for inhomogeneous populations. *Biometrics* 47,
#'   1155-1163. \doi{10.2307/2532668}
#' @seealso [plot.nnct_curve()], [cuzick_edwards_test()]
#' @concept case-control
#' @concept case control
#' @concept disease clustering
#' @examples
#' r <- seq(0, 2000, by = 50)
#' plot(diggle_d(nnct::leukemia, r = r))
#'
#' set.seed(1)
#' summary(diggle_d(nnct::leukemia, r = r, nsim = 999))
#' @export
diggle_d <- new_verb(function(
  x, case = NULL, control = NULL, r = NULL, correction = "isotropic", nsim = 0,
  level = 0.95, keep_simulations = FALSE, ...
) {
  options <- curve_options("D", correction, nsim, NULL, level, keep_simulations)
  points <- read_planar(x, given, "diggle_d", options)
  points <- split_cases(points, case, control)
  panels <- new_panels(toString(points$case), toString(points$control))
  estimate_curves(points, panels, r, options)
}, takes = c("reading", "samples", "null"))
