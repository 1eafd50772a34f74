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
#' @export
as.data.frame.nnct_groups <- function(x, ..., subjects = FALSE, pairs = FALSE) {
  subjects <- check_flag(subjects, "subjects")
  pairs <- check_flag(pairs, "pairs")
  if (subjects && pairs) abort("Ask for `subjects` or `pairs`, not both.")
  if (subjects) subject_rows(x) else if (pairs) pair_rows(x) else plain_frame(x)
}

subject_rows <- function(x) {
  info <- attr(x, "info")
  cell <- cell_numbers(x, info$classes)
  at <- which(t(info$units$weight[cell, , drop = FALSE]) > 0, arr.ind = TRUE)
  values <- lapply(info$units, function(values) {
    values[if (is.matrix(values)) cbind(cell[at[, 2]], at[, 1]) else at[, 1]]
  })
  new_frame(c(
    list(base = x$base[at[, 2]], neighbor = x$neighbor[at[, 2]]),
    append(values, list(quotient = quotient_of(values)), after = 4)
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
  cell <- cell_numbers(x, info$classes)
  new_frame(stack_columns(lapply(info$pairs, function(pair) {
    c(
      .subset(x, c("base", "neighbor")), lapply(pair[1:2], rep, nrow(x)),
      lapply(pair[-(1:2)], `[`, cell)
    )
  })))
}

cell_numbers <- function(cells, classes) {
  row <- match(cells$base, classes)
  (row - 1) * length(classes) + match(cells$neighbor, classes)
}

# What was tested: its `name` for a reader, and how its columns are called.
tested_quotient <- function(info) {
  if (isTRUE(info$standardise)) {
    list(
      name = "Standardised quotient", value = "standardised",
      prefix = "standardised_"
    )
  } else {
    list(name = "Quotient", value = "quotient", prefix = "")
  }
}

of_groups <- function(x, prefix, groups = attr(x, "info")$groups$group) {
  .subset(x, paste0(prefix, "_", groups))
}

#' @export
print.nnct_groups <- function(x, ...) {
  info <- attr(x, "info")
  within <- c(
    if (info$is_paired) "subjects", if (!is.null(info$block)) quoted(info$block)
  )
  say(
    "Comparison of groups (", info$neighborhood, "), with p-values from ",
    count_of(info$nsim, "permutation"),
    if (is.null(within)) " of the subjects" else " within ", enumerate(within),
    " (adjustment: ", info$adjust %||% "stepdown", ")"
  )
  overall <- paste0(
    "Overall: ", if (is.na(info$p_value)) "no test" else p_phrase(info$p_value),
    ". "
  )
  cells <- listed_cells(x, info)
  is_long <- nrow(cells) > 16
  if (is_long) print_group_cells(cells, info, lead = overall)
  say_reading(info$read)
  print_group_sizes(info)
  if (!is_long) {
    cat("\n")
    print_group_cells(cells, info)
    say_if_mutual(info)
  }
  say(
    if (!is_long) overall,
    "as.data.frame() adds confidence intervals and numbers of subjects",
    if (length(info$pairs) > 1) ", or with `pairs = TRUE` tests each pair",
    "."
  )
  say_notes(c(
    if (!isTRUE(info$standardise)) {
      paste(
        "The plain quotient follows abundance, so a difference may only echo",
        "the classes' shares. `standardise = TRUE` allows for them."
      )
    },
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
    .subset(x, c("base", "neighbor")),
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
      standing_out(rows$p_adjusted, cell_noun(info)), ". ", heading, "."
    )
  )
  print_rows(strongest_rows(rows, abs(rows$statistic)), nrow(rows))
}
