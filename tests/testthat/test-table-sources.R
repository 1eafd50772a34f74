# The odds of a case are three times as high near any of two sources, whose
# circles overlap. They are higher for the old too, who live in the east.
sources <- data.frame(x = c(0.6, 0.75), y = 0.5, is_old = NA, class = "source")
distance_to <- function(points) {
  sqrt(outer(points$x, sources$x, "-")^2 + (points$y - 0.5)^2) |> apply(1, min)
}
people <- withr::with_seed(1, {
  points <- data.frame(x = runif(3000), y = runif(3000))
  points$is_old <- runif(3000) < points$x
  risk <- plogis(log(3) * (distance_to(points) < 0.2) + points$is_old - 2)
  cbind(points, class = ifelse(runif(3000) < risk, "case", "control"))
})

around <- function(points = rbind(people, sources), radius = 0.2, ...) {
  withr::with_seed(1, suppressMessages(cell_test(
    points, class = "class", radius = radius, fixed = "source", nsim = 19, ...
  )))
}
odds_in <- function(cells, base = "source", neighbor = "case") {
  rows <- plain_frame(cells)[cells$base == base & cells$neighbor == neighbor, ]
  unname(as.matrix(rows[paste0("odds_ratio", c("", "_lower", "_upper"))]))
}
by_glm <- function(is_exposed) {
  fit <- glm(people$class == "case" ~ is_exposed, binomial)
  unname(exp(c(coef(fit)[2], confint.default(fit)[2, ])))
}

test_that("the exposed are compared with the unexposed, each of them once", {
  cells <- around()
  wanted <- by_glm(distance_to(people) < 0.2)
  found <- c(odds_in(cells))
  expect_equal(found[1], wanted[1], tolerance = 1e-6)
  # The tiles may widen the interval, and never narrow it.
  expect_lt(found[2], wanted[2] * 1.01)
  expect_gt(found[3], wanted[3] / 1.01)
  expect_equal(found, wanted, tolerance = 0.15)
  expect_equal(odds_in(cells, "case", "source"), odds_in(cells))
  expect_equal(c(odds_in(cells, "source", "control")), 1 / found[c(1, 3, 2)])
  expect_match(printed(cells), "around \"source\", against elsewhere")
})

test_that("each radius, and each direction of `k`, has its own exposed", {
  both <- odds_in(around(radius = c(0.1, 0.2)))
  expect_equal(both, rbind(odds_in(around(radius = 0.1)), odds_in(around())))
  points <- rbind(people, sources)
  links <- neighbor_links(points, k = 40)
  cells <- around(radius = NULL, k = 40)
  expect_equal(
    c(odds_in(cells)[1], odds_in(cells, "case", "source")[1]),
    c(
      by_glm(1:3000 %in% links$to[links$from > 3000])[1],
      by_glm(1:3000 %in% links$from[links$to > 3000])[1]
    ),
    tolerance = 1e-6
  )
})

test_that("strata and samples give Mantel and Haenszel's odds ratio", {
  wanted <- with(people, mantelhaen.test(
    class == "case", distance_to(people) < 0.2, is_old
  ))
  found <- c(odds_in(around(strata = "is_old")))
  expect_equal(found[1], unname(wanted$estimate))
  expect_equal(found[-1], c(wanted$conf.int), tolerance = 0.15)
  each <- merge(sources[-3], data.frame(is_old = c(FALSE, TRUE)))
  pooled <- odds_in(around(rbind(people, each), by = "is_old"))
  expect_equal(pooled[3, 1], found[1])
})

test_that("a source without a case has an upper limit", {
  people$class[distance_to(people) < 0.03] <- "control"
  found <- c(odds_in(around(rbind(people, sources), 0.03)))
  expect_equal(found[1:2], c(0, 0))
  exact <- fisher.test(people$class == "case", distance_to(people) < 0.03)
  expect_equal(found[3], exact$conf.int[2], tolerance = 0.2)
})

test_that("a point in a buffer does not pass for unexposed", {
  buffered <- around(buffer = 0.2, window = c(0, 1, 0, 1))
  inner <- people[with(people, pmin(x, y, 1 - x, 1 - y)) >= 0.2, ]
  counts <- table(inner$class == "case", distance_to(inner) < 0.2)
  expect_equal(
    odds_in(buffered, "case", "source")[1],
    counts[1] * counts[4] / counts[2] / counts[3]
  )
  expect_equal(odds_in(buffered)[1], odds_in(around())[1])
})
