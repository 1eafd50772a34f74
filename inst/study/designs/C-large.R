# Each null on maps with 100 times the usual points, where a test sees errors
# that the noise of a small map hides. The `ratio` is the median quotient.
# calibrate.R supplies the functions that lintr cannot see from here.
# nolint start: object_usage_linter.

# With 39 simulations, 5% is an exact level on two sides as on one. The radius
# holds about 8 `neighbors`.
large_design <- function(name, draw, ..., runs = 40, nsim = 39, neighbors = 8,
                         family = "large") {
  settings <- list(..., class = "class", nsim = nsim)
  test <- function(points, nsim) {
    radius <- if (neighbors > 0) sqrt(neighbors / pi / nrow(points))
    cells <- do.call(cell_test, c(list(points, radius = radius), settings))
    ratio <- median(cells$quotient, na.rm = TRUE)
    c(outcomes(cells = cells), list(ratio = ratio))
  }
  design(
    paste0(family, ": ", name), function() draw, test, runs,
    bounds = c(0.1, 0.03, 0.003)
  )
}

# Four independent species, of about `n` trees in all. Two like the ground `a`
# where its `liking` is above 0, one dislikes it, and one does not care.
liking_ground <- function(n, ground, liking = identity, window = square) {
  within_outline(function() {
    trees <- data.frame(x = runif(2 * n), y = runif(2 * n), class = 1:4)
    trees$a <- ground(trees)
    odds <- c(2, 2, -2, 0)[trees$class] * liking(trees$a)
    trees[runif(2 * n) < plogis(odds), ]
  }, window)
}

along_y <- function(trees) 3.4 * (trees$y - 0.5)
hilly <- function(trees) smooth_map(0.08)(trees)
in_band <- function(a) ifelse(abs(a - 0.3) < 0.1, 1, -0.7)
grounds <- list(
  "along an axis" = list(along_y),
  oblique = list(function(trees) 2 * trees$x + 2.7 * trees$y - 2.35),
  hilly = list(hilly),
  "a band along an axis" = list(along_y, in_band),
  "a winding band" = list(hilly, in_band),
  "along an axis, in an L" = list(along_y, window = ell)
)

ground_designs <- function(n, runs, family) {
  unname(Map(function(name, ground) {
    large_design(
      paste(format(n, big.mark = ",", scientific = FALSE), "trees,", name),
      do.call(liking_ground, c(n, ground)), null = "shift", covariates = "a",
      window = if (is.null(ground$window)) square else ground$window,
      runs = runs, family = family
    )
  }, names(grounds), grounds))
}

large_groups <- shifted(list(c(6000, 4000, 3000)))

c(
  list(
    large_design(
      "random labels, 15 uneven classes", uniform(falling(30000, 0.6, 15)),
      nsim = NULL, runs = 200
    ),
    large_design(
      "CSR", uniform(c(5e4, 3e4, 2e4)), null = "csr", window = square,
      neighbors = 0, runs = 100
    ),
    large_design(
      "labels within 2 zones", \() zoned_points(1e5, c(3, 3, 4), c(1, 1, 8)),
      strata = "zone"
    ),
    large_design(
      "people with four risks", function() people(0, 1e5),
      covariates = c("a", "age", "smokes", "distance")
    ),
    large_design(
      "labels in a narrow band",
      \() with_risk(1e5, 2, ~ 2.5 * (abs(a - 0.5) < 0.2) - 2)(0),
      covariates = c("a", "b"), runs = 200
    ),
    large_design(
      "shifts of six clumped species", thomas(rep(15000, 6), 1500, 0.004),
      null = "shift", window = square
    ),
    design(
      "large: groups of 8 and 8, with 13,000 points each",
      function() \() group_images(c(8, 8), large_groups, 1, FALSE, rep(1, 16)),
      \(points, nsim) outcomes(cells = compare_images(points, radius = 0.015)),
      200, bounds = c(0.1, 0.03, 0.003)
    )
  ),
  ground_designs(1000, 200, "habitat"),
  ground_designs(2e5, 10, "large")
)
# nolint end
