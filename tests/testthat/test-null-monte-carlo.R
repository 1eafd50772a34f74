forest <- withr::with_seed(1, random_points(forest_sizes[c(TRUE, FALSE)]))

test_that("tests stay asymptotic where that holds", {
  grid <- expand.grid(x = 1:60, y = 1:60)
  grid$class <- withr::with_seed(1, sample(rep(1:4, 900)))
  for (x in list(nnct(swamp), nnct(leukemia), pielou, nnct(grid))) {
    expect_silent(segregation_test(x, nsim = 0))
    expect_identical(summary(x), summary(x, nsim = 0))
    expect_identical(summary(x)$notes, character())
  }
})

test_that("a test simulates where it would fail, and says why", {
  set.seed(2)
  expect_silent(test <- segregation_test(forest))
  expect_identical(
    test$p_asymptotic, quietly(segregation_test(forest, nsim = 0))$p.value
  )
  expect_match(
    printed(test), "random labellings.*counts are small.*little power"
  )
  even <- nnct(random_points(rep(200, 30)))
  expect_identical(segregation_test(even)$nsim, 0L)
  expect_caution(cell_test(even, nsim = 0), "counts are small")
  expect_match(printed(cell_test(even)), "random labellings")

  overlapping <- segregation_test(random_points(c(60, 60)), k = 30)
  expect_match(overlapping$notes, "neighbourhoods overlap a lot")
  grid <- cbind(expand.grid(x = 1:20, y = 1:20), class = sample(1:2, 400, TRUE))
  expect_match(segregation_test(grid, ties = "all")$notes, "tied neighbours")
})

test_that("the paper's conventions stay asymptotic, with a warning", {
  x <- nnct(forest)
  published <- as_nnct(x$counts, x$Q, x$R)
  expect_caution(test <- segregation_test(published), "may be poor.$")
  expect_identical(test$nsim, 0L)
  expect_caution(test <- segregation_test(x, qr_adjust = TRUE), "may be poor")
  expect_identical(test$nsim, 0L)
  rare <- withr::with_seed(1, random_points(c(100, 3)))
  expect_identical(quietly(segregation_test(rare, "pielou_mc"))$nsim, 0L)
})

test_that("the data alone fix an automatic simulation", {
  p_values <- function(points) {
    all <- summary(nnct(points))
    cells <- all$cells[order(all$cells$base, all$cells$neighbor), ]
    c(all$tests$p_value, all$combined$p.value, cells$p_value, cells$p_adjusted)
  }
  set.seed(3)
  before <- .Random.seed
  expected <- p_values(forest)
  expect_identical(.Random.seed, before)
  expect_identical(with_threads(1, p_values(forest)), expected)
  expect_identical(p_values(forest[sample(nrow(forest)), ]), expected)
  expect_equal(p_values(transform(forest, x = 3 * x, y = 3 * y)), expected)
  distinct <- droplevels(forest[as.integer(forest$class) < 18, ])
  reversed <- transform(distinct, class = factor(class, rev(levels(class))))
  expect_equal(p_values(reversed), p_values(distinct))
})

test_that("a summary has the p-values of the single tests", {
  x <- nnct(forest)
  all <- summary(x)
  expect_identical(all$tests$p_value[1], segregation_test(x)$p.value)
  expect_identical(all$tests$p_value[5:6], all$tests$p_asymptotic[5:6])
  expect_identical(all$combined, segregation_test(x, "combined"))
  expect_identical(all$classes, class_test(x))
  expect_identical(all$cells, cell_test(x))
  expect_match(all$reading, "combined test")
  expect_match(printed(all), "combined .* recommended III .* little power")
})

test_that("a plainly large p-value stops early, and a small one does not", {
  points <- data.frame(x = (1:30)^1.5, y = 0, class = rep(1:2, each = 15))
  test <- segregation_test(points)
  expect_equal(c(test$nsim, test$p.value), c(9999, 1e-4))
  points$class <- withr::with_seed(4, sample(points$class))
  test <- segregation_test(points, "diagonal")
  expect_gt(test$p.value, 0.3)
  expect_identical(test$nsim, 999L)
})

test_that("class tests simulate enough for their adjustment", {
  points <- withr::with_seed(5, random_points(rep(5, 150)))
  points$x[points$class == 1] <- points$x[points$class == 1] + 10
  points <- as_pattern(points, window = c(0, 11, 0, 1))
  expect_silent(tests <- class_test(points))
  expect_lt(tests$p_adjusted[1], 0.05)
  expect_caution(class_test(points, 999), "Use `nsim = 2999` or more.$")
  expect_silent(class_test(points, 99, adjust = "BH"))
})

test_that("default p-values hold their level among rare classes", {
  set.seed(6)
  points <- random_points(c(80, 30, 10, 4, 2, 2, 1))
  rejected <- replicate(200, {
    all <- summary(nnct(sim_labels(points)))
    c(
      all$tests$p_value[1:4], all$combined$p.value,
      min(all$classes$p_adjusted), min(all$cells$p_adjusted, na.rm = TRUE)
    ) <= 0.05
  })
  expect_lt(max(rowMeans(rejected)), 0.05 + 3 * sqrt(0.05 * 0.95 / 200))
})

test_that("CSR that cannot be drawn gives way to random labels", {
  cloud <- withr::with_seed(7, random_points(c(20, 5), dimensions = 3))
  test <- segregation_test(cloud, null = "csr", coords = 1:3)
  expect_identical(test$null, "labels")
  flat <- withr::with_seed(7, sim_csr(c(20, 5)))
  expect_match(printed(segregation_test(flat, null = "csr")), "CSR")
})
