clump <- function(n, class, side = 0.02) {
  data.frame(x = runif(n, 0, side), y = runif(n, 0, side), class)
}

test_that("one clumped rare class is not read as association", {
  set.seed(1)
  tables <- replicate(30, simplify = FALSE, {
    nnct(rbind(clump(1500, c("fir", "pine"), 1), clump(10, "yew")))
  })
  is_short <- vapply(tables, function(x) {
    sum(diag(x$counts)) < sum(diag(x$expected))
  }, NA)
  expect_gt(sum(is_short), 4)
  for (x in tables[is_short]) {
    test <- segregation_test(x, nsim = 19)
    expect_identical(test$direction, "segregation")
    expect_match(printed(test), "segregation,? chiefly in \"yew\"")
  }
  expect_match(
    summary(tables[is_short][[1]])$reading,
    "towards segregation, chiefly in \"yew\". In all, [0-9.]+% of neighbours"
  )
})

test_that("a rare pair that attracts is not read as segregation", {
  set.seed(2)
  for (i in 1:10) {
    hosts <- clump(12, "host", 1)
    guests <- transform(hosts, x = x + 1e-3, class = "guest")
    points <- rbind(clump(1500, c("fir", "pine"), 1), hosts, guests)
    test <- segregation_test(points, nsim = 19)
    expect_identical(test$direction, "association")
  }
})

test_that("cells that go both ways are said to", {
  set.seed(3)
  hosts <- clump(12, "host", 1)
  points <- rbind(
    clump(1500, c("fir", "pine"), 1), clump(10, "yew"), hosts,
    transform(hosts, x = x + 1e-3, class = "guest")
  )
  both <- "both ways: segregation .* \"yew\", and association .* \"(host|guest)"
  test <- segregation_test(points, "combined")
  expect_identical(test$direction, "neither")
  expect_match(printed(test), both)
  expect_match(summary(nnct(points))$reading, both)
  expect_match(segregation_test(list(points), nsim = 19)$note, "both ways")
})

test_that("a class in sparse places is not associated for that reason", {
  set.seed(4)
  for (i in 1:10) {
    points <- rbind(clump(200, "dense", 1 / 3), clump(200, "sparse", 1))
    x <- nnct(points, radius = 0.05)
    expect_lt(quietly(cell_test(x, nsim = 0))$z[4], -4)
    expect_identical(
      segregation_test(x, nsim = 19)$verdict,
      "The counts lean towards segregation."
    )
  }
})

test_that("the direction agrees with the cells that a test marks", {
  set.seed(5)
  compared <- 0
  for (i in 1:150) {
    x <- nnct(random_points(c(60, 60, 40, 20)))
    cells <- subset(cell_test(x), p_adjusted <= 0.05)
    if (nrow(cells) != 1) next
    compared <- compared + 1
    is_segregation <- (cells$z > 0) == (cells$base == cells$neighbor)
    opposite <- if (is_segregation) "association" else "segregation"
    expect_false(segregation_test(x)$direction == opposite)
  }
  expect_gt(compared, 2)
})

test_that("the order of rows and classes has no say in the direction", {
  set.seed(6)
  for (i in 1:20) {
    points <- random_points(c(50, 30, 10, 3))
    turned <- points[rev(seq_len(nrow(points))), ]
    turned$class <- factor(turned$class, 4:1)
    expect_identical(leaning_of(nnct(turned)), leaning_of(nnct(points)))
  }
})

test_that("shifts leave the diagonal untested, and so have no direction", {
  test <- segregation_test(swamp, null = "shift", nsim = 19)
  expect_null(test$direction)
  expect_no_match(printed(test), "lean")
})

test_that("a note on NA gives the cause that applies, and no other", {
  map <- withr::with_seed(1, random_points(c(20, 20, 20)))
  note <- function(x, ...) {
    sub(".*NA marks", "", printed(quietly(cell_test(x, ..., nsim = 19))))
  }
  expect_match(note(map, radius = 5), "vary: the radius spans the map")
  expect_match(note(map, k = 59), "smaller `k`")
  expect_match(
    note(transform(map, x = 0, y = 0), duplicates = "keep"),
    "vary: all points coincide."
  )
  expect_match(note(map, fixed = 3), "vary: `fixed` holds \"3\" in place.")
  lone <- transform(map, class = c("lone", rep("b", 29), rep("c", 30)))
  expect_match(note(lone), "vary: class \"lone\" has only one point.")
  zoned <- transform(map, zone = class == 3, image = 1:2)
  expect_match(note(zoned, strata = "zone", by = FALSE), "vary: the strata")
  expect_match(note(zoned[-4], by = "image", radius = 5), "a sample, the rad")
  expect_refusal(segregation_test(map, radius = 5), "radius spans the map")
})
