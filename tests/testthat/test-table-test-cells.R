test_that("cell Z, index and class statistics equal dixon's on the swamp", {
  needs("dixon")
  points <- transform(as.data.frame(swamp), class = LETTERS[class])
  utils::capture.output(peer <- dixon::dixon(points, nsim = 1))
  x <- nnct(points, ties = "first")
  cells <- cell_test(x)
  expect_equal(cells$observed, c(t(peer$ON)))
  expect_equal(cells$z, c(t(peer$Z)))
  expect_equal(cells$index, c(t(peer$S)))
  expect_equal(class_test(x)$statistic, c(peer$Ci))
})

test_that("version III divides by the standard deviation over all labellings", {
  weights <- dense_weights(distance_matrix(tied_points), 2)
  weights[tied_points$x == 7, ] <- 0
  x <- nnct(tied_points, k = 2, buffer = c(0, 5, 0, 3))
  map <- version_iii_map(x$sizes)
  deviations <- enumerate_tables(weights, tied_points$class) %*% t(map)
  cells <- quietly(cell_test(x, "III"))
  expect_equal(cells$variance, colMeans(deviations^2))
  z <- drop(map %*% c(t(x$counts))) / sqrt(colMeans(deviations^2))
  expect_equal(cells$z[1:8], z[1:8])
  expect_identical(cells$z[9], NA_real_)
  expect_match(printed(cells), "NA marks a pair")
})

test_that("alternatives and adjustments apply", {
  greater <- cell_test(pielou, alternative = "greater", adjust = "BH")
  expect_equal(greater$p_value, pnorm(-greater$z))
  expect_equal(greater$p_adjusted, p.adjust(greater$p_value, "BH"))
  expect_equal(
    cell_test(pielou, alternative = "less")$p_value, pnorm(greater$z)
  )
  expect_equal(cell_test(pielou)$p_value, 2 * pnorm(-abs(greater$z)))
  set.seed(1)
  less <- cell_test(swamp, alternative = "less", adjust = "max", nsim = 99)
  expect_equal(less$p_value[1:2], c(1, 0.01), tolerance = 0.05)
  expect_refusal(cell_test(swamp, adjust = "max", nsim = 0), "needs simulat")
  expect_refusal(cell_test(pielou, adjust = "stepdown"), "published table")
})

test_that("the quotient is observed over expected, in the last column", {
  cells <- cell_test(pielou)
  expect_equal(cells$quotient[1], 137 / (160 * 159 / 227))
  expect_identical(cells$index, log10(cells$odds_ratio))
  expect_identical(cell_test(tied_points)$quotient[9], NA_real_)
})

test_that("step-down p-values agree with full enumeration", {
  set.seed(1)
  for (k in 1:2) {
    all <- enumerate_scores(tied_points, k)
    for (alternative in c("two.sided", "greater", "less")) {
      extreme <- switch(alternative, two.sided = abs, greater = c, less = `-`)
      observed <- extreme(all$observed)
      scores <- matrix(extreme(all$scores), nrow(all$scores))
      strongest <- order(-observed, na.last = NA)
      exact <- rep(NA, 9)
      exact[strongest] <- cummax(vapply(seq_along(strongest), function(i) {
        rest <- scores[, strongest[i:length(strongest)], drop = FALSE]
        mean(apply(rest, 1, max) >= observed[strongest[i]] - 1e-9)
      }, 0))
      cells <- cell_test(
        tied_points, "dixon", alternative, "stepdown", 40000, k = k
      )
      expect_identical(is.na(cells$p_adjusted), is.na(exact))
      expect_lt(max(abs(cells$p_adjusted - exact), na.rm = TRUE), 0.01)
      own <- rowMeans(t(scores) >= observed - 1e-9)
      expect_lt(max(abs(cells$p_value - own), na.rm = TRUE), 0.01)
    }
  }
})

test_that("a packed class is found among many rare ones", {
  set.seed(2)
  points <- sim_csr(forest_sizes)
  packed <- which(points$class == "8")[1:40]
  points[packed, c("x", "y")] <- runif(80, 0, 0.06)
  expect_silent(cells <- cell_test(points))
  found <- subset(cells, p_adjusted <= 0.05)
  expect_true(any(found$base == "8" & found$neighbor == "8"))
  expect_match(printed(cells), "adjustment: stepdown.*counts are small")
  expect_caution(
    cell_test(points, nsim = 999, adjust = "holm"),
    "can reach 0.05. Use `nsim = 71719`.*stepd"
  )
})

test_that("a mutual pair is one test in every adjustment", {
  set.seed(21)
  points <- cbind(random_points(rep(1000, 4)), image = 1:8, arm = 1:2)
  expect_one_test <- function(cells, adjust) {
    once <- cells$base <= cells$neighbor
    expect_equal(cells$p_adjusted[once], p.adjust(cells$p_value[once], adjust))
    mirror <- order(cells$neighbor, cells$base)
    expect_equal(
      cells$p_adjusted[order(cells$base, cells$neighbor)],
      cells$p_adjusted[mirror]
    )
  }
  for (adjust in c("holm", "bonferroni", "BH", "BY")) {
    run <- function(test, ...) {
      quietly(test(as_pattern(points, by = FALSE), ..., adjust = adjust))
    }
    expect_one_test(run(cell_test, radius = 0.02), adjust)
    samples <- run(cell_test, radius = 0.05, by = "arm", nsim = 0)
    for (own in split(samples, samples$sample)) expect_one_test(own, adjust)
    radii <- c(0.05, 0.1)
    expect_one_test(run(compare_groups, "image", "arm", radius = radii), adjust)
    expect_one_test(run(compare_subjects, "image", "arm", radius = 0.1), adjust)
  }
  for (cells in list(cell_test(swamp), cell_test(swamp, "III", nsim = 0))) {
    expect_equal(cells$p_adjusted, p.adjust(cells$p_value, "holm"))
  }
  expect_silent(cell_test(swamp, radius = 3, adjust = "holm", nsim = 299))
  expect_caution(
    cell_test(swamp, radius = 3, adjust = "holm", nsim = 298), "of the 15 p-val"
  )
})

test_that("more simulations keep the step-down", {
  set.seed(22)
  adjustment <- function(...) attr(cell_test(...), "info")$adjust
  rich <- uneven_classes(30, 300, 0.85)
  expect_equal(adjustment(rich), "stepdown")
  more <- cell_test(rich, nsim = 19999)
  gaps <- more$p_adjusted - cell_test(rich)$p_adjusted
  expect_lt(max(abs(gaps), na.rm = TRUE), 0.06)
  expect_match(printed(summary(nnct(rich), nsim = 999)$cells), "stepdown")
  expect_equal(adjustment(list(rich, rich), nsim = 99), "stepdown")

  even <- random_points(c(500, 500))
  expect_equal(adjustment(even), "holm")
  expect_equal(adjustment(even, nsim = 79), "holm")
  expect_equal(adjustment(even, nsim = 78), "stepdown")
  expect_equal(adjustment(list(even, even), nsim = 999), "holm")
  expect_equal(quietly(adjustment(rich, nsim = 99, adjust = "holm")), "holm")
})
