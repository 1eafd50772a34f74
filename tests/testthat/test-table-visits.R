censuses <- function(trees, deaths = 0.05) {
  rbind(
    cbind(trees, census = 1),
    cbind(trees[runif(nrow(trees)) > deaths, ], census = 2)
  )
}
pooled_rows <- function(points) {
  cells <- cell_test(
    points, class = "class", by = "census", nsim = 19, subject = FALSE
  )
  cells[cells$sample == "pooled", ]
}

test_that("repeat visits are not pooled, and the print says why", {
  set.seed(1)
  for (trees in list(random_points(c(100, 100)), as.data.frame(swamp))) {
    pooled <- pooled_rows(censuses(trees))
    expect_true(all(is.na(c(pooled$p_value, pooled$quotient_lower))))
    expect_false(anyNA(pooled$quotient))
    expect_match(printed(pooled), "\"1\" and \"2\" hold the same points")
    expect_no_match(printed(pooled), "cannot vary")
  }
})

test_that("slides on one grid are pooled, however alike their regions", {
  set.seed(1)
  spots <- expand.grid(x = 1:20, y = 1:20, census = 1:2)
  for (class in list(runif(800) < 0.5, xor(spots$x > 10, runif(800) < 0.05))) {
    expect_false(anyNA(pooled_rows(cbind(spots, class))$p_value))
  }
})

test_that("a change between two censuses of the same trees is found", {
  set.seed(1)
  plots <- do.call(rbind, lapply(1:16, function(plot) {
    trees <- random_points(c(100, 100, 100))
    is_near <- neighbor_profile(trees, 1, radius = 0.05)$count_1 > 0
    cbind(censuses(trees, ifelse(trees$class == 2 & is_near, 0.3, 0.03)), plot)
  }))
  found <- quietly(compare_groups(
    plots, c("plot", "census"), "census", "plot", 999, class = "class",
    radius = 0.05
  ))
  expect_lt(found$p_adjusted[2], 0.01)
  expect_lt(found$difference_upper[2], 0)
})

test_that("small visits are noticed beside a large sample", {
  set.seed(1)
  other <- cbind(random_points(c(200, 200)), census = 3)
  pooled <- pooled_rows(rbind(censuses(random_points(c(40, 40))), other))
  expect_true(all(is.na(pooled$p_value)))
})

test_that("visits that were measured again are known by their ids", {
  set.seed(1)
  plot <- function() cbind(random_points(c(100, 100)), tag = 1:200)
  pooled <- function(samples) {
    cells <- cell_test(samples, id = "tag", nsim = 0)
    cells$p_value[cells$sample == "pooled"]
  }
  first <- plot()
  again <- transform(first, x = x + rnorm(200, 0, 1e-3))[200:1, ]
  expect_true(all(is.na(pooled(list(plot(), first, again)))))
  expect_false(anyNA(pooled(list(plot(), first, plot()))))
})

test_that("the advice for one plot's two censuses works", {
  trees <- withr::with_seed(1, {
    trees <- random_points(c(1000, 1000))
    is_near <- neighbor_profile(trees, radius = 0.015)$count_2 > 0
    dies <- as.integer(trees$class) == 1 & is_near & runif(2000) < 0.5
    rbind(cbind(trees, census = 1), cbind(trees[!dies, ], census = 2))
  })
  advice <- "by = c\\(\"quadrat\", \"census\"\\), group = \"census\""
  expect_match(printed(quietly(cell_test(trees, by = "census"))), advice)
  expect_caution(compare_groups(trees, "census", "census"), advice)
  trees$quadrat <- paste(trees$x %/% 0.25, trees$y %/% 0.25)
  found <- quietly(compare_groups(
    trees, by = c("quadrat", "census"), group = "census", subject = "quadrat",
    radius = 0.015, nsim = 999
  ))
  expect_lt(max(found$p_adjusted), 0.05)
})
