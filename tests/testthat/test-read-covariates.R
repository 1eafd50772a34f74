# Cases follow the height of the ground, which rises to the east, and age.
make_people <- function(n = 400) {
  withr::with_seed(1, {
    people <- data.frame(x = runif(n), y = runif(n), age = runif(n, 20, 80))
    people$height <- people$x + rnorm(n, 0, 0.03)
    people$diet <- sample(c("fish", "meat", "plants"), n, TRUE)
    risk <- plogis(7 * (people$height - 0.6) + 0.03 * (people$age - 50))
    cbind(people, class = ifelse(runif(n) < risk, "case", "control"))
  })
}
people <- make_people()

sets_of <- function(values, strata = NULL, points = people) {
  class <- as.integer(factor(points$class))
  axes <- list(points$x, points$y)
  with_engine("", cpp_matched_sets, values, axes, class, strata, 8L)
}

means_given <- function(covariates, points = people, ...) {
  nnct(
    points, class = "class", radius = 0.1, covariates = covariates, ...
  )$expected
}

test_that("covariates explain the clustering that they cause, and no other", {
  p_value <- function(points, ...) {
    set.seed(1)
    quietly(cuzick_edwards_test(points, k = 8, nsim = 199, ...))$p.value
  }
  expect_equal(p_value(people), 0.005)
  expect_gt(p_value(people, covariates = ~ height + age), 0.1)
  expect_equal(p_value(people, covariates = ~ diet + age), 0.005)
  people$class[(people$x - 0.3)^2 + (people$y - 0.5)^2 < 0.02] <- "case"
  expect_equal(p_value(people, covariates = ~ height + age), 0.005)
})

test_that("the sets are small, keep to strata, and never part equal values", {
  sets <- sets_of(people[c("height", "age")])
  expect_true(all(tabulate(sets) %in% 8:15))
  diet <- as.integer(factor(people$diet))
  within <- sets_of(people["height"], diet)
  expect_true(all(tapply(diet, within, sd) == 0))
  decade <- people$age %/% 10
  expect_true(all(tapply(sets_of(list(decade)), decade, sd) == 0))
})

test_that("the sets are right where the rows are too many for one sort", {
  many <- make_people(250000)
  diet <- as.integer(factor(many$diet))
  decade <- many$age %/% 10
  sets <- sets_of(list(decade), diet, many)
  groups <- paste(diet, decade)
  expect_identical(match(sets, sets), match(groups, groups))
})

# The cases lie in small patches, which three smooth covariates ignore.
patches <- withr::with_seed(1, {
  points <- data.frame(x = runif(3000), y = runif(3000))
  is_inside <- sin(35 * points$x) * sin(35 * points$y) > 0.3
  points$class <- ifelse(runif(3000) < 0.1 + 0.7 * is_inside, "case", "control")
  transform(points, a = sin(3 * x + y), b = cos(2 * y - x), c = x * y)
})

test_that("idle covariates leave the clumps that they have no part in", {
  cases <- function(...) {
    table <- nnct(patches, class = "class", radius = 0.02, ...)
    table$counts[1] / table$expected[1]
  }
  expect_gt(cases(), 1.5)
  expect_equal(cases(covariates = ~ a + b + c), cases(), tolerance = 0.05)
})

test_that("the sets grow with the clumping that is left, up to an eighth", {
  least <- function(points) {
    min(tabulate(sets_of(points[c("a", "b", "c")], NULL, points)))
  }
  shuffled <- transform(patches, class = withr::with_seed(1, sample(class)))
  expect_lte(least(shuffled), 12)
  expect_gt(least(patches), 30)
  blocks <- transform(patches, class = sin(25 * x) * sin(25 * y) > 0)
  expect_gte(max(sets_of(blocks["a"], NULL, blocks)), 4)
  expect_gte(min(tabulate(sets_of(blocks["a"], NULL, blocks))), 3000 / 8)
})

test_that("where classes clump, row order and units still change nothing", {
  # On a grid, many points tie at each cut of the map.
  rounded <- transform(patches, x = round(50 * x), y = round(50 * y))
  groups_of <- function(points) {
    sets <- sets_of(points[c("a", "b", "c")], NULL, points)
    sets <- sets[order(points$c)]
    match(sets, sets)
  }
  wanted <- groups_of(rounded)
  expect_identical(groups_of(rounded[3000:1, ]), wanted)
  moved <- transform(rounded, x = 0.3048 * x + 5e5, y = 0.3048 * y + 4e6)
  expect_identical(groups_of(moved), wanted)
  expect_identical(with_threads(1, groups_of(rounded)), wanted)
})

test_that("the sets follow a risk that twists over two covariates", {
  points <- withr::with_seed(1, {
    points <- data.frame(x = runif(4000), y = runif(4000), idle = runif(4000))
    points$risk <- plogis(2 * cos(2 * pi * points$x) * cos(2 * pi * points$y))
    transform(points, class = runif(4000) < risk)
  })
  sets <- sets_of(points[c("idle", "x", "y")], NULL, points)
  expect_lt(var(points$risk - ave(points$risk, sets)) / var(points$risk), 0.05)
})

test_that("a single factor gives the means of the same strata", {
  expect_equal(
    means_given("diet"), nnct(people, radius = 0.1, strata = "diet")$expected
  )
})

test_that("order, monotone changes and threads change nothing", {
  wanted <- means_given(~ height + age + diet)
  expect_equal(means_given(c("diet", "age", "height")), wanted)
  expect_equal(means_given(~ exp(height) * I(-age^3) + diet), wanted)
  shuffled <- people[withr::with_seed(2, sample(400)), ]
  shuffled$diet <- factor(shuffled$diet, c("plants", "fish", "meat"))
  expect_equal(means_given(~ height + age + diet, shuffled), wanted)
  shuffled$class <- factor(shuffled$class, c("control", "case"))
  expect_equal(means_given(~ height + age + diet, shuffled), wanted[2:1, 2:1])
  many <- make_people(20000)
  on_threads <- function(threads) {
    with_threads(threads, nnct(many, covariates = ~ height + age + diet))
  }
  expect_identical(on_threads(1)$expected, on_threads(2)$expected)
})

test_that("dates, logicals, ordered factors and marks are covariates", {
  people$day <- round(100 * people$height)
  people$date <- as.Date("2020-01-01") + people$day
  people$grade <- factor(people$day, ordered = TRUE)
  wanted <- means_given("day", people)
  expect_equal(means_given("date", people), wanted)
  expect_equal(means_given("grade", people), wanted)
  expect_equal(
    means_given(~ I(age > 50)), means_given(~ ifelse(age > 50, "old", "young"))
  )
  needs("spatstat.geom", "sf")
  marks <- transform(people[c("class", "day")], class = factor(class))
  planar <- spatstat.geom::ppp(people$x, people$y, marks = marks)
  expect_equal(means_given(~day, planar), wanted)
  features <- sf::st_as_sf(people, coords = c("x", "y"))
  expect_equal(means_given(~day, features), wanted)
})

test_that("a missing value follows `na`, unless its class is fixed", {
  people$age[1:3] <- NA
  expect_refusal(means_given(~age, people), "\"age\".*`na")
  expect_equal(
    quietly(means_given(~age, people, na = "drop")),
    means_given(~age, people[-(1:3), ])
  )
  people$class[1:3] <- "source"
  people$diet[1:3] <- NA
  table <- nnct(people, covariates = ~age, strata = "diet", fixed = "source")
  expect_equal(table$n, 400)
  test <- quietly(cuzick_edwards_test(
    people, "case", covariates = ~age, fixed = "source", nsim = 19
  ))
  expect_match(printed(test), "alike in \"age\"")
})

test_that("each sample has sets of its own", {
  people$plot <- rep(1:2, 200)
  both <- nnct(people, radius = 0.1, by = "plot", covariates = ~ height + age)
  expect_equal(
    both[[2]]$expected, means_given(~ height + age, people[people$plot == 2, ])
  )
})

test_that("every verb that takes strata names its covariates", {
  given <- function(verb, ...) {
    printed(quietly(verb(people, ..., covariates = ~ height + age)))
  }
  texts <- c(
    given(nnct), given(segregation_test), given(cell_test), given(class_test),
    given(cuzick_edwards_test), given(diggle_d, nsim = 19),
    given(l_function, "case", nsim = 19, window = "box"),
    given(local_test, "case", k = 5)
  )
  expect_match(texts, "alike in \"height\" and \"age\"")
  shuffled <- sim_labels(people, covariates = ~ round(height))
  expect_equal(
    table(shuffled$class, round(people$height)),
    table(people$class, round(people$height))
  )
})

test_that("what cannot be a covariate is named", {
  people$same <- 1
  people$id <- paste0("p", 1:400)
  people$copy <- people$class == "case"
  expect_refusal(means_given(~ same + age, people), "\"same\" does not vary")
  expect_refusal(means_given(~id, people), "\"id\" seems to be an id")
  expect_refusal(means_given(~copy, people), "\"copy\" follows from the class")
  expect_refusal(means_given(~class), "class")
  expect_refusal(means_given(~weight), "weight")
  expect_refusal(means_given(class ~ age), "after the tilde")
  expect_refusal(means_given(~ strata(diet)), "give it as `strata`")
})

test_that("too many terms are refused", {
  numbers <- withr::with_seed(1, as.data.frame(matrix(runif(400 * 24), 400)))
  wide <- cbind(people[c("x", "y", "class")], numbers)
  expect_refusal(means_given(names(numbers), wide), "terms in `covariates`")
  expect_equal(dim(means_given(names(numbers)[-1], wide)), c(2, 2))
})

test_that("strata that should be covariates say so, and the advice works", {
  people$years <- round(people$age)
  people$level <- round(40 * people$height)
  people$hundredths <- round(people$age, 2)
  expect_advice_works(
    nnct(people, strata = c("years", "level")), "can change label, so",
    list(strata = NULL, covariates = c("years", "level"))
  )
  expect_advice_works(
    nnct(people, strata = "hundredths"), "can change label, so",
    list(strata = NULL, covariates = "hundredths")
  )
  expect_advice_works(
    nnct(class ~ x + y + age, data = people), "give it as `covariates`",
    nnct(class ~ x + y, data = people, covariates = "age")
  )
})
