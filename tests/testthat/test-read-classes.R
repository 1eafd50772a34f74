test_that("the class column is found among IDs, measurements and constants", {
  points <- data.frame(
    tag = LETTERS[1:8], tied_points[1:2], dbh = 1:8 / 3, site = "A", empty = NA,
    species = tied_points$class
  )
  expect_identical(as_pattern(points)$class, factor(tied_points$class))
  points$alive <- c(TRUE, FALSE)
  expect_refusal(as_pattern(points), "\"species\" or \"alive\"")
  expect_identical(
    levels(as_pattern(points, class = "ALIVE")$class), c("FALSE", "TRUE")
  )
  expect_refusal(as_pattern(points, class = "genus"), "\"genus\"")
  expect_refusal(as_pattern(points, class = "x"), "two roles")
  expect_refusal(as_pattern(data.frame(x.y.sp = "1;2;a")), "`sep`")
})

test_that("only `class`, or the one plain candidate, is taken unasked", {
  places <- data.frame(x = 1:90, y = 1:90 %% 7)
  with <- function(...) as_pattern(cbind(places, ...))
  expect_silent(with(class = 1:3, species = c("u", "v")))
  expect_silent(with(ill = 0:1, dbh = 1:90 / 7))
  expect_notice(with(sp = c("u", "v"), stems = 1:3), "Using `class = \"sp\"`")
  tumours <- expect_refusal(with(Class = 0:1, Phenotype = c("T", "B")), "Class")
  expect_equal(tumours$fix, "class = \"Phenotype\"")
  expect_refusal(with(species = 101:130, fate = 0:1), "\"species\" or \"fate")
})

test_that("numbers, constants and samples' names are never taken unasked", {
  places <- data.frame(x = 1:90, y = 1:90 %% 7)
  for (column in list(list(diameter = 1:15), list(fov = c("a", "b")))) {
    expect_advice_works(as_pattern(cbind(places, column)), "Cannot tell")
  }
  parts <- split(cbind(places, Z = 0, volume = 1:90 / 7), c("a", "b"))
  expect_advice_works(as_pattern(parts[[1]]), "names\\(x\\)`")
  expect_equal(nnct(parts, class = names(parts))$sizes, c(a = 45, b = 45))
  expect_refusal(nnct(cbind(places, class = NA)), "\"class\" is empty")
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
  expect_equal(
    expect_refusal(nnct(stems), "3 things to settle")$fix,
    "class = \"sp\", na = \"drop\", duplicates = \"merge\""
  )
  stems$image <- rep(1:2, each = 60)[c(1:120, 1:40)]
  expect_advice_works(k_function(stems, "1"), "5 things to settle")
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
  long <- data.frame(
    homes[c(1:40, 1:40), 1:2], ill = 1:80 <= 40,
    n = c(homes$cases, homes$controls)
  )
  expect_identical(by_k(long, count = "n"), expected)
  expect_identical(by_k(ill ~ x + y, data = long, count = long$n), expected)
  expect_silent(nnct(as_pattern(long, count = "n")))
  counted <- as_pattern(homes, count = c("cases", "controls"))
  expect_match(printed(nnct(counted)), "and \"controls\" at \"x\"")

  expect_refusal(as_pattern(homes, class = "cases"), "count = c\\(\"cases\"")
  expect_refusal(as_pattern(homes[-4]), "counts goes into `count`")
  expect_refusal(as_pattern(long[-4], count = long$n / 2), "whole numbers")
  expect_refusal(as_pattern(long[-4], count = 0 * long$n), "every count is 0")
  expect_refusal(as_pattern(long[-4], count = 1e9 * long$n), "Too many points")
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
  expect_advice_works(nnct(matched), "look like counts")
  expect_advice_works(
    nnct(matched, class = "cases"), "look like counts",
    nnct(transform(matched, cases = factor(cases)), class = "cases")
  )
  expect_refusal(
    as_pattern(cbind(matched, sex = 1:2), count = "cases"), "look like counts"
  )
  expect_silent(nnct(transform(matched, controls = 1 - cases), class = "cases"))
})

test_that("markers that overlap are refused as counts", {
  set.seed(1)
  cells <- data.frame(
    x = runif(300), y = runif(300), CD8 = rbinom(300, 1, 0.3),
    "PD-1" = rbinom(300, 1, 0.3), check.names = FALSE
  )
  expect_advice_works(
    nnct(cbind(CD8, `PD-1`) ~ x + y, data = cells), "all 0 or 1, and overlap",
    nnct(CD8 + `PD-1` ~ x + y, data = cells)
  )
  expect_advice_works(
    nnct(cells, count = c("CD8", "PD-1")), "`class` in place of `count`",
    list(count = NULL, class = c("CD8", "PD-1"))
  )
  cells$`PD-1` <- 1 - cells$CD8
  expect_silent(nnct(cells, count = c("CD8", "PD-1")))
})

test_that("value labels and missing codes from SPSS or Stata are used", {
  needs("haven")
  people <- withr::with_seed(1, random_points(c(40, 80)))
  codes <- as.integer(people$class) - 1
  people$class <- NULL
  people$status <- haven::labelled(codes, c(Case = 0, Control = 1))
  expect_equal(cuzick_edwards_test(people)$sizes, c(case = 40, control = 80))
  people$status <- haven::labelled_spss(
    replace(codes, 1:3, 9), c(Case = 0, Control = 1, Refused = 9), na_values = 9
  )
  expect_refusal(nnct(people), "\"status\", rows 1, 2 and 3")
  expect_named(quietly(nnct(people, na = "drop"))$sizes, c("Case", "Control"))
  people$years <- replace(20 + 1:120 %% 37, 4, 999)
  people$age <- haven::labelled_spss(people$years, c(Unknown = 999), 999)
  means <- function(points, ...) {
    quietly(nnct(points, class = "status", na = "drop", ...))$expected
  }
  expect_equal(
    means(people, covariates = ~age), means(people[-4, ], covariates = ~years)
  )
})
