#' Size and power of the tests, by simulation
#'
#' Estimates how often each test rejects, over a grid of class sizes and
#' parameters. Each combination of those is a scenario.
#' Use the study to choose a test, or to ask how many points a survey
#' needs. The work spreads over the workers of a `future::plan()`.
#'
#' @section Patterns:
#' | `pattern` | each replicate | `parameter` |
#' | --- | --- | --- |
#' | `"csr"` | [sim_csr()] in `window` | none |
#' | `"segregation"` | [sim_segregation()] | `s` |
#' | `"association"` | [sim_association()] | `r` |
#' | `"labels"` | new labels on one [sim_layout()] | `case` |
#' | mapped points | new labels on them | none |
#' | a function | `pattern(n, parameter)`, or `pattern(n)` | any numbers |
#'
#' A function must return points that [as_pattern()] reads without arguments.
#' To say which class holds the cases, name it first in `n`.
#'
#' @param pattern A string, mapped points or a function: see Patterns.
#' @param n Integer vector of class sizes, or a list of such vectors. For mapped
#'   points it must add up to their number, and is their own by default.
#' @param parameter Numeric vector: see Patterns.
#' @param tests Character: the first six methods of [segregation_test()], and
#'   two-sided Cuzick-Edwards tests with the first class as the cases, named
#'   like `"T3"` for one k and `"T1:5"` for a combined test. The default is all
#'   six methods, `"T1"` to `"T5"`, and `"T1:2"` to `"T1:5"`.
#' @param nsim Integer: the number of patterns to simulate for each size and
#'   parameter.
#' @param alpha Number: a test rejects when its p-value is at most this.
#' @param permutations Integer: the random labellings behind each replicate's
#'   p-values. With 0 they are asymptotic.
#' @param window For `"csr"`: a window as in [sim_csr()].
#' @inheritParams segregation_test
#' @param ... Passed to [as_pattern()], when `pattern` holds points.
#' @return A data frame of class `nnct_power`, with a row for each size,
#'   parameter and test.
#' * `pattern`, `parameter`, `n1`, `n2` (and so on), `test`: what was simulated.
#' * `rate`, `se`: the share of replicates that rejected, and its standard
#'   error.
#' * `flag`: under a null pattern, `"conservative"` or `"liberal"` if a
#'   one-sided test at 5% finds the rate below or above `alpha`, and else `""`.
#'   `NA` for other patterns.
#' * `undefined`: the replicates on which the test could not be computed. They
#'   count as not rejecting, and bring a warning.
#' @references
#' Ceyhan, E. (2008) *New Tests of Spatial Segregation Based on Nearest Neighbor
#' Contingency Tables*. Technical Report KU-EC-08-6, Koç University.
#' @seealso [plot.nnct_power()], `vignette("power", package = "nnct")`
#' @concept sample size
#' @examples
#' set.seed(1)
#' study <- power_study(
#'   "segregation",
#'   n = list(c(10, 10), c(30, 30), c(50, 50)), parameter = 1 / 6,
#'   tests = c("III", "dixon", "T1:5"), nsim = 500
#' )
#' plot(study)
#'
#' power_study(nnct::leukemia, tests = c("pielou", "III"), nsim = 2000)
#'
#' # Your own alternative: a share of the cases gathers around a source.
#' near_source <- function(n, share) {
#'   points <- as.data.frame(sim_csr(c(case = n[[1]], control = n[[2]])))
#'   exposed <- which(points$class == "case" & runif(sum(n)) < share)
#'   points[exposed, 1:2] <- rnorm(2 * length(exposed), 0.5, 0.05)
#'   points
#' }
#' power_study(near_source, c(40, 120), 0.3, c("III", "T1:5"), nsim = 100)
#' @export
power_study <- function(pattern, n = NULL, parameter = NULL, tests = NULL,
                        nsim = 10000, alpha = 0.05, permutations = 0,
                        window = NULL, correction = NULL, ...) {
  nsim <- check_whole(nsim, "nsim", 1, limits$replicates)
  alpha <- check_probability(alpha, "alpha")
  if ("k" %in% ...names()) {
    abort("A study has no `k`. Name a test in its place: `tests = \"T3\"`.")
  }
  tests <- tests %||%
    c(paper_methods, paste0("T", 1:5), paste0("T1:", 2:5))
  battery <- new_battery(
    tests, check_whole(permutations, "permutations", 0, limits$nsim)
  )
  check_limit(
    as.double(nsim) * length(battery$tests), limits$curve_values,
    "results (`nsim` times `tests`)"
  )
  check_correction(correction, tests)
  scenarios <- study_scenarios(pattern, n, parameter, window, battery, ...)
  for (i in seq_along(scenarios)) {
    scenarios[[i]]$simulations <- new_simulations(nsim)
  }
  generator <- if (is.function(pattern)) pattern
  counts <- spread(
    scenarios, "Running scenarios", count_rejections, battery, alpha,
    correction, generator,
    user_function = generator
  )
  rows <- Map(scenario_rows, scenarios, counts, list(unique(tests)), alpha)
  new_power(stack_columns(rows), nsim, alpha, battery$permutations)
}

count_rejections <- function(scenario, battery, alpha, correction, generator) {
  p <- if (is.null(generator)) {
    replicate_p_values(
      scenario$source, battery, scenario$simulations, correction
    )
  } else {
    with_seed(
      scenario$simulations$seed[1],
      custom_p_values(generator, scenario, battery, correction)
    )
  }
  colnames(p) <- battery$tests
  list(
    rejected = colSums(p <= alpha, na.rm = TRUE), undefined = colSums(is.na(p))
  )
}

# With 10,000 replicates at 5%, this gives the paper's 0.0464 and 0.0536.
size_margin <- function(alpha, nsim) {
  round(stats::qnorm(0.95) * sqrt(nsim * alpha * (1 - alpha))) / nsim + 1e-12
}

scenario_rows <- function(scenario, counts, tests, alpha) {
  nsim <- scenario$simulations$count
  rate <- counts$rejected[tests] / nsim
  margin <- size_margin(alpha, nsim)
  side <- 2 + (rate > alpha + margin) - (rate < alpha - margin)
  flags <- c("conservative", "", "liberal")
  c(
    list(pattern = scenario$name, parameter = scenario$parameter),
    stats::setNames(as.list(scenario$n), paste0("n", seq_along(scenario$n))),
    list(
      test = tests, rate = rate, se = sqrt(rate * (1 - rate) / nsim),
      flag = if (scenario$is_null) flags[side] else NA_character_,
      undefined = as.integer(counts$undefined[tests])
    )
  )
}

new_power <- function(columns, nsim, alpha, permutations) {
  undefined <- columns$undefined > 0
  if (any(undefined)) {
    warn(
      "Test ", quoted(unique(columns$test[undefined])), " was undefined on up ",
      "to ", count_of(max(columns$undefined), "replicate"), " of a scenario. ",
      "Those count as not rejecting: see the column `undefined`."
    )
  }
  title <- paste0(
    "Rejection rates at level ", alpha, " in ", count_of(nsim, "replicate"),
    ", with ", null_phrase(permutations, new_null()), ". The tests are of ",
    "random labelling, among nearest neighbours with no edge correction."
  )
  new_result(columns, "nnct_power", new_info(title, nsim = nsim, alpha = alpha))
}
