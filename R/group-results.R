# The methods of the class `nnct_groups`. A result that was saved before there
# were standardised quotients, blocks and pairs lacks their fields.

#' @rdname compare_groups
#' @param object A result of `compare_groups()`.
#' @export
summary.nnct_groups <- function(object, ...) {
  attr(object, "info")[c("p_value", "is_paired", "groups", "shares")]
}

#' @rdname compare_groups
#' @param subjects Logical: give the subjects' values in place of the tests?
#' @param pairs Logical: give the tests of each two groups?
#' @param wide Logical: give a row for each `subject`, and the tested value of
#'   each cell in a column, named as in `tumour_immune`?
#' @export
as.data.frame.nnct_groups <- function(x, ..., subjects = wide, pairs = FALSE,
                                      wide = FALSE) {
  wide <- check_flag(wide, "wide")
  subjects <- check_flag(subjects, "subjects")
  pairs <- check_flag(pairs, "pairs")
  if (subjects && pairs) abort("Ask for `subjects` or `pairs`, not both.")
  if (subjects) return(subject_frame(x, wide))
  if (pairs) pair_rows(x) else plain_frame(x)
}

pair_rows <- function(x) {
  info <- attr(x, "info")
  if (is.null(info$pairs)) {
    abort(
      "This result holds no tests of pairs. Run compare_groups() again, on at ",
      "most ", limits$paired_groups, " groups."
    )
  }
  cell <- cell_numbers(x, info)
  new_frame(stack_columns(lapply(info$pairs, function(pair) {
    c(
      .subset(x, c("base", "neighbor")), lapply(pair[1:2], rep, nrow(x)),
      lapply(pair[-(1:2)], `[`, cell), cell_keys(x)[-(1:2)]
    )
  })))
}

of_groups <- function(x, prefix, groups = attr(x, "info")$groups$group) {
  .subset(x, paste0(prefix, "_", groups))
}

#' @export
print.nnct_groups <- function(x, ...) {
  info <- attr(x, "info")
  if (!has_own_columns(x)) return(print(plain_frame(x)))
  say(
    "Comparison of groups (", info$neighborhood, "), ", permutation_phrase(info)
  )
  overall <- overall_phrase(info)
  cells <- listed_cells(x, info)
  is_long <- nrow(cells) > screen$cohort
  if (is_long) print_group_cells(cells, info, lead = overall)
  say_reading(info$read)
  print_group_sizes(info)
  if (!is_long) {
    cat("\n")
    print_group_cells(cells, info)
    say_if_mutual(info)
  }
  for (line in info$guard) say(line)
  say(
    if (!is_long) overall,
    "as.data.frame() adds confidence intervals and numbers of subjects",
    if (length(info$pairs) > 1) ", or with `pairs = TRUE` tests each pair",
    "."
  )
  say_notes(c(
    abundance_note(info),
    if (anyNA(x$statistic)) {
      "NA marks a cell that the subjects of fewer than two groups inform."
    }
  ))
  invisible(x)
}

print_group_sizes <- function(info) {
  groups <- as.list(info$groups)
  distance <- axis_label("neighbour distance", info$distance_units)
  names(groups)[names(groups) == "distance"] <- distance
  largest <- sort(utils::head(order(-colSums(info$shares)), 4))
  shares <- lapply(largest, function(a) format_percent(info$shares[, a]))
  names(shares) <- shorten(info$classes[largest], 8)
  print_head(new_frame(c(groups, shares)), 4, whole = 5)
}

# With a `lead`, only the strongest.
print_group_cells <- function(x, info, lead = NULL) {
  tested <- tested_quotient(info)
  groups <- info$groups$group
  # More columns than this would not fit beside the tests.
  shown <- if (length(groups) <= 4) groups
  means <- if (!is.null(shown)) of_groups(x, tested$value, shown)
  rows <- new_frame(c(
    cell_keys(x),
    stats::setNames(as.list(means), sprintf("in %s", shorten(shown, 12))),
    .subset(x, c("statistic", "p_value", "p_adjusted"))
  ))
  heading <- paste0(tested$name, "s, where 1 is random mixing")
  if (is.null(lead)) {
    say(heading, ":")
    return(print_rows(rows))
  }
  say(
    lead, adjusted_lead(
      cells_standing_out(rows, info), ". ", heading, "."
    )
  )
  print_rows(strongest_rows(rows, abs(rows$statistic)), nrow(rows))
}
