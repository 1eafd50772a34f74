square <- c(0, 1, 0, 1)
clumps <- withr::with_seed(1, clumped_points(c(1, 1, 2), size = 40, sd = 0.03))

shifted <- function(points, ..., test = cell_test) {
  test(points, ..., null = "shift", window = square)
}

slid <- function(points, stays) {
  for (axis in c("x", "y")) {
    by <- replace(runif(3), stays, 0)
    points[[axis]] <- (points[[axis]] + by[points$class]) %% 1
  }
  points
}

# The common factor of each cell of a table, by its definition.
common_factors <- function(counts, means, sds, sizes) {
  n <- sum(sizes)
  labelled <- sum(counts) * outer(sizes, sizes) / (n * (n - 1))
  pair <- paste(pmin(row(means), col(means)), pmax(row(means), col(means)))
  vapply(seq_along(means), function(cell) {
    if (is.na(means[cell])) return(NA_real_)
    if (counts[cell] < means[cell]) return(min(1, labelled[cell] / means[cell]))
    others <- which(!is.na(means) & pair != pair[cell])
    others <- others[order((counts / means)[others])]
    weights <- cumsum((means / sds)[others])
    middle <- others[weights >= max(weights) / 2 - 1e-9][1]
    max(1, counts[middle] / means[middle])
  }, 0)
}

test_that("means, variances and p-values agree with brute force", {
  set.seed(2)
  few <- clumps[c(TRUE, FALSE, FALSE), ]
  on_torus <- function(points) {
    gaps <- lapply(points[1:2], function(axis) as.matrix(dist(axis)))
    sqrt(pmin(gaps$x, 1 - gaps$x)^2 + pmin(gaps$y, 1 - gaps$y)^2)
  }
  settings <- list(
    list(k = 2, weights = function(p) dense_weights(distance_matrix(p), 2)),
    list(
      radius = 0.2, edge = "torus", fixed = 3,
      weights = function(p) radius_weights(on_torus(p), 0.2)
    )
  )
  between <- c(diag(3)) == 0
  for (own in settings) {
    tables <- t(replicate(1500, {
      c(t(dense_table(own$weights(slid(few, own$fixed)), few$class)))
    }))
    found <- do.call(shifted, c(
      list(few, alternative = "greater", nsim = 9999, adjust = "none"),
      own[names(own) != "weights"]
    ))
    means <- matrix(found$expected, 3)
    sds <- sqrt(found$variance)
    factors <- function(counts) {
      common_factors(counts, means, sds, tabulate(few$class))
    }
    expect_equal(found$common, factors(found$observed))
    scores <- apply(tables, 1, function(counts) {
      common <- pmax(1, factors(counts))
      z <- (counts / common - means) / sds
      z * (z * (counts - means) > 0) / common
    })
    exact <- rowMeans(scores >= found$z - 1e-9)[between]
    found <- found[between, ]
    tables <- tables[, between]
    expect_equal(found$expected, colMeans(tables), tolerance = 0.05)
    expect_equal(found$variance, apply(tables, 2, var), tolerance = 0.15)
    expect_lt(max(abs(found$p_value - exact)), 0.04)
    expect_equal(found$quotient, found$observed / found$expected)
  }
})

test_that("the score is the root of the negative binomial deviance", {
  counts <- c(0, 1, 7, 10, 60, 400)
  for (variance in c(10.001, 30, 900)) {
    size <- 100 / (variance - 10)
    likelihood <- function(mu) dnbinom(counts, size, mu = mu, log = TRUE)
    expect_equal(
      cpp_deviance_scores(counts, rep(10, 6), rep(variance, 6), TRUE),
      sign(counts - 10) * sqrt(2 * (likelihood(counts) - likelihood(10)))
    )
  }
  even <- lapply(c(TRUE, FALSE), function(is_shifted) {
    cpp_deviance_scores(counts, rep(10, 6), rep(7, 6), is_shifted)
  })
  expect_equal(even[[1]], even[[2]])
})

test_that("a two-sided p-value is twice that of the cell's own side", {
  points <- withr::with_seed(13, clumped_points(c(1, 1, 2, 3, 4)))
  points$half <- points$x > 0.5
  for (own in list(list(), list(adjust = "max"), list(by = "half"))) {
    run <- function(alternative) {
      with_threads(2, do.call(shifted, c(
        list(points, class = "class", alternative = alternative, nsim = 99), own
      )))
    }
    sides <- lapply(c("greater", "less"), run)
    for (p in c("p_value", "p_adjusted")) {
      least <- pmin(sides[[1]][[p]], sides[[2]][[p]])
      expect_equal(run("two.sided")[[p]], pmin(1, 2 * least))
    }
  }
  expect_advice_works(shifted(clumps, nsim = 19), "can reach 0.05")
})

test_that("rare clumps do not hide that two common classes avoid each other", {
  set.seed(14)
  common <- random_points(c(300, 400))
  near <- neighbor_profile(common, 1)$distance_1 < 0.02
  common <- common[common$class == 1 | !near | runif(700) < 0.15, ]
  rare <- clumped_points(1:25, clumps = 1, size = 12, sd = 0.005)
  points <- rbind(common, transform(rare, class = factor(class + 2)))
  found <- shifted(points, radius = 0.02, nsim = 199)
  expect_lte(found$p_adjusted[2], 0.02)
  expect_lt(found$z[2], 0)
  overall <- shifted(points, radius = 0.02, nsim = 199, test = segregation_test)
  expect_lte(overall$parts$p_value[3], 0.01)
  expect_advice_works(
    shifted(points, radius = 0.02, nsim = 39), "25 classes are too rare",
    shifted(subset(points, class %in% 1:2), radius = 0.02, nsim = 39)
  )
})

test_that("a cell that some shifts leave empty adds to its own moments", {
  set.seed(15)
  spot <- function(x, class) {
    data.frame(x = x + runif(10) / 1e4, y = 0.5 + runif(10) / 1e4, class)
  }
  run <- function(x) {
    points <- rbind(spot(0.3, 1), spot(x, 2), spot(0.7, 3))
    shifted(points, radius = 0.001, nsim = 39)[2, ]
  }
  # The pilot has 2,604 runs, in which the two clumps never meet.
  met <- run(0.3)
  expect_equal(met$observed, 100)
  expect_equal(met$expected, 101 / 2605, tolerance = 1e-3)
  expect_equal(met$variance, 100^2 / 2605, tolerance = 1e-2)
  expect_equal(met$p_adjusted, 0.05)
  expect_equal(run(0.5)$expected, 1 / 2605)
  expect_equal(run(0.5)$p_adjusted, 1)
})

test_that("a shared clump is found, and a class's own clumps are not", {
  set.seed(3)
  points <- clumped_points(c(1, 1, 2, 3))
  expect_silent(found <- shifted(points))
  expect_equal(which(found$p_adjusted <= 0.05), c(2, 5))
  labelled <- cell_test(points)
  expect_gt(sum(labelled$p_adjusted <= 0.05), 8)
  expect_match(printed(labelled), "that alone moves.*null = \"shift\"")
  expect_no_match(printed(cell_test(sim_labels(points))), "shift")

  overall <- shifted(points, test = segregation_test)
  expect_lte(overall$p.value, 0.01)
  expect_equal(
    overall$parts$part, c("strongest cell", "all cells", "strongest avoidance")
  )
  apart <- points[points$class > 1, ]
  expect_gt(shifted(apart, test = segregation_test)$p.value, 0.05)
})

test_that("the diagonal, and a cell between fixed classes, are not tested", {
  found <- shifted(clumps, fixed = 1:2, nsim = 39, ties = "all")
  untested <- c(1, 2, 4, 5, 9)
  for (name in c("expected", "z", "quotient", "p_value", "p_adjusted")) {
    expect_equal(which(is.na(found[[name]])), untested)
  }
  expect_match(printed(found), "diagonal is not tested.*two fixed classes")
})

test_that("results ignore row order, class names, units and threads", {
  run <- function(points, threads, unit = 1) {
    points[1:2] <- points[1:2] * unit
    with_threads(threads, cell_test(
      points, null = "shift", nsim = 99, window = square * unit
    ))$p_adjusted
  }
  expected <- run(clumps, 2)
  expect_equal(run(clumps[rev(seq_len(nrow(clumps))), ], 1, 1024), expected)
  expect_equal(rev(run(transform(clumps, class = 4 - class), 2)), expected)
  set.seed(4)
  before <- .Random.seed
  expect_identical(shifted(clumps), shifted(clumps))
  expect_identical(.Random.seed, before)
})

test_that("each sample is shifted in its own window, and they are pooled", {
  far <- transform(clumps, x = x + 5)
  plots <- list(
    near = as_pattern(clumps, window = square),
    far = as_pattern(far, window = c(5, 6, 0, 1)),
    lone = as_pattern(clumps[clumps$class == 1, ], window = square)
  )
  expect_silent(
    found <- cell_test(plots, null = "shift", nsim = 99, subject = FALSE)
  )
  expected <- split(found$expected, found$sample)
  expect_equal(expected$far, expected$near)
  expect_equal(expected$pooled, 2 * expected$near)
  expect_match(found$note[found$sample == "lone"], "only one class")
  expect_equal(found$p_adjusted[found$sample == "pooled"][2], 0.02)
  tests <- segregation_test(plots, null = "shift", nsim = 99)
  expect_equal(is.na(tests$p_value), c(FALSE, FALSE, TRUE))
  # The points, which a result must not hold, would take far more.
  attr(found, "info")$unit_values <- NULL
  expect_lt(length(serialize(attributes(found), NULL)), 2000)
})

test_that("what cannot be shifted is refused, with advice that works", {
  table <- nnct(clumps, k = 2)
  expect_refusal(
    cell_test(table, null = "shift"), "cell_test\\(points, k = 2, null"
  )
  expect_refusal(class_test(clumps, null = "shift"), "cell_test\\(\\) or")
  expect_refusal(shifted(clumps, graph = data.frame(1, 2)), "`k` or `radius`")
  expect_refusal(shifted(clumps, tile = 0.5), "`covariates`")
  expect_refusal(shifted(clumps, nsim = 0), "needs simulations")
  expect_refusal(shifted(clumps, fixed = 1:3), "No class")
  expect_refusal(shifted(clumps, method = "III"), "plain null")
  expect_refusal(shifted(clumps, "dixon", test = segregation_test), "`method`")
  expect_refusal(cell_test(clumps, null = "shift", longlat = TRUE), "Project")
  expect_refusal(
    shifted(cbind(clumps, z = 1), coords = c("x", "y", "z")), "three dim"
  )
})

test_that("two classes need a window, and three may do with their box", {
  set.seed(5)
  points <- random_points(c(300, 300))
  run <- function(points, ...) {
    withr::with_seed(1, cell_test(points, null = "shift", nsim = 39, ...))
  }
  disc <- subset(points, (x - 0.5)^2 + (y - 0.5)^2 < 0.25)
  tilted <- transform(points, x = x + y / 6, y = y - x / 6)
  expect_equal(expect_refusal(run(points), "region")$fix, "window = \"box\"")
  for (shape in list(disc, tilted)) {
    expect_equal(expect_refusal(run(shape), "region")$fix, "window = \"hull\"")
  }
  expect_silent(run(disc, window = square))
  expect_silent(run(disc, window = "hull"))
  three <- transform(disc, class = sample(3, nrow(disc), TRUE), half = x > 0.5)
  for (by in list(NULL, "half")) {
    expect_notice(found <- run(three, by = by), "bounding box")
    expect_equal(expect_silent(run(three, by = by, window = "box"))$z, found$z)
  }
  expect_refusal(k_function(three, 1, 2, null = "shift", nsim = 39), "region")
})

test_that("the cross-L envelope agrees with spatstat's under rshift()", {
  needs("spatstat.explore", "spatstat.geom", "spatstat.random")
  set.seed(6)
  r <- 0:10 / 50
  pattern <- as_pattern(clumps[clumps$class > 1, ], window = square)
  ours <- l_function(pattern, 2, 3, r, null = "shift", keep_simulations = TRUE)
  points <- spatstat.geom::as.ppp(pattern)
  theirs <- replicate(300, spatstat.explore::Lcross(
    spatstat.random::rshift(points), r = r, correction = "isotropic"
  )$iso)
  simulated <- attr(ours, "simulations")
  expect_equal(dim(simulated), c(11, 999))
  for (i in c(3, 6, 11)) {
    tails <- cbind(theirs[i, ] < ours$lower[i], theirs[i, ] > ours$upper[i])
    outside <- colMeans(tails)
    expect_lt(max(outside), 0.025 + 3.5 * sqrt(0.025 * (1 / 300 + 1 / 999)))
    same <- suppressWarnings(ks.test(theirs[i, ], simulated[i, ]))
    expect_gt(same$p.value, 0.001)
  }
})

test_that("curves under shifts are between classes, and find attraction", {
  set.seed(7)
  g <- shifted(
    clumped_points(c(1, 1, 2), sd = 0.015),
    pairs = "between", nsim = 199, test = pair_correlation
  )
  expect_equal(which(summary(g)$p_value <= 0.05), c(1, 3))
  expect_match(printed(g), "199 shifts")
  expect_refusal(shifted(clumps, 1, test = k_function), "between two classes")
  expect_refusal(
    shifted(clumps, 1, 2, fixed = 1:2, test = k_function), "not both `fixed`"
  )
})

test_that("the seam's factor is the loss of spread in a second, mirrored cut", {
  set.seed(8)
  points <- transform(random_points(c(60, 60)), x = x / 2, y = y / 2)
  mirrored <- function(p) {
    x <- p$x + runif(2)[p$class]
    y <- ifelse(x >= 1, 1 - p$y, p$y) + runif(2)[p$class]
    data.frame(x = ifelse(y >= 1, 1 - x %% 1, x %% 1), y = y %% 1, p["class"])
  }
  spread <- function(move) {
    sd(replicate(1500, {
      at <- with(move(points), split(complex(real = x, imaginary = y), class))
      sqrt(sum(Mod(outer(at[[1]], at[[2]], "-")) <= 0.1))
    }))
  }
  once <- function(p) slid(p, NULL)
  loss <- spread(function(p) mirrored(once(p))) / spread(once)
  found <- shifted(points, radius = 0.1, nsim = 39)[2, ]
  factor <- with(found, z / ((observed - expected) / sqrt(variance)))
  expect_lt(loss, 0.9)
  expect_equal(factor, loss, tolerance = 0.12)
})

test_that("ground that all classes share marks no pair, and is told of", {
  set.seed(9)
  points <- random_points(rep(500, 4))
  points <- subset(points, (x - 0.5)^2 + (y - 0.5)^2 > 0.3^2)
  found <- shifted(points, radius = 0.04, nsim = 199)
  expect_gt(min(found$quotient, na.rm = TRUE), 1.15)
  expect_gt(min(found$p_adjusted, na.rm = TRUE), 0.05)
  expect_equal(names(found)[10:11], c("quotient", "common"))
  said <- "All classes lie together, [23]\\d% more than if independent"
  expect_match(printed(found), said)
  expect_match(
    printed(shifted(points, radius = 0.04, nsim = 39, test = segregation_test)),
    said
  )
  halves <- transform(points, half = x > 0.5)
  pooled <- shifted(
    halves, by = "half", radius = 0.04, nsim = 199, subject = FALSE
  )
  expect_match(printed(pooled), said)
  pooled <- pooled[pooled$sample == "pooled", ]
  expect_gt(min(pooled$common, na.rm = TRUE), 1.15)
  expect_gt(min(pooled$p_adjusted, na.rm = TRUE), 0.05)

  two <- transform(points, class = as.integer(class) %% 2)
  found <- shifted(two, radius = 0.04, nsim = 99)
  expect_equal(found$common[2], 1)
  angles <- 2 * pi * 1:60 / 60
  outline <- list(
    list(x = c(0, 1, 1, 0), y = c(0, 0, 1, 1)),
    list(x = 0.5 + 0.3 * cos(angles), y = 0.5 + 0.3 * sin(angles))
  )
  found <- cell_test(two, null = "shift", radius = 0.04, window = outline)
  expect_equal(found$quotient[2], 1, tolerance = 0.06)
  curve <- l_function(two, 0, 1, 0.04, null = "shift", window = outline)
  expect_gt(summary(curve)$p_value, 0.05)
})

test_that("the room that points take up marks no pair", {
  set.seed(10)
  points <- expand.grid(x = 1:40, y = 1:40) + runif(3200, -0.1, 0.1)
  points$class <- sample(4, 1600, TRUE)
  found <- quietly(cell_test(points, null = "shift", radius = 1.2, nsim = 99))
  expect_lt(max(found$common, na.rm = TRUE), 0.93)
  expect_gt(min(found$p_adjusted, na.rm = TRUE), 0.05)
  expect_match(printed(found), "All classes keep apart")
  # Shifted classes do overlap, so their factor would be far below 1 here.
  p <- replicate(10, {
    points$class <- sample(points$class)
    min(na.rm = TRUE, quietly(cell_test(
      points, alternative = "less", null = "shift", radius = 0.9, nsim = 39
    ))$p_adjusted)
  })
  expect_lte(sum(p <= 0.05), 1)
})

test_that("nor does it with `k`, where shifts vary less than labels do", {
  set.seed(16)
  points <- random_points(3000)
  for (row in seq_len(3000)) {
    gaps <- with(points, sqrt((x - x[row])^2 + (y - y[row])^2))
    if (sum(gaps < 0.04, na.rm = TRUE) > 1) points$x[row] <- NA
  }
  points <- na.omit(points)
  excess <- replicate(12, {
    points$class <- sample(2, nrow(points), TRUE)
    shifted(points, nsim = 39)$z[2] / min(-1e-9, cell_test(points)$z[2])
  })
  expect_gt(max(excess), 0.5)
  expect_lte(max(excess), 1 + 1e-6)
})

test_that("pairs counted without a graph equal those of a graph", {
  set.seed(11)
  for (grid in list(NULL, 30)) {
    points <- random_points(c(150, 100, 50), grid)
    side <- max(grid, 1)
    run <- function(...) {
      quietly(cell_test(points, null = "shift", radius = side / 6, ...))
    }
    # A buffer of no width leaves every link, but takes the graph.
    kept <- c("expected", "variance", "z", "p_value")
    expect_equal(as.list(run())[kept], as.list(run(buffer = 0))[kept])
  }
})

test_that("a mutual pair is listed and counted once, under every null", {
  set.seed(12)
  points <- clumped_points(1:8, size = 40)
  for (null in c("labels", "csr", "shift")) {
    found <- cell_test(
      points, null = null, radius = 0.05, nsim = 39, window = square,
      adjust = "max"
    )
    expect_equal(nrow(found), 64)
    pairs <- if (null == "shift") 28 else 36
    expect_match(printed(found), paste("of", pairs, "pairs"))
  }
  few <- cell_test(clumps, radius = 0.05, nsim = 199)
  expect_match(printed(few), " 1 2 .*listed once")
  expect_no_match(printed(few), " 2 1 ")
  expect_match(printed(few[few$base == 2, ]), " 2 1 ")
  buffered <- quietly(cell_test(clumps, radius = 0.05, edge = "buffer"))
  expect_match(printed(buffered), " 2 1 ")
  groups <- compare_groups(
    make_trial(), "image", "arm", "patient", 99, radius = 0.1
  )
  expect_match(printed(groups), " a b .*listed once")
  expect_no_match(printed(groups), " b a ")
})

test_that("an adjusted p-value is never below its raw one", {
  withr::local_seed(1)
  for (adjust in c("stepdown", "holm", "stepdown")) {
    nests <- random_points(rep(200, 3))
    nests$x <- nests$x + sample(c(0, 88), 600, TRUE)
    cells <- quietly(cell_test(
      nests, radius = 0.06, null = "shift", nsim = 199, adjust = adjust,
      window = c(0, 89, 0, 1)
    ))
    expect_true(all(cells$p_adjusted >= cells$p_value, na.rm = TRUE))
  }
})

test_that("a count at its mean is no finding", {
  set.seed(1)
  towns <- random_points(c(100, 100, 100))
  towns[1:2] <- towns[1:2] + c(0, 100)
  cells <- cell_test(
    towns, null = "shift", radius = 0.05, window = c(0, 101, 0, 101)
  )
  is_at_mean <- which(abs(cells$z) < 0.1)
  expect_gt(length(is_at_mean), 0)
  expect_gt(min(cells$p_value[is_at_mean]), 0.19)
})
