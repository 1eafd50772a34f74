trial <- make_trial()[c("x", "y", "class", "image", "arm")]
one <- trial[trial$image == 1, 1:3]

# The arguments that each verb needs after its points.
needed <- list(
  nnct = list(2), segregation_test = list("dixon"), cell_test = list("III"),
  class_test = list(0), symmetry_test = list(0), as_pattern = list(),
  cuzick_edwards_test = list("a"), local_test = list("a", k = 20),
  neighbor_profile = list("a"), neighbor_links = list(), sim_labels = list(),
  k_function = list("a", window = "box"), diggle_d = list("a"),
  l_function = list("a", window = "box"),
  pair_correlation = list("a", window = "box"),
  compare_groups = list("image", "arm", nsim = 99),
  compare_subjects = list("image", radius = 0.1)
)

call_verb <- function(verb, first, last = list()) {
  points <- if (startsWith(verb, "compare")) trial else one
  arguments <- c(first(points), needed[[verb]], last)
  withr::with_seed(1, quietly(do.call(verb, arguments))) # nolint: object_usage.
}

test_that("the common settings stand in every signature, in one order", {
  for (verb in setdiff(names(needed), "as_pattern")) {
    arguments <- names(formals(verb))
    later <- arguments[-seq_len(match("...", arguments))]
    expect_false(is.unsorted(match(later, common_settings), na.rm = TRUE))
    expect_true(all(c("data", "class", "id", "window") %in% arguments))
  }
  expect_true(all(common_settings %in% names(formals(cell_test))))
  expect_false("radius" %in% names(formals(k_function)))
})

test_that("writing out a default changes nothing", {
  defaults <- function(verb, ...) as.list(formals(verb))[c(...)]
  calls <- list(
    list(segregation_test, swamp, tile = 20, "method", "nsim", "null"),
    list(nnct, swamp, radius = 2, buffer = 3, "k", "ties", "edge"),
    list(k_function, swamp, from = "other", r = 2, tile = 20, "nsim", "null")
  )
  for (call in calls) {
    is_name <- !nzchar(names(call)) & vapply(call, is.character, NA)
    arguments <- call[!is_name][-1]
    written <- c(arguments, defaults(call[[1]], unlist(call[is_name])))
    expect_identical(do.call(call[[1]], written), do.call(call[[1]], arguments))
  }
})

test_that("a table after a formula is its data, for every verb", {
  formula <- class ~ x + y
  for (verb in names(needed)) {
    expect_identical(
      call_verb(verb, \(points) list(formula, points)),
      call_verb(verb, \(points) list(formula, data = points))
    )
  }
  expect_identical(lapply(list(formula), nnct, one, 2)[[1]]$k, 2L)
  expect_identical(with(one, nnct(class ~ x + y, 3))$k, 3L)
})

test_that("no verb takes an inner, misspelt or empty argument", {
  for (verb in setdiff(names(needed), "as_pattern")) {
    for (name in c("verb", "roles", "ignores_class", "given", "raduis")) {
      wrong <- stats::setNames(list("a"), name)
      expect_refusal(call_verb(verb, list, wrong), paste0("argument `", name))
    }
  }
  expect_refusal(neighbor_links(one, 3), "with its name")
  expect_refusal(nnct(one, na = "drop", na = "fail"), "twice")
  expect_refusal(cell_test(one, covariates = character()), "is empty")
  expect_refusal(nnct(one, by = ""), "needs one column called \"\"")
  expect_refusal(nnct(one, id = ""), "needs one column called \"\"")
})

test_that("methods refuse what they would ignore", {
  groups <- call_verb("compare_groups", list)
  cells <- cell_test(swamp)
  results <- list(
    groups, cells, nnct(swamp), nnct(trial, by = "image"), swamp,
    segregation_test(swamp), summary(pielou), call_verb("k_function", list)
  )
  for (result in results) {
    expect_refusal(as.data.frame(result, subjetcs = TRUE), "`subjetcs`")
    expect_refusal(tidy(result, exponentiate = TRUE), "`exponentiate`")
    expect_gt(nrow(data.frame(result, stringsAsFactors = FALSE)), 0)
  }
  expect_refusal(summary(groups, level = 0.9), "`level`")
  expect_refusal(tidy(cells, conf.level = 0.5), "again with `level = 0.5`")
  expect_identical(tidy(cells, TRUE, 0.95), tidy(cells))
  expect_null(tidy(cells, conf.int = FALSE)$conf.low)
  limits <- confint(cell_test(swamp, level = 0.999), level = 1 - 0.001)
  expect_identical(colnames(limits), c("0.05 %", "99.95 %"))
  expect_refusal(plot(segregation_test(swamp)), "cell_test")
  picture <- function(result, show) {
    file <- withr::local_tempfile()
    withr::with_postscript(file, plot(result, show = show))
    readLines(file)
  }
  for (result in list(cells, groups)) {
    expect_identical(picture(result, "for"), picture(result, "forest"))
  }
})
