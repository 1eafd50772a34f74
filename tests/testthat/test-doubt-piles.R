test_that("repeated stems are refused, and merging gives the trees", {
  trees <- withr::with_seed(2, random_points(c(75, 75)))
  stems <- trees[c(1:150, 1:50), ]
  analyses <- list(
    nnct, function(x, ...) nnct(as_pattern(x, ...)),
    function(...) nnct(..., ties = "first"),
    function(...) cuzick_edwards_test(..., case = 1),
    function(...) k_function(..., from = 1, window = c(0, 1, 0, 1)),
    function(x, ...) nnct(cbind(x, half = x$x > 0.5), by = "half", ...)
  )
  for (analyse in analyses) {
    expect_refusal(analyse(stems), "100 points share a location.*\"merge\"")
    expect_silent(analyse(stems, duplicates = "keep"))
  }
  expect_silent(nnct(as_pattern(stems, duplicates = "keep")))
  expect_notice(merged <- nnct(stems, duplicates = "merge"), "into 150")
  expect_same(merged, nnct(trees))
  expect_equal(nrow(as_pattern(tied_points, duplicates = "merge")), 8)
})

test_that("shared addresses pass", {
  needs("spatstat.data")
  expect_silent(x <- nnct(spatstat.data::chorley))
  places <- with(spatstat.data::chorley, paste(x, y))
  expect_equal(x$read$shared, sum(places %in% places[duplicated(places)]))
})

test_that("a few chance meetings in a segregated forest pass", {
  trees <- withr::with_seed(3, sim_csr(rep(2000, 5)))
  met <- trees[seq(1, 10000, 200), ]
  met$class[1:15] <- "5"
  expect_silent(nnct(rbind(trees, met)))
  expect_refusal(nnct(rbind(trees, met[-(1:15), ])), "70 points share")
})

test_that("repeated rows of a rare class are refused", {
  set.seed(1)
  trees <- random_points(c(2910, 90))
  expect_silent(nnct(trees))
  twice <- c(which(trees$class == 1)[1:40], which(trees$class == 2)[1:3])
  expect_advice_works(
    nnct(rbind(trees, trees[twice, ])),
    "86 points share a location, and"
  )
  flats <- rbind(trees, transform(trees[1:600, ], class = sample(class)))
  expect_silent(nnct(flats))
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
  census <- nnct(points, duplicates = "keep")$census
  expect_equal(
    unname(census[1:6]), c(brute_force(TRUE), brute_force(points$class != 2))
  )
  kin <- (rowSums(outer(points$class, points$class, "==")) - 1) / 79
  expect_equal(census[["chance"]], census[["points"]] * mean(kin))
  expect_equal(
    census[["rarer_chance"]],
    census[["rarer_points"]] * mean(kin[points$class != 2])
  )
  expect_equal(census[c("n", "rarer_n")], c(n = 80, rarer_n = 30))
})

test_that("many points on a handful of places are refused", {
  stems <- withr::with_seed(1, random_points(c(100, 100, 100)))
  stems <- transform(stems, x = x[1:20], y = y[1:20], plot = 1:20)
  expect_advice_works(nnct(stems), "only 20 locations")
  expect_no_match(expect_refusal(nnct(stems), "places")$message, "`by = ")
})

test_that("one great pile is refused only if its classes are unlike", {
  people <- withr::with_seed(1, random_points(c(200, 600)))
  lose <- function(cases, controls) {
    rows <- split(1:800, people$class)
    people[c(rows[[1]][1:cases], rows[[2]][1:controls]), 1:2] <- 0.5
    people
  }
  expect_advice_works(
    cuzick_edwards_test(lose(30, 12), 1), "One location holds 42 points"
  )
  expect_refusal(nnct(list(people, lose(30, 12))), "holds 42 points")
  expect_silent(nnct(lose(30, 90)))
})
