#' Ripley's K and L, and the pair correlation function
#'
#' These describe interaction at every distance `r`. K(r) is the mean number of
#' `to` points within r of a `from` point, over their intensity. L(r) is
#' `sqrt(K(r) / pi)`. The pair correlation g(r) looks at pairs about r apart,
#' and so does not carry short-range effects to long range. Under CSR
#' independence, K(r) is `pi * r^2`, L(r) is r and g(r) is 1.
#'
#' @section Conventions:
#' They are spatstat's. Pairs at distance up to and including r count, give or
#' take rounding. The isotropic weight is the reciprocal of the share of the
#' circle inside the window, computed exactly, and no weight exceeds 100.
#' Coincident points have weight 1. Sums are scaled by the window's area over
#' the number of ordered pairs. g(r) uses Epanechnikov's kernel, and is `NA` at
#' r = 0. Within the kernel's half-width of 0 it allows for the part that is cut
#' off, so that its mean under CSR is 1 there too.
#' The correction that you ask for is used at every size of data.
#'
#' @section Envelopes:
#' The pointwise band holds at each r on its own, so a curve often leaves it
#' somewhere by chance. The global test gives one p-value for all `r`. It orders
#' curves by extreme rank length. A curve that leaves the global band is always
#' rejected. So may be one that only touches its edge, when curves tie, as
#' counts of a few pairs do: go by the p-value.
#' Use `nsim` of 999 or more. Each panel is a test of its own.
#'
#' `null = "csr"` draws the classes anew, uniformly and independently.
#' `null = "labels"` shuffles the labels over all the points, and then
#' `theoretical` is the curve of the pooled pattern.
#'
#' @param x Planar points, in any form that [as_pattern()] takes.
#' @param from,to Class labels. Each pair `from[i]`, `to[i]` gives a panel, and
#'   a single label is recycled. No `from`, or `NA` in both, means all points.
#' @param r Numeric: increasing distances. The default has 512 steps up to a
#'   quarter of the window's shorter side, or less if a point would have over
#'   1,000 others within that. The isotropic correction allows half the window's
#'   diameter, and the translation correction less than its shorter side.
#' @param correction String: `"isotropic"`, `"translation"` (in rectangles) or
#'   `"none"`.
#' @param nsim Integer: the number of simulations for the envelopes.
#' @param null String: `"csr"` or `"labels"`.
#' @param level Number: the coverage of both bands.
#' @param keep_simulations Logical: keep the simulated curves?
#' @param bandwidth Number: the kernel's half-width. The default is 0.15 over
#'   the root of the intensity of the `to` points.
#' @param ... Passed to [as_pattern()].
#' @return A data frame of class `nnct_curve` with `r`, `estimate`,
#'   `theoretical`, `from` and `to`. With `nsim` it also has the pointwise band
#'   in `lower` and `upper`, and the global one in `global_lower` and
#'   `global_upper`.
#'
#'   `summary()` gives a data frame with a row for each panel: `from`, `to`,
#'   `n_from`, `n_to`, for g the `bandwidth`, and with `nsim` the global test's
#'   `p_value`.
#'
#'   With `keep_simulations`, `attr(x, "simulations")` is a matrix with a row
#'   for each row of the result and a column for each simulation.
#' @references
#' Diggle, P. J. (2003) *Statistical Analysis of Spatial Point Patterns*, 2nd
#' edition. Arnold.
#'
#' Myllymäki, M., Mrkvička, T., Grabarnik, P., Seijo, H. and Hahn, U. (2017)
#' Global envelope tests for spatial processes. *Journal of the Royal
#' Statistical Society B* 79, 381-404.
#' @seealso [plot.nnct_curve()], [diggle_d()]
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
#' plot(pair_correlation(swamp, "Carolina ash", nsim = 199, null = "labels"))
#' @export
k_function <- function(x, from = NULL, to = from, r = NULL,
                       correction = "isotropic", nsim = 0, null = "csr",
                       level = 0.95, keep_simulations = FALSE, ...) {
  options <- curve_options(correction, nsim, null, level, keep_simulations)
  class_curves("K", x, from, to, r, options, ...)
}

#' @rdname k_function
#' @export
l_function <- function(x, from = NULL, to = from, r = NULL,
                       correction = "isotropic", nsim = 0, null = "csr",
                       level = 0.95, keep_simulations = FALSE, ...) {
  options <- curve_options(correction, nsim, null, level, keep_simulations)
  class_curves("L", x, from, to, r, options, ...)
}

#' @rdname k_function
#' @export
pair_correlation <- function(x, from = NULL, to = from, r = NULL,
                             correction = "isotropic", nsim = 0, null = "csr",
                             level = 0.95, keep_simulations = FALSE,
                             bandwidth = NULL, ...) {
  options <- curve_options(correction, nsim, null, level, keep_simulations)
  options$bandwidth <- bandwidth
  class_curves("g", x, from, to, r, options, ...)
}

class_curves <- function(curve, x, from, to, r, options, ..., class = NULL) {
  # All points together need no class column, whatever else the data hold.
  if (is.null(from)) class <- class %||% FALSE
  points <- read_planar(x, ..., class = class)
  if (!is.null(options$bandwidth)) {
    options$bandwidth <- check_number(
      in_units(options$bandwidth, "bandwidth", points$space), "bandwidth",
      "one positive number", function(x) x > 1e-100 && x < 1e100
    )
  }
  panels <- check_panels(from, to, class_sizes(points$class), options$null)
  largest <- max(vapply(panels, `[[`, 0, "n_to"))
  request <- curve_request(curve, points, r, options, largest, length(panels))
  new_curve(lapply(panels, class_panel, points, request), request, points)
}

# Gives for each panel its `from`, `to`, `n_from` and `n_to`.
check_panels <- function(from, to, sizes, null) {
  if (is.null(from) && !is.null(to)) abort("`to` needs a `from` to go with it.")
  labels <- Map(function(given, name) {
    if (is.null(given)) return(NA_character_)
    named <- !is.atomic(given) | !is.na(given)
    if (length(given) > 0 && !any(named)) return(as.character(given))
    found <- check_classes(given[named], name, names(sizes))
    replace(rep(NA_character_, length(given)), named, found)
  }, list(from, to %||% from), c("from", "to"))
  if (min(lengths(labels)) > 1 && diff(lengths(labels)) != 0) {
    abort("`from` and `to` must have the same length, or one of them length 1.")
  }
  unique(unname(Map(check_panel, labels[[1]], labels[[2]], list(sizes), null)))
}

check_panel <- function(from, to, sizes, null) {
  if (is.na(from) != is.na(to)) {
    abort("NA stands for all points, and must be in both `from` and `to`.")
  }
  if (is.na(from) && null == "labels") {
    abort(
      "Random labelling cannot change a curve of all points. Name a class in ",
      "`from`, or use `null = \"csr\"`."
    )
  }
  size <- function(label) if (is.na(label)) sum(sizes) else sizes[[label]]
  if (identical(from, to) && size(from) < 2) {
    abort(
      "Too few points: ", if (is.na(from)) "the pattern" else quoted(from),
      " has one, and a curve needs a pair."
    )
  }
  list(from = from, to = to, n_from = size(from), n_to = size(to))
}

class_panel <- function(panel, points, request) {
  axes <- points$axes
  within <- identical(panel$from, panel$to)
  group <- match(levels(points$class), c(panel$from, panel$to), 3L) - 1L
  if (is.na(panel$from)) group[] <- 0L
  if (request$curve == "g") {
    request$bandwidth <- request$bandwidth %||%
      (0.15 / sqrt(panel$n_to / request$window$area))
    panel$bandwidth <- request$bandwidth
  }
  values <- estimate_curve(
    axes, group[points$class], if (within) "within" else "between", request
  )
  values$theoretical <- if (request$null == "labels") {
    pooled <- integer(length(points$class))
    estimate_curve(axes, pooled, "within", request, nsim = 0)$estimate
  } else if (request$curve == "g") {
    rep(1, length(request$r))
  } else {
    pi * request$r^2
  }
  panel$p_value <- values$p_value
  values$p_value <- NULL
  list(test = panel, values = lapply(values, finish_values, request))
}

# C++ gives K for L, and 0 where g is undefined.
finish_values <- function(values, request) {
  if (request$curve == "L") return(sqrt(values / pi))
  if (request$curve == "g") values[request$r == 0] <- NA
  values
}
