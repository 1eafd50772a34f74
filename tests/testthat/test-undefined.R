test_that("a note on NA gives the cause that applies, and no other", {
  map <- withr::with_seed(1, random_points(c(20, 20, 20)))
  note <- function(x, ...) {
    sub(".*NA marks", "", printed(quietly(cell_test(x, ..., nsim = 19))))
  }
  expect_match(note(map, radius = 5), "vary: the radius spans the map")
  expect_match(note(map, k = 59), "smaller `k`")
  expect_match(note(transform(map, x = 0, y = 0)), "vary: all points coincide.")
  expect_match(note(map, fixed = 3), "vary: `fixed` holds \"3\" in place.")
  lone <- transform(map, class = c("lone", rep("b", 29), rep("c", 30)))
  expect_match(note(lone), "vary: class \"lone\" has only one point.")
  zoned <- transform(map, zone = class == 3, image = 1:2)
  expect_match(note(zoned, strata = "zone", by = FALSE), "vary: the strata")
  expect_match(note(zoned[-4], by = "image", radius = 5), "a sample, the rad")
  expect_refusal(segregation_test(map, radius = 5), "radius spans the map")
})
