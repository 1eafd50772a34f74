test_that("bands and the global p-value follow from the simulated curves", {
  set.seed(1)
  curve <- l_function(
    swamp, "bald cypress", "other",
    r = 1:12, nsim = 199, level = 0.9, keep_simulations = TRUE
  )
  simulated <- attr(curve, "simulations")
  sorted <- apply(simulated, 1, sort)
  expect_equal(curve$lower, sorted[10, ])
  expect_equal(curve$upper, sorted[190, ])

  curves <- cbind(curve$estimate, simulated)
  depths <- apply(curves, 1, function(values) {
    pmin(rank(values, ties.method = "max"), rank(-values, ties.method = "max"))
  })
  keys <- apply(depths, 1, function(row) toString(sprintf("%03d", sort(row))))
  p_values <- rank(keys, ties.method = "max") / 200
  expect_equal(summary(curve)$p_value, p_values[1])
  expect_equal(curve$global_upper, apply(curves[, p_values > 0.1], 1, max))
  expect_equal(curve$global_lower, apply(curves[, p_values > 0.1], 1, min))
  expect_equal(attr(curve[3:4, ], "simulations"), simulated[3:4, ])
})

test_that("the global tests have their nominal size", {
  set.seed(2)
  r <- 1:10 / 50
  p_values <- replicate(400, {
    uniform <- sim_csr(c(30, 30))
    relabelled <- sim_layout(c(30, 30), case = 2)
    d <- summary(diggle_d(relabelled, r = r, case = 1, nsim = 39))
    cross <- l_function(uniform, 1, 2, r = r, nsim = 39)
    g <- pair_correlation(relabelled, 1, r = r, nsim = 39, null = "labels")
    c(summary(cross)$p_value, summary(g)$p_value, d$p_value, d$p_sum)
  })
  expect_lt(max(abs(rowMeans(p_values <= 0.1) - 0.1)), 3 * sqrt(0.09 / 400))
})

test_that("threads and row order change nothing", {
  for (null in c("csr", "labels")) {
    curve <- function(x) k_function(x, "case", nsim = 39, null = null)
    expect_identical(
      with_threads(
        1, curve(leukemia)), with_threads(2, curve(leukemia[203:1, ])
      )
    )
  }
  many <- withr::with_seed(3, sim_csr(c(3000, 3000)))
  expect_identical(
    with_threads(1, diggle_d(many, 1, r = 1:9 / 200)),
    with_threads(2, diggle_d(many, 1, r = 1:9 / 200))
  )
})

test_that("degenerate points give finite curves", {
  for (x in list(rep(0.5, 20), 0:19 / 19)) {
    points <- as_pattern(
      cbind(x, y = 1), class = 1:20 %% 2, window = c(0, 1, 0, 1),
      duplicates = "keep"
    )
    expect_true(all(is.finite(diggle_d(points)$se)))
    expect_true(all(is.finite(pair_correlation(points)$estimate)))
    expect_equal(k_function(points, r = 0)$estimate, 1 * (x[1] == x[2]))
  }
  huge <- transform(tied_points, x = x * 1e150, y = y * 1e150)
  expect_refusal(k_function(huge, window = "box"), "Change the units")
})

test_that("distances and corrections that do not fit are refused", {
  for (r in list(c(2, 1), c(1, 1), -1, NA, "1", numeric())) {
    expect_refusal(k_function(swamp, r = r), "increasing")
  }
  expect_refusal(k_function(swamp, r = 110), "too large")
  expect_refusal(k_function(swamp, r = 50, correction = "trans"), "too large")
  expect_refusal(k_function(leukemia, correction = "trans"), "rectangular")
  expect_refusal(k_function(swamp, r = 1:1e9), "values of `r`")
  expect_refusal(k_function(swamp, nsim = 1e7), "curve values")
  expect_caution(k_function(swamp, r = 1, nsim = 19), "at least 39")
})

test_that("a rejected curve leaves the global band, or ties with its edge", {
  set.seed(12)
  outcomes <- replicate(150, {
    curve <- k_function(
      sim_labels(leukemia), "case",
      r = 0:5 * 100, correction = "none", nsim = 39, null = "labels",
      level = 0.8
    )
    with(curve, c(
      rejects = summary(curve)$p_value <= 0.2,
      leaves = any(estimate < global_lower | estimate > global_upper),
      touches = any(estimate <= global_lower | estimate >= global_upper)
    ))
  })
  expect_true(all(outcomes["rejects", outcomes["leaves", ]]))
  expect_true(all(outcomes["touches", outcomes["rejects", ]]))
})

test_that("stacked results keep only a heading that is true", {
  one <- l_function(swamp, "black gum", r = 1:2)
  expect_identical(
    rbind(one, l_function(swamp, "other", r = 1:2)),
    l_function(swamp, c("black gum", "other"), r = 1:2)
  )
  for (other in list(one, k_function(swamp, "other", r = 1:2))) {
    expect_identical(class(rbind(one, other)), "data.frame")
  }
  cells <- cell_test(swamp)
  expect_s3_class(rbind(cells[1, ], cells[9, ]), "nnct_cell_test")
  expect_identical(class(rbind(cells, cell_test(swamp, "III"))), "data.frame")
  withr::local_pdf(NULL)
  one$site <- "A"
  expect_silent(plot(one))
})

test_that("labellings that need several batches give the same curves", {
  points <- withr::with_seed(13, sim_csr(c(3e5, 3e5)))
  simulations <- function(nsim) {
    with_threads(2, attr(quietly(k_function(
      points, 1, r = 1e-4, nsim = nsim, null = "labels", keep_simulations = TRUE
    )), "simulations"))
  }
  all <- simulations(99)
  expect_identical(all[, 1:3, drop = FALSE], simulations(3))
  expect_equal(mean(all[, 90:99]), mean(all[, 1:10]), tolerance = 0.05)
})

test_that("each sample has its curves, or a note", {
  trees <- transform(swamp, plot = ceiling(y / 70))
  trees <- trees[trees$plot != 2 | trees$class != "other", ]
  curves <- l_function(trees, "black gum", c("black gum", "other"), by = "plot")
  alone <- l_function(
    trees[trees$plot == 3, ], "black gum", "other",
    r = unique(na.omit(curves$r))
  )
  expect_equal(
    subset(curves, sample == 3 & to == "other")$estimate, alone$estimate
  )
  tests <- summary(curves)
  expect_identical(tests$sample, rep(c("1", "2", "3"), each = 2))
  expect_match(tests$note[4], "\"other\" has none")
  expect_identical(curves$note[is.na(curves$estimate)], tests$note[4])
  run <- function() {
    withr::with_seed(
      1, diggle_d(trees, "other", r = 1:3, nsim = 39, by = "plot")
    )
  }
  expect_match(summary(run())$note[2], "Too few cases")
  expect_identical(with_two_workers(run()), run())
  withr::local_pdf(NULL)
  expect_silent(plot(curves))
})

test_that("dplyr's rows take their simulations with them", {
  needs("dplyr")
  set.seed(9)
  k <- k_function(swamp, r = 1:4, nsim = 39, keep_simulations = TRUE)
  expect_equal(
    attr(dplyr::filter(k, r > 2), "simulations"), attr(k, "simulations")[3:4, ]
  )
})

test_that("a summary says where curves leave the band, and adjusts them", {
  set.seed(1)
  curves <- l_function(
    three_species(), pairs = "all", r = 1:20 / 2, null = "labels", nsim = 199
  )
  tests <- summary(curves)
  expect_named(tests, c(
    "from", "to", "n_from", "n_to", "p_value", "direction", "r_from", "r_to",
    "p_adjusted"
  ))
  expect_equal(tests$p_adjusted, p.adjust(tests$p_value, "holm"))
  is_within <- tests$from == tests$to
  expect_equal(tests$direction, ifelse(is_within, "above", "below"))
  outside <- subset(
    curves, from == tests$from[2] & to == tests$to[2] & estimate < global_lower
  )
  expect_equal(c(tests$r_from[2], tests$r_to[2]), range(outside$r))
  expect_match(printed(curves), "adjusted p of 0.05, 9 of 9 curves stand out")
  expect_advice_works(
    l_function(swamp, pairs = "within", r = 1:5, null = "labels", nsim = 49),
    "adjusted for 5 curves can reach 0.05"
  )
  random <- replicate(20, simplify = FALSE, {
    summary(k_function(sim_csr(c(30, 30)), 1, r = 1:9 / 40, nsim = 39))
  })
  random <- do.call(rbind, random)
  expect_equal(is.na(random$r_from), random$direction == "neither")
  expect_true(all(random$direction[random$p_value > 0.05] == "neither"))
})
