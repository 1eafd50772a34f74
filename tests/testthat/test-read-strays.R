trees <- withr::with_seed(1, transform(
  random_points(c(100, 100, 100)), x = 5e5 + 200 * x, y = 4e6 + 200 * y
))
at_origin <- function(count) {
  rbind(trees, data.frame(x = rep(0, count), y = 0, class = "1"))
}

test_that("a few rows or one pile far from the map are named", {
  expect_advice_works(nnct(at_origin(1)), "lies row 301, at \\(0, 0\\)")
  expect_advice_works(nnct(at_origin(90)), "lie rows 301, 302")
  mistyped <- trees
  mistyped$x[c(5, 9)] <- c(5e4, 5e6)
  expect_caution(as_pattern(mistyped), "rows 5 and 9, the first at")
  expect_silent(nnct(mistyped, window = c(0, 6e6, 0, 6e6)))
  plots <- cbind(at_origin(1), plot = c(rep(1:2, 150), 2))
  expect_caution(nnct(plots, by = "plot", class = "class"), "row 301")
})

test_that("two towns, cores on a slide and a sparse fringe are no strays", {
  set.seed(1)
  shifted <- function(by) transform(trees, x = x + by)
  maps <- list(
    shifted(rep(c(0, 1e4), c(270, 30))), shifted(1:6 * 1e3),
    transform(trees, x = rt(300, 3), y = rt(300, 3)), nnct::leukemia[1:3]
  )
  for (map in maps) expect_null(find_strays(map[1:2]))
})

test_that("shifts refuse a window that strays leave empty", {
  expect_advice_works(
    cell_test(at_origin(1), null = "shift", nsim = 19), "window is mostly empty"
  )
  expect_refusal(
    quietly(l_function(at_origin(1), 1, 2, null = "shift")), "mostly empty"
  )
})

test_that("under shifts a count at its mean is no finding", {
  towns <- transform(trees, x = x + c(0, 2e4), y = y + c(0, 2e4))
  set.seed(1)
  cells <- quietly(cell_test(towns, null = "shift", radius = 10))
  is_at_mean <- which(abs(cells$z) < 0.1)
  expect_gt(length(is_at_mean), 0)
  expect_gt(min(cells$p_value[is_at_mean]), 0.19)
})

test_that("many points on a handful of places get a warning", {
  stems <- transform(trees, x = x[1:20], y = y[1:20], plot = 1:20)
  expect_advice_works(nnct(stems, class = "class"), "only 20 locations")
  said <- capture_warnings(nnct(stems, class = "class"))
  expect_no_match(said, "`by = ")
})
