# A class whose own pattern differs leaves the others with each other, and all
# their pairs seem to differ. So those are judged without it:
# vignette("methods"), "A third class".

# Gives the units' `values`, their `tests`, what each cell is `without`, and the
# classes that went `aside`. `test_of(quotients, info)` tests all the cells, and
# `pairs_of()` takes that test too, and gives further ones. They must also hold
# in any `guard` study.
test_units <- function(study, design, info, test_of, pairs_of = NULL,
                       guard = NULL) {
  sums <- unit_sums(study$table, design, info)
  guard_sums <- if (!is.null(guard)) unit_sums(guard$table, design, info)
  planned <- planned_cells(info$planned, info$classes, info$is_mutual) %||% TRUE
  judge <- function(sums, steps, info) {
    values <- unit_values(without_cells(sums, steps, info), design, info)
    quotients <- only_cells(values$tested, planned, design)
    test <- test_of(quotients, info)
    others <- if (!is.null(pairs_of)) pairs_of(quotients, info, test)
    list(values = values, tests = c(list(test), others))
  }
  finder <- if (is_contact(info)) third_contacts else third_classes
  next_cells <- finder(sums, design, info, test_of, study$table)
  labels <- cell_labels(info$classes, info$radii)
  is_open <- is_planned(labels, info$planned, info$classes)
  # For each cell, the step at which it was set aside.
  steps <- 0 * diag(length(info$classes))
  found <- NULL
  repeat {
    own <- judge(sums, steps, info)
    third <- next_cells(steps, own)
    if (!is.null(guard)) {
      other <- judge(guard_sums, steps, guard_options(info, guard))
      own$tests <- Map(held_by, own$tests, other$tests)
    }
    own$without <- rep_len(left_out_of(steps, info$classes), length(is_open))
    found <- with_rows(found %||% own, own, is_open)
    is_open <- is_open & !by_row(third)
    if (!any(third) || !any(is_open)) break
    steps[third] <- max(steps) + 1
  }
  found$aside <- in_steps(diag(steps), info$classes)
  is_guarded <- is_contact(info) &&
    follows_density(sums, design, info, test_of, study$table)
  if (!is_guarded) return(found)
  links <- test_units(
    study, design, of_links(info, study$table), test_of, pairs_of, guard
  )
  found$tests <- Map(held_by, found$tests, links$tests)
  c(found, list(guard = density_sentence))
}

in_steps <- function(steps, classes) classes[order(steps)][sort(steps) > 0]

# For each neighbour class, the others that are gone from its column.
left_out_of <- function(steps, classes) {
  diag(steps) <- 0
  apply(steps, 2, function(own) toString(in_steps(own, classes)))
}

# A cell without weight is not tested. `cells` is a matrix of the classes.
only_cells <- function(quotients, cells, design) {
  if (all(cells)) return(quotients)
  quotients$weight <- quotients$weight * by_row(cells)
  with_estimates(quotients, design)
}

# The `sums` of each layer without the cells that are `gone`, as if their points
# were fixed and then left out.
without_cells <- function(sums, gone, info) {
  if (all(gone == 0)) return(sums)
  refit <- if (is_contact(info)) refit_contact else refit_links
  lapply(sums, function(layer) {
    cells <- vapply(layer, is.matrix, NA)
    layer[cells] <- lapply(layer[cells], `*`, by_row(gone == 0))
    own <- refit(layer, nrow(gone))
    own$variance <- own$variance * (layer$variance > 0)
    replace(layer, names(own), own)
  })
}

# The links among the rest stay as many, and are taken to be spread evenly.
refit_links <- function(layer, q) {
  each <- function(values) rep(values, each = q^2)
  shares <- layer$expected / each(pmax(colSums(layer$expected), 1e-300))
  expected <- shares * each(colSums(layer$observed))
  mutual <- each(layer$mutual)
  spread <- pmax(0, 1 + c(diag(q)) * mutual - (1 + mutual) * shares)
  list(expected = expected, variance = expected * each(layer$jump) * spread)
}

# Gives a function for the cells of the next class to set aside, after those
# that are `gone` and what was `found` without them. While an own cell or a
# planned pair is a finding, it is the class that leaves the least difference.
third_classes <- function(sums, design, info, test_of, ...) {
  function(gone, found = NULL) {
    cells_of <- function(class) {
      (row(gone) %in% class | col(gone) %in% class) & gone == 0
    }
    if (sum(diag(gone) == 0) < 3) return(cells_of(NULL))
    test <- found$tests[[1]]
    is_due <- !is.null(info$planned) &&
      any(test$p_adjusted <= 0.05, na.rm = TRUE)
    if (is.null(found) || !is.null(info$planned)) {
      all <- found$values$tested %||%
        quotients_without(gone, sums, design, info)
      test <- test_of(only_cells(all, row(gone) == col(gone), design), info)
    }
    if (!any(is_due, diag(found_cells(test, gone)))) return(cells_of(NULL))
    # The class that differs may just miss the level that a bystander reaches.
    classes <- which(diag(found_cells(test, gone, level = 0.25)))
    if (length(classes) < 2) return(cells_of(classes))
    cells_of(least_leaving(classes, sum(diag(gone) == 0), function(some) {
      sum(squares_without(gone | cells_of(some), sums, design, info, test_of))
    }))
  }
}

# The one of these `classes`, among so many in `all`, that leaves the least
# difference. Where two differ, either leaves more than a bystander may. So it
# comes from the best two.
least_leaving <- function(classes, all, left_by) {
  best <- utils::head(classes[order(vapply(classes, left_by, 0))], 4)
  if (length(best) < 3 || all < 4) return(best[1])
  twos <- utils::combn(best, 2)
  twos[1, which.min(apply(twos, 2, left_by))]
}

quotients_without <- function(gone, sums, design, info) {
  unit_quotients(without_cells(sums, gone, info), design, info$standardise)
}

# The squared statistics that are left, which need no permutations.
squares_without <- function(gone, sums, design, info, test_of) {
  rest <- quotients_without(gone, sums, design, info)
  over_radii(test_of(rest, replace(info, "nsim", 0))$statistic^2, gone)
}

found_cells <- function(test, like, level = 0.05) {
  over_radii(test$p_adjusted <= level, like) > 0
}

# The sums of the cells' `values`, in a matrix `like` this one.
over_radii <- function(values, like) {
  totals <- rowSums(matrix(values, length(like)), na.rm = TRUE)
  matrix(totals, nrow(like), byrow = TRUE)
}

# Takes these `rows` from `new`, in all the vectors and matrices of cells.
with_rows <- function(old, new, rows) {
  if (is.list(old)) return(Map(with_rows, old, new, list(rows)))
  if (NROW(old) == NROW(rows)) old[rows] <- new[rows]
  old
}

aside_sentence <- function(aside) {
  if (length(aside) == 0) return(NULL)
  paste0(
    "The own pattern of ", quoted(aside[1]), " could make the other classes ",
    "seem to differ, so they are judged without it.",
    if (length(aside) > 1) {
      paste0(" The same was then done for ", quoted(aside[-1]), ".")
    }
  )
}

# The column `without`, unless it is blank.
aside_column <- function(x) {
  if (any(nzchar(x[["without"]]))) .subset(x, "without")
}
