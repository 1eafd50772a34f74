test_that("every print names its neighbours, edge rule and null", {
  set.seed(1)
  plots <- transform(swamp, plot = y > 100)
  trial <- make_trial()
  says <- function(x, words) expect_match(printed(quietly(x)), words)
  plain <- "no edge correction. Null: random labelling"
  for (test in c(segregation_test, class_test, cell_test, symmetry_test)) {
    says(test(swamp, k = 3), paste0("nearest \\(k = 3\\), ", plain))
    says(test(swamp, edge = "buffer"), "with a buffer of 1.78 m. Null: random")
    says(test(plots, by = "plot", buffer = 2), "k = 1.*buffer of 2 m. Null")
    says(test(swamp, null = "csr", nsim = 99), "Null: CSR independence")
    says(test(pielou), "k = 1\\), as published. Null: random labelling")
  }
  says(summary(nnct(swamp, radius = 3)), paste("within radius 3 m,", plain))
  says(cell_test(swamp, tile = 20), "correction. Null: .* within tiles")
  says(cell_test(swamp, null = "shift"), "correction. Null: .* independent")
  links <- cbind(1:733, 2:734)
  says(class_test(swamp, graph = links), paste("your own graph,", plain))
  says(nnct(swamp), "k = 1.*Edge correction: none")
  says(nnct(plots, by = "plot", edge = "torus"), "k = 1\\), with a torus")
  says(cuzick_edwards_test(leukemia, k = 1:3), paste0("1:3\\), ", plain))
  says(cuzick_edwards_test(plots, "other", by = "plot"), plain)
  says(local_test(swamp, "other", radius = 5), paste("radius 5 m,", plain))
  says(neighbor_profile(swamp, edge = "torus"), "k = 1\\), with a torus")
  says(l_function(swamp), "isotropic.*Null: CSR independence")
  says(diggle_d(leukemia), "isotropic.*Null: random labelling")
  says(
    compare_groups(trial, "image", "arm", "patient", 99, radius = 1:2 / 10),
    "radii 0.1 and 0.2, no edge correction. Null: no group differs"
  )
  says(
    compare_subjects(trial, "image", "arm", "patient", 99, k = 2, tile = 0.5),
    "k = 2.*Null: no link to outcome. For the expected counts, .* tiles"
  )
})

test_that("version III says where it equals Dixon's statistic", {
  said <- "version III equals Dixon's"
  plots <- transform(swamp, plot = y > 100)
  settings <- list(list(radius = 3), list(k = 2), list(radius = 3, buffer = 3))
  for (own in settings) {
    x <- do.call(nnct, c(list(swamp), own))
    statistics <- quietly(summary(x, nsim = 0))$tests$statistic
    is_equal <- isTRUE(all.equal(statistics[1], statistics[2], 1e-12))
    expect_equal(is_equal, identical(own, list(radius = 3)))
    expect_equal(grepl(said, printed(segregation_test(x, nsim = 9))), is_equal)
    expect_equal(grepl(said, printed(summary(x, nsim = 0))), is_equal)
  }
  expect_match(printed(segregation_test(plots, by = "plot", radius = 3)), said)
  expect_no_match(printed(segregation_test(swamp, "dixon", radius = 3)), said)
})

test_that("the index is printed only where it points the way of Z", {
  withr::local_options(width = 120)
  has_index <- function(...) grepl(" index ", printed(cell_test(swamp, ...)))
  expect_true(has_index(k = 2))
  expect_false(has_index(radius = 3))
  expect_false(has_index(buffer = 2))
  expect_false(has_index(method = "III"))
  cells <- cell_test(swamp, k = 2)
  expect_equal(sign(cells$index), sign(cells$z))
})

test_that("shifts are advised only where they can be made, and make sense", {
  set.seed(2)
  points <- as_pattern(clumped_points(1:2), window = c(0, 1, 0, 1))
  advises <- function(...) grepl("shift", printed(quietly(cell_test(...))))
  expect_true(advises(points))
  expect_advice_works(cell_test(points), "which pairs attract")
  expect_false(advises(pielou))
  expect_false(advises(points, longlat = TRUE))
  expect_false(advises(cbind(points, z = 0), coords = c("x", "y", "z")))
  expect_false(advises(points, tile = 0.6))
  expect_false(advises(points, graph = cbind(1:150, 2:151)))
  expect_false(advises(transform(points, class = c("case", "control")[class])))
})

test_that("a test that simulated gives the cause that applies", {
  set.seed(3)
  cause <- function(...) quietly(segregation_test(...))$notes[1]
  piles <- random_points(100)[sample(100, 1000, TRUE), ]
  piles$class <- sample(3, 1000, TRUE)
  expect_match(cause(piles), "^Many points share a location, so")
  expect_match(
    cuzick_edwards_test(piles, 1)$notes, "^Many points share a location, so"
  )
  expect_match(cause(swamp, k = 20), "^The neighbourhoods overlap")
  expect_match(cause(random_points(c(15, 15))), "^Expected counts are small,")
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
