# Each patient has three fields. In those `affected`, every T is beside a B.
make_fields <- function(patients, affected, size = 150) {
  withr::with_seed(1, do.call(rbind, Map(function(patient, field) {
    cells <- data.frame(
      patient, field, x = runif(size), y = runif(size),
      class = c("B", "T", "M", "other", "other")
    )
    if (patient %in% affected) {
      cells[cells$class == "T", 3:4] <- abs(
        cells[cells$class == "B", 3:4] - runif(2 * size / 5, 0, 0.02)
      )
    }
    cells
  }, rep(seq_len(patients), each = 3), 1:3)))
}

fields <- make_fields(8, 1:8)
images <- c("patient", "field")

test_fields <- function(cells = fields, ..., subject = "patient") {
  suppressMessages(cell_test(cells, by = images, subject = subject, ...))
}

pair_of <- function(cells) cells[cells$base == "B" & cells$neighbor == "T", ]

test_that("one affected patient makes no finding, and a typical one does", {
  one <- make_fields(12, 1)
  expect_gt(min(test_fields(one, radius = 0.05)$p_adjusted), 0.05)
  summed <- pair_of(test_fields(one, radius = 0.05, subject = FALSE))
  expect_lt(summed$p_adjusted[summed$sample == "pooled"], 0.01)
  ways <- list(
    list(), list(k = 5), list(radius = c(0.03, 0.05)), list(strata = "side"),
    list(radius = 0.05, null = "shift"), list(null = "shift"),
    list(radius = 0.05, null = "shift", covariates = ~x),
    list(radius = 0.05, fixed = "M"), list(covariates = ~x),
    list(radius = 0.05, null = "csr"), list(method = "III"), list(nsim = 0),
    list(radius = 0.05, pairs = c("B", "T"), adjust = "holm")
  )
  for (way in ways) {
    cells <- transform(fields, side = x > 0.5)
    found <- pair_of(do.call(test_fields, c(list(cells), way)))
    expect_lt(max(found$p_adjusted), 0.01)
    expect_gt(min(found$quotient_lower), 1)
    expect_equal(unique(c(found$subjects, found$subjects_above)), 8)
  }
})

test_that("the statistic and the quotient follow from the banks", {
  x <- nnct(fields, by = images, radius = 0.05)
  members <- split(1:24, rep(1:8, each = 3))
  request <- bank_request(x, draws = 19)
  banks <- draw_banks(x, members, request)
  cell <- 4
  values <- banks$values[cell + 16 * 0:19, ] - 1
  weights <- 1 / (pmax(colSums(values^2) / 19, 1 / banks$means[cell, ]) + 0.1)
  mean <- weighted.mean(values[1, ], weights)
  se <- sqrt(
    sum((weights * (values[1, ] - mean))^2) / (sum(weights)^2 - sum(weights^2))
  )
  found <- test_fields(radius = 0.05)
  expect_equal(found$z[cell], mean / se)
  expect_equal(found$quotient[cell], 19 * (1 + mean) / (19 - mean))
  counts <- apply(as.table(x), 1:2, sum)
  expect_equal(found$observed, c(t(counts)))
  expect_equal(
    found$quotient, found$observed / found$expected, tolerance = 0.03
  )
})

test_that("a large quotient is not shrunk, and none at all is a finding", {
  twos <- withr::with_seed(1, data.frame(
    x = rep(runif(2400), each = 2) + c(0, 1e-6), y = rep(runif(2400), each = 2),
    class = rep(letters[1:12], length.out = 4800),
    patient = rep(1:8, each = 600)
  ))
  found <- quietly(cell_test(twos, subject = "patient"))
  expect_equal(found$quotient[2], 599 / 50, tolerance = 0.05)
  expect_equal(found$quotient[3], 0)
  expect_lt(found$p_adjusted[3], 0.05)
  expect_lt(found$quotient_upper[3], 0.2)
})

test_that("pooled rows are the test of a cohort of samples", {
  pooled <- subset(test_fields(subject = NULL), sample == "pooled")
  cohort <- test_fields(subject = images)
  columns <- c(
    "z", "p_adjusted", "quotient", "quotient_lower", "subjects_above"
  )
  expect_equal(pooled[columns], cohort[columns], ignore_attr = TRUE)
  two <- fields[fields$patient == 1 & fields$field < 3, ]
  expect_true(all(is.na(tail(test_fields(two, subject = NULL)$p_value, 16))))
  expect_advice_works(cell_test(two, by = "field"), "takes three samples")
  expect_match(
    printed(test_fields(subject = NULL)),
    "finding in 24 of 24 samples, where chance would give 1.2"
  )
})

test_that("row order, class order, units and threads change nothing", {
  at <- function(cells, radius = 0.05, ...) {
    found <- test_fields(cells, radius = radius, ...)
    found <- as.data.frame(found)[order(found$base, found$neighbor), ]
    `rownames<-`(found, NULL)
  }
  # Classes that are alike in size and counts have no order but their names'.
  fields <- fields[!seq_len(nrow(fields)) %% 150 %in% c(1, 2, 7), ]
  for (null in c("labels", "shift")) {
    found <- at(fields, null = null)
    expect_equal(at(fields[rev(seq_len(nrow(fields))), ], null = null), found)
    turned <- transform(fields, class = factor(class, rev(unique(class))))
    expect_equal(at(turned, null = null), found)
    larger <- transform(fields, x = 1024 * x, y = 1024 * y)
    expect_equal(at(larger, 51.2, null = null), found)
    expect_identical(with_threads(1, at(fields, null = null)), found)
  }
  links <- neighbor_links(fields, by = images, k = 3)
  weighed <- lapply(c(1, 1e-3), function(weight) {
    links$weight <- weight
    withr::with_seed(1, test_fields(fields, graph = links, nsim = 99))
  })
  expect_equal(weighed[[2]]$z, weighed[[1]]$z)
})

test_that("the samples spread over workers, with the same result", {
  skip_on_cran()
  shifted <- function() {
    withr::with_seed(1, test_fields(radius = 0.05, null = "shift", nsim = 99))
  }
  expect_identical(with_two_workers(shifted()), shifted())
})

test_that("a cohort's print leads with the pairs between classes", {
  found <- test_fields(radius = 0.05)
  expect_match(
    printed(found),
    "cohort of 8 subjects.* of 6 pairs between classes.*above p_adjusted B T"
  )
  each <- as.data.frame(pair_of(found), subjects = TRUE)
  expect_equal(sum(each$observed), pair_of(found)$observed)
  expect_equal(sum(each$quotient > 1), 8)
  expect_equal(unname(confint(found)[, 1]), found$quotient_lower)
  expect_refusal(as.data.frame(cell_test(swamp), subjects = TRUE), "`subject`")
})

test_that("what is no cohort is refused", {
  expect_refusal(test_fields(fields[fields$patient < 3, ]), "Too few subjects")
  expect_refusal(cell_test(swamp, subject = FALSE), "needs `by`")
  expect_refusal(
    cell_test(nnct(fields, by = images), subject = "patient"), "the points"
  )
  again <- rbind(fields, transform(fields[1:450, ], patient = 9))
  expect_refusal(test_fields(again), "hold the same points")
  expect_refusal(
    cell_test(fields[fields$class %in% c("B", "T"), ], by = images,
      subject = "patient", null = "shift"
    ), "`window`"
  )
})

test_that("a planned pair is shown in each sample, and told of any clumps", {
  found <- test_fields(radius = 0.05, pairs = c("B", "T"), subject = NULL)
  expect_match(printed(found), "pooled B T .* 1:1 B T .* 8:3 B T")
  clumped <- withr::with_seed(1, rbind(
    clumped_points(1)[c("x", "y", "class")],
    data.frame(x = runif(400), y = runif(400), class = c("b", "c"))
  ))
  said <- function(...) printed(quietly(cell_test(clumped, radius = 0.05, ...)))
  expect_match(said(pairs = c("b", "c")), "keep to themselves.*\"shift\"")
  expect_match(said(pairs = c("b", "c"), tile = 0.5), "the other pairs.$")
  expect_no_match(said(pairs = "within"), "keep to themselves")
})

test_that("rare pairs are not lowered where all counts are", {
  # On a lattice, shifts bring points closer than they can be.
  cells <- withr::with_seed(1, expand.grid(x = 1:12, y = 1:12, patient = 1:400))
  cells <- withr::with_seed(1, transform(
    cells, x = x + runif(x, 0, 0.5), y = y + runif(y, 0, 0.5),
    class = sample(letters[1:6], length(x), TRUE, 0.5^(1:6))
  ))
  found <- withr::with_seed(1, cell_test(
    cells, subject = "patient", radius = 0.8, null = "shift", window = "box"
  ))
  is_rare <- found$base > "c" & found$neighbor > found$base
  expect_equal(mean(found$quotient[is_rare]), 1, tolerance = 0.15)
  expect_gt(min(found$p_adjusted, na.rm = TRUE), 0.05)
})

test_that("many subjects do not turn the error of a habitat into a finding", {
  withr::local_seed(1)
  cells <- do.call(rbind, lapply(1:40, function(patient) {
    points <- random_points(rep(400, 3))
    points$a <- sin(25 * points$x + patient) * cos(25 * points$y)
    liking <- c(4, 4, -2)[points$class] * points$a
    cbind(points, patient)[runif(1200) < plogis(liking), ]
  }))
  run <- function(...) {
    cell_test(
      cells, subject = "patient", class = "class", radius = 0.04,
      null = "shift", window = c(0, 1, 0, 1), pairs = 1:2, ...
    )
  }
  expect_lt(run()$p_value, 0.001)
  found <- run(covariates = ~a)
  expect_gt(found$p_value, 0.05)
  expect_true(found$quotient_lower < 1 && found$quotient_upper > 1)
})
