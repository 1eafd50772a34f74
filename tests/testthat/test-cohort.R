trial <- make_trial()

compare <- function(points = trial, ..., nsim = 99) {
  withr::with_seed(1, compare_groups(
    points, "image", "arm", "patient", nsim, ..., class = "class"
  ))
}

test_that("several radii give each one's values, and are adjusted together", {
  radii <- c(0.06, 0.1, 0.2)
  rounded <- transform(trial, x = round(x, 2), y = round(y, 2))
  rounded$arm <- rounded$patient %% 2
  for (buffer in list(0.05, NULL)) {
    run <- function(radius) {
      quietly(compare(rounded, radius = radius, buffer = buffer, nsim = 999))
    }
    found <- run(rev(radii))
    apart <- lapply(radii, run)
    stacked <- do.call(rbind, lapply(apart, as.data.frame))
    expect_named(found, append(names(stacked), "radius", 2))
    expect_equal(found$radius, rep(radii, each = 4))
    kept <- setdiff(names(stacked), "p_adjusted")
    expect_equal(as.data.frame(found)[kept], stacked[kept])
    expect_true(all(found$p_adjusted >= stacked$p_adjusted))
  }
  expect_gt(sum(found$p_adjusted), sum(stacked$p_adjusted))
  # Within strata the means are exact, and the variances come from a pilot.
  tiled <- lapply(list(radii, radii[1]), function(radius) {
    rows <- as.data.frame(compare(radius = radius, tile = 0.5), subjects = TRUE)
    rows[1:36, c("expected", "variance")]
  })
  expect_equal(tiled[[1]]$expected, tiled[[2]]$expected)
  expect_equal(tiled[[1]]$variance, tiled[[2]]$variance, tolerance = 0.05)

  rows <- as.data.frame(found[found$radius == 0.1, ], subjects = TRUE)
  expect_equal(rows[-3], as.data.frame(apart[[2]], subjects = TRUE))
  expect_equal(as.data.frame(found, pairs = TRUE)$radius, found$radius)
  wide <- as.data.frame(found, wide = TRUE)
  expect_equal(wide$a_b_0.1, rows$standardised[10:18])
  expect_match(printed(found), "radii 0.06, 0.1 and 0.2")
  withr::local_pdf(NULL)
  cohort <- compare_subjects(trial, "image", NULL, "patient", radius = radii)
  for (result in list(found, cohort)) {
    expect_silent(plot(result))
    expect_silent(plot(result, base = "a"))
    expect_silent(plot(result, base = "a", radius = 0.1))
  }
  expect_refusal(compare(radius = c(0.1, NA)), "`radius` must")
  expect_refusal(nnct(swamp, radius = 1:2), "one number")
})

test_that("groups and blocks are looked up in a table of subjects", {
  joined <- transform(trial, site = patient %% 2)
  clinic <- unique(joined[c("patient", "arm", "site")])
  bare <- trial[names(trial) != "arm"]
  expect_equal(
    quietly(compare(bare, radius = 0.1, block = "site", subject_data = clinic)),
    quietly(compare(joined, radius = 0.1, block = "site"))
  )
  halves <- transform(bare, half = patient > 2)
  found <- quietly(compare(
    halves, radius = 0.1, block = c("site", "half"), subject_data = clinic
  ))
  expect_setequal(
    as.data.frame(found, subjects = TRUE)$block, c("0:TRUE", "1:TRUE")
  )
  clinic$arm[9] <- NA
  expect_notice(
    found <- compare(bare, radius = 0.1, subject_data = clinic),
    "\\(\"9\"\\): \"arm\" is missing"
  )
  expect_equal(summary(found)$groups$subjects, c(4, 4))
})

test_that("a difference in density alone is no finding", {
  set.seed(1)
  stripes <- lapply(1:16, function(i) {
    x <- runif(if (i %% 2 == 0) 1200 else 200)
    data.frame(x, y = runif(x), class = floor(8 * x) %% 2, g = i %% 2)
  })
  expect_silent(found <- compare_groups(stripes, group = "g", nsim = 999))
  expect_gt(min(abs(found$statistic)), 3.3)
  expect_gt(summary(found)$p_value, 0.05)
  expect_equal(as.data.frame(found, pairs = TRUE)$p_adjusted, found$p_adjusted)
  said <- "density, so the p-values also have to hold at radius (\\S+)\\."
  expect_match(printed(found), said)
  radius <- as.double(sub(paste0(".*", said, " .*"), "\\1", printed(found)))
  other <- compare_groups(stripes, group = "g", radius = radius)
  is_opposed <- other$statistic * found$statistic < 0
  expected <- ifelse(is_opposed, 1, other$p_value)
  expect_lt(max(abs(found$p_value - expected)), 0.06)
})

test_that("subjects that recur in the groups are said to be paired", {
  again <- transform(trial, patient = (patient - 1) %% 4)
  said <- expect_notice(
    found <- suppressWarnings(compare(again, radius = 0.1)), "taken as paired"
  )
  expect_true(summary(found)$is_paired)
  expect_equal(said$fix, "subject = c(\"arm\", \"patient\")")
  expect_silent(found <- compare_groups(
    again, "image", "arm", c("arm", "patient"), 99,
    class = "class", radius = 0.1
  ))
  expect_false(summary(found)$is_paired)
})

test_that("the heading counts only what could be tested", {
  lone <- trial$patient != 1 & trial$image != 2 | !duplicated(trial$image)
  groups <- summary(quietly(compare(trial[lone, ], radius = 0.1)))$groups
  expect_equal(groups$subjects, c(5, 3))
  expect_equal(groups$samples, c(10, 5))
})

test_that("a result whose columns were renamed or removed prints plainly", {
  needs("dplyr")
  found <- compare(radius = 0.1)
  for (result in list(found, cell_test(swamp))) {
    renamed <- dplyr::rename(result, p = "p_adjusted")
    expect_identical(class(renamed), "data.frame")
    expect_equal(renamed$p, result$p_adjusted)
  }
  found$statistic <- NULL
  expect_equal(printed(found), printed(as.data.frame(found)))
})
