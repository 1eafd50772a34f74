# Several radii in one call. Designs whose name starts with "scale" are null.
# calibrate.R supplies the functions that lintr cannot see from here.
# nolint start: object_usage_linter.

# `planted` picks the pair of classes 1 and 2.
scale_design <- function(name, make, ..., planted = FALSE, nsim = NULL,
                         bound = 0.065) {
  settings <- list(..., class = "class", nsim = nsim)
  design(
    name, make,
    function(points, nsim) {
      run <- function(test, ...) do.call(test, c(list(points, ...), settings))
      cells <- run(cell_test, radius = "auto")
      if (planted) {
        wanted <- function(x) x[x$base == "1" & x$neighbor == "2", ]
        nearest <- run(cell_test)
        return(outcomes("auto" = wanted(cells), "k = 1" = wanted(nearest)))
      }
      overall <- run(segregation_test, radius = "auto")
      sides <- if (identical(settings$null, "shift")) each_side(cells, "cells")
      do.call(outcomes, c(list(cells = cells, overall = overall), sides))
    },
    if (planted) 200 else 1000,
    null = !planted, bounds = c(bound, 0.02, 0.003)
  )
}

labelled <- function(...) function() shuffler(lay_out(...))

shifted_scale <- function(name, draw, window = square, ...) {
  scale_design(
    name, function() within_outline(draw, window),
    null = "shift", window = window, bound = 0.08, ...
  )
}

# The simulation of Canete and others (2022), Bioinformatics 38, 3099-3105. Each
# of 40 patients has 3 images, in which every B lies within 2 sigma of some A.
# The patients of the second group have a sigma that is `ratio` times as large.
canete_images <- function(scale, ratio) {
  group <- rep(1:2, each = 20)
  sigma <- 1 + rpois(40, scale * c(1, ratio)[group])
  do.call(rbind, Map(function(image, patient) {
    sizes <- pmax(1, rpois(2, sample(2:40 * 10, 2, TRUE)))
    a <- 1000 * complex(real = runif(sizes[1]), imaginary = runif(sizes[1]))
    steps <- sqrt(runif(sizes[2])) * exp(2i * pi * runif(sizes[2]))
    b <- a[sample.int(sizes[1], sizes[2], TRUE)] + 2 * sigma[patient] * steps
    b <- b[pmin(Re(b), Im(b)) >= 0 & pmax(Re(b), Im(b)) <= 1000]
    data.frame(
      x = Re(c(a, b)), y = Im(c(a, b)), image, patient, group = group[patient],
      class = rep(c("A", "B"), c(length(a), length(b)))
    )
  }, 1:120, rep(1:40, each = 3)))
}

canete_design <- function(scale, ratio = 1.5) {
  design(
    paste0("Canete: ", scale, if (ratio == 1) ", groups alike"),
    function() function() canete_images(scale, ratio),
    function(points, nsim) {
      compare <- function(...) {
        compare_groups(
          points, "image", "group", "patient", nsim = 999, class = "class", ...
        )
      }
      outcomes("auto" = compare(radius = "auto"), "k = 1" = compare())
    },
    200,
    null = ratio == 1, bounds = c(0.08, 0.02, 0.003)
  )
}

c(
  list(
    scale_design(
      "scale: random labels, 3 classes", labelled(c(150, 100, 50)), nsim = 199
    ),
    scale_design(
      "scale: random labels, 15 uneven classes, rounded",
      labelled(falling(120, 0.7, 15), "rounded"), nsim = 199
    ),
    scale_design(
      "scale: random labels, shared addresses, with a buffer",
      labelled(c(200, 80, 20), "addresses"), edge = "buffer", nsim = 199
    ),
    scale_design(
      "scale: labels within 2 zones",
      function() function() zoned_points(300, c(3, 3, 4), c(1, 1, 8)),
      strata = "zone", nsim = 199
    ),
    shifted_scale("scale: shifts of the six", six, nsim = 199),
    shifted_scale(
      "scale: shifts of 3 x 100 in an L, rounded",
      on_grid(thomas(rep(100, 3), 10, 0.04)), ell, nsim = 199
    ),
    shifted_scale(
      "unknown scale: 2 of the six share clumps of 0.01",
      thomas(rep(150, 6), 50, 0.01, 0.3), planted = TRUE
    ),
    shifted_scale(
      "unknown scale: 2 of the six share clumps of 0.04", six_with_pair,
      planted = TRUE
    )
  ),
  lapply(c(10, 30, 50, 70, 100), canete_design),
  list(canete_design(50, 1))
)
# nolint end
