# A class whose own pattern differs leaves the others with each other, and all
# their pairs seem to differ. So those are judged without it:
# vignette("methods"), "A third class".

# Gives the units' `values`, their `tests`, and what each cell is `without`.
# `test_of(quotients, info)` tests all the cells, and `pairs_of()` takes that
# test too, and gives further ones. They must also hold in any `guard` study.
test_units <- function(study, design, info, test_of, pairs_of = NULL,
                       guard = NULL) {
  sums <- unit_sums(study$table, design, info)
  guard_sums <- if (!is.null(guard)) {
    unit_sums(without_caveats(tabulate_study(guard))$table, design, info)
  }
  planned <- planned_cells(info$planned, info$classes, info$is_mutual) %||% TRUE
  judge <- function(sums, aside, info) {
    values <- unit_values(without_classes(sums, aside, info), design, info)
    quotients <- only_cells(values$tested, planned, design)
    test <- test_of(quotients, info)
    others <- if (!is.null(pairs_of)) pairs_of(quotients, info, test)
    list(values = values, tests = c(list(test), others))
  }
  next_class <- third_classes(study$table, sums, design, info, test_of)
  labels <- cell_labels(info$classes, info$radii)
  is_open <- is_planned(labels, info$planned, info$classes)
  aside <- found <- NULL
  repeat {
    own <- judge(sums, aside, info)
    third <- next_class(aside, own)
    if (!is.null(guard)) {
      other <- judge(guard_sums, aside, guard_options(info, guard))
      own$tests <- Map(held_by, own$tests, other$tests)
    }
    own$without <- rep(toString(aside), length(is_open))
    found <- with_rows(found %||% own, own, is_open)
    is_open <- is_open & !labels$base %in% third & !labels$neighbor %in% third
    if (length(third) == 0 || !any(is_open)) break
    aside <- c(aside, third)
  }
  c(found, list(aside = aside))
}

# A cell without weight is not tested. `cells` is a matrix of the classes.
only_cells <- function(quotients, cells, design) {
  if (all(cells)) return(quotients)
  quotients$weight <- quotients$weight * by_row(cells)
  with_estimates(quotients, design)
}

# The `sums` of each layer, as if the classes `aside` were fixed and then left
# out.
without_classes <- function(sums, aside, info) {
  if (length(aside) == 0) return(sums)
  is_kept <- !info$classes %in% aside
  refit <- if (is_contact(info)) refit_contact else refit_links
  lapply(sums, function(layer) {
    cells <- vapply(layer, is.matrix, NA)
    layer[cells] <- lapply(layer[cells], `*`, by_row(outer(is_kept, is_kept)))
    own <- refit(layer, length(is_kept))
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

# Chance is taken from the points that are left.
refit_contact <- function(layer, q) {
  bases <- layer$bases
  excess <- column_shares(layer$observed - layer$expected, bases, q)
  shares <- pmin(1, pmax(0, layer$expected / pmax(bases, 1) + excess))
  others <- pmax(0, 1 - 1e-9 - bases * column_shares(bases^0, bases, q) / q)
  expected <- bases * shares
  list(expected = expected, variance = expected * (1 - shares) * others)
}

# Gives a function for the next class to set aside, after those `aside` and the
# test that was `found` without them. Of the classes whose own links are a
# finding, it is the one that leaves the least difference among the rest.
third_classes <- function(samples, sums, design, info, test_of) {
  q <- length(info$classes)
  has_own_cells <- is.null(info$planned) && !is_contact(info)
  is_links <- !is_contact(info)
  info$measure <- "links"
  info$is_mutual <- has_mutual_links(tables_of(samples))
  if (!is_links) sums <- unit_sums(samples, design, info)
  quotients_without <- function(aside) {
    unit_quotients(without_classes(sums, aside, info), design, info$standardise)
  }
  labels <- cell_labels(info$classes, info$radii)
  function(aside, found) {
    if (q - length(aside) < 3) return(NULL)
    test <- found$tests[[1]]
    if (!has_own_cells) {
      all <- if (is_links) found$values$tested else quotients_without(aside)
      test <- test_of(only_cells(all, diag(q) == 1, design), info)
    }
    is_found <- labels$base == labels$neighbor & test$p_adjusted <= 0.05
    classes <- unique(labels$base[which(is_found)])
    if (length(classes) < 2) return(classes)
    left <- vapply(classes, function(class) {
      rest <- quotients_without(c(aside, class))
      sum(test_of(rest, replace(info, "nsim", 0))$statistic^2, na.rm = TRUE)
    }, 0)
    classes[which.min(left)]
  }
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
    if (length(aside) > 1) {
      paste0(" The same was then done for ", quoted(aside[-1]), ".")
    }
  )
}

# The column `without`, unless it is blank.
aside_column <- function(x) {
  if (any(nzchar(x[["without"]]))) .subset(x, "without")
}
