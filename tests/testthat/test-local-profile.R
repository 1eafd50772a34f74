values_of <- function(profile, kind, classes = levels(profile$class)) {
  unname(as.matrix(as.data.frame(profile)[paste0(kind, "_", classes)]))
}

nearest_by_brute_force <- function(distances, class) {
  diag(distances) <- Inf
  nearest <- vapply(levels(class), function(label) {
    apply(distances[, class == label, drop = FALSE], 1, min)
  }, numeric(length(class)))
  unname(replace(nearest, nearest == Inf, NA))
}

test_that("the counts are the graph's rows, and add up to its table", {
  set.seed(1)
  links <- data.frame(from = 1:59, to = 2:60, weight = runif(59))
  settings <- list(
    list(k = 1), list(k = 7), list(k = 3, ties = "first"),
    list(k = 3, ties = "all"), list(radius = 2), list(graph = links),
    list(k = 2, edge = "torus"), list(radius = 2, buffer = 1)
  )
  for (grid in list(4, 12, NULL)) {
    points <- random_points(c(30, 20, 9, 1), grid)
    if (is.null(grid)) points[1:2] <- 10 * points[1:2]
    for (own in settings) {
      run <- function(verb) quietly(do.call(verb, c(list(points), own)))
      counts <- values_of(run(neighbor_profile), "count")
      expect_equal(
        unname(rowsum(counts, points$class)), unname(run(nnct)$counts),
        tolerance = 1e-14
      )
    }
    members <- outer(points$class, levels(points$class), "==")
    expect_equal(
      values_of(quietly(neighbor_profile(points, k = 3)), "count"),
      unname(dense_weights(distance_matrix(points), 3) %*% members)
    )
  }
})

test_that("the distances are those of brute force", {
  set.seed(2)
  apart <- random_points(c(200, 200, 200))
  apart$x <- apart$x + 1000 * as.integer(apart$class)
  turn <- 2 * pi * runif(600)
  ring <- transform(apart, x = cos(turn), y = sin(turn))
  ring[ring$class == 1, 1:2] <- ring[ring$class == 1, 1:2] / 1000
  stray <- random_points(c(300, 200))
  stray$y[1] <- -3.4e38
  patterns <- list(
    random_points(c(500, 60, 2, 1)), random_points(c(400, 100, 3), 15), apart,
    ring, stray, transform(apart, y = 0), transform(apart, x = 0, y = 0),
    random_points(c(300, 200, 1), dimensions = 3), random_points(c(3, 1))
  )
  for (points in patterns) {
    axes <- setdiff(names(points), "class")
    found <- neighbor_profile(points, coords = axes, duplicates = "keep")
    distances <- as.matrix(dist(points[axes]))
    expected <- nearest_by_brute_force(distances, found$class)
    expect_identical(is.na(values_of(found, "distance")), is.na(expected))
    gaps <- abs(values_of(found, "distance") - expected)
    expect_true(all(gaps <= 1e-12 * expected, na.rm = TRUE))
  }
})

test_that("degrees give metres, across the date line too", {
  points <- withr::with_seed(3, random_points(c(80, 40)))
  points <- transform(points, x = (350 + 20 * x) %% 360 - 180, y = 60 + 25 * y)
  haversine <- function(degrees) sinpi(outer(degrees, degrees, "-") / 360)^2
  cosines <- outer(cospi(points$y / 180), cospi(points$y / 180))
  metres <- 2 * 6371008.8 *
    asin(sqrt(haversine(points$y) + cosines * haversine(points$x)))
  expect_equal(
    values_of(neighbor_profile(points, longlat = TRUE), "distance"),
    nearest_by_brute_force(metres, points$class)
  )
})

test_that("spatstat agrees, in any row order and on any threads", {
  needs("spatstat.geom")
  points <- withr::with_seed(4, random_points(c(3e4, 5e3, 40)))
  found <- with_threads(2, neighbor_profile(points))
  peer <- spatstat.geom::as.ppp(points[1:2], c(0, 1, 0, 1))
  expect_equal(
    values_of(found, "distance"),
    unname(as.matrix(spatstat.geom::nndist(peer, by = points$class)))
  )
  backwards <- with_threads(1, neighbor_profile(points[35040:1, ]))[35040:1, ]
  for (kind in c("count", "distance")) {
    expect_identical(values_of(backwards, kind), values_of(found, kind))
  }
})

test_that("each sample has its own neighbours, also on workers", {
  cells <- withr::with_seed(5, random_points(c(40, 40, 20)))
  cells$image <- c(rep_len(c("a", "b"), 99), "lone")
  cells$class[cells$image == "b"] <- "2"
  found <- neighbor_profile(cells, by = "image", radius = 0.3)
  own <- cells$image == "a"
  alone <- neighbor_profile(cells[own, 1:3], radius = 0.3)
  for (kind in c("count", "distance")) {
    expect_identical(values_of(found, kind)[own, ], values_of(alone, kind))
  }
  expect_true(all(is.na(found$distance_1[!own]) & found$count_1[!own] == 0))
  expect_match(printed(found), "NA marks a class")
  expect_identical(
    with_two_workers(neighbor_profile(cells, by = "image", radius = 0.3)), found
  )
  expect_caution(
    nearest <- neighbor_profile(cells, by = "image"), "\"lone\" gets NA. `k`"
  )
  expect_identical(which(is.na(nearest$count_2)), 100L)
})

test_that("rows join back, and any label gives a column", {
  labels <- c("CD3+ CD8-", "CD3+ CD8+", "1", "\u00e9rable")
  cells <- withr::with_seed(6, data.frame(
    x = runif(40), y = runif(40), class = labels, count_1 = 7
  ))[c(1:40, 2), ]
  cells$x[5] <- NA
  found <- quietly(
    neighbor_profile(cells, labels[3:1], na = "drop", duplicates = "merge")
  )
  expect_identical(found$data_row, c(1:4, 6:40))
  expect_identical(found$x, cells$x[found$data_row])
  expect_named(found, c(
    "x", "y", "class", "count_1.1", "data_row", paste0("count_", labels[3:1]),
    paste0("distance_", labels[3:1])
  ))
  bare <- neighbor_profile(swamp, "other", distance = FALSE)
  expect_named(bare, c("x", "y", "class", "data_row", "count_other"))
  expect_identical(nnct(bare)$counts, nnct(swamp)$counts)
})

test_that("the summary has each group's mean and quartiles", {
  trees <- transform(swamp, half = y > 100)
  found <- neighbor_profile(trees, radius = 4, by = "half", edge = "buffer")
  rows <- summary(found)
  expect_equal(nrow(rows), 50)
  own <- found[found$half & found$class == "other", ]
  row <- subset(rows, sample == TRUE & base == "other" & neighbor == "other")
  expect_equal(row$n, nrow(own))
  expect_gt(sum(own$in_buffer), 0)
  expect_equal(row$mean_count, mean(own$count_other[!own$in_buffer]))
  expect_equal(
    c(row$distance_25, row$distance_50, row$distance_75),
    unname(quantile(own$distance_other, 1:3 / 4))
  )
  expect_lt(length(utils::capture.output(rows)), 26)
})

test_that("a profile prints on a screen, and plots", {
  found <- neighbor_profile(withr::with_seed(7, random_points(forest_sizes)))
  lines <- utils::capture.output(found)
  expect_lt(length(lines), 16)
  expect_lte(max(nchar(lines)), 80)
  expect_match(printed(found[1:3]), "^Pattern of")
  withr::local_pdf(NULL)
  found$niche <- factor(found$count_1)
  for (column in list(NULL, "distance_60", "count_2", "niche")) {
    expect_silent(plot(found, column, cex = 0.5))
  }
  expect_silent(plot(found, neighbor = 2, main = "Mine"))
  expect_refusal(plot(found, "count_61"), "needs one column")
})

test_that("a profile's advice works", {
  expect_advice_works(
    neighbor_profile(swamp, tile = 10), "shuffles nothing", list(tile = NULL)
  )
  many <- withr::with_seed(8, random_points(rep(130, 1000)))
  expect_advice_works(neighbor_profile(many), "`neighbor`", list(neighbor = 1))
  expect_refusal(neighbor_profile(swamp, "oak"), "the classes are")
  bare <- neighbor_profile(swamp, distance = FALSE)
  expect_refusal(plot(bare, neighbor = "other"), "`distance = TRUE`")
})

test_that("distances to a dense curve or surface are those of brute force", {
  set.seed(1)
  along <- runif(3000)
  curves <- list(
    cbind(along, 0.5 + 0.1 * sin(6 * along)), cbind(along, along / 3),
    cbind(cospi(2 * along), sinpi(2 * along)), cbind(along, 0.5),
    round(cbind(along, along^2), 3), cbind(along, along / 7, 1 - along),
    cbind(along, runif(3000) / 50, along^2)
  )
  for (curve in curves) {
    others <- matrix(runif(300 * ncol(curve), -1, 2), 300)
    places <- rbind(others, curve)
    found <- neighbor_profile(
      places, "b", coords = seq_len(ncol(curve)),
      class = rep(c("a", "b"), c(300, 3000)), duplicates = "keep"
    )
    expected <- vapply(1:400, function(i) {
      min(sqrt(colSums((t(places) - places[i, ])^2))[-c(1:300, i)])
    }, 0)
    expect_equal(found$distance_b[1:400], expected, tolerance = 1e-12)
  }
})

test_that("a summary leaves out missing distances", {
  set.seed(1)
  points <- cbind(random_points(c(90, 90, 20)), image = 1:4)
  points$class[points$image == 1 & points$class == 3] <- 2
  near <- neighbor_profile(points, by = "image")
  expect_true(is.na(summary(near)$distance_50[3]))
  near$image <- NULL
  expect_equal(
    unlist(as.data.frame(summary(near))[3, 5:7]),
    quantile(near$distance_3[near$class == 1], 1:3 / 4, na.rm = TRUE),
    ignore_attr = TRUE
  )
})

test_that("a profile takes no column of its input for its own", {
  first <- neighbor_profile(swamp, radius = 5, edge = "buffer")
  again <- neighbor_profile(first, k = 10, distance = FALSE)
  expect_equal(
    summary(again), summary(neighbor_profile(swamp, k = 10, distance = FALSE))
  )
  expect_false(grepl("in_buffer|distance_", printed(again)))
  set.seed(1)
  points <- data.frame(x = runif(40), y = runif(40), type = c("a", "b"))
  for (by in c("class", "count_a", "data_row")) {
    own <- replace(points, by, rep(1:2, each = 20))
    found <- summary(neighbor_profile(own, class = "type", by = by))
    expect_equal(unique(found$sample), c("1", "2"))
  }
})
