# Every option with every verb, and every piece of advice followed.

plots <- withr::with_seed(1, data.frame(
  x = round(runif(240, 1, 9), 1), y = round(runif(240, 1, 9), 1),
  u = runif(240, 1, 9), class = sample(c("case", "b", "c"), 240, TRUE),
  other = sample(c("case", "d", "c"), 240, TRUE), weight = 1:2, zone = 1:3,
  unit = rep(1:8, each = 30), half = rep(1:2, each = 15)
))
plots$arm <- plots$unit > 4
plots[2, 1:5] <- plots[1, 1:5]
gapped <- replace(plots, "x", list(replace(plots$x, 3, NA)))
box <- c(0, 10, 0, 10)
curve <- list(from = "case", window = "box")

verbs <- list(
  as_pattern = list(), sim_labels = list(), nnct = list(),
  segregation_test = list(), cell_test = list(), class_test = list(),
  symmetry_test = list(), local_test = list(neighbor = "case"),
  compare_groups = list(by = "unit", group = "arm", subject = "unit"),
  cuzick_edwards_test = list(case = "case"), diggle_d = list(case = "case"),
  k_function = curve, l_function = curve, pair_correlation = curve,
  power_study = list(tests = "III", nsim = 200)
)

# Each option's arguments, and any that it is compared under.
choices <- list(
  coords = list(list(coords = c("u", "y"))),
  class = list(list(class = "other")),
  window = list(list(window = c(0, 5, 0, 10), outside = "drop")),
  longlat = list(list(longlat = TRUE)), count = list(list(count = "weight")),
  na = list(list(na = "drop"), list(gapped)),
  data = list(list(other ~ x + y, data = plots, class = NULL)),
  duplicates = list(list(duplicates = "merge")),
  outside = list(list(outside = "drop"), list(window = c(0, 5, 0, 10))),
  by = list(list(by = c("unit", "half"))), k = list(list(k = 3)),
  radius = list(list(radius = 0.6)), ties = list(list(ties = "first")),
  graph = list(list(graph = c(2:30, 1) + 30 * (0:239 %/% 30))),
  tolerance = list(list(tolerance = 0.3)),
  edge = list(list(edge = "torus"), list(window = c(1, 9, 1, 9))),
  buffer = list(list(buffer = 2), list(window = box)),
  strata = list(list(strata = "zone")), tile = list(list(tile = 4)),
  fixed = list(list(fixed = "c"))
)

# The figures of a result, or else its error. Later arguments replace earlier
# ones, and an unnamed one the points.
outcome <- function(verb, ...) {
  arguments <- c(list(plots, class = "class"), verbs[[verb]], ...)
  arguments <- arguments[!duplicated(names(arguments), fromLast = TRUE)]
  set.seed(2)
  tryCatch(
    {
      result <- suppressWarnings(suppressMessages(do.call(verb, arguments)))
      figures <- if (is.data.frame(result)) lapply(result, c) else tidy(result)
      list(figures, attr(result, "longlat"))
    },
    error = identity
  )
}

test_that("each option is honoured by each verb, or refused by name", {
  for (verb in names(verbs)) {
    for (option in names(choices)) {
      under <- unlist(choices[[option]][-1], recursive = FALSE)
      found <- outcome(verb, under, choices[[option]][[1]])
      label <- paste(verb, "with", option)
      if (inherits(found, "error")) {
        name <- if (option == "longlat") "longitude" else option
        expect_match(conditionMessage(found), name, label = label)
      } else {
        expect_false(identical(found, outcome(verb, under)), label = label)
      }
    }
  }
})

test_that("`units` labels a result, or is refused between degrees", {
  for (verb in setdiff(names(verbs), "power_study")) {
    arguments <- c(list(plots, class = "class", units = "rods"), verbs[[verb]])
    expect_match(printed(quietly(do.call(verb, arguments))), "rods")
  }
  expect_refusal(nnct(tied_points, longlat = TRUE, units = "km"), "`units`")
  expect_refusal(
    nnct(tied_points, longlat = TRUE, window = c(0, 3, 0, 3)), "outside"
  )
  expect_refusal(nnct(class ~ x + y, data = plots, class = "other"), "`class`")
})

test_that("each argument that a message advises settles the matter", {
  few <- plots[-2, c("x", "y", "class")]
  trees <- cbind(few[1:2], Genus = few$class, species = few$class == "c")
  doubtful <- list(
    list(nnct, cbind(few, image = plots$unit[-2])),
    list(nnct, few[c(1:239, 1:90), ]),
    list(nnct, gapped[c("x", "y", "class")]),
    list(nnct, few, window = c(0, 5, 0, 10)),
    list(nnct, setNames(few, c("lon", "lat", "class"))),
    list(nnct, transform(few, x = 20 + x / 70, y = 60 + y / 70)),
    list(nnct, trees, class = "species"),
    list(k_function, few), list(nnct, few, edge = "buffer"),
    list(as_pattern, cbind(few[1:2], victims = pmax(1, 1:239 %% 40 - 36))),
    list(cell_test, few, adjust = "holm", nsim = 19),
    list(nnct, few, edge = "torus", window = "hull")
  )
  for (case in doubtful) {
    said <- function(...) {
      arguments <- utils::modifyList(case[-(1:2)], list(...))
      tryCatch(
        {
          do.call(case[[1]], c(case[2], arguments))
          "settled"
        },
        condition = conditionMessage
      )
    }
    advice <- said()
    quoted <- gregexpr("(?<=`)\\w+ = [^`]+", advice, perl = TRUE)
    own <- c("edge = \"torus\"", "adjust = \"holm\"")
    fixes <- setdiff(regmatches(advice, quoted)[[1]], own)
    expect_gt(length(fixes), 0)
    for (fix in fixes) {
      after <- eval(str2lang(paste0("said(", fix, ")")))
      expect_match(after, "^(settled|Dropped|Merged)", label = fix)
    }
  }
})

test_that("a hull is advised only where it can serve", {
  few <- plots[c("x", "y", "class")]
  expect_no_match(capture_messages(nnct(few, edge = "torus")), "hull")
  error <- expect_refusal(k_function(few, correction = "translation"), "box")
  expect_no_match(conditionMessage(error), "hull")
  expect_refusal(sim_csr(5, window = "hull"), "Only the `window` of given")
  expect_refusal(vcov(nnct(list(swamp, swamp))), "one")
})
