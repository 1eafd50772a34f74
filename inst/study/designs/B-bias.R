# Estimates where an effect is present. The `ratio` is that of the estimate to
# the truth, which is known from how the map was made.
# calibrate.R supplies the functions that lintr cannot see from here.
# nolint start: object_usage_linter.

# `estimate(data)` gives a named list of one-row results, each with its `truth`.
bias_design <- function(name, draw, estimate, runs = 100, of = "quotient") {
  test <- function(data, nsim) {
    rows <- estimate(data)
    ratio <- vapply(rows, function(row) row[[of]] / row$truth, 0)
    c(do.call(outcomes, rows), list(ratio = ratio))
  }
  design(paste("bias:", name), function() draw, test, runs, null = FALSE)
}

pair_test <- function(points, pair, ...) {
  as.data.frame(
    cell_test(points, class = "class", pairs = pair, nsim = 39, ...)
  )
}

# Class 1 lies in patches, and follows the covariate `a` by its `slope`. Its
# `risk` is the chance of it, given the covariates alone.
patchy <- function(n, slope, reach) {
  function() {
    points <- data.frame(x = runif(n), y = runif(n))
    for (name in c("a", "b", "c")) points[[name]] <- smooth_map(reach)(points)
    patches <- smooth_map(1.3 / sqrt(n))(points)
    points$class <- 2 - (runif(n) < pnorm(slope * points$a + patches - 1))
    transform(points, risk = pnorm((slope * a - 1) / sqrt(2)))
  }
}

patch_estimates <- function(points) {
  radius <- 1.1 / sqrt(nrow(points))
  links <- neighbor_links(points, radius = radius)
  risk <- points$risk * mean(points$class == 1) / mean(points$risk)
  lapply(list(one = "a", three = c("a", "b", "c")), function(covariates) {
    row <- pair_test(points, c(1, 1), radius = radius, covariates = covariates)
    cbind(row, truth = row$observed / sum(risk[links$from] * risk[links$to]))
  })
}

# Ten people live at an address on average, and share its risk. The covariate of
# the address is noise.
addresses <- function() {
  homes <- data.frame(x = runif(120), y = runif(120), noise = runif(120))
  home <- rep(1:120, 1 + rgeom(120, 0.1))
  risk <- plogis(rnorm(120, -1.7, 0.8))[home]
  cbind(homes[home, ], class = 2 - (runif(length(home)) < risk))
}

address_estimates <- function(points) {
  row <- pair_test(
    points, c(1, 1), k = 5, covariates = "noise", duplicates = "keep"
  )
  list(one = cbind(row, truth = row$quotient_crude))
}

# Two of four species share half of their clumps, and all ignore the ground.
shared_clumps <- function(name, size, runs) {
  clumps <- size / 3
  sd <- 0.25 / sqrt(size)
  truth <- 1 + 0.5 * (1 - exp(-1)) / (clumps * pi * (2 * sd)^2)
  bias_design(name, thomas(rep(size, 4), clumps, sd, 0.5), function(trees) {
    trees$a <- smooth_map(0.08)(trees)
    ways <- list(none = NULL, one = "y", two = c("y", "a"))
    lapply(ways, function(covariates) {
      cbind(truth, pair_test(
        trees, 1:2, radius = 2 * sd, null = "shift", window = square,
        covariates = covariates
      ))
    })
  }, runs)
}

source_estimates <- function(points) {
  row <- pair_test(points, 1:2, radius = 0.08, fixed = 1)
  list(none = cbind(row, truth = (0.2 / 0.8) / (0.06 / 0.94)))
}

list(
  bias_design(
    "patches, idle covariates", patchy(3000, 0, 0.4), patch_estimates
  ),
  bias_design("patches and a habitat", patchy(3000, 0.7, 0.1), patch_estimates),
  bias_design(
    "the same with 300,000 points", patchy(3e5, 0.7, 0.1), patch_estimates, 5
  ),
  bias_design("addresses, an idle covariate", addresses, address_estimates),
  shared_clumps("shifts, shared clumps", 300, 100),
  shared_clumps("the same with 120,000 trees", 30000, 3),
  bias_design(
    "the odds around eight sources", around_sources(8), source_estimates, 200,
    "odds_ratio"
  )
)
# nolint end
