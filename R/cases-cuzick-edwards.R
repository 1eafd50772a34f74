#' Cuzick-Edwards tests of case clustering
#'
#' Asks whether cases lie closer to each other than controls would. The
#' statistic T_k counts the cases among the k nearest neighbours of each case.
#' Several values of `k` are combined into one Z score. With few cases the test
#' simulates, as [segregation_test()] does. For a matched study, name the
#' matched sets in `strata`. To allow for risks such as age, give `covariates`.
#' The null is always random labelling, as described in [nulls].
#'
#' @inheritParams nnct
#' @param case The label, or labels, of the cases. You need it unless the
#'   classes are logical, or 0 and 1, or one is called "case".
#' @param control The labels of the controls. By default they are all the other
#'   classes. Points that are neither are left out before neighbours are found.
#' @param k Integer vector: one or more numbers of neighbours.
#' @param radius Number: no neighbour counts beyond this distance.
#' @param alternative String: `"greater"` (cases cluster), `"less"` or
#'   `"two.sided"`.
#' @param nsim Integer: the number of random labellings, or 0 for asymptotic
#'   p-values. The default simulates where those would fail for any `k`.
#' @param ties String: `"split"`, `"first"` or `"all"`. See [nnct()].
#' @param level Number: the coverage of the intervals.
#' @return An `htest` whose `statistic` is Z, combined if there are several `k`.
#'   Beside `p.value` it has these fields.
#' * `by_k`: a data frame of `k`, `observed`, `expected`, `variance`, `z`,
#'   `p_value`, `p_asymptotic`, `mean_distance`, `tied_points` and
#'   `median_distance`. The distances are to the k-th neighbour. Quote the
#'   median, since a few remote points can make the mean much larger. Then come
#'   `quotient` and `odds_ratio` with their intervals, and any `quotient_crude`,
#'   as in [cell_test()].
#' * `by_ring`: the tests of the neighbours that each `k` adds to the one before
#'   it, which shows at what range the cases cluster. `ring_nsim` is the
#'   number of simulations behind these p-values, or 0 if they needed none.
#' * `covariance`: the covariance matrix of the T_k.
#' * `p_asymptotic`, `nsim`, `alternative`, `case`, `control` and `sizes`.
#' * `notes`: why it simulated, if that was automatic.
#'
#' For many samples, a data frame with `sample`, `cases`, `controls`,
#' `statistic`, `p_value`, `p_asymptotic`, the quotient and the odds ratio at
#' the largest `k`, and `note`.
#' @references
#' Cuzick, J. and Edwards, R. (1990) Spatial clustering for inhomogeneous
#' populations. *Journal of the Royal Statistical Society B* 52, 73-104.
#' @seealso [plot.nnct_cuzick_edwards()], [diggle_d()]
#' @concept case-control
#' @concept case control
#' @concept disease clustering
#' @concept confounding
#' @examples
#' set.seed(1)
#' test <- cuzick_edwards_test(nnct::leukemia, k = 1:5, nsim = 999)
#' test
#' plot(test)
#' @export
cuzick_edwards_test <- new_verb(function(
  x, case = NULL, control = NULL, k = 1, alternative = "greater", nsim = NULL,
  ties = "split", tolerance = NULL, ..., level = 0.95, data = NULL,
  coords = NULL, class = NULL, by = NULL, radius = NULL
) {
  data_name <- name_of(substitute(x))
  k <- check_k_values(k)
  if (!is.null(nsim)) nsim <- check_nsim(nsim)
  alternative <- check_alternative(alternative)
  refusing(x, {
    points <- read_under_null("cuzick_edwards_test", x, given)
    if (has_doubts()) doubt_piles(points, census_of(split_samples(points)))
  })
  options <- new_options(
    points$null, nsim, alternative, level = check_probability(level, "level")
  )
  settings <- search_settings(k, ties, tolerance, points$space, radius)
  points <- split_cases(points, case, control)
  check_edge_count(length(points$class), max(k))
  shared <- shared_fields(points, settings)
  if (!is.null(points$sample)) return(cases_by_sample(points, shared, options))

  found <- run_cuzick_edwards(split_samples(points)[[1]], options, shared)
  warn_each(approximation_caveat(found$cases))
  new_cuzick_edwards(found, points, shared, options, data_name)
}, takes = c("reading", "samples", "null"))

new_cuzick_edwards <- function(found, points, shared, options, data_name) {
  k <- shared$k
  test <- found$cases
  combined <- length(k) + 1
  fields <- list(
    statistic = c(Z = test$z[combined]),
    p.value = test$p_value[combined],
    alternative = options$alternative,
    method = cuzick_edwards_title(k),
    data.name = data_name,
    by_k = by_k_frame(
      c(test, list(variance = diag(found$covariance))), found, k, found$effects
    ),
    covariance = structure(found$covariance, dimnames = list(k, k)),
    p_asymptotic = test$p_asymptotic[combined],
    nsim = test$nsim,
    null = "labels",
    ties = shared$ties,
    units = shared$units,
    case = points$case,
    control = points$control,
    sizes = found$sizes,
    read = note_test(finish_reading(points, list(found)), shared, "labels"),
    by_ring = by_k_frame(found$rings, found, k),
    ring_nsim = found$rings$nsim,
    level = options$level,
    format = current_format
  )
  fields$notes <- simulation_reason(test, options)
  structure(fields, class = c("nnct_cuzick_edwards", "nnct_test", "htest"))
}

# Gives the families `cases` and `rings`, and facts about the sample. One of
# many samples shows no rings.
run_cuzick_edwards <- function(sample, options, shared) {
  families <- c("cases", if (!isTRUE(sample$is_part)) "rings")
  sizes <- case_sizes(class_sizes(sample$class))
  job <- prepare_sample(sample, shared)
  n <- sum(sizes)
  plan <- function(found) {
    doubted <- nzchar(vapply(found[families], `[[`, "", "doubt"))
    families <- families[(options$nsim %||% doubted) > 0]
    if (length(families) > 0) defer_if_asked(options)
    plan <- new_plan(options$nsim, automatic_count(n, n * max(shared$k)))
    sapply(families, function(family) plan, simplify = FALSE)
  }
  found <- with_engine("Testing cases", cpp_cuzick_edwards, job, list(
    alternative = options$alternative, plan = plan,
    seed = options$seed %||% seed_for(options$nsim)
  ))
  check_independent(found$cases$z, shared$k)
  for (family in families) {
    test <- c(found[[family]], found$simulated[[family]] %||% list(nsim = 0L))
    test$cause <- case_cause(test, found$census, sizes, shared$k)
    found[[family]] <- c(
      test, p_columns(normal_p(test$z, options$alternative), test$p_simulated)
    )
  }
  crude <- if (has_crude(options$null)) {
    crude_case_means(sample, options$null, shared)
  }
  found$effects <- case_effects(found, job$sizes, options, crude)
  c(found, list(sizes = sizes, n = n), job[c("movable", "is_restricted")])
}

# The columns of the quotient and the odds ratio, for each k.
case_effects <- function(found, sizes, options, crude) {
  test <- found$cases
  # Each k has the row of the cases, whose total does not vary.
  row <- function(cases, controls) c(rbind(cases, controls))
  controls <- test$observed + found$controls - test$expected
  variance <- diag(found$covariance)
  is_of_cases <- c(TRUE, TRUE, FALSE, FALSE)
  without <- lapply(
    with_shares(found$without, sizes), function(cells) cells[is_of_cases, ]
  )
  most <- pmin(test$observed + found$controls, sizes[1] * (sizes[1] - 1))
  parts <- cell_parts(
    row(test$observed, found$controls), row(test$expected, controls),
    row(variance, variance), row(most, NA), 2, without, options,
    if (!is.null(crude)) row(crude, NA)
  )
  parts <- lapply(parts, `[`, c(TRUE, FALSE))
  c(list(quotient = quotient_of(test)), interval_columns(parts, options$level))
}

# The means if only the fixed classes were held. Their strata come first.
crude_case_means <- function(sample, null, shared) {
  held <- length(null$fixed)
  if (!is.null(null$strata)) sample$stratum <- pmin(sample$stratum, held + 1L)
  shared$restriction <- if (held > 0) null["fixed"]
  with_engine(
    "Testing cases", cpp_cuzick_edwards, prepare_sample(sample, shared),
    list(alternative = "greater", plan = function(found) list())
  )$cases$expected
}

case_cause <- function(test, census, sizes, k) {
  if (test$doubt == "") return(NULL)
  facts <- list(
    n = sum(sizes), census = census, expected = test$expected, k = max(k)
  )
  doubt_phrase(test$doubt, facts, small = paste(
    "With only", format_count(sizes[["case"]]), "cases among",
    format_count(sum(sizes)), "points, expected counts are small"
  ))
}

cases_by_sample <- function(points, shared, options) {
  untested <- missing_row(
    NULL, c("cases", "controls", "statistic", "p_value", "p_asymptotic")
  )
  columns <- test_samples(
    as_samples(points), options, untested, case_rows, shared
  )
  title <- paste0(
    cuzick_edwards_title(shared$k), " (", options$alternative, "), with ",
    columns_phrase(columns, options)
  )
  read <- finish_reading(points, attr(columns, "facts"))
  new_result(
    columns, "nnct_sample_tests", new_info(title, level = options$level),
    note_test(read, shared, "labels")
  )
}

case_rows <- function(sample, options, shared) {
  found <- run_cuzick_edwards(sample, options, shared)
  test <- found$cases
  combined <- length(test$z)
  caveat <- c(own_sizes = approximation_caveat(test))
  columns <- list(
    cases = found$sizes[["case"]], controls = found$sizes[["control"]],
    statistic = test$z[combined], p_value = test$p_value[combined],
    p_asymptotic = test$p_asymptotic[combined]
  )
  c(columns, lapply(found$effects, utils::tail, 1), list(
    nsim = test$nsim, note = sample_notes(list(test), options, caveat),
    facts = found[c("census", "n", "movable", "is_restricted")]
  ))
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
      "labelling gives the same value, as when all points coincide, all are ",
      "neighbours, or strata keep the cases apart. Change `k`, or check the ",
      "coordinates."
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
  name <- if (length(k) == 1) "test" else "combined test"
  paste0("Cuzick-Edwards ", name, ", k = ", list_k(k))
}

by_k_frame <- function(test, found, k, effects = NULL) {
  columns <- c(
    "observed", "expected", "variance", "z", "p_value", "p_asymptotic"
  )
  new_frame(c(
    list(k = k), lapply(test[columns], `[`, seq_along(k)),
    found[c("mean_distance", "tied_points", "median_distance")], effects
  ))
}
