limits <- paste0(
  rep(c("quotient", "odds_ratio"), each = 2), c("_lower", "_upper")
)
limits_of <- function(...) {
  cells <- suppressWarnings(cell_test(..., nsim = 0))
  unname(as.matrix(as.data.frame(cells)[limits]))
}
clumps <- withr::with_seed(1, clumped_points(c(1, 1, 2), size = 60))

test_that("the tables without each tile agree with brute force", {
  points <- withr::with_seed(1, random_points(c(40, 30, 10), grid = 12))
  points$zone <- rep(1:3, length.out = 80)
  halve <- function(rows, count) {
    if (count == 1) return(list(rows))
    spans <- vapply(points[rows, 1:2], function(x) diff(range(x)), 0)
    along <- points[rows, which.max(spans)]
    is_low <- along <= median(along)
    c(halve(rows[is_low], count / 2), halve(rows[!is_low], count / 2))
  }
  weights <- dense_weights(distance_matrix(points), k = 2)
  for (strata in list(NULL, "zone")) {
    table <- quietly(nnct(points, k = 2, class = "class", strata = strata))
    found <- with_engine("", cpp_without_tiles, table$graph)
    tiles <- halve(1:80, 8)
    for (tile in 1:8) {
      kept <- points[-tiles[[tile]], ]
      own <- weights[-tiles[[tile]], -tiles[[tile]]]
      expect_equal(found$observed[, tile], c(t(dense_table(own, kept$class))))
      zone <- if (is.null(strata)) rep(1, nrow(kept)) else kept$zone
      sizes <- unclass(table(zone, kept$class))[factor(zone), ]
      shares <- sizes / rowSums(sizes)
      inside <- own * outer(zone, zone, "==") / (rowSums(sizes) - 1)
      means <- t(shares) %*% (own + inside) %*% shares -
        diag(colSums(shares * rowSums(inside)))
      expect_equal(found$expected[, tile], c(t(means)))
    }
  }
})

test_that("two classes in two halves get a narrow interval, below the most", {
  points <- withr::with_seed(1, random_points(c(2000, 2000)))
  points$class <- ifelse(points$x < 0.5, "case", "control")
  cells <- cell_test(points)
  most <- sum(points$x < 0.5) / cells$expected[1]
  expect_gt(cells$quotient_lower[1], 1.8)
  expect_lte(cells$quotient_upper[1], most)
  expect_lt(cells$quotient_upper[2], 0.2)
  cases <- cuzick_edwards_test(points, k = 1)$by_k
  expect_equal(unlist(cases[limits]), unlist(cells[1, limits]))
  within <- cell_test(points, radius = 0.03)
  expect_gt(within$quotient_lower[1], 1.6)
  expect_lt(within$quotient_upper[1], 2.3)
})

test_that("no interval passes the count that its points could have", {
  points <- withr::with_seed(1, random_points(c(3, 60)))
  points[points$class == 1, 1:2] <- 0.5 + 1:3 / 1000
  for (way in list(list(k = 5), list(radius = 0.1))) {
    cells <- quietly(do.call(cell_test, c(list(points), way)))
    expect_equal(cells$quotient_upper[1] * cells$expected[1], 3 * 2)
  }
})

test_that("intervals cover the truth for clumps, where the null's would not", {
  found <- withr::with_seed(1, replicate(100, {
    cells <- cell_test(clumped_points(1:2, 40, 200), radius = 0.04, nsim = 0) |>
      suppressWarnings()
    unlist(cells[1, c("quotient", limits[1:2], "variance", "expected")])
  }))
  truth <- mean(found[1, ])
  expect_gte(mean(found[2, ] < truth & truth < found[3, ]), 0.9)
  expect_lt(median(found[3, ] - found[2, ]), 3 * 4 * sd(found[1, ]))
})

test_that("an interval holds its estimate, and narrows with its level", {
  cells <- cell_test(swamp)
  expect_equal(cells$odds_ratio, 10^cells$index)
  for (name in c("quotient", "odds_ratio")) {
    ends <- cells[paste0(name, c("_lower", "_upper"))]
    expect_true(all(ends[[1]] < cells[[name]] & cells[[name]] < ends[[2]]))
  }
  narrowing <- limits_of(swamp, level = 0.8) - limits_of(swamp)
  expect_true(all(t(narrowing) * c(1, -1) > 0))
  expect_refusal(cell_test(swamp, level = 95), "`level`")
})

test_that("order, units, threads and a saved table change nothing", {
  for (points in list(clumps, withr::with_seed(1, random_points(1:3 * 900)))) {
    wanted <- limits_of(points, k = 3)
    expect_equal(limits_of(points[rev(seq_len(nrow(points))), ], k = 3), wanted)
    moved <- transform(points, x = 8 * x + 16, y = 8 * y)
    expect_equal(limits_of(moved, k = 3), wanted)
    expect_identical(with_threads(1, limits_of(nnct(points, k = 3))), wanted)
    points$class <- factor(points$class, 3:1)
    expect_equal(limits_of(points, k = 3), wanted[9:1, ])
  }
})

test_that("each of several radii has the interval that it has alone", {
  both <- limits_of(clumps, radius = c(0.03, 0.1))
  expect_equal(both[1:9, ], limits_of(clumps, radius = 0.03))
  expect_equal(both[10:18, ], limits_of(clumps, radius = 0.1))
})

test_that("the crude quotient is that of the call without the allowance", {
  clumps$zone <- clumps$x > 0.5
  run <- function(verb, ...) {
    withr::with_seed(1, quietly(verb(clumps, class = "class", nsim = 19, ...)))
  }
  ways <- list(list(strata = "zone"), list(covariates = ~y, tile = 0.5))
  for (fixed in list(NULL, 3)) {
    for (way in ways) {
      given <- function(verb, ...) {
        do.call(run, c(verb, way, list(fixed = fixed, ...)))
      }
      expect_equal(
        given(cell_test)$quotient_crude, run(cell_test, fixed = fixed)$quotient
      )
      expect_equal(
        given(cuzick_edwards_test, case = 1)$by_k$quotient_crude,
        run(cuzick_edwards_test, case = 1, fixed = fixed)$by_k$quotient
      )
    }
  }
  expect_equal(
    run(cell_test, null = "shift", covariates = ~y)$quotient_crude,
    run(cell_test, null = "shift")$quotient, tolerance = 0.02
  )
  expect_false("quotient_crude" %in% names(run(cell_test, fixed = 3)))
})

test_that("Cuzick-Edwards intervals are those of the cases' own cell", {
  rows <- cuzick_edwards_test(nnct::leukemia, k = c(1, 4), nsim = 0) |>
    suppressWarnings()
  expect_equal(
    unlist(rows$by_k[2, limits], use.names = FALSE),
    limits_of(nnct::leukemia, k = 4)[1, ]
  )
  expect_equal(tidy(rows)$conf.low, rows$by_k$quotient_lower[2])
  expect_equal(rownames(confint(rows)), c("1", "4"))
})

test_that("a pool narrows the interval, unless its samples differ", {
  # Side by side, or they would be repeat visits.
  copies <- function(count) {
    points <- merge(clumps, data.frame(copy = seq_len(count)))
    replace(points, "x", points$x + 2 * (points$copy - 1))
  }
  pooled <- function(points, subject = FALSE) {
    found <- limits_of(points, by = "copy", class = "class", subject = subject)
    found[nrow(found) - 8:0, ]
  }
  expect_equal(pooled(copies(1)), limits_of(clumps))
  width <- function(points, cell = 9, ...) diff(pooled(points, ...)[cell, 1:2])
  # One sample's last interval is cut short by the most that is possible.
  expect_equal(
    width(copies(6), 1), width(copies(1), 1) / sqrt(6), tolerance = 0.1
  )
  mixed <- copies(6)
  mixed$class[mixed$copy > 3] <- rep_len(1:3, sum(mixed$copy > 3))
  expect_gt(width(mixed, subject = NULL), 2 * width(copies(6)))
})

test_that("a table without points says why it has no intervals", {
  old <- replace(nnct(swamp), "format", 1L)
  old$graph[c("labels", "tiles")] <- NULL
  expect_true(all(is.na(c(limits_of(old), limits_of(pielou)))))
  expect_match(printed(cell_test(old)), "Run nnct\\(\\) again")
  expect_match(printed(cell_test(pielou)), "a published table lacks")
  expect_false(anyNA(cell_test(pielou)$odds_ratio))
})

test_that("confint() and tidy() have their usual forms", {
  cells <- cell_test(nnct::leukemia, level = 0.9)
  found <- confint(cells)
  expect_equal(dimnames(found)[[2]], c("5 %", "95 %"))
  expect_equal(found["case:control", 2], cells$quotient_upper[2])
  expect_equal(confint(cells, 2:3), found[2:3, ])
  expect_equal(confint(nnct(nnct::leukemia), level = 0.9), found)
  expect_equal(
    unname(tidy(cells)[c("estimate", "conf.low", "conf.high", "p.value")]),
    unname(cells[c("quotient", limits[1:2], "p_value")])
  )
  expect_refusal(confint(cells, level = 0.99), "again with `level = 0.99`")
  expect_refusal(confint(cells, "cases"), "such as \"case:case\"")
  expect_refusal(confint(segregation_test(swamp)), "holds no intervals")
})

test_that("two classes of one size have the interval of nearly equal ones", {
  points <- withr::with_seed(3, data.frame(x = runif(1000), y = runif(1000)))
  width <- function(first) {
    points$class <- 1 + (rank(points$x) > first)
    limits <- confint(nnct(points, radius = 0.05))["1:2", ]
    log(limits[[2]] / limits[[1]])
  }
  expect_equal(width(500), width(501), tolerance = 0.1)
})
