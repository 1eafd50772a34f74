test_that("the summary shows the table, the ties, the tests and a reading", {
  text <- printed(summary(nnct(swamp)))
  expect_match(text, "water tupelo 112 40 29 20 14 215 52% 19%")
  expect_match(text, "Q = 475, R = 453")
  expect_match(text, "4 points had tied neighbours")
  expect_match(text, "pielou 385.67 16 <0.0001 liberal on mapped data")
  expect_match(text, "departure is towards segregation")
})

test_that("the reading follows the direction and the p-value", {
  set.seed(1)
  associated <- summary(nnct(sim_association(c(100, 100), 0.02)))
  expect_match(associated$reading, "departure is towards association")
  expect_match(summary(nnct(leukemia))$reading, "no clear departure")
  pile <- data.frame(x = 1, y = 1, class = rep(1:2, 5))
  coincident <- summary(nnct(pile, duplicates = "keep"))
  expect_match(printed(coincident), "nothing to test.*NA marks")
})

test_that("300 classes fit on a screen or two", {
  x <- nnct(withr::with_seed(2, random_points(rep(c(40, 2, 1), 100))))
  lines <- capture.output(print(summary(x)))
  expect_lt(length(lines), 60)
  expect_lte(max(nchar(lines)), 80)
  expect_lt(length(capture.output(print(quietly(cell_test(x))))), 30)
})
