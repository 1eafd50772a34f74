test_that("one error holds every doubt, and the arguments to paste", {
  error <- expect_refusal(refusing(NULL, {
    doubt("One.", readings = c("If so" = "a = 1", "If not" = "a = 2"))
    refusing(NULL, doubt("Two.", readings = c("b = 1", "b = 2")))
    inform("Nobody needs this now.")
    abort("Three.")
  }), "3 things to settle")
  expect_equal(strsplit(conditionMessage(error), "\n")[[1]][-1], c(
    "* One. If so, give `a = 1`. If not, give `a = 2`.",
    "* Two. Give `b = 1` or `b = 2`.", "* Three.",
    "If the first reading of each is right, give `a = 1, b = 1`."
  ))
  expect_false(has_doubts())
  expect_refusal(doubt("Alone."), "^Alone.$")
})

test_that("a call inside the data has its own doubts", {
  typed <- transform(tied_points, class = c("Oak", "oak"))
  found <- nnct(tryCatch(as_pattern(typed), nnct_error = \(error) swamp))
  expect_equal(found$n, 734)
})
