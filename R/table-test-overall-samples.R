# The overall tests of many samples, with a row for each.

overall_rows <- function(x, options, methods) {
  result <- run_table_tests(x, methods, options)
  columns <- overall_columns(result, methods, options)
  leaning <- if (has_direction(methods, options)) leaning_of(strongest_layer(x))
  notes <- sample_notes(result, options, c(
    undefined = undefined_note(x, columns$statistic, "a statistic"),
    overall_caveats(x, result, methods, options$correction),
    power_note(x, result),
    if (isTRUE(leaning$both)) "The counts lean both ways."
  ))
  nsim <- max(vapply(result, `[[`, 0, "nsim"))
  c(
    columns, direction = leaning$direction,
    list(note = notes, nsim = nsim, facts = dixon_note(result$III))
  )
}

# As overall_rows(), but quickly, for the samples that need no simulation and no
# note. The others get NULL.
plain_rows <- function(x, options, methods) {
  is_plain <- all(
    length(methods) == 1, methods %in% c("III", "dixon", "I", "II"),
    options$nsim == 0, has_exact_moments(options$null)
  )
  rows <- vector("list", length(x$tables))
  if (!is_plain) return(rows)
  tables <- lapply(x$tables, unclass)
  at <- which(vapply(tables, \(table) isFALSE(table$as_published), NA))
  nets <- vapply(tables[at], function(table) {
    check_table(table)
    net_leaning(table)
  }, 0)
  found <- with_engine(
    "Testing samples", cpp_overall_rows, tables[at], nets,
    table_request(methods, options)
  )
  columns <- c(
    overall_row(methods, stats::setNames(list(found), methods), options),
    list(
      direction = name_sides(found$direction), nsim = 0,
      facts = list(NULL, dixon_note(list(is_dixon = TRUE)))[found$is_dixon + 1]
    )
  )
  is_done <- found$is_plain & !is.na(found$statistic)
  if (any(is_done)) rows[at[is_done]] <- .mapply(list, columns, NULL)[is_done]
  rows
}

overall_by_sample <- function(x, options, methods) {
  untested <- c(
    missing_row("method", c("statistic", "df", "p_value", "p_asymptotic")),
    list(direction = NA_character_)
  )
  untested$method <- methods
  columns <- test_samples(
    x, options, untested, overall_rows, methods,
    parts = plain_rows(x, options, methods)
  )
  subject <- if (is_shift(options$null)) "independence" else "segregation"
  is_symmetry <- identical(methods, "symmetry")
  title <- paste0(
    "Tests of ", if (is_symmetry) "symmetry" else subject, ", with ",
    columns_phrase(columns, options)
  )
  if (!has_direction(methods, options)) columns$direction <- NULL
  info <- new_info(title)
  facts <- attr(columns, "facts")[lengths(x$tables) > 0]
  if (length(unique(facts)) == 1) info$notes <- facts[[1]]
  if (is_shift(options$null)) info$notes <- allowance_notes(x)
  read <- tested_reading(x, options$null)
  new_result(columns, "nnct_sample_tests", info, read)
}
