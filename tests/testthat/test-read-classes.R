test_that("the class column is found among IDs, measurements and constants", {
  points <- data.frame(
    tag = LETTERS[1:8], tied_points[1:2], dbh = 1:8 / 3, site = "A", empty = NA,
    species = tied_points$class
  )
  expect_identical(as_pattern(points)$class, factor(tied_points$class))
  points$alive <- c(TRUE, FALSE)
  expect_refusal(as_pattern(points), "\"species\" or \"alive\". Name it")
  expect_identical(
    levels(as_pattern(points, class = "ALIVE")$class), c("FALSE", "TRUE")
  )
  expect_refusal(as_pattern(points, class = "genus"), "\"genus\"")
  expect_refusal(as_pattern(points, class = "x"), "two roles")
  expect_refusal(as_pattern(data.frame(x.y.sp = "1;2;a")), "`sep`")
})

test_that("a guess among several columns is told", {
  expect_silent(as_pattern(transform(tied_points, dbh = 1:8 / 3)))
  ranks <- transform(tied_points, species = c("u", "v"))
  expect_notice(as_pattern(ranks), "\"class\" is taken .* not \"species\"")
  coded <- data.frame(x = 1:90, y = 1, species = 101:130, status = c("a", "d"))
  expect_notice(as_pattern(coded), "\"status\" is taken .* not \"species\"")
  fields <- data.frame(
    x = 1:9, y = 1, volume = 1:9 / 7, fov = rep(1:3, each = 3)
  )
  expect_caution(
    as_pattern(fields), "\"fov\" .* named like a column of samples"
  )
})

test_that("a rare class is not missed in a long table", {
  long <- data.frame(x = 1:1e4, y = 1, ill = 1:1e4 == 2, sex = c("f", "m"))
  expect_refusal(as_pattern(long), "\"ill\" or \"sex\"")
})

test_that("one error names every argument that a table needs", {
  stems <- withr::with_seed(1, random_points(c(60, 60)))[c(1:120, 1:40), ]
  names(stems)[3] <- "sp"
  stems$status <- c("A", "D")
  stems$x[100] <- NA
  expect_refusal(
    nnct(stems), "Try `class = \"sp\", na = \"drop\", duplicates = \"merge\"`"
  )
})

test_that("markers give a class for each combination", {
  cells <- data.frame(x = 1:8, y = 0, CD3 = c(1, 0), CD8 = 1:8 > 3)
  expected <- c(
    "CD3- CD8-" = 1, "CD3- CD8+" = 3, "CD3+ CD8-" = 2, "CD3+ CD8+" = 2
  )
  expect_equal(nnct(cells, class = c("CD3", "CD8"))$sizes, expected)
  expect_equal(nnct(CD3 + CD8 ~ x + y, data = cells)$sizes, expected)
  names(cells)[3:4] <- make.names(c("CD3+", "CD3-"), unique = TRUE)
  expect_refusal(nnct(cells, class = "CD3-"), "there are 2")
})

test_that("counts for each address equal one row a person", {
  homes <- withr::with_seed(2, data.frame(
    x = runif(40), y = runif(40), cases = rpois(40, 1), controls = rpois(40, 3)
  ))
  people <- rbind(
    cbind(homes[rep(1:40, homes$cases), 1:2], class = "case"),
    cbind(homes[rep(1:40, homes$controls), 1:2], class = "control")
  )
  by_k <- function(...) cuzick_edwards_test(..., k = 3)$by_k
  expected <- by_k(people)
  expect_silent(found <- by_k(cbind(cases, controls) ~ x + y, data = homes))
  expect_identical(found, expected)
  expect_identical(by_k(homes, count = c("cases", "controls")), expected)
  expect_notice(found <- by_k(homes), "taken as counts of cases and controls")
  expect_identical(found, expected)
  long <- data.frame(
    homes[c(1:40, 1:40), 1:2], ill = 1:80 <= 40,
    n = c(homes$cases, homes$controls)
  )
  expect_identical(by_k(long, count = "n"), expected)
  expect_identical(by_k(ill ~ x + y, data = long, count = long$n), expected)
  expect_silent(nnct(as_pattern(long, count = "n")))
  counted <- as_pattern(homes, count = c("cases", "controls"))
  expect_match(printed(nnct(counted)), "and \"controls\" at \"x\"")

  expect_caution(as_pattern(homes, class = "cases"), "count = c\\(\"cases\"")
  expect_caution(as_pattern(homes[-4]), "count = \"cases\"")
  expect_refusal(as_pattern(long[-4], count = long$n / 2), "whole numbers")
  expect_refusal(as_pattern(long[-4], count = 0 * long$n), "every count is 0")
  expect_refusal(as_pattern(long[-4], count = 1e9 * long$n), "Too many points")
})

test_that("a class is told from a count by its values", {
  set.seed(3)
  places <- data.frame(x = runif(400), y = runif(400))
  counts <- 1 + rpois(400, 0.8)
  expect_caution(nnct(cbind(places, victims = counts)), "`count = \"victims\"`")
  expect_silent(nnct(cbind(places, cluster = counts)))
  expect_silent(nnct(cbind(places, grade = 1:4)))
  expect_equal(quietly(nnct(cbind(places, counts, sp = 1:2)))$read$class, "sp")
  for (others in list(list(n_controls = 3), list(control_no = 0:399))) {
    expect_equal(quietly(nnct(cbind(places, case = 1:0, others)))$n, 400)
  }
})

test_that("a class must vary within the samples, and is no position", {
  cells <- make_trial()
  names(cells)[c(3, 6)] <- c("Phenotype", "Class")
  expect_silent(x <- nnct(cells, by = "image"))
  expect_equal(x$read$class, "Phenotype")
  merged <- cbind(tied_points[1:2], sp.x = c("a", "b"), sp.y = "b", sex = 1:2)
  expect_refusal(nnct(merged), "\"sp.x\" or \"sex\"")
})

test_that("no column of controls is dropped in silence", {
  set.seed(4)
  places <- data.frame(x = runif(90), y = runif(90))
  matched <- cbind(places, cases = c(1, 0, 0), controls = 2)
  expect_notice(x <- nnct(matched), "taken as counts")
  expect_equal(x$sizes, c(cases = 30, controls = 180))
  left_out <- "\"controls\" is left out"
  expect_notice(nnct(matched, class = "cases"), left_out)
  expect_notice(
    as_pattern(cbind(matched, sex = 1:2), count = "cases"), left_out
  )
  people <- setNames(matched, c("x", "y", "case", "controls"))
  expect_notice(nnct(people), left_out)
  names(people)[4] <- "hospital_controls"
  expect_notice(nnct(people), "\"hospital_controls\" is left out")
  expect_silent(nnct(transform(matched, controls = 1 - cases), class = "cases"))
})
