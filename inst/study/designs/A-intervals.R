# The 95% intervals of quotients, odds ratios and differences. An interval that
# misses the truth counts as a rejection. The truth is what as many other maps
# of the design give together, and `width` is the interval's median width over
# the width that the estimates of those maps need.
# calibrate.R supplies the functions that lintr cannot see from here.
# nolint start: object_usage_linter.

# `estimate(data)` gives a matrix with a named row for each estimate, and the
# columns of its value, its lower and upper limit, and its weight in the truth.
# A fifth column has its weighted value, if the first is not to give the truth.
interval_design <- function(name, draw, estimate, runs = 400) {
  truth <- spread <- NULL
  make <- function() {
    all <- replicate(runs, suppressMessages(suppressWarnings(estimate(draw()))))
    values <- all[, 1, ]
    weights <- all[, 4, ] * is.finite(values)
    terms <- if (ncol(all) > 4) all[, 5, ] else weights * values
    truth <<- rowSums(terms * (weights > 0), TRUE) / rowSums(weights, TRUE)
    ends <- apply(values, 1, quantile, c(0.025, 0.975), na.rm = TRUE)
    spread <<- ends[2, ] - ends[1, ]
    draw
  }
  test <- function(data, nsim) {
    found <- estimate(data)
    is_missed <- found[, 2] > truth | found[, 3] < truth
    list(
      p = 1 - is_missed, simulated = rep(FALSE, nrow(found)),
      width = (found[, 3] - found[, 2]) / spread,
      ratio = if (ncol(found) > 4) found[, 1] / truth
    )
  }
  design(paste("intervals:", name), make, test, runs, bounds = rep(0.08, 3))
}

# An odds ratio weighs by its denominator, as in Mantel and Haenszel's mean.
cell_estimates <- function(cells, name) {
  rest <- ave(cells$observed, cells$base, FUN = sum) - cells$observed
  rest_mean <- ave(cells$expected, cells$base, FUN = sum) - cells$expected
  weights <- list(
    quotient = cells$expected,
    odds_ratio = cells$expected * ifelse(is.na(rest_mean), 1, rest / rest_mean)
  )
  do.call(rbind, lapply(names(weights), function(value) {
    columns <- as.data.frame(cells)[paste0(value, c("", "_lower", "_upper"))]
    rows <- cbind(as.matrix(columns), weights[[value]])
    rownames(rows) <- paste0(name, ", ", value, " ", cells$base, cells$neighbor)
    rows[cells$base == 1 & cells$neighbor %in% 1:2 & !is.na(cells$z), ,
      drop = FALSE
    ]
  }))
}

map_design <- function(name, draw, radius = 0.05, ..., runs = 400) {
  settings <- modifyList(list(class = "class", nsim = 0), list(...))
  ways <- list("k = 1" = list(), radius = list(radius = radius))
  if (!is.null(settings$fixed)) ways <- ways[2]
  interval_design(name, draw, function(points) {
    do.call(rbind, Map(function(way, name) {
      cells <- do.call(cell_test, c(list(points), way, settings))
      if (!is.null(settings$by)) cells <- cells[cells$sample == "pooled", ]
      cell_estimates(cells, name)
    }, ways, names(ways)))
  }, runs)
}

risk_field <- function(n = 800, strength = 1) {
  points <- data.frame(x = runif(n), y = runif(n))
  risk <- plogis(strength * smooth_map(0.04)(points) - 1)
  cbind(points, class = 2 - (runif(n) < risk))
}

# Class 1 is the sources, and the odds of class 2 are four times as high within
# 0.08 of one.
around_sources <- function(count) {
  sources <- complex(real = (1:count - 0.5) / count, imaginary = 0.4)
  function() {
    at <- complex(real = runif(1000), imaginary = runif(1000))
    is_near <- apply(Mod(outer(at, sources, "-")) < 0.08, 1, any)
    class <- c(rep(1, count), 3 - (runif(1000) < ifelse(is_near, 0.2, 0.06)))
    data.frame(x = Re(c(sources, at)), y = Im(c(sources, at)), class)
  }
}

pool_of <- function(count, draw) {
  function() {
    do.call(rbind, lapply(seq_len(count), \(sample) cbind(draw(), sample)))
  }
}

# The difference of two groups, the first one's mean, and that of the cohort.
difference_design <- function(name, subjects, ..., batches = 1,
                              image = shifted(effect = 0.15)) {
  batches <- rep_len(batches, sum(subjects))
  draw <- function() group_images(subjects, image, 1, ..., batches = batches)
  interval_design(name, draw, function(points) {
    found <- compare_groups(
      points, "image", "group", "subject", 19, class = "class",
      block = "batch", radius = 0.15
    )
    first <- paste0("standardised", c("", "_lower", "_upper"), "_1")
    cohort <- compare_subjects(points, "image", class = "class", radius = 0.15)
    rows <- rbind(
      cbind(found$difference, confint(found))[1:2, ],
      as.matrix(as.data.frame(found)[1:2, first]),
      cbind(cohort$standardised, confint(cohort))[1:2, ]
    )
    estimates <- rep(c("difference", "group mean", "cohort mean"), each = 2)
    rownames(rows) <- paste(estimates, c("11", "12"))
    cbind(rows, 1)
  })
}

# Class 1 is rare, but for one subject in ten, who holds much of its weight.
with_rich_subjects <- function(group, trait) {
  rare <- if (runif(1) < 0.1) 150 else sample(3:8, 1)
  shifted(list(c(rare, 100, 100)), 0.1, 0.15)(group, trait)
}

shifting <- function(name, draw, ...) {
  map_design(
    name, draw, 0.03, null = "shift", nsim = 1, window = c(0, 1, 0, 1), ...,
    runs = 200
  )
}

list(
  map_design("120 random labels", uniform(c(40, 80)), 0.12),
  map_design("1,000 random labels", uniform(c(300, 300, 400))),
  map_design("a rare class", uniform(c(25, 400, 575))),
  map_design("tight clumps", thomas(c(300, 300, 300), 60, 0.01)),
  map_design("wide clumps", thomas(c(300, 300, 300), 30, 0.04)),
  map_design("shared clumps", thomas(c(300, 300, 300), 60, 0.02, 0.5)),
  map_design("a smooth field of risk", risk_field),
  map_design("two halves", function() {
    transform(risk_field(), class = 1 + (x < median(x)))
  }),
  map_design(
    "the same in an L, rounded", within_outline(on_grid(risk_field), ell)
  ),
  map_design(
    "matched sets", function() people(1)[c("x", "y", "class", "a", "distance")],
    covariates = ~ a + distance, runs = 200
  ),
  map_design("one source", around_sources(1), 0.08, fixed = 1),
  map_design("three sources", around_sources(3), 0.08, fixed = 1),
  map_design(
    "a pool of 3", pool_of(3, \() risk_field(300)), 0.08, by = "sample",
    subject = FALSE
  ),
  map_design(
    "a pool of 10 that differ",
    pool_of(10, \() risk_field(200, runif(1, 0, 3))), 0.08, by = "sample"
  ),
  shifting("shifts", thomas(c(300, 300, 300), 60, 0.02)),
  shifting("shifts, shared clumps", thomas(c(300, 300, 300), 60, 0.02, 0.5)),
  interval_design("Cuzick-Edwards tests", risk_field, function(points) {
    rows <- cuzick_edwards_test(points, 1, k = c(1, 10), nsim = 0)$by_k
    found <- do.call(rbind, lapply(c("quotient", "odds_ratio"), function(name) {
      as.matrix(rows[paste0(name, c("", "_lower", "_upper"))])
    }))
    rownames(found) <- paste(
      c("k = 1,", "k = 10,"), rep(c("quotient", "odds_ratio"), each = 2), "11"
    )
    cbind(found, rows$expected)
  }),
  difference_design("groups of 8 and 8", c(8, 8), paired = FALSE),
  difference_design("groups of 15 and 4", c(15, 4), paired = FALSE),
  difference_design("10 pairs", c(10, 10), paired = TRUE),
  difference_design(
    "two uneven batches", c(10, 10), paired = FALSE, batches = two_batches
  ),
  difference_design(
    "groups of 12 with a few rich subjects", c(12, 12), paired = FALSE,
    image = with_rich_subjects
  )
)
# nolint end
