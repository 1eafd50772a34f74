test_that("plain labels need no `case`", {
  expected <- cuzick_edwards_test(leukemia)$statistic
  is_case <- leukemia$class == "case"
  for (class in list(is_case, 1 * is_case, ifelse(is_case, "Case", "well"))) {
    expect_equal(
      cuzick_edwards_test(leukemia, class = class)$statistic, expected
    )
  }
})

test_that("controls are the other classes, or the named ones alone", {
  expect_equal(
    cuzick_edwards_test(swamp, "other")$sizes, c(case = 60, control = 674)
  )
  pair <- swamp[swamp$class %in% c("other", "black gum"), ]
  expect_equal(
    cuzick_edwards_test(swamp, "other", "black gum", k = 1:3)$by_k,
    cuzick_edwards_test(pair, "other", k = 1:3)$by_k
  )
})

test_that("unclear cases are refused", {
  expect_refusal(cuzick_edwards_test(swamp), "Give `case`")
  expect_refusal(cuzick_edwards_test(swamp, "oak"), "\"oak\", but the classes")
  expect_refusal(diggle_d(swamp, "other", "other"), "both have")
  expect_refusal(diggle_d(leukemia, c("case", "control")), "no class")
  expect_refusal(cuzick_edwards_test(tied_points, "c"), "Too few cases")
})
