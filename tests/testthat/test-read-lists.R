test_that("a list of tables gives the samples of `by`", {
  trees <- transform(as.data.frame(swamp), half = ifelse(y > 100, "n", "s"))
  parts <- split(trees[1:3], trees$half)
  parts$s$class <- as.character(parts$s$class)
  expect_equal(
    segregation_test(parts)$statistic,
    segregation_test(trees, by = "half")$statistic
  )
  expect_identical(names(nnct(unname(parts))$tables), c("1", "2"))
  expect_identical(
    nnct(class ~ x + y, data = parts)$n, c(n = nrow(parts$n), s = nrow(parts$s))
  )
  expect_refusal(as_pattern(parts), "Many samples")
  expect_refusal(
    nnct(list(swamp, as_pattern(swamp, units = "ft"))), "differ in `units`"
  )
})

test_that("each pattern of a list keeps its window", {
  both <- list(swamp = swamp, homes = leukemia)
  x <- nnct(both, edge = "buffer")
  expect_equal(
    x$tables$swamp$counts,
    nnct(
      swamp, edge = "buffer"
    )$counts[names(x$tables$swamp$sizes), names(x$tables$swamp$sizes)]
  )
  expect_identical(x$tables$homes$window, attr(leukemia, "window"))
  expect_silent(curves <- k_function(both, r = 5))
  expect_equal(curves$estimate[2], k_function(leukemia, r = 5)$estimate)
})

test_that("a hyperframe brings its patterns and its columns", {
  needs("spatstat.geom", "spatstat.data")
  loadNamespace("spatstat.geom")
  flu <- spatstat.data::flu[c(1:4, 21:24), ]
  x <- nnct(flu, edge = "torus")
  expect_identical(names(x$tables), row.names(flu))
  expect_equal(
    sort(c(x$tables[[1]]$counts)),
    sort(c(nnct(flu$pattern[[1]], edge = "torus")$counts))
  )
  found <- compare_groups(flu, group = "virustype", nsim = 99, radius = 100)
  expect_equal(summary(found)$groups$subjects, c(4, 4))
})

test_that("no sample is lost, and one alone is a list too", {
  expect_named(nnct(list(one = swamp))$tables, "one")
  trees <- as.data.frame(swamp)
  for (odd in list(trees[0, ], trees[1:2])) {
    tests <- quietly(segregation_test(list(a = trees, b = odd, c = trees)))
    expect_equal(is.na(tests$p_value), c(FALSE, TRUE, FALSE))
  }
  curves <- quietly(k_function(list(trees, trees[1:2]), r = 1, window = "box"))
  expect_equal(summary(curves)$n_from, c(734, 734))
  trees$plot <- rep_len(1:3, 734)
  trees$class[trees$plot == 2] <- NA
  tests <- quietly(segregation_test(trees, by = "plot", na = "drop"))
  expect_equal(tests$sample, c("1", "2", "3"))
})

test_that("a label for each part makes a list one map", {
  needs("spatstat.geom")
  people <- withr::with_seed(1, random_points(c(30, 50)))
  people <- people[order(people$class), ]
  levels(people$class) <- c("cases", "controls")
  expected <- nnct(people)$counts
  frames <- split(people[1:2], people$class)
  parts <- lapply(frames, spatstat.geom::as.ppp, c(0, 1, 0, 1))
  for (x in list(frames, parts, lapply(frames, as.matrix))) {
    expect_silent(table <- nnct(x, class = names(x)))
    expect_identical(table$counts, expected)
  }
  expect_identical(
    cuzick_edwards_test(parts, class = names(parts))$statistic,
    cuzick_edwards_test(people)$statistic
  )
  pattern <- as_pattern(unname(parts), class = c(TRUE, FALSE))
  expect_named(pattern, c("x", "y", "class"))
  expect_equal(attr(pattern, "window")$area, 1)
  parts[[2]] <- spatstat.geom::as.ppp(frames[[2]], c(0, 2, 0, 1))
  expect_null(nnct(parts, class = names(parts))$window)
  expect_silent(nnct(parts, class = names(parts), window = c(0, 2, 0, 1)))

  marked <- lapply(frames, transform, CD3 = x > 0.5, CD8 = y > 0.5)
  expect_s3_class(nnct(marked, class = c("CD3", "CD8")), "nnct_samples")
  expect_refusal(nnct(marked, class = c("CD3", "CD9")), "\"CD9\"")
})

test_that("a list of x and y is points, alone or among others", {
  expected <- nnct(swamp)$counts
  whole <- list(x = swamp$x, y = swamp$y, sp = swamp$class, area = 1e4)
  expect_equal(nnct(whole)$counts, expected)
  expect_equal(nnct(unname(whole[1:2]), class = whole$sp)$counts, expected)
  parts <- lapply(split(as.data.frame(swamp)[1:2], swamp$class), as.list)
  found <- nnct(parts, class = names(parts))$counts
  expect_equal(found[names(parts), names(parts)], expected)
})

test_that("layers of sf, sp and terra are read, in one system only", {
  needs("sf", "sp", "terra")
  town <- withr::with_seed(1, random_points(c(40, 40)))
  town <- transform(town, x = 11.5 + x / 20, y = 48 + y / 20)
  town <- sf::st_transform(sf::st_as_sf(town, coords = 1:2, crs = 4326), 25832)
  wanted <- nnct(town)$counts
  layers <- split(town, town$class)
  for (as_layer in c(identity, sf::st_geometry, sf::as_Spatial, terra::vect)) {
    expect_equal(nnct(lapply(layers, as_layer), class = 1:2)$counts, wanted)
  }
  expect_equal(nnct(terra::vect(town))$counts, wanted)
  layers[[2]] <- sf::st_transform(layers[[2]], 25833)
  expect_refusal(nnct(layers, class = 1:2), "layers have different coordinate")
  expect_length(nnct(list(town, sf::st_transform(town, 25833))), 2)
  text <- data.frame(at = sf::st_as_text(town$geometry), class = town$class)
  expect_advice_works(nnct(text), "wkt", nnct(sf::st_as_sf(text, wkt = "at")))
})
