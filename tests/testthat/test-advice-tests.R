map <- as_pattern(
  withr::with_seed(1, random_points(c(60, 60))), window = c(0, 1, 0, 1)
)
rare <- withr::with_seed(2, random_points(c(100, 3, 2, 2)))
printed_table <- as_nnct(matrix(c(30, 10, 12, 28), 2), Q = 50, R = 48)

test_that("advice on neighbours works", {
  expect_advice_works(
    nnct(map, ties = "all", radius = 0.1), "Leave one", list(ties = NULL),
    list(radius = NULL)
  )
  expect_advice_works(nnct(map, radius = 1e-9), "Widen", list(radius = 0.1))
  expect_advice_works(cell_test(map, radius = 5), "spans", list(radius = 0.1))
  expect_advice_works(
    segregation_test(map, k = 119), "smaller `k`", list(k = 100)
  )
  expect_advice_works(
    cell_test(map, tolerance = 5), "smaller `tolerance`", list(tolerance = 0)
  )
  expect_advice_works(
    cuzick_edwards_test(map, 1, k = 119), "Change `k`", list(k = 5)
  )
  piled <- transform(map[rep(1:20, 6), ], class = map$class)
  expect_advice_works(
    cuzick_edwards_test(piled, 1, k = 1:2), "dependent", list(k = 2),
    list(k = c(1, 8))
  )
  table <- nnct(map)
  expect_advice_works(
    cell_test(table, k = 2), "go to nnct", cell_test(nnct(map, k = 2))
  )
})

test_that("advice on a graph works", {
  ring <- cbind(c(2:120, 1), c(120, 1:119))
  expect_advice_works(
    nnct(map, graph = ring), "two columns", list(graph = asplit(ring, 1)),
    list(graph = data.frame(from = ring[, 1], to = ring[, 2]))
  )
  links <- data.frame(from = 1:119, to = 2:120)
  expect_advice_works(
    nnct(map, graph = links + 500), "give it as `id`",
    list(graph = data.frame(lapply(links + 500, match, 501:620)))
  )
  expect_advice_works(
    nnct(map, graph = cbind(links, length = 2)), "is not used",
    list(graph = cbind(links, weight = 2))
  )
  expect_advice_works(
    nnct(map, graph = links), "one back",
    list(graph = rbind(links, setNames(links, c("to", "from"))))
  )
  for (null in c("csr", "shift")) {
    expect_advice_works(
      cell_test(map, graph = links, null = null, nsim = 19), "which `graph`",
      list(graph = NULL, k = 2), list(graph = NULL, radius = 0.1)
    )
  }
})

test_that("advice on simulations and methods works", {
  expect_advice_works(cell_test(rare, nsim = 0), "Use `nsim`", list(nsim = 999))
  expect_advice_works(cell_test(rare, nsim = 99, adjust = "holm"), "can reach")
  expect_advice_works(class_test(rare, nsim = 19), "can reach")
  expect_advice_works(
    cell_test(map, nsim = 0, adjust = "max"), "needs simulations",
    list(nsim = NULL), list(nsim = 99)
  )
  expect_advice_works(
    segregation_test(map, method = "pielou"), "is liberal", list(nsim = 99)
  )
  three <- withr::with_seed(5, random_points(c(60, 60, 60)))
  fitted <- quietly(pielou_correction(c(60, 60, 60), nsim = 200))
  expect_advice_works(
    segregation_test(three, "pielou_mc"), "calibrated only", list(nsim = 99),
    list(correction = fitted)
  )
  expect_advice_works(
    segregation_test(map, "pielou_mc", correction = fitted), "unlike this",
    list(nsim = 99)
  )
  sparse <- withr::with_seed(3, random_points(forest_sizes[21:60]))
  expect_advice_works(
    segregation_test(sparse, method = "III", nsim = 99), "little power"
  )
  expect_advice_works(
    segregation_test(map, method = "III", alternative = "less"), "goes only"
  )
  lone <- transform(map, class = 1:120 > 1)
  expect_advice_works(segregation_test(lone, method = "III"), "only one point")
  expect_advice_works(
    segregation_test(map, correction = "torus"), "edge correction",
    list(correction = NULL, edge = "torus")
  )
  expect_advice_works(
    segregation_test(printed_table, nsim = 99), "A published", list(nsim = 0)
  )
  counts <- printed_table$counts
  expect_advice_works(
    cell_test(counts), "as_nnct", cell_test(as_nnct(counts, Q = 50, R = 48))
  )
  expect_advice_works(as_nnct(counts, Q = 50), "Give both", list(R = 48))
})

test_that("advice on restricted labels and shifts works", {
  zoned <- transform(map, zone = x > 0.5)
  expect_advice_works(nnct(map, tile = 1e-6), "can move", list(tile = 0.3))
  expect_advice_works(nnct(rare, fixed = 1:3), "can move", list(fixed = 1))
  expect_advice_works(
    segregation_test(map, tile = 0.5, method = "III"), "plain null",
    list(method = "diagonal")
  )
  expect_advice_works(cell_test(map, tile = 0.5, null = "csr"), "no strata")
  expect_advice_works(
    cell_test(zoned, tile = 0.5, null = "shift", nsim = 19), "can hold",
    list(tile = NULL, covariates = "zone")
  )
  expect_advice_works(
    cell_test(map, fixed = 1:2, null = "shift", nsim = 19), "Name fewer",
    list(fixed = 1)
  )
  expect_advice_works(
    segregation_test(map, method = "III", null = "shift", nsim = 19),
    "one overall test", list(method = NULL)
  )
  expect_advice_works(
    class_test(map, null = "shift"), "only the cells",
    cell_test(map, null = "shift", nsim = 19)
  )
  clumps <- withr::with_seed(4, clumped_points(1:3))
  expect_advice_works(cell_test(clumps), "keep to themselves")
  table <- nnct(map, radius = 0.1)
  text <- tryCatch(cell_test(table, null = "shift"), error = conditionMessage)
  points <- map
  advised <- quietly(eval(str2lang(sub(".*as in `(.*)`.*", "\\1", text))))
  expect_identical(advised$observed, cell_test(table)$observed)
})

test_that("advice on curves and local tests works", {
  expect_advice_works(
    k_function(map, from = 1, pairs = "all"), "not both", list(from = NULL),
    list(pairs = NULL)
  )
  expect_advice_works(
    k_function(map, nsim = 39, null = "labels"), "cannot change", list(from = 1)
  )
  expect_advice_works(
    k_function(map, from = 1, nsim = 39, null = "shift"), "two classes",
    list(to = 2), replacing = "from"
  )
  expect_advice_works(
    k_function(map, from = 1, nsim = 9), "widest", list(nsim = 39)
  )
  weighted <- withr::with_seed(6, data.frame(
    from = 1, to = 2:120, weight = runif(119)
  ))
  expect_advice_works(
    local_test(map, 1, graph = weighted, nsim = 0), "Unequal.*`nsim",
    list(nsim = NULL)
  )
  expect_advice_works(local_test(rare), "Give `neighbor`", list(neighbor = 1))
  expect_advice_works(local_test(map, 1, k = 1), "too small", list(k = 30))
  expect_advice_works(
    local_test(rare, 2, k = 9, fixed = 2), "Every p-value", list(fixed = NULL)
  )
})

test_that("advice on studies works", {
  study <- function(...) power_study("csr", c(20, 20), ..., nsim = 20)
  expect_advice_works(study(k = 3), "has no `k`", replacing = "k")
  expect_advice_works(study(parameter = 1), "no `para", list(parameter = NULL))
})

test_that("advice on groups works", {
  trial <- make_trial()
  compare <- function(x = trial, ..., nsim = 99) {
    compare_groups(x, ..., class = "class", nsim = nsim)
  }
  expect_advice_works(
    compare(trial[-4:-5], group = "arm"), "Give `by`", list(by = trial$image)
  )
  expect_advice_works(compare(group = "arm"), "same ground")
  expect_advice_works(
    compare(by = "image", subject = "patient"), "`group`", list(group = "arm")
  )
  expect_advice_works(compare(by = "image", group = "arm"), "gathers several")
  merged <- as_pattern(trial, by = FALSE)
  twice <- transform(merged, visit = image > 9, id = (patient - 1) %% 4)
  expect_advice_works(
    compare(twice, by = "patient", group = "visit"), "varies within sample",
    list(by = c("patient", "visit"), subject = "patient")
  )
  expect_advice_works(
    compare(twice, by = "image", group = "arm", subject = "id"), "as paired"
  )
  expect_advice_works(
    compare(
      twice, by = "image", group = "arm", subject = "patient", block = "visit"
    ),
    "varies within subject", list(block = NULL)
  )
  expect_advice_works(
    compare(merged, by = "patient", group = "arm", block = "patient"),
    "No block", list(block = NULL)
  )
  expect_advice_works(
    compare(merged, by = "patient", group = "arm", adjust = "holm", nsim = 39),
    "can reach"
  )
})

test_that("advice on outcomes works", {
  cohort <- make_cohort(24)
  clinic <- transform(cohort$clinic, stage = c("I", "II", "III"), site = 1)
  relate <- function(verb = compare_subjects, subject_data = clinic, ...) {
    verb(cohort$cells, "image", subject_data = subject_data, nsim = 99, ...)
  }
  expect_advice_works(relate(), "to choose the scale", list(radius = 0.1))
  expect_advice_works(
    relate(outcome = score ~ strata(stage)), "plain covariates",
    list(outcome = "score", block = "stage")
  )
  expect_advice_works(
    relate(outcome = score ~ age + site), "the same for all",
    list(outcome = score ~ age)
  )
  expect_advice_works(
    relate(outcome = "stage"), "labels have an order",
    relate(compare_groups, group = "stage")
  )
  expect_advice_works(
    relate(compare_groups, group = "site"), "only one group", relate()
  )
  expect_advice_works(
    relate(verb = compare_groups, group = "age"), "like a measurement",
    replacing = c("verb", "group")
  )
  renamed <- setNames(clinic, replace(names(clinic), 1, "number"))
  expect_advice_works(
    relate(subject_data = cbind(renamed, rank = 24:1), outcome = "score"),
    "to match the subjects by"
  )
})
