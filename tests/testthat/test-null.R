mixed <- as_pattern(
  withr::with_seed(1, random_points(c(100, 100))), window = c(0, 1, 0, 1)
)

test_that("every result keeps the null that it was tested under", {
  null_in <- function(result) null_of(attr(result, "info") %||% result)
  results <- quietly(list(
    nnct(mixed, tile = 0.5), cell_test(mixed, tile = 0.5, nsim = 19),
    segregation_test(mixed, tile = 0.5, nsim = 19),
    cuzick_edwards_test(mixed, 1, tile = 0.5, nsim = 19),
    k_function(mixed, 1, tile = 0.5), local_test(mixed, 1, k = 9, tile = 0.5)
  ))
  for (result in results) {
    expect_equal(null_in(result), new_null(tile = 0.5, is_restricted = TRUE))
  }
  shifted <- quietly(cell_test(mixed, null = "sh", fixed = 1, nsim = 19))
  expect_equal(null_in(shifted), new_null("shift", fixed = "1"))
  expect_identical(null_in(cell_test(nnct(mixed), null = "csr"))$kind, "csr")
})

test_that("a null saved by version 0.4.0 is read from its old fields", {
  saved <- readRDS(test_path("reference", "format-1-nulls.rds"))
  for (name in names(saved$objects)) {
    # Only the gathering of the samples' notes is new, with the word "pairs",
    # each pair's subjects, and how the samples' findings are counted.
    text <- c(printed(saved$objects[[name]]), saved$prints[[name]])
    text <- gsub(" \\((and subjects|[0-9])\\)", "", text)
    text <- gsub("cells", "pairs", text)
    text <- sub(" There is a finding in [^.]*[.][0-9]+[.]", "", text)
    text <- sub(", in \\d+ of \\d+ samples", "", text)
    expect_length(unique(sub(" Note on .*", "", text)), 1)
  }
  tiled <- saved$objects$tiled
  expect_identical(segregation_test(tiled)$test, "combined")
  expect_refusal(vcov(tiled), "plain null")
  samples <- saved$objects$samples
  expect_match(printed(samples[1]), "within tiles of side 20 m, with \"other\"")
  expect_identical(unique(summary(samples[1], nsim = 19)$method)[1], "combined")
  withr::local_pdf(NULL)
  for (name in c("shifted", "pooled", "curve")) {
    expect_silent(plot(saved$objects[[name]]))
  }
})

test_that("each verb takes just what the table of combinations says", {
  trial <- make_trial()[c("x", "y", "class", "image", "arm")]
  one <- as_pattern(trial[trial$image == 1, 1:3], window = "box")
  calls <- alist(
    nnct(one), segregation_test(one, nsim = 39), cell_test(one, nsim = 39),
    class_test(one, nsim = 39), symmetry_test(one, nsim = 39),
    k_function(one, "a", "b", nsim = 39), l_function(one, "a", "b", nsim = 39),
    pair_correlation(one, "a", "b", nsim = 39), diggle_d(one, "a"),
    local_test(one, "a"), neighbor_profile(one),
    compare_groups(trial, "image", "arm", nsim = 19),
    compare_subjects(trial, "image")
  )
  asks <- list(
    csr = list(null = "csr"), shift = list(null = "shift"),
    restricted = list(tile = 0.5), radii = list(radius = 1:2 / 10)
  )
  for (call in calls) {
    for (row in names(asks)) {
      result <- attempt(eval(as.call(c(as.list(call), asks[[row]]))))
      is_taken <- deparse(call[[1]]) %in% combinations[[row]]$verbs
      expect_identical(!is.null(result), is_taken, info = c(row, deparse(call)))
    }
  }
})

test_that("shifts refuse ties that count in full", {
  grid <- cbind(expand.grid(x = 1:14, y = 1:14), class = mixed$class[1:196])
  expect_advice_works(
    segregation_test(
      grid, null = "shift", ties = "all", nsim = 19, window = "box"
    ),
    "in full"
  )
})

test_that("CSR names its box once, whoever asked for the simulations", {
  rare <- withr::with_seed(2, random_points(c(194, 6)))
  for (x in list(rare, list(rare, rare))) {
    for (nsim in list(NULL, 99)) {
      said <- capture_messages(cell_test(x, null = "csr", nsim = nsim))
      expect_length(grep("bounding box", said), 1)
    }
  }
  expect_silent(segregation_test(mixed, null = "csr"))
})

test_that("a print does not take the user's columns for its own", {
  result <- cell_test(mixed)
  result$common <- c("maple", "elm")
  result$stands_out <- FALSE
  expect_match(printed(result), "common stands_out 1 1 .* maple FALSE")
  withr::local_pdf(NULL)
  expect_silent(plot(result))
  many <- cell_test(swamp, radius = 2:3, nsim = 99)
  before <- printed(many)
  many$common <- 2
  expect_identical(printed(many), before)
})

test_that("the pool is known without its note", {
  images <- withr::with_seed(1, cbind(random_points(rep(400, 3)), image = 1:4))
  images$class <- ceiling(3 * images$x)
  result <- cell_test(images, by = "image")
  result$note <- NULL
  expect_match(printed(result), "of 9 pooled pairs.* in 4 of 4 samples")
})

test_that("the advice to shift says when it holds", {
  clumps <- withr::with_seed(4, clumped_points(1:3))
  expect_match(
    printed(cell_test(clumps)),
    "if each class took its own places.*wrong for labels that came later"
  )
})
