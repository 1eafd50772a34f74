stripes <- make_stripes()

shift_stripes <- function(trees = stripes, ..., radius = 0.03,
                          window = c(0, 1, 0, 1)) {
  withr::with_seed(1, suppressMessages(cell_test(
    trees, class = "class", null = "shift", radius = radius, nsim = 199,
    window = window, ...
  )))
}
pairs_found <- function(cells) {
  is_found <- cells$p_adjusted <= 0.05 & cells$base < cells$neighbor
  unique(paste(cells$base, cells$neighbor)[which(is_found)])
}

test_that("habitat explains the pairs that it makes, and no others", {
  expect_gte(length(pairs_found(shift_stripes())), 3)
  given <- shift_stripes(covariates = ~wet)
  expect_length(pairs_found(given), 0)
  expect_lt(max(abs(log(given$quotient[!is.na(given$z)]))), 0.35)
  expect_match(printed(given), "keeps its habitat, as told by \"wet\"")
  sharing <- shift_stripes(make_stripes(c(1, 1, 2, 3)), covariates = ~wet)
  expect_equal(pairs_found(sharing), "1 2")
})

test_that("the expected count is that of the true habitats", {
  grid <- expand.grid(x = 1:200 / 200, y = 1:200 / 200)
  wet <- sin(5 * pi * grid$x) * cos(3 * pi * grid$y)
  overlap <- function(a, b) {
    4 * mean(plogis(a * wet) * plogis(b * wet))
  }
  given <- shift_stripes(covariates = ~wet, radius = 0.015)
  ratio <- given$expected / shift_stripes(radius = 0.015)$expected
  expect_equal(ratio[2], overlap(5, 5), tolerance = 0.1)
  expect_equal(ratio[3], overlap(5, -5), tolerance = 0.3)
})

test_that("habitat works with k, several radii, a polygon and samples", {
  disc <- list(
    x = 0.5 + 0.5 * cos(1:40 * pi / 20), y = 0.5 + 0.5 * sin(1:40 * pi / 20)
  )
  stripes$half <- stripes$y > 0.5
  ways <- list(
    list(radius = NULL, k = 3), list(radius = c(0.01, 0.04)),
    list(window = disc, outside = "drop"),
    list(by = "half", subject = FALSE)
  )
  for (way in ways) {
    found <- function(...) {
      cells <- do.call(shift_stripes, c(list(stripes, ...), way))
      if (!is.null(way$by)) cells <- cells[cells$sample == "pooled", ]
      length(pairs_found(cells))
    }
    expect_gt(found(), 0)
    expect_equal(found(covariates = "wet"), 0)
  }
})

test_that("strata under shifts are a factor covariate", {
  stripes$ground <- cut(stripes$wet, 4)
  expect_equal(
    shift_stripes(stripes, strata = "ground")$p_adjusted,
    shift_stripes(stripes, covariates = "ground")$p_adjusted
  )
})

test_that("row order, units, monotone changes and threads change nothing", {
  columns <- c("expected", "z", "p_adjusted")
  given <- function(...) as.data.frame(shift_stripes(...))[columns]
  wanted <- with_threads(2, given(covariates = ~wet))
  expect_identical(with_threads(1, given(covariates = ~wet)), wanted)
  reversed <- stripes[rev(seq_len(nrow(stripes))), ]
  expect_equal(given(reversed, covariates = ~ exp(-wet)), wanted)
  expect_equal(given(
    transform(stripes, x = 64 * x, y = 64 * y), covariates = ~wet,
    radius = 64 * 0.03, window = c(0, 64, 0, 64)
  ), wanted)
})

test_that("a fixed class needs no covariates, and a result keeps none", {
  stripes$wet[stripes$class == 4] <- NA
  cells <- shift_stripes(stripes, covariates = ~wet, fixed = 4)
  expect_equal(sum(!is.na(cells$z)), 12)
  expect_lt(length(serialize(cells, NULL)), 8 * nrow(stripes))
})

test_that("curves refuse habitat, with advice that works", {
  expect_advice_works(
    l_function(
      stripes, 1, 2, class = "class", null = "shift", covariates = ~wet,
      nsim = 19, window = "box"
    ),
    "does not take `covariates`.*shift\"`"
  )
})

quotients_of <- function(points, ...) {
  cells <- suppressWarnings(cell_test(
    points, class = "class", null = "shift", nsim = 1, window = c(0, 1, 0, 1),
    ...
  ))
  cells$quotient[!is.na(cells$z)]
}

test_that("a covariate along an axis leaves a large map's quotients at 1", {
  points <- withr::with_seed(1, random_points(rep(7000, 3)))
  found <- quotients_of(points, radius = 0.012, covariates = ~y)
  expect_lt(max(abs(found - 1)), 0.03)
})

test_that("a thin band of habitat, or one too small to probe, is allowed for", {
  points <- withr::with_seed(1, random_points(rep(4000, 2)))
  points$y[1:1200] <- 0.425 + 0.01 * points$y[1:1200]
  expect_gt(quotients_of(points, radius = 0.012)[1], 1.8)
  found <- quotients_of(points, radius = 0.012, covariates = ~y)
  expect_lt(max(abs(found - 1)), 0.1)

  spot <- withr::with_seed(2, random_points(rep(500, 2)))
  # Poor points surround the rich ones, so no ground is nearest to those.
  spot$is_rich <- 1:1000 <= 200 &
    pmax(abs(spot$x - 0.5), abs(spot$y - 0.5)) < 0.4
  spot[1:200, 1:2] <- 0.5 + 1e-6 * spot[1:200, 1:2]
  expect_gt(quotients_of(spot, radius = 0.06)[1], 4)
  expect_lt(quotients_of(spot, radius = 0.06, covariates = ~is_rich)[1], 2)
})

test_that("a covariate that differs at one location is not of the ground", {
  stems <- rbind(stripes, transform(stripes[7, ], wet = wet + 1))
  expect_refusal(
    shift_stripes(stems, covariates = ~wet),
    paste0("\"wet\" differs between rows 7 and ", nrow(stems))
  )
  stems$plot <- rep(1:2, c(nrow(stripes), 1))
  two <- rbind(stems, transform(stripes[8:200, ], wet = wet + 1, plot = 2))
  expect_s3_class(
    quietly(shift_stripes(two, covariates = ~wet, by = "plot")), "data.frame"
  )
})
