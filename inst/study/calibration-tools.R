# What the designs of calibrate.R are built from. A design's `make()` lays out
# the points once, and gives a function that draws the data of a run. Its
# `test(data, nsim)` gives each test's smallest adjusted p-value in `p`, and
# says which tests `simulated`. A null design may reject at the rates in
# `bounds` at the levels 5%, 1% and 0.1%. A test may also give the `ratio` of
# its estimate to the truth.

# A thousand runs put the standard error of a 5% level at 0.7 points.
design <- function(name, make, test, runs = 1000, asymptotic_runs = 0,
                   null = TRUE, bounds = c(0.06, 0.015, 0.003)) {
  list(
    name = name, make = make, test = test, runs = runs,
    asymptotic_runs = asymptotic_runs, null = null, bounds = bounds
  )
}

outcomes <- function(...) {
  results <- Filter(Negate(is.null), list(...))
  p_of <- function(x) x[[if (is.data.frame(x)) "p_value" else "p.value"]]
  smallest <- function(x) {
    adjusted <- x[["p_adjusted"]]
    min(if (is.null(adjusted)) p_of(x) else adjusted, 1, na.rm = TRUE)
  }
  is_simulated <- function(x) {
    length(p_of(x)) == 0 || !identical(p_of(x), x[["p_asymptotic"]])
  }
  list(
    p = vapply(results, smallest, 0),
    simulated = vapply(results, is_simulated, NA)
  )
}

lay_out <- function(sizes, shape = "uniform") {
  points <- as.data.frame(sim_csr(sizes))
  n <- nrow(points)
  side <- ceiling(sqrt(n))
  points[1:2] <- switch(shape,
    uniform = points[1:2],
    grid = list(seq_len(n) %% side, seq_len(n) %/% side),
    rounded = round(points[1:2] * side),
    piles = points[sample.int(n / 10, n, TRUE), 1:2],
    addresses = points[sample.int(n / 2, n, TRUE, 1 / sqrt(1:(n / 2))), 1:2]
  )
  points
}

shuffler <- function(points) {
  force(points)
  function() {
    points$class <- sample(points$class)
    points
  }
}

falling <- function(largest, ratio, classes) {
  pmax(1, round(largest * ratio^(seq_len(classes) - 1)))
}
forest <- falling(400, 0.885, 60)

# Gives some points of class `base` a nearest neighbour of class `neighbor`, by
# swapping labels, so that the class sizes stay.
plant <- function(points, base, neighbor, count) {
  places <- complex(real = points$x, imaginary = points$y)
  is_free <- points$is_free
  for (i in seq_len(count)) {
    pick <- function(class) {
      rows <- which(points$class == class & is_free)
      rows[sample.int(length(rows), 1)]
    }
    repeat {
      from <- pick(base)
      to <- which.min(replace(Mod(places - places[from]), from, Inf))
      if (is_free[to]) break
    }
    is_free[from] <- FALSE
    donor <- pick(neighbor)
    points$class[c(to, donor)] <- points$class[c(donor, to)]
    is_free[to] <- FALSE
  }
  points$is_free <- is_free
  points
}

# A smooth random map of variance 1, as a function of places. Its correlation
# is exp(-(d / reach)^2 / 2) at distance d.
smooth_map <- function(reach) {
  waves <- matrix(rnorm(60, 0, 1 / reach), 2)
  phases <- runif(30, 0, 2 * pi)
  function(points) {
    angles <- cbind(points[[1]], points[[2]]) %*% waves
    rowSums(cos(sweep(angles, 2, phases, "+"))) / sqrt(15)
  }
}
