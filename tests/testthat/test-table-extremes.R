# The mechanisms that all the tests share, at their extremes.

square <- c(0, 1, 0, 1)

test_that("a count far below its mean keeps its score", {
  expect_equal(
    cpp_deviance_scores(c(0, 1e-320, 1e-20), rep(50, 3), rep(50, 3), FALSE),
    rep(-10, 3)
  )
  set.seed(1)
  points <- random_points(c(30, 30))
  points$x <- points$x + 4 * (points$class == 1)
  kernel <- exp(-distance_matrix(points)^2 / 0.18) - diag(60)
  cells <- cell_test(points, graph = kernel, adjust = "stepdown", nsim = 999)
  expect_equal(cells$p_adjusted, rep(0.001, 4))
})

test_that("within strata, the curves' errors hold for rare pairs too", {
  set.seed(2)
  points <- data.frame(x = runif(600), y = runif(600), set = 1:2)
  points$class <- rep(c("case", "control"), c(6, 594))
  r <- c(0.005, 0.01, 0.05)
  for (curve in c(diggle_d, k_function)) {
    found <- curve(
      points, "case",
      r = r, window = square, class = "class", strata = "set", nsim = 40000,
      keep_simulations = TRUE
    )
    spread <- apply(attr(found, "simulations"), 1, sd)
    expect_lt(max(abs(found$se / spread - 1)), 0.2)
  }
})

test_that("the unit of length has no say in which curves tie", {
  points <- withr::with_seed(2, random_points(c(20, 20)))
  tests <- lapply(c(1, 0.3048, 1000), function(unit) {
    scaled <- transform(points, x = x * unit, y = y * unit)
    with_threads(2, diggle_d(
      scaled, 1,
      r = c(0.1, 0.2) * unit, correction = "none", window = square * unit,
      nsim = 999, keep_simulations = TRUE
    ))
  })
  p <- lapply(tests, function(test) summary(test)[c("p_value", "p_sum")])
  expect_length(unique(p), 1)
  values <- cbind(tests[[1]]$estimate, attr(tests[[1]], "simulations"))
  depths <- apply(round(values, 9), 1, function(at_r) {
    pmin(rank(at_r, ties.method = "max"), rank(-at_r, ties.method = "max"))
  })
  order <- 2000 * apply(depths, 1, min) + apply(depths, 1, max)
  expect_equal(p[[1]]$p_value, mean(order <= order[1]))
})

test_that("local tails stay exact among large piles in two strata", {
  set.seed(3)
  site <- rep(1:3, each = 300)
  points <- data.frame(x = c(0, 1, 5)[site], y = 0, sex = 1:2)
  points$class <- runif(900) < 0.4 + 0.1 * (site == 1)
  found <- quietly(local_test(
    points, TRUE, class = "class", k = 399, strata = "sex", duplicates = "keep"
  ))
  expect_match(printed(found), "exact")
  # The first point has 299 neighbours of weight 1, and 300 of weight 1 / 3.
  thirds <- function(sex) {
    others <- points[-1, ][points$sex[-1] == sex, ]
    near <- sum(others$x == 0)
    marked <- sum(others$class)
    grid <- expand.grid(near = 0:near, far = 0:150)
    grid <- grid[grid$near <= marked, ]
    left <- marked - grid$near
    chances <- dhyper(grid$near, marked, nrow(others) - marked, near) *
      dhyper(grid$far, left, pmax(150, nrow(others) - near - left), 150)
    c(rowsum(chances, 3 * grid$near + grid$far))
  }
  joint <- outer(thirds(1), thirds(2))
  reaches <- row(joint) + col(joint) - 2 >= round(3 * found$observed[1])
  expect_equal(found$p_value[1], sum(joint[reaches]))
})

test_that("a count with too many values is simulated", {
  set.seed(4)
  points <- data.frame(x = rep(0:1, each = 1200), y = 0, age = 1:8)
  points$class <- runif(2400) < 0.5
  points <- points[points$x == 1 | seq_len(2400) <= 800, ]
  points <- rbind(points, transform(points[1:400, ], x = 9))
  found <- quietly(local_test(
    points, TRUE, class = "class", k = 1000, strata = "age", nsim = 19,
    duplicates = "keep"
  ))
  expect_match(printed(found), "simulated")
})

test_that("row order has no say under your own graph, even in piles", {
  set.seed(5)
  points <- random_points(c(12, 12, 12), grid = 3)
  points$zone <- 1:2
  weights <- matrix(rbinom(36^2, 1, 0.1), 36) * (1 - diag(36))
  p <- replicate(4, {
    rows <- sample(36)
    test <- function(...) {
      quietly(segregation_test(
        points[rows, ], graph = weights[rows, rows], class = "class", ...
      ))$p.value
    }
    c(test(), test(strata = "zone"))
  })
  expect_equal(p, p[, rep(1, 4)])
})

test_that("piles of many classes are counted as their points would be", {
  set.seed(6)
  points <- random_points(rep(8, 40), grid = 4)
  weights <- radius_weights(distance_matrix(points), 1.5)
  expect_equal(
    unname(nnct(points, radius = 1.5, duplicates = "keep")$counts),
    dense_table(weights, points$class)
  )
})

test_that("stray points, at any number of scales, change no neighbour", {
  set.seed(7)
  for (dimensions in 2:3) {
    points <- random_points(c(200, 200), dimensions = dimensions)
    points[1:100, 1:dimensions] <- points[1:100, 1:dimensions] * 1e-7
    points$x[c(101, 102)] <- c(1e6, -1e12)
    near <- -(101:102)
    points$class[-near] <- 1
    for (k in c(1, 6)) {
      weights <- dense_weights(distance_matrix(points), k, tolerance = 0)
      counts <- nnct(
        points, k, tolerance = 0, coords = names(points)[1:dimensions]
      )$counts
      expect_equal(counts[2, ], dense_table(weights, points$class)[2, ],
                   ignore_attr = TRUE)
    }
  }
})

test_that("a failed factorisation is an error, not a wrong statistic", {
  broken <- nnct(swamp)
  broken$sizes <- 1e4 * broken$sizes
  expect_refusal(segregation_test(broken, nsim = 0), "III cannot be computed")
})

test_that("tables of many samples count against a limit", {
  points <- data.frame(x = 1:201000, y = 0, class = 1:1000)
  points$plot <- rep(1:201, each = 1000)
  expect_refusal(nnct(points, by = "plot"), "cells in all the samples")
})
