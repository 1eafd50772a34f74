# A, B and D are uniform in both groups. Only C differs, by forming nests.
nested <- withr::with_seed(1, do.call(rbind, lapply(1:12, function(image) {
  at <- matrix(runif(2000), 1000)
  if (image > 6) at[1:500, ] <- at[rep(501:505, 100), ] + rnorm(1000, 0, 0.04)
  class <- rep(c("C", "A", "B", "D"), c(500, 200, 200, 100))
  data.frame(x = at[, 1], y = at[, 2], class, image, arm = image > 6)
})))

test_that("a finding that a third class makes is marked, and `fixed` ends it", {
  expect_advice_works(
    compare_groups(
      nested, "image", "arm", nsim = 999, class = "class", radius = 0.05,
      pairs = c("A", "B")
    ),
    "A B .* ! .*The own pattern of \"C\""
  )
})

test_that("two groups have one difference, and three have one for each two", {
  compare <- function(group) {
    compare_groups(
      nested, "image", group, nsim = 99, class = "class", radius = 0.05
    )
  }
  two <- compare("arm")
  expect_equal(two$difference, two$standardised_TRUE - two$standardised_FALSE)
  expect_equal(tidy(two)$conf.high, two$difference_upper)
  three <- compare(nested$image %% 3)
  rows <- as.data.frame(three, pairs = TRUE)
  expect_equal(unname(confint(three)[, 1]), rows$difference_lower)
  expect_equal(rownames(confint(three))[17], "A:A:0:2")
})

test_that("one subject is no estimate, and too few are said to be so", {
  few <- nested[nested$class != "D" | nested$image <= 7, ]
  found <- compare_groups(few, "image", "arm", class = "class", radius = 0.05)
  expect_true(all(is.na(found$difference[found$base == "D"])))
  expect_match(printed(found), "A D [0-9.]+ \\(6\\) - \\(1\\) -")
  tiny <- quietly(compare_groups(
    nested[nested$image %in% 5:8, ], "image", "arm", class = "class",
    radius = 0.05
  ))
  expect_match(printed(tiny), "too few for any result")
  expect_no_match(printed(tiny), "auto")
})

test_that("an effect never points against its test", {
  withr::local_seed(25)
  cells <- data.frame(
    x = runif(720), y = runif(720), class = sample(letters[1:4], 720, TRUE),
    id = rep(1:12, each = 60)
  )
  clinic <- data.frame(id = 1:12, age = rnorm(12))
  clinic$yes <- rbinom(12, 1, plogis(2 * clinic$age))
  found <- compare_subjects(
    cells, "id", yes ~ age, radius = 0.2, subject_data = clinic, nsim = 99
  )
  # The model's own odds ratio is 0.84 here.
  expect_gt(found$statistic[4], 1)
  expect_equal(found$effect[4], NA_real_)
  expect_match(printed(found), "estimate that agrees with its test")
})
