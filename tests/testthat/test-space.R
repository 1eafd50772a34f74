test_that("lengths with units are converted", {
  needs("units")
  cm <- function(values) units::set_units(100 * values, "cm")
  expect_equal(k_function(swamp, r = cm(1:3)), k_function(swamp, r = 1:3))
  expect_equal(
    nnct(swamp, buffer = cm(2), tolerance = cm(0.01)),
    nnct(swamp, buffer = 2, tolerance = 0.01)
  )
  expect_equal(
    pair_correlation(swamp, r = 1, bandwidth = cm(0.5)),
    pair_correlation(swamp, r = 1, bandwidth = 0.5)
  )
  mixed <- with(
    swamp, data.frame(x = units::set_units(x, "m"), y = cm(y), class)
  )
  expect_equal(as_pattern(mixed, window = cm(c(0, 50, 0, 200))), swamp)
  hundreds <- as_pattern(
    tied_points, window = c(0, 9, 0, 9), units = "100 metres"
  )
  expect_equal(k_function(hundreds, r = cm(200))$r, 2)
  expect_refusal(nnct(tied_points, buffer = cm(1)), "Give it as `units`")
  expect_refusal(
    nnct(swamp, buffer = units::set_units(1, "s")), "Cannot convert"
  )
})
