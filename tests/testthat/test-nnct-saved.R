test_that("objects saved by version 0.1.0 open whole", {
  saved <- readRDS(test_path("reference", "format-1.rds"))
  expect_equal(diggle_d(saved$pattern, r = 650)$se, 7318609.86)
  for (null in c("labels", "csr")) {
    tests_of <- function(x) with_threads(2, summary(x, 99, null)$tests)
    expect_equal(tests_of(saved$table), tests_of(nnct(leukemia, buffer = 500)))
  }
  expect_equal(summary(saved$published)$tests, summary(pielou)$tests)
  expect_equal(tidy(segregation_test(saved$samples)), tidy(saved$sample_tests))
  expect_silent(
    segregation_test(pielou, "pielou_mc", correction = saved$correction)
  )
  withr::local_pdf(NULL)
  for (object in saved) {
    expect_gt(nchar(printed(object)), 50)
    expect_gt(nrow(as.data.frame(object)), 0)
  }
  for (name in c("pattern", "table", "cells", "cases", "curve", "study")) {
    expect_silent(plot(saved[[name]]))
  }
})

test_that("objects saved by version 0.2.0 open whole", {
  saved <- readRDS(test_path("reference", "format-1-more.rds"))
  pattern <- saved$pattern
  expect_equal(cell_test(pattern)$z, saved$cells$z)
  expect_equal(cell_test(saved$radius)$z, cell_test(pattern, radius = 4)$z)
  expect_equal(cell_test(saved$tiled)$z, saved$tiled_summary$cells$z)
  expect_gt(segregation_test(saved$graph, nsim = 99)$p.value, 0)
  expect_equal(
    saved$local$p_value, local_test(pattern, "black gum", k = 15)$p_value
  )
  expect_gt(nrow(as.data.frame(saved$groups, subjects = TRUE)), 25)
  again <- quietly(compare_groups(pattern, "plot", "side", nsim = 99))
  # Its intervals were of a kind that has since been corrected.
  kept <- grep("^(quotient|subjects)_", names(saved$groups))
  expect_equal(as.data.frame(again)[kept], as.data.frame(saved$groups)[kept])
  expect_equal(
    as.data.frame(again, subjects = TRUE)[1:9],
    as.data.frame(saved$groups, subjects = TRUE)
  )
  expect_refusal(as.data.frame(saved$groups, pairs = TRUE), "again")
  for (object in saved) {
    expect_match(printed(object), "Read \"sp\" at \"gx\", \"gy\"")
    expect_gt(nrow(as.data.frame(object)), 0)
  }
  withr::local_pdf(NULL)
  plotted <- c(
    "pattern", "radius", "tiled", "cells", "curves", "local", "groups"
  )
  for (name in plotted) expect_silent(plot(saved[[name]]))
  expect_silent(plot(saved$groups, base = "black gum"))
})

test_that("objects saved by version 0.3.0 open whole", {
  saved <- readRDS(test_path("reference", "format-1-subjects.rds"))
  again <- neighbor_profile(saved$pattern, radius = 4, by = "plot")
  expect_equal(as.data.frame(saved$profile), as.data.frame(again))
  expect_equal(tidy(summary(saved$profile)), tidy(saved$profile_summary))
  cohort <- compare_subjects(saved$pattern, "plot", radius = 5)
  expect_equal(
    as.data.frame(saved$cohort, subjects = TRUE, wide = TRUE),
    as.data.frame(cohort, subjects = TRUE, wide = TRUE)
  )
  expect_equal(summary(saved$survival)$events, 9)
  withr::local_pdf(NULL)
  for (name in names(saved)) {
    expect_gt(nchar(printed(saved[[name]])), 50)
    expect_gt(nrow(tidy(saved[[name]])), 0)
    if (name != "profile_summary") expect_silent(plot(saved[[name]]))
  }
  needs("survival")
  expect_silent(plot(saved$survival, base = "black gum", radius = 5))
})

test_that("objects saved by version 0.5.0 open whole", {
  saved <- readRDS(test_path("reference", "format-1-covariates.rds"))
  withr::local_pdf(NULL)
  for (name in names(saved$objects)) {
    object <- saved$objects[[name]]
    text <- c(printed(object), saved$prints[[name]])
    # A planned pair is now shown in each sample, after its pooled rows.
    if (name == "planned") {
      text <- substr(text, 1, regexpr("... and", text[2], fixed = TRUE) - 1)
    }
    expect_identical(text[1], text[2])
    expect_identical(tidy(object), saved$tidied[[name]])
    if (name %in% saved$plotted) expect_silent(plot(object))
  }
  objects <- saved$objects
  expect_equal(cell_test(objects$matched)$z, objects$cells$z)
  samples <- objects$samples
  expect_named(lapply(samples, cell_test), names(samples$tables))
  rows <- as.data.frame(objects$groups, subjects = TRUE)
  expect_equal(rows[names(saved$subjects)], saved$subjects)
})

test_that("an object of a later format is refused", {
  later <- replace(nnct(leukemia), "format", 3L)
  for (use in c(print, summary, cell_test, vcov, as.data.frame, plot)) {
    expect_refusal(use(later), "format 3 by a later version")
  }
  expect_refusal(nnct(structure(swamp, format = 3L)), "later version")
  test <- replace(segregation_test(pielou), "format", 3L)
  expect_refusal(print(test), "later")
  cells <- cell_test(pielou)
  attr(cells, "info")$format <- 3L
  for (use in c(print, plot, confint)) expect_refusal(use(cells), "later")
})
