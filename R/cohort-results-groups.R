# The methods of the class `nnct_groups`.

#' @rdname compare_groups
#' @param object A result of `compare_groups()`.
#' @export
summary.nnct_groups <- function(object, ...) {
  check_no_more(...)
  info_of(object)[c("p_value", "is_paired", "groups", "shares")]
}

#' @rdname compare_groups
#' @param subjects Logical: give the subjects' values in place of the tests?
#' @param wide Logical: give a row for each `subject`, and the tested value of
#'   each cell in a column, named as in `tumour_immune`? Names are made
#'   syntactic, but not where that would make two classes alike, as it would
#'   `CD8+` and `CD8-`.
#' @param long Logical: give a row for each cell and group, with the values that
#'   were tested?
#' @export
as.data.frame.nnct_groups <- function(x, ..., subjects = wide, pairs = FALSE,
                                      wide = FALSE, long = FALSE) {
  check_frame_arguments(...)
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
  info <- info_of(x)
  groups <- as.character(info$groups$group)
  values <- lapply(c(tested_quotient(info)$interval, "subjects"), \(prefix) {
    c(do.call(rbind, of_groups(x, prefix)))
  })
  names(values) <- c("estimate", "lower", "upper", "subjects")
  each <- function(columns) lapply(columns, rep, each = length(groups))
  new_frame(c(
    each(cell_keys(x)), list(group = factor(rep(groups, nrow(x)), groups)),
    values, each(.subset(x, c("statistic", "p_value", "p_adjusted"))),
    each(aside_column(x))
  ))
}

pair_rows <- function(x) {
  info <- info_of(x)
  if (is.null(info$pairs)) {
    abort(
      "This result holds no tests of pairs. Run compare_groups() again, on at ",
      "most ", limits$paired_groups, " groups."
    )
  }
  cell <- cell_numbers(x, info)
  new_frame(stack_columns(lapply(info$pairs, function(pair) {
    values <- lapply(pair[-(1:2)], `[`, cell)
    c(cell_keys(x), lapply(pair[1:2], rep, nrow(x)), values, aside_column(x))
  })))
}

of_groups <- function(x, prefix, groups = info_of(x)$groups$group) {
  .subset(x, paste0(prefix, "_", groups))
}

# For prints and plots. One subject gives no estimate of a group.
group_means <- function(x, prefix, info) {
  groups <- info$groups$group
  Map(
    function(means, subjects) replace(means, subjects < 2, NA),
    of_groups(x, prefix, groups), of_groups(x, "subjects", groups)
  )
}

#' @export
print.nnct_groups <- function(x, ...) {
  info <- info_of(x)
  if (!has_own_columns(x)) return(print(plain_frame(x)))
  title <- paste0(
    "Comparison of groups", given_phrase(info$given), " (", info$neighborhood,
    "), ", permutation_phrase(info)
  )
  cells <- listed_cells(x, info)
  total <- nrow(cells)
  is_planned <- isTRUE(info$planned$are_named)
  if (!is_planned || total > screen$cohort) {
    cells <- each_pair_once(cells, cells$statistic)
  }
  if (is_planned) {
    print_group_cells(cells, total, info)
    say(title)
    say_each(info$guard)
    say_reading(info$read)
  } else {
    say(title)
    print_group_tables(cells, total, info)
  }
  say_if_one_scale(info)
  say_notes(c(
    abundance_note(info),
    if (anyNA(listed_cells(x, info)$statistic)) {
      paste0(
        "NA marks a pair that the subjects of fewer than two groups inform",
        if (is_contact(info)) ", or that has no class left to compare with", "."
      )
    }
  ))
  invisible(x)
}

# Of many tests, the strongest lead. A few follow what was read.
print_group_tables <- function(cells, total, info) {
  is_long <- nrow(cells) > screen$cohort
  if (is_long) print_group_cells(cells, total, info, overall_phrase(info))
  say_reading(info$read)
  print_group_sizes(info)
  if (!is_long) {
    cat("\n")
    print_group_cells(cells, total, info)
    if (!is_joined(cells)) say_if_mutual(info)
  }
  say_each(info$guard)
  say(
    if (!is_long) overall_phrase(info),
    "The tests are of the columns `", tested_quotient(info)$value, "_*`, ",
    "which as.data.frame(long = TRUE) gives with their intervals.",
    if (length(info$pairs) > 1) " `pairs = TRUE` tests each two groups."
  )
}

print_group_sizes <- function(info) {
  groups <- as.list(info$groups)
  distance <- axis_label("neighbour distance", info$units)
  names(groups)[names(groups) == "distance"] <- distance
  spread <- apply(info$shares, 2, function(shares) diff(range(shares)))
  unlike <- sort(utils::head(order(-spread), 4))
  shares <- lapply(unlike, function(a) format_percent(info$shares[, a]))
  names(shares) <- shorten(info$classes[unlike], 8)
  print_head(new_frame(c(groups, shares)), 4, whole = 5)
  if (length(spread) > length(unlike)) {
    say("These are the 4 of ", length(spread), " shares that differ most.")
  }
}

# With a `lead`, only the strongest.
print_group_cells <- function(x, total, info, lead = NULL) {
  tested <- tested_quotient(info)
  groups <- info$groups$group
  heading <- paste0(tested$name, "s (and subjects), where 1 is random mixing")
  # More columns than this would not fit beside the tests.
  if (length(groups) > 4) {
    heading <- paste("The means of", length(groups), "groups are not shown")
  }
  if (is.null(lead)) {
    say(heading, ":")
  } else {
    say(lead, adjusted_lead(cells_standing_out(x, info), ". ", heading, "."))
    x <- strongest_rows(x, abs(x$statistic))
  }
  means <- Map(function(means, subjects) {
    text <- ifelse(is.na(means), "-", format_ratio(means))
    I(paste0(text, " (", subjects, ")"))
  }, group_means(x, tested$value, info), of_groups(x, "subjects", groups))
  names(means) <- paste("in", shorten(groups, 12))
  difference <- difference_text(x, info)
  rows <- new_frame(c(
    cell_keys(x), if (length(groups) <= 4) means, difference,
    .subset(x, c(
      "statistic", if (!is_joined(x)) "p_value", "p_adjusted",
      if (is_joined(x)) "stands_out"
    )),
    aside_column(x)
  ))
  last <- if (is.null(info$planned)) names(difference) else "stands_out"
  print_rows(rows, total, c("p_value", "statistic", "without", last))
  say_if_joined(rows)
}

# One column, for two groups.
difference_text <- function(x, info) {
  if (is.null(x[["difference"]])) return(NULL)
  limits <- interval_text(x$difference_lower, x$difference_upper, ", ")
  text <- sprintf("%+.2f (%s)", x$difference, limits)
  name <- paste0("difference (", interval_name(info$level), ")")
  stats::setNames(list(I(replace(text, is.na(x$difference), "-"))), name)
}
