test_that("images on top of each other warn, and quadrats do not", {
  cells <- withr::with_seed(1, random_points(c(400, 400)))
  for (name in c("image_id", "Sample.Name", "ImageNumber", "CensusID", "fov")) {
    stacked <- replace(cells, name, list(1:4))
    expect_caution(nnct(stacked), paste0("`by = \"", name, "\"`"))
    expect_silent(nnct(stacked, by = name))
  }
  expect_caution(k_function(stacked, window = c(0, 1, 0, 1)), "same ground")
  expect_notice(as_pattern(stacked), "same ground")
  stacked$patient <- rep(1:2, each = 400)
  expect_caution(nnct(stacked, by = "patient"), "c\\(\"patient\", \"fov\"\\)")
  expect_length(nnct(stacked, by = c("patient", "fov"))$tables, 8)

  with_quadrats <- function(u, v) {
    transform(cells, quadrat = paste(floor(4 * u), floor(4 * v)))
  }
  expect_silent(nnct(with_quadrats(cells$x, cells$y)))
  expect_silent(nnct(with_quadrats(cells$x + cells$y, cells$x - cells$y)))
  expect_silent(nnct(transform(cells, sample_type = 1:2), class = "class"))
})

test_that("repeated stems warn, and merging gives the trees", {
  trees <- withr::with_seed(2, random_points(c(75, 75)))
  stems <- trees[c(1:150, 1:50), ]
  analyses <- list(
    as_pattern, nnct, function(...) nnct(..., ties = "first"),
    function(...) cuzick_edwards_test(..., case = 1),
    function(...) k_function(..., from = 1, window = c(0, 1, 0, 1)),
    function(x, ...) nnct(cbind(x, half = x$x > 0.5), by = "half", ...)
  )
  for (analyse in analyses) {
    expect_caution(analyse(stems), "100 points share a location.*\"merge\"")
    expect_silent(analyse(stems, duplicates = "keep"))
  }
  expect_silent(nnct(as_pattern(stems, duplicates = "keep")))
  expect_notice(merged <- nnct(stems, duplicates = "merge"), "Merged 50 points")
  expect_same(merged, nnct(trees))
  expect_equal(nrow(as_pattern(tied_points, duplicates = "merge")), 8)
})

test_that("shared addresses do not warn", {
  needs("spatstat.data")
  expect_silent(x <- nnct(spatstat.data::chorley))
  places <- with(spatstat.data::chorley, paste(x, y))
  expect_equal(x$read$shared, sum(places %in% places[duplicated(places)]))
})

test_that("every result says what was read", {
  trees <- with(swamp, data.frame(gx = x, gy = y, sp = class))
  pattern <- as_pattern(trees, window = swamp, units = "m")
  results <- list(
    pattern, nnct(pattern), summary(nnct(pattern)), cell_test(pattern),
    class_test(pattern), segregation_test(pattern),
    cuzick_edwards_test(pattern, "other"), l_function(pattern, "other"),
    summary(nnct(transform(pattern, half = y > 100), by = "half"))
  )
  for (result in results) {
    expect_match(
      printed(result),
      "Read \"sp\" at \"gx\", \"gy\": planar (m); no points share a location.",
      fixed = TRUE
    )
  }
})

test_that("dead stems are pointed out", {
  stems <- transform(tied_points, DFstatus = c("alive", "stem dead"))
  expect_notice(
    nnct(stems, class = "class"), "marks 4 points as dead.*\"alive\" and \"stem"
  )
  expect_silent(nnct(stems, class = "DFstatus"))
})

test_that("a few chance meetings in a segregated forest do not warn", {
  trees <- withr::with_seed(3, sim_csr(rep(2000, 5)))
  met <- trees[seq(1, 10000, 200), ]
  met$class[1:15] <- "5"
  expect_silent(nnct(rbind(trees, met)))
  expect_caution(nnct(rbind(trees, met[-(1:15), ])), "70 points share")
})

test_that("stacked samples are found by their rows, whatever the heading", {
  cells <- withr::with_seed(4, random_points(c(400, 400)))
  for (runs in list(rep(1:4, each = 200), rep(c(1:4, 1:4), each = 100))) {
    stacked <- cbind(cells, who = runs)
    expect_notice(nnct(stacked, class = "class"), "`by = \"who\"`")
  }
  stacked <- cbind(cells, arm = rep(1:2, each = 400), who = 0:799 %/% 100)
  expect_notice(nnct(stacked, class = "class"), "column \"who\"")

  sorted <- cells[order(cells$class), ]
  expect_silent(nnct(cbind(sorted, family = sorted$class), class = "class"))
  expect_silent(k_function(sorted, window = c(0, 1, 0, 1)))
  expect_silent(nnct(cbind(cells, site = 1:2), class = "class"))
  cells$region <- (cells$x - 0.5)^2 + (cells$y - 0.5)^2 < 0.09
  expect_silent(nnct(cells[order(cells$region), ], class = "class"))
})

test_that("a patient's fate is no dead stem, and a unit is no degree", {
  cells <- make_trial()
  cells$vital_status <- ifelse(cells$arm == "old", "dead", "alive")
  expect_silent(nnct(cells, class = "class", by = "image"))
  near <- transform(tied_points, x = 20 + x / 300, y = 60 + y / 300)
  expect_notice(nnct(near), "look like degrees")
  expect_silent(nnct(near, units = "m"))
})

test_that("merging loses no counted person, stratum or class", {
  homes <- data.frame(x = c(1, 1, 2), y = 0, cases = c(0, 3, 1), controls = 2)
  merged <- as_pattern(
    cbind(cases, controls) ~ x + y, data = homes, duplicates = "merge"
  )
  expect_equal(summary(merged)$n, c(4, 6))
  twice <- cbind(tied_points[c(1:8, 1), ], set = 1:9 %% 3)
  expect_equal(nnct(twice, strata = "set", duplicates = "merge")$n, 9)
  both <- rbind(swamp, transform(swamp, class = "z"))
  curve <- k_function(both, r = 1, duplicates = "merge")
  expect_equal(summary(curve)$n_from, 1468)
})

test_that("cores that lie apart are pointed out, and quadrats are not", {
  set.seed(5)
  cells <- random_points(c(2000, 2000))
  cells$core <- sample(0:11, 4000, TRUE)
  slide <- function(step, turn = 0) {
    at <- with(cells, complex(
      real = x + step * (core %% 4), imaginary = y + step * (core %/% 4)
    )) * exp(1i * turn)
    transform(cells, x = Re(at), y = Im(at))
  }
  for (turn in c(0, 0.6)) {
    expect_caution(nnct(slide(1.3, turn)), "\"core\" lie apart.*`by = \"core")
    expect_silent(nnct(slide(1, turn)))
  }
  apart <- slide(3)
  expect_silent(nnct(apart, by = "core"))
  expect_silent(nnct(apart, strata = "core"))
  expect_silent(nnct(apart, by = FALSE))
  names(apart)[4] <- "spot"
  expect_notice(nnct(apart[order(apart$spot), ], class = "class"), "lie apart")

  for (seed in 1:10) {
    clumps <- withr::with_seed(seed, clumped_points(1:3, size = 300))
    clumps$quadrat <- paste(clumps$x %/% 0.2, clumps$y %/% 0.2)
    expect_silent(nnct(clumps))
  }
})

test_that("repeated rows of a rare class warn, and its neighbours do not", {
  set.seed(1)
  trees <- random_points(c(2910, 90))
  expect_silent(as_pattern(trees))
  twice <- c(which(trees$class == 1)[1:40], which(trees$class == 2)[1:3])
  expect_advice_works(
    nnct(rbind(trees, trees[twice, ])),
    "6 points outside the largest class share a location"
  )
  flats <- rbind(trees, transform(trees[1:600, ], class = sample(class)))
  expect_silent(as_pattern(flats))
})

test_that("the census counts what brute force does", {
  set.seed(2)
  points <- random_points(c(10, 50, 20), grid = 5)
  together <- as.matrix(dist(points[1:2])) == 0 & !diag(80)
  alike <- rowSums(together & outer(points$class, points$class, "==")) /
    rowSums(together)
  brute_force <- function(kept) {
    kept <- kept & !is.na(alike)
    c(nrow(unique(points[kept, 1:2])), sum(kept), sum(alike[kept]))
  }
  expect_equal(
    unname(nnct(points, duplicates = "keep")$census[1:6]),
    c(brute_force(TRUE), brute_force(points$class != 2))
  )
})

test_that("the dead are known by their values, under any heading", {
  set.seed(1)
  trees <- random_points(c(60, 60))
  with_fates <- function(...) nnct(cbind(trees, fate = c(...)), class = "class")
  expect_notice(with_fates("living", "Dead_standing"), "\"fate\" marks 60")
  expect_notice(with_fates("A", "AU", "PD", "DS"), "marks 60 points as dead")
  expect_notice(with_fates("M", "AL;M", "S;D"), "marks 40 points as dead")
  expect_silent(with_fates("A", "B", "C", "D"))
  expect_silent(with_fates("deadly nightshade", "vitamin A", "vitamin D"))
  trees$fate <- c("alive", "dead")[trees$class]
  expect_silent(nnct(trees, class = "class"))
})

test_that("markers that overlap are doubted as counts", {
  set.seed(1)
  cells <- data.frame(
    x = runif(300), y = runif(300), CD8 = rbinom(300, 1, 0.3),
    "PD-1" = rbinom(300, 1, 0.3), check.names = FALSE
  )
  expect_advice_works(
    nnct(cbind(CD8, `PD-1`) ~ x + y, data = cells), "all 0 or 1, and overlap",
    nnct(CD8 + `PD-1` ~ x + y, data = cells)
  )
  expect_caution(
    nnct(cells, count = c("CD8", "PD-1")),
    "`class = c\\(\"CD8\", \"PD-1\"\\)` in place of `count`"
  )
  expect_silent(nnct(cells, class = c("CD8", "PD-1")))
  cells$`PD-1` <- 1 - cells$CD8
  expect_silent(nnct(cells, count = c("CD8", "PD-1")))
})

test_that("a guessed class that tiles the map warns, at any tilt", {
  set.seed(1)
  flat <- complex(real = runif(900), imaginary = runif(900))
  for (tilt in c(0, 0.4)) {
    at <- flat * exp(1i * tilt)
    trees <- data.frame(x = Re(at), y = Im(at), code = sample(300, 900, TRUE))
    trees$unit <- floor(3 * Re(flat)) + 3 * floor(2 * Im(flat)) + 11
    expect_advice_works(
      as_pattern(trees), "tile the map", list(class = "unit"),
      list(class = "code")
    )
  }
  expect_silent(as_pattern(data.frame(swamp[1:2], unit = swamp$class)))
  halves <- data.frame(trees[1:2], species = trees$x > 0.3)
  expect_silent(as_pattern(halves))
})

test_that("a third axis is pointed out by its likeness to the pair", {
  set.seed(1)
  cells <- random_points(c(20, 20), dimensions = 3)
  for (form in c("Atlas_%s", "g%s", "Centroid %s um")) {
    names(cells)[1:3] <- sprintf(form, c("X", "Y", "Z"))
    expect_advice_works(as_pattern(cells), "is not used as a coordinate")
  }
  names(cells)[1:3] <- paste0("coords.x", 1:3)
  expect_advice_works(as_pattern(cells), "\"coords.x3\" is not used")
  names(cells)[1:3] <- c("gx", "gy", "size_z")
  expect_silent(as_pattern(cells))
})

test_that("dplyr's groups are not taken for one map in silence", {
  needs("dplyr")
  mice <- withr::with_seed(1, cbind(random_points(c(50, 50)), mouse = 1:2))
  grouped <- dplyr::group_by(mice, mouse)
  expect_advice_works(nnct(grouped, class = "class"), "grouped by \"mouse\"")
  expect_silent(nnct(grouped, class = "class", by = FALSE))
})

test_that("sorted dates and sizes, a flat axis and millimetres need no word", {
  events <- withr::with_seed(1, random_points(c(150, 150)))
  days <- as.Date("2020-03-01") + rep(0:9, each = 30)
  for (own in list(days, format(days), cut(1:300, 4))) {
    expect_silent(nnct(cbind(events, own), class = "class"))
  }
  expect_silent(nnct(cbind(events, Z = 0)))
  slide <- data.frame(Xmm = 31 + events$x, Ymm = 12 + events$y, events[3])
  expect_silent(table <- nnct(slide))
  expect_equal(table$units, "mm")
})
