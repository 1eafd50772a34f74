test_that("each result prints what matters about it", {
  set.seed(1)
  expect_match(printed(leukemia), "203 points in 2 classes.*polygon")
  expect_match(printed(pielou), "Douglas-fir 137 23 160.*published")
  expect_match(printed(nnct(swamp, buffer = 2)), "buffer of 2 m, which leaves")
  expect_match(
    printed(segregation_test(swamp, nsim = 99)),
    "99 random labellings. Asymptotic: p < 0.0001.*towards segregation"
  )
  expect_match(
    printed(cuzick_edwards_test(leukemia, k = 1:2)),
    "62 cases.*median mean 1 24.5 18.72"
  )
  expect_match(printed(class_test(swamp)), "bald cypress 7.11 4 0.1304")
  expect_match(printed(pair_correlation(swamp, r = 0:2)), "NA at r = 0")
  expect_match(
    printed(k_function(tied_points, window = "box")),
    "bounding box.*493 more rows"
  )
  expect_match(printed(pielou_correction(c(9, 9), nsim = 100)), "location")
})

test_that("printing is quiet under a decimal comma", {
  withr::local_options(OutDec = ",")
  expect_silent(text <- printed(summary(nnct(swamp), nsim = 1999)))
  expect_match(text, "734 points")
})
