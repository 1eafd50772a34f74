#' Cuzick-Edwards tests of case clustering
#'
#' T_k counts the cases among the k nearest neighbours of each case. Its mean,
#' its variance and its covariance with other k are exact under random
#' labelling, with every tie rule. One neighbour search serves all the `k`.
#'
#' Several `k` are combined into one Z: the deviations of the T_k are made
#' uncorrelated by the symmetric inverse square root of their covariance matrix,
#' summed, and divided by the root of their number. That is an error if they are
#' linearly dependent, as when every location holds more than `max(k)` points.
#'
#' When cases are few or rare, T_k is skewed and its normal p-values are too
#' small. The test then simulates by default, as [segregation_test()] does.
#'
#' @inheritParams nnct
#' @param case The label, or labels, of the cases. Needed unless the classes are
#'   logical, or 0 and 1, or one is called "case".
#' @param control The labels of the controls. By default all other classes.
#'   Points that are neither are left out before neighbours are found.
#' @param k Integer vector: one or more numbers of neighbours.
#' @param alternative String: `"greater"` (cases cluster), `"less"` or
#'   `"two.sided"`.
#' @param nsim Integer: the number of random labellings for Monte Carlo
#'   p-values. With 0 they are asymptotic. The default, `NULL`, simulates when
#'   the approximation would fail for any `k`.
#' @param ties String: `"split"`, `"first"` or `"all"`. See [nnct()].
#' @param ... Passed to [as_pattern()].
#' @return An `htest` whose `statistic` is Z, combined if there are several `k`.
#'   Beside `p.value` it has these fields.
#' * `by_k`: a data frame of `k`, `observed`, `expected`, `variance`, `z`,
#'   `p_value`, `p_asymptotic`, `mean_distance` (to the k-th neighbour) and
#'   `tied_points`.
#' * `covariance`: the covariance matrix of the T_k.
#' * `p_asymptotic`, `nsim`, `alternative`, `case`, `control` and `sizes`.
#' * `notes`: why it simulated, if that was automatic.
#' @references
#' Cuzick, J. and Edwards, R. (1990) Spatial clustering for inhomogeneous
#' populations. *Journal of the Royal Statistical Society B* 52, 73-104.
#'
#' Ceyhan, E. (2008) New tests of spatial segregation based on nearest neighbor
#' contingency tables. Technical Report KU-EC-08-6, Koç University.
#' @seealso [plot.nnct_cuzick_edwards()], [diggle_d()]
#' @examples
#' set.seed(1)
#' test <- cuzick_edwards_test(leukemia, k = 1:5, nsim = 999)
#' test
#' plot(test)
#'
#' cuzick_edwards_test(swamp, case = "black gum", control = "water tupelo")
#' @export
cuzick_edwards_test <- function(x, case = NULL, control = NULL, k = 1,
                                alternative = "greater", nsim = NULL,
                                ties = "split", tolerance = NULL, ...) {
  data_name <- name_of(substitute(x))
  k <- check_k_values(k)
  alternative <- check_alternative(alternative)
  if (!is.null(nsim)) nsim <- check_nsim(nsim)
  points <- read_sample(x, ...)
  settings <- search_settings(k, ties, tolerance, points$space)
  groups <- split_cases(points, case, control)
  problem <- size_problem(groups$sizes, max(k))
  if (!is.null(problem)) abort(problem)
  check_edge_count(sum(groups$sizes), max(k))

  found <- run_cuzick_edwards(
    search_axes(groups$axes, points$space$longlat), groups, settings,
    alternative, nsim
  )
  read <- note_piles(points$read, add_chance(found$census, groups$sizes))
  warn_each(approximation_caveat(found))
  p <- p_columns(normal_p(found$z, alternative), found$p_simulated)
  combined <- length(k) + 1
  fields <- list(
    statistic = c(Z = found$z[combined]),
    p.value = p$p_value[combined],
    alternative = alternative,
    method = cuzick_edwards_title(k),
    data.name = data_name,
    by_k = by_k_frame(found, k, p),
    covariance = structure(found$covariance, dimnames = list(k, k)),
    p_asymptotic = p$p_asymptotic[combined],
    nsim = found$nsim,
    null = "labels",
    ties = settings$ties,
    units = distance_units(points$space)
  )
  fields <- c(fields, groups[c("case", "control", "sizes")], list(read = read))
  fields$notes <- simulation_reason(found, list(nsim = nsim))
  structure(fields, class = c("nnct_cuzick_edwards", "nnct_test", "htest"))
}

run_cuzick_edwards <- function(axes, groups, settings, alternative, nsim) {
  n <- sum(groups$sizes)
  plan <- function(doubt) {
    if (!(nsim %||% nzchar(doubt))) return(list())
    list(cases = new_plan(nsim, automatic_count(n, n * max(settings$k))))
  }
  found <- with_engine(
    "Testing cases", cpp_cuzick_edwards, axes, groups$is_case, settings,
    list(alternative = alternative, plan = plan, seed = seed_for(nsim))
  )
  check_independent(found$z, settings$k)
  if (found$doubt == "counts") {
    found$doubt <- paste(
      "With only", format_count(groups$sizes[["case"]]), "cases among",
      format_count(n), "points, expected counts are small"
    )
  } else if (found$doubt != "") {
    found$doubt <- doubt_phrases[[found$doubt]]
  }
  c(found, found$simulated$cases %||% list(nsim = 0L))
}

check_k_values <- function(k) {
  check_limit(length(k), limits$k_values, "values of `k`")
  sort(unique(check_whole(k, "k", 1, limits$k, several = TRUE)))
}

# `z` has one value for each k, and then the combined one.
check_independent <- function(z, k) {
  constant <- is.na(z[seq_along(k)])
  if (any(constant)) {
    abort(
      "T_k has no variance for k = ", enumerate(k[constant]), ": every ",
      "labelling gives the same value, as when all points coincide or all are ",
      "neighbours. Use a smaller `k`, or check the coordinates."
    )
  }
  if (anyNA(z)) {
    abort(
      "The statistics for k = ", enumerate(k), " are linearly dependent, so ",
      "they cannot be combined. That happens when points pile up on shared ",
      "locations. Use one `k`, or values further apart than the piles are big."
    )
  }
}

cuzick_edwards_title <- function(k) {
  if (length(k) == 1) return(paste("Cuzick-Edwards test, k =", k))
  listed <- if (all(diff(k) == 1)) paste0(k[1], ":", max(k)) else toString(k)
  paste("Cuzick-Edwards combined test, k =", listed)
}

by_k_frame <- function(found, k, p) {
  single <- seq_along(k)
  new_frame(list(
    k = k, observed = found$observed, expected = found$expected,
    variance = diag(found$covariance), z = found$z[single],
    p_value = p$p_value[single], p_asymptotic = p$p_asymptotic[single],
    mean_distance = found$mean_distance, tied_points = found$tied_points
  ))
}
