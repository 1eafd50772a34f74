# Labels that are random only within strata.
# calibrate.R supplies the functions that lintr cannot see from here.
# nolint start: object_usage_linter.

# Two halves with very different shares of the classes.
zoned_points <- function(n, west, east) {
  points <- data.frame(x = runif(n), y = runif(n))
  points$zone <- points$x > 0.5
  draw <- function(shares) sample.int(length(shares), n, TRUE, shares)
  points$class <- factor(ifelse(points$zone, draw(east), draw(west)))
  points
}

zone_tests <- function(...) {
  function(points, nsim) {
    x <- nnct(points, class = "class", ...)
    all <- summary(x)
    outcomes(
      "combined, strata" = all$combined, "diagonal, strata" = all$diagonal,
      "classes, strata" = all$classes, "cells, strata" = all$cells
    )
  }
}

zone_design <- function(name, n, west, east, ...) {
  draw <- function() zoned_points(n, west, east)
  design(name, function() draw, zone_tests(...))
}

# Each set has a case and three controls, and lies in one of two towns.
matched_sets <- function(sets, clustered = 0) {
  town <- rep(runif(sets) < 0.3, each = 4)
  points <- data.frame(
    x = ifelse(town, runif(4 * sets, 0, 0.2), runif(4 * sets)),
    y = runif(4 * sets),
    set = rep(seq_len(sets), each = 4), class = c("case", rep("control", 3))
  )
  near <- utils::head(which(points$class == "case" & !town), clustered)
  points[near, 1:2] <- runif(2 * length(near), 0.6, 0.7)
  points
}

matched_tests <- function(points, nsim) {
  d <- diggle_d(
    points, r = 1:10 / 50, nsim = 999, strata = "set", window = c(0, 1, 0, 1)
  )
  outcomes(
    "T1:5, strata" = cuzick_edwards_test(points, k = 1:5, strata = "set"),
    "D, strata" = summary(d)
  )
}

list(
  zone_design(
    "2 zones, 3 classes", 600, c(3, 3, 4), c(1, 1, 8), strata = "zone"
  ),
  zone_design(
    "2 zones, 12 uneven classes", 400, 0.6^(1:12), 0.6^(12:1), strata = "zone"
  ),
  zone_design(
    "2 zones, radius, one class fixed", 300, c(3, 3, 4), c(1, 1, 8),
    strata = "zone", radius = 0.08, fixed = 3
  ),
  design(
    "60 cases matched 1:3", function() function() matched_sets(60),
    matched_tests
  ),
  design(
    "strata: 25 of 600 points get a neighbour of another class",
    function() {
      function() {
        points <- zoned_points(600, c(3, 3, 4), c(1, 1, 8))
        points$is_free <- TRUE
        west <- !points$zone
        points[west, ] <- plant(points[west, ], 1, 2, 25)
        points[1:4]
      }
    },
    zone_tests(strata = "zone"),
    runs = 100, null = FALSE
  ),
  design(
    "strata: 10 of 60 matched cases cluster",
    function() function() matched_sets(60, 10), matched_tests,
    runs = 100, null = FALSE
  )
)
# nolint end
