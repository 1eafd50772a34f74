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
#'   each cell in a column, named as in `tumour_immune`? Names are made
#'   syntactic, but not where that would make two classes alike, as it would
#'   `CD8+` and `CD8-`.
#' @param long Logical: give a row for each cell and group, with the values that
#'   were tested?
#' @export
as.data.frame.nnct_groups <- function(x, ..., subjects = wide, pairs = FALSE,
                                      wide = FALSE, long = FALSE) {
  wide <- check_flag(wide, "wide")
  forms <- c(
    subjects = check_flag(subjects, "subjects"),
    pairs = check_flag(pairs, "pairs"), long = check_flag(long, "long")
  )
  if (sum(forms) > 1) {
    both <- names(forms)[forms]
    abort("Ask for `", both[1], "` or `", both[2], "`, not both.")
  }
  if (subjects) return(subject_frame(x, wide))
  if (long) return(group_rows(x))
  if (pairs) pair_rows(x) else plain_frame(x)
}

group_rows <- function(x) {
  info <- attr(x, "info")
  groups <- as.character(info$groups$group)
  values <- lapply(c(tested_quotient(info)$interval, "subjects"), \(prefix) {
    c(do.call(rbind, of_groups(x, prefix)))
  })
  names(values) <- c("estimate", "lower", "upper", "subjects")
  each <- function(columns) lapply(columns, rep, each = length(groups))
  new_frame(c(
    each(cell_keys(x)[1:2]), list(group = factor(rep(groups, nrow(x)), groups)),
    values, each(.subset(x, c("statistic", "p_value", "p_adjusted"))),
    each(cell_keys(x)[-(1:2)])
  ))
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
    "Comparison of groups", given_phrase(info$given), " (", info$neighborhood,
    "), ", permutation_phrase(info)
  )
  overall <- overall_phrase(info)
  cells <- listed_cells(x, info)
  total <- nrow(cells)
  cells <- each_pair_once(cells, cells$statistic)
  is_long <- nrow(cells) > screen$cohort
  if (is_long) print_group_cells(cells, total, info, lead = overall)
  say_reading(info$read)
  print_group_sizes(info)
  if (!is_long) {
    cat("\n")
    print_group_cells(cells, total, info)
    if (!is_joined(cells)) say_if_mutual(info)
  }
  say_each(info$guard)
  say(
    if (!is_long) overall,
    "The tests are of the columns `", tested_quotient(info)$value, "_*`, ",
    "which as.data.frame(long = TRUE) gives with their intervals.",
    if (length(info$pairs) > 1) " `pairs = TRUE` tests each pair of groups."
  )
  say_if_one_scale(info)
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
  spread <- apply(info$shares, 2, function(shares) diff(range(shares)))
  unlike <- sort(utils::head(order(-spread), 4))
  shares <- lapply(unlike, function(a) format_percent(info$shares[, a]))
  names(shares) <- shorten(info$classes[unlike], 8)
  print_head(new_frame(c(groups, shares)), 4, whole = 5)
}

# With a `lead`, only the strongest.
print_group_cells <- function(x, total, info, lead = NULL) {
  tested <- tested_quotient(info)
  groups <- info$groups$group
  # More columns than this would not fit beside the tests.
  shown <- if (length(groups) <= 4) groups
  means <- if (!is.null(shown)) of_groups(x, tested$value, shown)
  rows <- new_frame(c(
    cell_keys(x),
    stats::setNames(as.list(means), sprintf("in %s", shorten(shown, 12))),
    .subset(x, c(
      "statistic", if (!is_joined(x)) "p_value", "p_adjusted",
      if (is_joined(x)) "stands_out"
    ))
  ))
  heading <- paste0(tested$name, "s, where 1 is random mixing")
  if (is.null(lead)) {
    say(heading, ":")
  } else {
    say(lead, adjusted_lead(cells_standing_out(rows, info), ". ", heading, "."))
    rows <- strongest_rows(rows, abs(rows$statistic))
  }
  print_rows(rows, total)
  say_if_joined(rows)
}
