# A class whose own pattern differs leaves the others with each other, and all
# their pairs seem to differ. So those are judged without it:
# vignette("methods"), "A third class".

# Gives the units' `values`, their `tests`, and what each cell is `without`.
# `test_of(quotients, info)` tests all the cells, and `pairs_of()` takes that
# test too, and gives further ones. They must also hold in any `guard` study.
test_units <- function(study, design, info, test_of, pairs_of = NULL,
                       guard = NULL) {
  sums <- unit_sums(study$table, design)
  guard_sums <- if (!is.null(guard)) {
    unit_sums(without_caveats(tabulate_study(guard))$table, design)
  }
  planned <- planned_cells(info$planned, info$classes, info$is_mutual) %||% TRUE
  tests_of <- function(quotients, info) {
    quotients <- only_cells(quotients, planned, design)
    test <- test_of(quotients, info)
    c(list(test), if (!is.null(pairs_of)) pairs_of(quotients, info, test))
  }
  labels <- cell_labels(info$classes, info$radii)
  is_wanted <- is_planned(labels, info$planned, info$classes)
  aside <- character()
  repeat {
    values <- unit_values(without_classes(sums, aside, info), design, info)
    tests <- tests_of(values$tested, info)
    third <- third_class(sums, values$tested, tests[[1]], aside, design, info, test_of)
    if (!is.null(guard)) {
      other <- unit_values(without_classes(guard_sums, aside, info), design, info)
      tests <- Map(held_by, tests, tests_of(other$tested, guard_options(info, guard)))
    }
    own <- list(
      values = values, tests = tests,
      without = rep(toString(aside), length(is_wanted))
    )
    found <- if (length(aside) == 0) own else with_rows(found, own, is_wanted)
    is_wanted <- is_wanted & !labels$base %in% third & !labels$neighbor %in% third
    if (length(third) == 0 || !any(is_wanted)) return(c(found, list(aside = aside)))
    aside <- c(aside, third)
  }
}

# A cell without weight is not tested. `cells` is a matrix of the classes.
only_cells <- function(quotients, cells, design) {
  if (all(cells)) return(quotients)
  quotients$weight <- quotients$weight * by_row(cells)
  with_estimates(quotients, design)
}

# The `sums` of each layer, as if the classes `aside` were fixed and then left
# out. The others keep the links that they have among themselves, which are now
# taken to be spread evenly.
without_classes <- function(sums, aside, info) {
  if (length(aside) == 0) return(sums)
  is_kept <- !info$classes %in% aside
  is_own <- c(diag(length(is_kept)))
  lapply(sums, function(layer) {
    cells <- lapply(layer[1:2], `*`, by_row(outer(is_kept, is_kept)))
    each <- function(values) rep(values, each = length(is_own))
    shares <- cells$expected / each(pmax(colSums(cells$expected), 1e-300))
    cells$expected <- shares * each(colSums(cells$observed))
    mutual <- each(layer$mutual)
    cells$variance <- (layer$variance > 0) * cells$expected * each(layer$jump) *
      pmax(0, 1 + is_own * mutual - (1 + mutual) * shares)
    replace(layer, names(cells), cells)
  })
}

# The next class to set aside, or NULL. Of those whose own cell is a finding, it
# is the one that leaves the least difference among the rest.
third_class <- function(sums, quotients, test, aside, design, info, test_of) {
  q <- length(info$classes)
  if (q - length(aside) < 3) return(NULL)
  if (!is.null(info$planned)) {
    test <- test_of(only_cells(quotients, diag(q) == 1, design), info)
  }
  labels <- cell_labels(info$classes, info$radii)
  is_found <- labels$base == labels$neighbor & test$p_adjusted <= 0.05
  classes <- unique(labels$base[which(is_found)])
  if (length(classes) < 2) return(classes)
  left <- vapply(classes, function(class) {
    rest <- without_classes(sums, c(aside, class), info)
    quotients <- unit_quotients(rest, design, info$standardise)
    sum(test_of(quotients, replace(info, "nsim", 0))$statistic^2, na.rm = TRUE)
  }, 0)
  classes[which.min(left)]
}

# Takes these `rows` from `new`, in all the vectors and matrices of cells.
with_rows <- function(old, new, rows) {
  if (is.list(old)) return(Map(with_rows, old, new, list(rows)))
  if (NROW(old) == length(rows)) old[rows] <- new[rows]
  old
}

aside_sentence <- function(aside) {
  if (length(aside) == 0) return(NULL)
  paste0(
    "The own pattern of ", quoted(aside[1]), " differs, so the other classes ",
    "are judged without it.",
    if (length(aside) > 1) paste0(" The same was then done for ", quoted(aside[-1]), ".")
  )
}

# The column `without`, unless it is blank.
aside_column <- function(x) if (any(nzchar(x[["without"]]))) .subset(x, "without")
