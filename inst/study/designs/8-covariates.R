# Labels that follow covariates. In a design whose name starts with "matched",
# they follow nothing else.
# calibrate.R supplies the functions that lintr cannot see from here.
# nolint start: object_usage_linter.

# Points with so many smooth covariates: `a`, `b` and so on.
mapped <- function(n, covariates) {
  points <- data.frame(x = runif(n), y = runif(n))
  for (name in letters[seq_len(covariates)]) {
    points[[name]] <- smooth_map(0.1)(points)
  }
  points
}

# `log_odds` has a column for each class but the last. With `extra`, class 1 is
# that much more likely in small patches, which no covariate shows.
with_classes <- function(points, log_odds, extra) {
  log_odds <- cbind(log_odds, 0)
  patches <- smooth_map(0.7 / sqrt(nrow(points)))
  log_odds[, 1] <- log_odds[, 1] + extra * patches(points)
  noise <- -log(rexp(length(log_odds)))
  cbind(points, class = max.col(log_odds + noise))
}

people <- function(extra, n = 1000) {
  points <- mapped(n, 1)
  points$age <- round(runif(n, 20, 80))
  points$smokes <- runif(n) < plogis(points$a - 1)
  points$distance <- sqrt((points$x - 0.5)^2 + (points$y - 0.5)^2)
  risk <- with(points, {
    0.7 * a + 0.03 * (age - 50) + 0.7 * smokes + 3 * exp(-(distance / 0.15)^2)
  })
  with_classes(points, risk - 2, extra)
}

with_risk <- function(n, covariates, risk) {
  function(extra) {
    points <- mapped(n, covariates)
    with_classes(points, eval(risk[[2]], points), extra)
  }
}

# Each of 30 districts has a risk of its own.
districts <- function(extra) {
  points <- mapped(1500, 1)
  district <- points$x %/% (1 / 6) + 6 * points$y %/% (1 / 5) + 1
  points$district <- factor(district)
  with_classes(points, rnorm(30)[district] + 0.7 * points$a - 1, extra)
}

crowded <- function(extra) {
  points <- mapped(2000, 0)
  profile <- neighbor_profile(cbind(points, class = 1), radius = 0.03)
  points$crowding <- profile$count_1
  with_classes(points, 0.5 * scale(points$crowding) - 2, extra)
}

# In a disc with a hole, and on a grid of 40 steps.
ragged <- function(extra) {
  points <- people(extra, 1800)
  points[1:2] <- round(40 * points[1:2]) / 40
  points[points$distance < 0.5 & abs(points$x - 0.3) + points$y > 0.5, ]
}

# Each of six samples has a risk that runs its own way.
six_samples <- function(extra) {
  do.call(rbind, lapply(1:6, function(sample) {
    points <- mapped(300, 2)
    risk <- cos(sample) * points$a + sin(sample) * points$b
    cbind(with_classes(points, 1.3 * risk - 1, extra), sample)
  }))
}

# The covariates are the coordinates themselves.
trend <- function(extra) {
  points <- transform(mapped(3000, 0), a = x, b = y)
  with_classes(points, with(points, 2 * sin(5 * x) * y + 2 * y - 2), extra)
}

# Cell tests at k = 1, and within radii that hold about 6 and 50 neighbours.
adjusted_tests <- function(points, also, is_null) {
  by <- intersect("sample", names(points))
  covariates <- setdiff(names(points), c("x", "y", "class", by))
  test <- function(verb, ...) {
    verb(
      points, class = "class", covariates = covariates, ...,
      by = if (length(by) > 0) by, window = c(0, 1, 0, 1)
    )
  }
  size <- nrow(points) / max(points$sample, 1)
  radii <- sqrt(c(6, 50) / pi / size)
  cells <- lapply(
    list("k = 1" = NULL, "6 neighbours" = radii[1], "50 neighbours" = radii[2]),
    function(radius) {
      pooling <- if (length(by) > 0) FALSE
      cells <- test(cell_test, radius = radius, nsim = 199, subject = pooling)
      if (length(by) > 0) cells[cells$sample == "pooled", ] else cells
    }
  )
  others <- if (also) {
    r <- radii[2] * 1:10 / 10
    list(
      "T1:10" = test(cuzick_edwards_test, case = 1, k = 1:10, nsim = 199),
      D = summary(test(diggle_d, case = 1, r = r, nsim = 199)),
      L = summary(test(l_function, from = 1, to = 2, r = r, nsim = 199)),
      local = test(local_test, neighbor = 1, radius = radii[2])
    )
  }
  sides <- if (is_null) each_side(cells[[2]], names(cells)[2])
  do.call(outcomes, c(cells, sides, others))
}

# A null design, and the same with patches of class 1. Those with the highest
# rates have more `runs`.
adjusted_designs <- function(name, draw, also = FALSE, runs = 300) {
  Map(function(prefix, extra) {
    design(
      paste0(prefix, name), function() function() draw(extra),
      function(points, nsim) adjusted_tests(points, also, extra == 0),
      runs = if (extra == 0) runs else 100,
      null = extra == 0, bounds = c(0.1, 0.03, 0.003)
    )
  }, c("matched: ", "patches: "), c(0, 1), USE.NAMES = FALSE)
}

twenty <- rbind(sin(1:19), cos(1:19), 3 - 1:19 / 4)

c(
  adjusted_designs("1,000 people with four risks", people, TRUE, runs = 1000),
  adjusted_designs("200 people", \(extra) people(extra, 200), runs = 1000),
  adjusted_designs(
    "six covariates", with_risk(2000, 6, ~ 0.5 * (a + b + c + d + e + f) - 1)
  ),
  adjusted_designs("a product", with_risk(1500, 2, ~ 1.2 * a * b - 1), TRUE),
  adjusted_designs(
    "five species with niches",
    with_risk(3000, 2, ~ cbind(a, -a, 1 - b^2, b - a^2 / 2)), runs = 1000
  ),
  adjusted_designs(
    "a narrow band", with_risk(1500, 2, ~ 2.5 * (abs(a - 0.5) < 0.2) - 2)
  ),
  adjusted_designs("three idle covariates", with_risk(1000, 3, ~ 0 * a - 1)),
  adjusted_designs(
    "20 classes, some rare",
    with_risk(2000, 2, ~ cbind(a, b, 1) %*% twenty)
  ),
  adjusted_designs("30 districts", districts),
  adjusted_designs("crowding", crowded, runs = 1000),
  adjusted_designs("ragged and rounded", ragged),
  adjusted_designs("six samples", six_samples),
  adjusted_designs("a trend in x and y", trend, runs = 1000)
)
# nolint end
