# The first two points coincide, and lie in different zones.
zoned <- cbind(
  rbind(tied_points, data.frame(x = c(0, 5), y = c(0, 2), class = c("c", "b"))),
  zone = c(1, 2, 1, 2, 2, 1, 2, 2, 1, 1)
)

test_that("means and p-values equal full enumeration", {
  set.seed(1)
  distances <- distance_matrix(zoned)
  is_b <- zoned$class == "b"
  tiles <- zoned$x >= 4
  settings <- list(
    list(dense_weights(distances), zoned$zone, strata = "zone"),
    list(
      dense_weights(distances, 3, "first"), zoned$zone, strata = "zone", k = 3,
      ties = "first"
    ),
    list(
      radius_weights(distances, 1), paste(tiles, is_b), radius = 1, tile = 4,
      fixed = "b"
    ),
    list(dense_weights(distances, 2), is_b, k = 2, fixed = "b")
  )
  for (setting in settings) {
    weights <- setting[[1]]
    all <- stratified_arrangements(zoned$class, setting[[2]])
    tables <- t(
      apply(all, 1, function(class) c(t(dense_table(weights, class))))
    )
    observed <- c(t(dense_table(weights, zoned$class)))
    x <- do.call(nnct, c(list(zoned, class = "class"), setting[-(1:2)]))
    expect_equal(c(t(x$expected)), colMeans(tables))

    cells <- cell_test(x, alternative = "greater", adjust = "max", nsim = 40000)
    variances <- diag(population_covariance(tables))
    expect_identical(is.na(cells$z), variances < 1e-12)
    expect_equal(cells$variance, variances, tolerance = 0.05)
    exact <- rowMeans(t(tables) >= observed - 1e-9)
    expect_lt(max(abs(cells$p_value - exact), na.rm = TRUE), 0.01)
    traces <- rowSums(tables[, c(1, 5, 9)]) - sum(diag(x$expected))
    exact <- mean(abs(traces) >= abs(sum(diag(x$counts - x$expected))) - 1e-9)
    expect_lt(abs(segregation_test(x, "diagonal", 40000)$p.value - exact), 0.01)
  }
})

test_that("Cuzick-Edwards tests equal full enumeration", {
  is_case <- zoned$class == "a"
  all <- stratified_arrangements(is_case, zoned$zone)
  set.seed(2)
  test <- cuzick_edwards_test(
    zoned, "a", k = c(2, 4), nsim = 40000, strata = "zone"
  )
  for (i in 1:2) {
    weights <- dense_weights(distance_matrix(zoned), 2 * i)
    counts <- apply(all, 1, function(cases) sum(weights[cases, cases]))
    expect_equal(test$by_k$expected[i], mean(counts))
    expect_equal(
      test$by_k$variance[i], mean((counts - mean(counts))^2), tolerance = 0.05
    )
    exact <- mean(counts >= test$by_k$observed[i] - 1e-9)
    expect_lt(abs(test$by_k$p_value[i] - exact), 0.01)
  }
})

test_that("one stratum gives the plain null", {
  one <- nnct(transform(swamp, zone = "all"), strata = "zone")
  expect_identical(summary(one)$tests, summary(nnct(swamp))$tests)
  expect_identical(
    segregation_test(swamp, "combined", tile = 500)$p.value,
    segregation_test(swamp, "combined")$p.value
  )
  for (nsim in list(NULL, 0)) {
    expect_identical(
      tidy(segregation_test(one, nsim = nsim)), tidy(segregation_test(swamp))
    )
  }
})

habitat <- withr::with_seed(3, {
  x <- runif(1500)
  common <- runif(1500) < ifelse(x < 0.5, 0.2, 0.8)
  class <- ifelse(common, "c", sample(c("a", "b"), 1500, TRUE))
  data.frame(x, y = runif(1500), class, zone = x < 0.5)
})

test_that("shared habitat is not taken for interaction", {
  set.seed(5)
  rejected <- replicate(100, {
    points <- sim_labels(habitat[1:300, ], strata = "zone")
    c(
      segregation_test(points)$p.value,
      segregation_test(points, nsim = 99, strata = "zone")$p.value
    ) <= 0.05
  })
  expect_gt(mean(rejected[1, ]), 0.8)
  expect_lt(mean(rejected[2, ]), 0.05 + 3 * sqrt(0.05 * 0.95 / 100))
  all <- summary(nnct(habitat, strata = "zone"))
  expect_identical(all$tests$p_value, rep(NA_real_, 6))
  expect_identical(as.data.frame(all)$method, c("combined", "diagonal"))
  expect_match(
    printed(all),
    "shuffled within \"zone\". 100.0% of the points.*within the strata"
  )
})

test_that("results ignore row order and threads, and tiles ignore units", {
  p_values <- function(points, tile = 0.25) {
    cell_test(points[1:3], tile = tile)[c("variance", "p_value")]
  }
  expected <- p_values(habitat)
  expect_equal(p_values(habitat[1500:1, ]), expected)
  expect_identical(with_threads(1, p_values(habitat)), expected)
  moved <- transform(habitat, x = 10 * x + 3, y = 10 * y)
  expect_equal(p_values(moved, 2.5), expected)
})

test_that("a fixed class keeps its place, and its own cell cannot vary", {
  cells <- cell_test(swamp, fixed = "other")
  expect_identical(which(is.na(cells$z)), 25L)
  expect_match(printed(cells), "\"other\" fixed. 91.8% of.*NA marks a pair")
  set.seed(4)
  shuffled <- sim_labels(habitat, strata = "zone", fixed = "a")
  expect_identical(shuffled$class == "a", habitat$class == "a")
  expect_equal(c(table(shuffled$class, shuffled$zone)), c(table(habitat[3:4])))
  expect_gt(mean(shuffled$class != habitat$class), 0.1)
})

test_that("samples are restricted each on its own", {
  habitat$half <- habitat$y < 0.5
  x <- nnct(habitat, by = "half", strata = "zone")
  alone <- nnct(habitat[!habitat$half, 1:4], strata = "zone")
  expect_identical(
    summary(x)$p_value[1:2], as.data.frame(summary(alone))$p_value
  )
  pooled <- subset(cell_test(x), sample == "pooled")
  expect_equal(pooled$expected, c(t(alone$expected + x$tables[[2]]$expected)))
  expect_identical(class_test(x)$p_value[1:3], class_test(alone)$p_value)
})

test_that("what cannot be restricted is refused", {
  x <- nnct(habitat, strata = "zone")
  for (method in paper_methods) {
    expect_refusal(segregation_test(x, method), "needs the plain null")
  }
  for (use in c(vcov, symmetry_test, function(x) cell_test(x, "III"))) {
    expect_refusal(use(x), "needs the plain null")
  }
  expect_refusal(cell_test(x, null = "csr"), "no strata")
  expect_refusal(class_test(x, nsim = 0), "needs simulations")
  expect_refusal(nnct(habitat, strata = "class", class = "class"), "one class")
  expect_refusal(nnct(swamp, tile = 0.01), "every stratum holds only one class")
  expect_refusal(nnct(swamp, tile = 0), "`tile` must")
  expect_refusal(nnct(swamp, fixed = "oak"), "`fixed` has \"oak\"")
  x$graph$labels[1] <- 9L
  expect_refusal(cell_test(x), "altered")
  habitat$zone[5] <- NA
  expect_refusal(
    nnct(habitat, strata = "zone"), "strata in column \"zone\", row 5"
  )
})
