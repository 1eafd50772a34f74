patients <- withr::with_seed(1, do.call(rbind, lapply(1:33, function(patient) {
  points <- uneven_classes(16, 80, 0.8)
  points <- points[points$class != sprintf("type %02d", patient), ]
  cbind(points, patient, arm = patient %% 2)
})))
patients <- patients[patients$patient != 20 | patients$class == "type 01", ]

# Automatic simulations take their seeds from the data.
show_tests <- function(x) {
  print(summary(x))
  print(cell_test(x))
  print(class_test(x))
}

lines_of <- function(x) utils::capture.output(print(x))

test_that("2 classes print whole", {
  expect_snapshot(show_tests(nnct(leukemia)), cran = TRUE)
})

test_that("16 classes lead with the findings", {
  x <- nnct(withr::with_seed(2, uneven_classes(16, 400, 0.85)))
  expect_snapshot(show_tests(x), cran = TRUE)
})

test_that("63 classes lead with the findings", {
  x <- nnct(withr::with_seed(3, uneven_classes(63, 400, 0.9)))
  expect_snapshot(show_tests(x), cran = TRUE)
})

test_that("33 samples lead with the pool, and say each note once", {
  x <- nnct(patients, by = "patient")
  expect_snapshot(x, cran = TRUE)
  expect_snapshot(show_tests(x), cran = TRUE)
  expect_snapshot(segregation_test(x[14:21], nsim = 0), cran = TRUE)
})

test_that("every long print fits a screen", {
  set.seed(4)
  points <- uneven_classes(30, 100, 0.85)
  points$class <- paste("a very long name for the class of", points$class)
  x <- nnct(patients, by = "patient")
  results <- quietly(list(
    as_pattern(cbind(points, matrix(0, nrow(points), 100))),
    summary(nnct(points)), cell_test(points), class_test(points),
    cell_test(points, null = "shift", nsim = 19), cell_test(x, nsim = 19),
    segregation_test(x, "combined", 19), symmetry_test(x, 19),
    cuzick_edwards_test(leukemia, k = 1:40, nsim = 0),
    cuzick_edwards_test(patients, "type 03", by = "patient", nsim = 0),
    compare_groups(patients, "patient", "arm", nsim = 19),
    compare_subjects(patients, "patient", "arm", nsim = 19, radius = 1:3 / 10),
    compare_subjects(patients, "patient"),
    l_function(swamp, pairs = "all"),
    l_function(patients, "type 03", by = "patient", nsim = 19, window = "box"),
    power_study("csr", list(c(9, 9), c(20, 20), c(9, 30)), nsim = 50)
  ))
  for (result in results) {
    expect_lte(length(lines_of(result)), 32)
    expect_lte(max(nchar(lines_of(result))), 80)
  }
})

test_that("the lead counts what the data frame holds", {
  cells <- cell_test(patients, by = "patient", nsim = 99, adjust = "stepdown")
  pooled <- subset(as.data.frame(cells), sample == "pooled")
  found <- subset(pooled, p_adjusted <= 0.05)
  expect_match(printed(cells), sprintf(
    "%d of %d pooled pairs stand out: %d above expectation and %d below",
    nrow(found), sum(!is.na(pooled$z)), sum(found$z > 0), sum(found$z < 0)
  ))
  expect_match(printed(cells), "p_adjusted pooled type 03 type 03")
  expect_identical(unique(cells$sample), c(as.character(1:33), "pooled"))
  cells$variance <- NULL
  expect_match(printed(cells), "more rows")
})

test_that("classes that tie at the least p-value are not ranked by rarity", {
  set.seed(5)
  points <- uneven_classes(30, 300, 0.9)
  twins <- data.frame(x = 0.5 + 0:3 / 1e5, y = 0.5, class = "twins")
  tests <- class_test(rbind(points, twins), nsim = 999)
  tied <- subset(tests, p_value == 0.001 & base %in% c("type 03", "twins"))
  expect_identical(tied$base[order(-tied$statistic)], c("twins", "type 03"))
  expect_match(printed(tests), "deviance type 03")
})

test_that("a class's deviance adds up the scores of its cells", {
  cells <- cell_test(swamp)
  squares <- with(cells, 2 * expected / variance *
    (observed * log(observed / expected) - observed + expected))
  expect_equal(class_test(swamp)$deviance, colSums(matrix(squares, 5)))
  expect_equal(
    class_test(swamp, role = "neighbor")$deviance, rowSums(matrix(squares, 5))
  )
})

test_that("the combined test shows its statistic", {
  x <- nnct(swamp, tile = 25)
  all <- summary(x, nsim = 999)
  least <- sprintf("combined %.4f", all$combined$statistic)
  expect_match(printed(all), paste0(least, ".*least p-value of its parts"))
  tests <- segregation_test(list(a = swamp), "combined", nsim = 999)
  expect_match(printed(tests), "a combined 0.0010 0.00")
})

test_that("a note is split between sentences, and never within a label", {
  sentences <- list(
    c(lacks = "Lacks class \"B. Pendula\".", "Has 9 runs."), "Has 9 runs.", NULL
  )
  notes <- gather_notes(join_sentences(sentences), sentences, 2)
  expect_identical(
    vapply(notes, `[[`, "", "text"),
    c("Lacks class \"B. Pendula\".", "Has 9 runs.")
  )
  expect_identical(lengths(lapply(notes, `[[`, "of")), 1:2)
})

test_that("labels that begin alike are told apart by their ends", {
  expect_identical(
    shorten(c("macrophage M1", "macrophage M2", "endothelial", NA), 10),
    c("macr..e M1", "macr..e M2", "endothel..", NA)
  )
})

test_that("rows that the user picked are shown", {
  curves <- l_function(swamp, pairs = "all", r = 0:9, nsim = 39)
  expect_match(printed(curves), "of 25 curves stand out")
  expect_match(
    printed(curves[3:4, ]), "215 215 [0-9.]+ above( [0-9.]+){3} r estimate"
  )
  expect_match(printed(subset(curves, r == 5)), "their tests. r estimate")
  cells <- cell_test(patients[patients$patient < 4, ], by = "patient")
  text <- printed(cells[c(rep(NA, 30), 1), ])
  expect_match(text, "0 of 1 pair")
  expect_no_match(text, "could not be tested")
})
