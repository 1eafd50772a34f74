# K and L take the same arguments.
curve_verb <- function(curve) {
  new_verb(function(
    x, from = NULL, to = from, r = NULL, correction = "isotropic", nsim = NULL,
    null = NULL, level = 0.95, keep_simulations = FALSE, ..., pairs = NULL
  ) {
    options <-
      curve_options(curve, correction, nsim, null, level, keep_simulations)
    class_curves(x, given, from, to, pairs, r, options)
  }, takes = c("reading", "samples", "null"))
}

#' Ripley's K and L, and the pair correlation function
#'
#' These describe interaction at every distance `r`. K(r) is the mean number of
#' `to` points within r of a `from` point, divided by their density. L(r) is
#' `sqrt(K(r) / pi)`. The pair correlation g(r) looks at pairs about r apart,
#' and so does not carry short-range effects to long range. Under complete
#' spatial randomness (CSR), K(r) is `pi * r^2`, L(r) is r and g(r) is 1. The
#' conventions are spatstat's.
#'
#' The curves depend on the region that was mapped, so give it as `window`
#' unless the pattern has one.
#'
#' @section Envelopes:
#' The pointwise band holds for one distance at a time, so a curve often leaves
#' it somewhere by chance. The global test gives one p-value for all `r` of a
#' panel, and rejects any curve that leaves the global band. Use `nsim` of 999
#' or more.
#'
#' The default null is CSR, which a patchy forest or a town will reject whatever
#' its classes do. To ask about the classes alone, choose another from [nulls].
#' Under `"labels"`, `theoretical` is the curve's exact mean.
#'
#' A shift cuts some clumps, and the bands are widened to allow for that. The
#' curves of `keep_simulations` are not.
#'
#' @section Many samples:
#' With `by`, each sample gets its own curves at the same `r`, and the columns
#' `sample` and `note`.
#'
#' @param x Planar points, in any form that [as_pattern()] takes.
#' @param from,to Class labels. Each pair `from[i]`, `to[i]` gives a panel, and
#'   a single label is recycled. Without `from`, or with `NA` in both, all the
#'   points count.
#' @param r Numeric: increasing distances. The default has 512 steps up to a
#'   quarter of the window's shorter side, or less if a point would have over
#'   1,000 others within that. The isotropic correction allows half the window's
#'   diameter, and the translation correction less than its shorter side.
#' @param correction String: `"isotropic"`, `"translation"` (in rectangles) or
#'   `"none"`.
#' @param nsim Integer: the number of simulations for the envelopes. The default
#'   is none, and 999 with `null = "shift"`.
#' @param null String: `"csr"`, `"shift"` or `"labels"`. The default is
#'   `"csr"`, or `"labels"` with `strata`, `covariates`, `tile` or `fixed`. Of
#'   those, shifts take only `fixed`.
#' @param level Number: the coverage of both bands.
#' @param keep_simulations Logical: keep the simulated curves?
#' @param bandwidth Number: g(r) counts the pairs whose distance is within this
#'   of r. The default is 0.15 over the square root of the density of the `to`
#'   points.
#' @inheritParams nnct
#' @param pairs In place of `from` and `to`: two labels, a list of such pairs,
#'   `"all"` pairs of classes, those `"within"` a class, or those `"between"`
#'   two.
#' @return A data frame of class `nnct_curve` with `r`, `estimate`,
#'   `theoretical`, `from` and `to`. With `nsim` it also has the pointwise band
#'   in `lower` and `upper`, and the global one in `global_lower` and
#'   `global_upper`. Under random labelling K and L have `se`.
#'
#'   `summary()` gives a data frame with a row for each panel: `from`, `to`,
#'   `n_from`, `n_to`, for g the `bandwidth`, and with `nsim` the global test's
#'   `p_value`. Its `direction` is then `"above"`, `"below"` or `"both"` where
#'   the curve leaves the global band, and otherwise `"neither"`. `r_from` and
#'   `r_to` are the first and the last distance at which it lies outside.
#'   `p_adjusted` allows for all the panels of the call, by Holm's method, which
#'   needs 20 simulations for each panel.
#'
#'   With `keep_simulations`, `attr(x, "simulations")` is a matrix with a row
#'   for each row of the result and a column for each simulation.
#' @references
#' Diggle, P. J. (2003) *Statistical Analysis of Spatial Point Patterns*, 2nd
#' edition. Arnold.
#'
#' Myllymäki, M., Mrkvička, T., Grabarnik, P., Seijo, H. and Hahn, U. (2017)
#' Global envelope tests for spatial processes. *Journal of the Royal
#' Statistical Society B* 79, 381-404. \doi{10.1111/rssb.12172}
#'
#' Ripley, B. D. (1977) Modelling spatial patterns. *Journal of the Royal
#' Statistical Society B* 39, 172-192. \doi{10.1111/j.2517-6161.1977.tb01615.x}
#' @seealso [plot.nnct_curve()], [diggle_d()]
#' @concept global envelope
#' @concept cross K function
#' @concept toroidal shift
#' @examples
#' k_function(swamp, r = c(2, 5, 10))
#'
#' set.seed(1)
#' cross <- l_function(
#'   swamp,
#'   from = "black gum", to = c("water tupelo", "Carolina ash"), nsim = 199
#' )
#' summary(cross)
#' plot(cross)
#'
#' plot(l_function(nnct::leukemia, pairs = "all", null = "labels"))
#' plot(pair_correlation(swamp, "Carolina ash"))
#' @export
k_function <- curve_verb("K")

#' @rdname k_function
#' @export
l_function <- curve_verb("L")

#' @rdname k_function
#' @export
pair_correlation <- new_verb(function(
  x, from = NULL, to = from, r = NULL, correction = "isotropic", nsim = NULL,
  null = NULL, level = 0.95, keep_simulations = FALSE, bandwidth = NULL, ...,
  pairs = NULL
) {
  options <- curve_options("g", correction, nsim, null, level, keep_simulations)
  options$bandwidth <- bandwidth
  class_curves(x, given, from, to, pairs, r, options)
}, takes = c("reading", "samples", "null"))

class_curves <- function(x, given, from, to, pairs, r, options) {
  # All points together need no class column, whatever else the data hold.
  given$ignores_class <- is.null(from %||% pairs %||% given$class)
  points <- read_planar(x, given, curve_verbs[[options$curve]], options)
  if (!is.null(options$bandwidth)) {
    options$bandwidth <- check_number(
      in_units(options$bandwidth, "bandwidth", points$space), "bandwidth",
      "one positive number", function(x) x > 1e-100 && x < 1e100
    )
  }
  panels <- if (is.null(pairs)) {
    check_panels(from, to, levels(points$class))
  } else {
    if (!is.null(c(from, to))) {
      abort("Give `pairs`, or `from` and `to`, not both.")
    }
    pair_panels(pairs, class_sizes(points$class))
  }
  if (points$null$kind == "labels" && anyNA(unlist(panels))) {
    abort(
      "Random labelling cannot change a curve of all points. Name a class in ",
      "`from`, or use `null = \"csr\"`."
    )
  }
  if (is_shift(points$null)) check_shifted_panels(panels, points$null$fixed)
  estimate_curves(points, panels, r, options)
}

# Gives for each panel its `from` and `to`.
check_panels <- function(from, to, classes) {
  if (is.null(from) && !is.null(to)) abort("`to` needs a `from` to go with it.")
  labels <- Map(function(given, name) {
    if (is.null(given)) return(NA_character_)
    named <- !is.atomic(given) | !is.na(given)
    if (length(given) > 0 && !any(named)) return(as.character(given))
    found <- check_classes(given[named], name, classes)
    replace(rep(NA_character_, length(given)), named, found)
  }, list(from, to %||% from), c("from", "to"))
  if (min(lengths(labels)) > 1 && diff(lengths(labels)) != 0) {
    abort("`from` and `to` must have the same length, or one of them length 1.")
  }
  if (any(is.na(labels[[1]]) != is.na(labels[[2]]))) {
    abort("NA stands for all points, and must be in both `from` and `to`.")
  }
  unique(new_panels(labels[[1]], labels[[2]]))
}

new_panels <- function(from, to) unname(Map(list, from = from, to = to))

# A class of one point has no pair within it.
pair_panels <- function(pairs, sizes) {
  pairs <- read_pairs(pairs, names(sizes))
  lone <- pairs$base == pairs$neighbor & sizes[pairs$base] == 1
  if (any(lone)) {
    inform(
      "Class ", quoted(pairs$base[lone]),
      " has one point, and no curve within it."
    )
  }
  if (all(lone)) abort("`pairs` leaves no curve to estimate.")
  new_panels(pairs$base[!lone], pairs$neighbor[!lone])
}
