contact <- function(...) quietly(cell_test(..., measure = "contact"))
between <- function(cells) {
  plain_frame(cells)[cells$base != cells$neighbor, ]
}

# For each pair, the 2 x 2 x strata table of the `kept` points that are not of
# the neighbour class: of the base class or not, and in contact or not.
dense_contacts <- function(weights, class, rows, strata = 1, kept = TRUE) {
  strata <- rep_len(strata, length(class))
  unname(Map(function(a, b) {
    touches <- rowSums(weights[, class == b, drop = FALSE]) > 0
    pool <- class != b & kept
    yes_no <- function(values) factor(values, c(TRUE, FALSE))[pool]
    table(yes_no(class == a), yes_no(touches), strata[pool])
  }, rows$base, rows$neighbor))
}

expect_contacts <- function(cells, weights, class, ...) {
  rows <- between(cells)
  rows <- rows[!is.na(rows$observed), ]
  testthat::expect_gt(nrow(rows), 1)
  wanted <- vapply(dense_contacts(weights, class, rows, ...), function(own) {
    means <- apply(own, 3, \(one) sum(one[1, ]) * sum(one[, 1]) / sum(one))
    c(sum(own[1, 1, ]), sum(means), sum(own[1, , ]))
  }, numeric(3))
  testthat::expect_equal(
    rbind(rows$observed, rows$expected, rows$share, rows$share_expected),
    rbind(wanted[1:2, ], wanted[1, ] / wanted[3, ], wanted[2, ] / wanted[3, ])
  )
}

test_that("the counts are those of brute force, for every kind of neighbour", {
  withr::local_seed(1)
  for (grid in list(NULL, 12)) {
    points <- random_points(c(60, 40, 15, 5), grid)
    distances <- distance_matrix(points)
    radii <- c(0.09, 0.17) * max(points$x)
    run <- function(...) contact(points, duplicates = "keep", ...)
    both <- run(radius = radii)
    for (radius in radii) {
      weights <- radius_weights(distances, radius)
      expect_contacts(run(radius = radius), weights, points$class)
      expect_contacts(both[both$radius == radius, ], weights, points$class)
    }
    for (ties in c("split", "first", "all")) {
      weights <- dense_weights(distances, 3, ties)
      expect_contacts(run(k = 3, ties = ties), weights, points$class)
    }
    expect_contacts(run(graph = dense_links(weights)), weights, points$class)
  }
})

test_that("strata, fixed classes and buffers change what chance is", {
  withr::local_seed(2)
  points <- random_points(c(80, 60, 40, 10))
  points$side <- points$x > 0.4
  weights <- radius_weights(distance_matrix(points), 0.08)
  run <- function(...) contact(points, radius = 0.08, ...)
  expect_contacts(run(strata = "side"), weights, points$class, points$side)
  expect_contacts(
    run(fixed = "4"), weights, points$class, kept = points$class != 4
  )
  is_inner <- with(points, pmin(x, y, 1 - x, 1 - y) >= 0.08)
  expect_contacts(
    run(edge = "buffer", window = c(0, 1, 0, 1)), weights, points$class,
    kept = is_inner
  )
})

test_that("the tests are Fisher's, and in strata Mantel and Haenszel's", {
  withr::local_seed(3)
  points <- random_points(c(150, 60, 12))
  points$part <- sample(3, 222, TRUE)
  weights <- radius_weights(distance_matrix(points), 0.07)
  for (side in c("two.sided", "greater", "less")) {
    run <- function(...) {
      between(contact(points, radius = 0.07, alternative = side, ...))
    }
    rows <- run()
    tables <- dense_contacts(weights, points$class, rows)
    expect_equal(rows$p_value, vapply(tables, function(own) {
      fisher.test(own[, , 1], alternative = side)$p.value
    }, 0))
    expect_equal(rows$p_adjusted, p.adjust(rows$p_value))
    rows <- run(strata = "part")
    tables <- dense_contacts(weights, points$class, rows, points$part)
    expect_equal(rows$p_value, vapply(tables, function(own) {
      mantelhaen.test(own, alternative = side, exact = TRUE)$p.value
    }, 0))
  }
  tests <- lapply(tables, mantelhaen.test, correct = FALSE)
  expect_equal(rows$z^2, unname(vapply(tests, `[[`, 0, "statistic")))
  expect_equal(rows$odds_ratio, unname(vapply(tests, `[[`, 0, "estimate")))
})

test_that("a sum over large strata has nearly its exact p-value", {
  withr::local_seed(4)
  points <- random_points(c(9000, 9000, 2000))
  points$part <- sample(30, 20000, TRUE)
  rows <- contact(points, k = 5, strata = "part", pairs = c("1", "3"))
  links <- neighbor_links(points, k = 5)
  touches <- seq_len(20000) %in% links$from[points$class[links$to] == 3]
  own <- table(points$class == 1, touches, points$part, points$class == 3)
  wanted <- mantelhaen.test(own[, , , 1], exact = TRUE)$p.value
  expect_equal(rows$p_value, wanted, tolerance = 0.02)
})

test_that("row order, class order, units and threads change nothing", {
  withr::local_seed(5)
  points <- random_points(c(90, 60, 30), 30)
  run <- function(points, ...) {
    rows <- between(contact(points, duplicates = "keep", k = 4, ...))
    rows <- rows[order(rows$base, rows$neighbor), ]
    unname(as.matrix(rows[c("share", "p_adjusted", "quotient_lower")]))
  }
  wanted <- run(points)
  expect_equal(run(points[sample(180), ]), wanted)
  expect_equal(run(transform(points, class = factor(class, 3:1))), wanted)
  expect_equal(run(transform(points, x = x / 7, y = y / 7)), wanted)
  expect_identical(with_threads(1, run(points)), with_threads(2, run(points)))
})

test_that("what contact cannot do is refused, with advice that works", {
  asked <- function(x, ..., measure = "contact") {
    cell_test(x, radius = 3, ..., measure = measure)
  }
  expect_advice_works(
    asked(swamp, null = "shift"), "holds the neighbour class", list(null = NULL)
  )
  expect_refusal(asked(swamp, null = "csr"), "holds the neighbour class")
  expect_advice_works(asked(nnct::leukemia), "needs three classes")
  expect_advice_works(asked(swamp, pairs = "within"), "two different classes")
  expect_advice_works(
    asked(swamp, nsim = 99), "without simulation", list(nsim = NULL)
  )
  expect_refusal(asked(swamp, measure = "touch"), "\"links\"")
  expect_refusal(
    cell_test(as_nnct(diag(3) + 9, 20, 50), measure = "contact"),
    "needs the points"
  )
})

test_that("the print reads as a paper would, and the plot has both ways", {
  cells <- contact(swamp, radius = 3, pairs = c("black gum", "water tupelo"))
  expect_match(printed(cells), sprintf(
    paste(
      "%.1f%% of the \"black gum\" points had at least one \"water tupelo\"",
      "within 3 m, against %.1f%% by chance .*95%% CI.* all the points but",
      "those of \"water tupelo\""
    ),
    100 * cells$share, 100 * cells$share_expected
  ))
  withr::local_pdf(NULL)
  cells <- contact(swamp, radius = 3)
  expect_equal(sum(!is.na(cells$p_value)), 20)
  expect_no_warning(plot(cells))
})

# In the second arm, a third of the cells of class 1 lie beside one of class 2.
moved_cohort <- function(kept = 1, moved = 1 / 3) {
  do.call(rbind, lapply(1:16, function(patient) {
    arm <- 1 + (patient > 8)
    points <- as.data.frame(sim_csr(c(120 * c(1, kept)[arm], 120, 100, 100)))
    own <- which(points$class == 1)
    own <- own[seq_len(length(own) * moved * (arm - 1))]
    beside <- sample(which(points$class == 2), length(own))
    points[own, 1:2] <- points[beside, 1:2] + 0.004
    cbind(points, patient, arm)
  }))
}

test_that("a cohort adds up its subjects' own contacts", {
  withr::local_seed(6)
  cells <- moved_cohort()
  cells <- cells[cells$arm == 2, ]
  cohort <- contact(cells, subject = "patient", radius = 0.03)
  own <- as.data.frame(cohort, subjects = TRUE)
  lone <- contact(cells[cells$patient == 9, ], radius = 0.03)
  columns <- c("observed", "expected", "share", "share_expected")
  expect_equal(
    between(own[own$subject == 9, ])[columns], between(lone)[columns],
    ignore_attr = TRUE
  )
  row <- cohort[cohort$base == 1 & cohort$neighbor == 2, ]
  expect_lt(row$p_adjusted, 0.01)
  expect_equal(row$subjects_above, 8)
  pooled <- contact(cells, by = "patient", radius = 0.03)
  pooled <- between(pooled[pooled$sample == "pooled", ])
  expect_equal(pooled$share, between(cohort)$share)
})

test_that("groups are compared by the ratio of logarithms", {
  withr::local_seed(7)
  cells <- moved_cohort()
  compare <- function(cells, verb = compare_groups) {
    quietly(verb(
      cells, "patient", "arm", nsim = 999, radius = 0.03, measure = "contact"
    ))
  }
  found <- compare(cells)
  is_planted <- found$base == 1 & found$neighbor == 2
  expect_lt(found$p_adjusted[is_planted], 0.01)
  expect_gt(found$difference[is_planted], 0.5)
  expect_gt(found$share_2[is_planted], found$share_1[is_planted] + 0.15)
  own <- as.data.frame(found, subjects = TRUE)
  own <- own[own$subject == 9 & own$base == 1 & own$neighbor == 2, ]
  one <- cells[cells$patient == 9, ]
  counts <- dense_contacts(
    radius_weights(distance_matrix(one), 0.03), one$class, own
  )[[1]][, , 1]
  others <- counts[2, 1] / sum(counts[2, ])
  share <- (counts[1, 1] + others) / (sum(counts[1, ]) + 1)
  expect_equal(own$standardised, log(1 - share) / log(1 - others))
  expect_lt(compare(cells, compare_subjects)$p_adjusted[is_planted], 0.01)
  expect_gt(min(compare(moved_cohort(0.25, 0))$p_adjusted, na.rm = TRUE), 0.05)
})

compare_contact <- function(cells, ...) {
  suppressMessages(compare_groups(
    cells, "patient", "arm", nsim = 999, measure = "contact", ...
  ))
}

test_that("a class that joins a neighbour makes no finding for the others", {
  withr::local_seed(8)
  cells <- moved_cohort(moved = 0.9)
  for (pairs in list(NULL, c("3", "2"))) {
    found <- compare_contact(cells, radius = 0.03, pairs = pairs)
    others <- found[found$base %in% 3:4 & found$neighbor == 2, ]
    expect_match(others$without, "1")
    expect_gt(min(others$p_adjusted), 0.05)
    expect_lt(max(abs(others$difference)), 0.3)
  }
})

test_that("a rarer class makes no finding where shares level off", {
  withr::local_seed(9)
  cells <- do.call(rbind, lapply(1:16, function(patient) {
    points <- random_points(c(400, 400, 400))
    points$x <- points$x * c(0.5, 0.6, 1)[points$class]
    is_lost <- points$class == 1 & patient > 8 & runif(1200) < 0.75
    cbind(points, patient, arm = patient > 8)[!is_lost, ]
  }))
  found <- compare_contact(cells, radius = 0.06)
  expect_gt(min(found$p_adjusted, na.rm = TRUE), 0.05)
  expect_match(printed(found), "also have to hold for the links")
})

test_that("around one source, the share has a useful interval", {
  withr::local_seed(10)
  points <- random_points(c(100, 1900))
  points$class <- ifelse(points$class == 1, "case", "control")
  points[which(points$class == "case")[1:10], 1:2] <- runif(20, 0.08, 0.12)
  points <- rbind(points, list(0.1, 0.1, "source"))
  found <- contact(
    points, radius = 0.06, fixed = "source", pairs = c("case", "source")
  )
  expect_gt(found$quotient_lower, 1.5)
  expect_gt(found$odds_ratio_lower, 1.5)
})
