labellings <- arrangements(tied_points$class)

# On so small a table the cells step down by default, by their deviances.
statistics_in <- function(all, by_z = FALSE) {
  n <- all$cells$observed
  mu <- all$cells$expected
  half <- ifelse(n > 0, n * log(n / mu), 0) - n + mu
  z <- all$cells$z
  cells <- if (by_z) abs(z) else 2 * mu / all$cells$variance * half + 0 * z
  c(all$tests$statistic, all$classes$statistic, cells)
}

# The statistics of every labelling, one in each column.
enumerated <- function(points, ..., by_z = FALSE) {
  apply(labellings, 1, function(class) {
    statistics_in(summary(nnct(points, class = class, ...), nsim = 0), by_z)
  })
}

test_that("permutation p-values agree with full enumeration", {
  set.seed(1)
  settings <- list(
    list(), list(k = 2, ties = "first"), list(ties = "all"),
    list(buffer = c(1, 7, 0, 3))
  )
  for (setting in settings) {
    all <- summary(do.call(nnct, c(list(tied_points), setting)), nsim = 40000)
    observed <- statistics_in(all)
    statistics <- do.call(enumerated, c(list(tied_points), setting))
    exact <- rowMeans(!is.na(statistics) & statistics >= observed - 1e-9)
    simulated <- c(all$tests$p_value, all$classes$p_value, all$cells$p_value)
    expect_identical(is.na(simulated), is.na(observed))
    expect_lt(max(abs(simulated - exact), na.rm = TRUE), 0.01)
  }
})

test_that("the max adjustment agrees with full enumeration", {
  set.seed(2)
  cells <- cell_test(tied_points, nsim = 40000, adjust = "max")
  all <- enumerated(tied_points, by_z = TRUE)
  largest <- apply(all[-(1:9), ], 2, max, na.rm = TRUE)
  exact <- vapply(abs(cells$z), function(z) mean(largest >= z - 1e-9), 0)
  expect_lt(max(abs(cells$p_adjusted - exact), na.rm = TRUE), 0.01)
})

test_that("large labellings are uniform too", {
  # Classes this large are labelled by another route than a plain shuffle.
  set.seed(3)
  for (sizes in list(c(3000, 1500, 500), rep(c(3000, 1500), 4))) {
    all <- summary(nnct(random_points(sizes)), nsim = 20000)
    expect_lt(max(abs(all$tests$p_value - all$tests$p_asymptotic)[1:4]), 0.02)
    expect_lt(max(abs(all$cells$p_value - all$cells$p_asymptotic)), 0.05)
  }
})

test_that("permutation tests hold their size with rare classes on a grid", {
  set.seed(4)
  rejected <- replicate(400, {
    all <- summary(nnct(random_points(c(100, 15, 4, 1), grid = 9)), nsim = 39)
    c(all$tests$p_value, all$classes$p_value, all$cells$p_value) <= 0.05
  })
  bound <- 0.05 + 3 * sqrt(0.05 * 0.95 / 400)
  expect_lt(max(rowMeans(rejected), na.rm = TRUE), bound)
})

test_that("CSR p-values agree with a simulation of whole patterns", {
  set.seed(5)
  window <- square_with_hole
  points <- sim_csr(c(25, 20), window)
  # Now and then the buffer takes every point.
  pielou_of <- function(x) {
    attempt(statistics_of(x, k = 2, edge = "buffer")[5]) %||% NA
  }
  simulated <- replicate(500, pielou_of(sim_csr(c(25, 20), window)))
  test <- segregation_test(
    points, "pielou",
    nsim = 4000, null = "csr", k = 2, edge = "buffer"
  )
  share <- sum(simulated >= test$statistic, na.rm = TRUE) / 500
  expect_lt(abs(test$p.value - share), 0.07)
  expect_notice(
    segregation_test(tied_points, nsim = 9, null = "csr"), "bounding box"
  )
})

test_that("a seed fixes the p-values, whatever the threads or row order", {
  for (null in c("labels", "csr")) {
    p_values <- function(points) {
      summary(nnct(points), nsim = 499, null = null)$cells$p_value
    }
    expected <- with_threads(1, p_values(leukemia))
    expect_identical(with_threads(2, p_values(leukemia)), expected)
    expect_identical(with_threads(2, p_values(leukemia[203:1, ])), expected)
  }
})

test_that("one set of permutations serves the summary and the single tests", {
  x <- nnct(leukemia)
  all <- with_threads(2, summary(x, nsim = 199))
  single <- with_threads(2, segregation_test(x, nsim = 199))
  expect_identical(single$p.value, all$tests$p_value[1])
  expect_identical(single$p_asymptotic, segregation_test(x)$p.value)
  expect_identical(with_threads(2, cell_test(x, nsim = 199)), all$cells)
  expect_identical(with_threads(2, class_test(x, nsim = 199)), all$classes)
  expect_equal(segregation_test(swamp, nsim = 99)$p.value, 0.01)
})

test_that("what cannot be simulated is refused", {
  expect_refusal(segregation_test(pielou, nsim = 99), "published table")
  expect_refusal(cell_test(pielou, nsim = 99, null = "csr"), "published table")
  for (nsim in list(-1, 1.5, NA, "99", 1e12, 1:2)) {
    expect_refusal(class_test(swamp, nsim = nsim), "`nsim`")
  }
})

test_that("an altered table is an error, not a crash", {
  x <- nnct(leukemia)
  alterations <- list(
    list(graph = list(target = x$graph$target + 1000L)),
    list(graph = list(sizes = c(1L, 2L))),
    list(graph = list(first_edge = rev(x$graph$first_edge))),
    list(graph = list(weight = 1)),
    list(sizes = c(x$sizes, 5)),
    list(sums = 1)
  )
  for (alteration in alterations) {
    altered <- utils::modifyList(x, alteration)
    expect_refusal(segregation_test(altered, nsim = 9), "altered")
  }
})

test_that("a square matrix of points is not mistaken for counts", {
  points <- cbind(x = c(0, 1, 3, 7), y = 0, class = c(1, 1, 2, 2), tag = 1:4)
  expected <- quietly(class_test(nnct(points)))
  expect_equal(quietly(class_test(points)), expected)
  found <- quietly(class_test(unname(points), coords = 1:2, class = "V3"))
  expect_equal(as.data.frame(found), as.data.frame(expected))
})
