trees <- withr::with_seed(1, transform(
  random_points(c(100, 100, 100)), x = 5e5 + 200 * x, y = 4e6 + 200 * y
))
at_origin <- function(count) {
  rbind(trees, data.frame(x = rep(0, count), y = 0, class = "1"))
}

test_that("K, L and g need a window, which may be the box", {
  box <- c(range(trees$x), range(trees$y))
  for (curve in c(k_function, l_function, pair_correlation)) {
    expect_advice_works(curve(trees, r = 1:5), "depends on the region")
    expect_equal(
      curve(as_pattern(trees, window = "box"), r = 1:5)$estimate,
      curve(trees, r = 1:5, window = box)$estimate
    )
  }
  trees$half <- trees$x > 500100
  each <- k_function(trees, r = 9, by = "half", window = "box")
  east <- k_function(trees[trees$half, ], r = 9, window = "box")
  expect_equal(each$estimate[2], east$estimate)
})

test_that("far rows are refused where the box or the spacing is used", {
  for (count in c(1, 90)) {
    far <- at_origin(count)
    expect_advice_works(
      cell_test(far, null = "shift", nsim = 19, duplicates = "keep"),
      "because of rows? 301.*far off at \\(0, 0\\)"
    )
  }
  far <- at_origin(1)
  calls <- alist(
    k_function(far), k_function(far, window = "box"), diggle_d(far, 1),
    l_function(far, window = "hull"), cell_test(far, radius = "auto"),
    nnct(far, edge = "torus"), cell_test(far, null = "csr", nsim = 19),
    cell_test(list(trees, far), null = "shift"), compare_subjects(list(far))
  )
  for (call in calls) expect_refusal(eval(call), "box is nearly empty")
  expect_silent(nnct(far, radius = 9))
  expect_silent(k_function(far, r = 1, window = c(0, 6e6, 0, 6e6)))
  # The radii are those of the median sample.
  expect_notice(compare_subjects(list(far, trees, trees[-1, ])), "Using")
})

test_that("strays are found at every scale, and however many they are", {
  mistyped <- trees
  mistyped$x[c(5, 9)] <- c(5e4, 5e6)
  expect_equal(find_strays(mistyped[1:2]), c(5, 9))
  zones <- transform(trees, x = x + 4e5 * (1:300 > 160))
  expect_equal(find_strays(zones[1:2]), 161:300)
})

test_that("cores on a slide, a fringe and the date line have no strays", {
  set.seed(1)
  maps <- list(
    transform(trees, x = x + 1:6 * 1e3), nnct::leukemia[1:3],
    transform(trees, x = rt(300, 3), y = rt(300, 3))
  )
  for (map in maps) expect_null(find_strays(map[1:2]))
  fiji <- list((runif(99, 179, 181) + 180) %% 360 - 180, runif(99))
  expect_null(find_strays(fiji, longlat = TRUE))
})
