# The result of cell_test(): its title, its notes, and what its print needs.

lone_cell_test <- function(x, columns, options) {
  title <- cells_title(x, columns, options)
  cells <- with_effects(columns, stack_parts(columns), options)
  new_cell_test(
    x, structure(cells, reason = attr(columns, "reason")), options, title
  )
}

# Has the `adjust` as an attribute.
cells_title <- function(x, columns, options) {
  adjust <- adjustment_after(attr(columns, "nsim"), options, has_samples(x))
  name <- if (options$method == "dixon") "Dixon's" else "Version III"
  if (is_shift(options$null)) name <- "Independence"
  name <- paste(name, "tests of pairs")
  if (is_contact(options)) name <- "Tests of contact"
  structure(adjust = adjust, paste0(
    name, " (", options$alternative, "), with ",
    if (is_contact(options)) {
      exact_phrase(options$null)
    } else {
      columns_phrase(columns, options)
    },
    " (adjustment: ", adjust, planned_phrase(options$pairs), ")"
  ))
}

cohort_cell_test <- function(x, members, options) {
  columns <- test_cohort(x, members, options)
  warn_each(attr(columns, "caveat"))
  nsim <- attr(columns, "nsim")
  adjust <- if (nsim > 0) options$pooled_adjust else "holm"
  new_cell_test(x, columns, options, structure(adjust = adjust, paste0(
    "Tests of ", if (is_contact(options)) "contact" else "pairs", " (",
    options$alternative, ") in a cohort of ",
    count_of(length(members), "subject"), ", with ",
    if (nsim == 0) "asymptotic p-values" else paste(
      "p-values from", draws_phrase(attr(columns, "draws"), options$null),
      "of each of", count_of(sum(lengths(members)), "sample")
    ),
    " (adjustment: ", adjust, planned_phrase(options$pairs), ")"
  )))
}

new_cell_test <- function(x, columns, options, title) {
  table <- first_table(x)
  is_cohort <- has_samples(x) && is.null(columns[["sample"]])
  pooled <- if (has_samples(x) && !is_cohort) pooled_name(names(x$tables))
  notes <- c(
    attr(columns, "reason"),
    if (is_shift(options$null) && !is_cohort) allowance_notes(x),
    cell_notes(x, columns, pooled, options), if (!is_cohort) no_interval_note(x)
  )
  info <- new_info(
    c(title), if (length(notes) > 0) notes, pooled = pooled,
    level = options$level, planned = options$pairs,
    is_mutual = is_one_count(tables_of(x), options),
    adjust = attr(title, "adjust"), radii = radii_of(table),
    units = table$units, case = named_case(classes_of(x)),
    measure = if (is_contact(options)) "contact",
    is_within = if (is_contact(options)) is.null(table$k),
    classes = x$classes, unit_values = attr(columns, "unit_values"),
    is_cohort = if (is_cohort) TRUE, is_relative = attr(columns, "is_relative"),
    # The index is of shares of a row, so it is what Z tests only if the row's
    # total cannot vary.
    shows_index = all(
      options$method == "dixon", has_full_rows(table), !is_contact(options)
    )
  )
  read <- with_measure(tested_reading(x, options$null), options)
  new_result(columns, "nnct_cell_test", info, read)
}

cell_notes <- function(x, cells, pooled, options) {
  is_own <- cells$base == cells$neighbor
  is_lacking <- is.na(cells$z) & !is.na(is_own) & !(is_own & skips_own(options))
  is_pooled <- (cells[["sample"]] %||% NA) %in% pooled
  # Another note says why a pool has no test.
  if (all(is.na(cells$z[is_pooled]))) is_lacking[is_pooled] <- FALSE
  is_few <- is_lacking & (cells[["subjects"]] %||% NA) %in% 1:2
  few <- "NA marks a pair that fewer than three subjects inform."[any(is_few)]
  is_constant <- any(is_lacking & !is_few)
  c(few, if (is_contact(options)) {
    paste(
      "NA marks a pair whose base class is `fixed` or has no other to be",
      "compared with, or whose neighbour is beside all the points or none."
    )[is_constant]
  } else if (is_shift(options$null)) {
    c(
      "The diagonal is not tested: shifts keep each class's own clumping.",
      "NA marks a pair that shifts do not vary, such as two fixed classes."
    )[c(any(is_own, na.rm = TRUE), is_constant)]
  } else {
    c(undefined_note(x, NA[is_constant], "a pair"), clumping_note(x, cells))
  })
}

# For `options`, or the `info` of a result: is no class tested with itself?
skips_own <- function(x) {
  is_contact(x) || !tests_diagonal(x[["null"]] %||% null_of(x))
}
