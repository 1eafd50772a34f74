# A table with a row for each subject, in which groups, blocks and outcomes are
# looked up.

# Gives the `table`, the `columns` of each role that it has, and the columns
# that name the `subject` among the points and as `keys` in the table.
new_listing <- function(subject_data, columns) {
  if (is.null(subject_data)) return(NULL)
  if (!is.data.frame(subject_data)) {
    abort(
      "`subject_data` must be a data frame with a row for each subject, not ",
      describe(subject_data), ".",
      if (is_string(subject_data)) " Read the file first, as with read.csv()."
    )
  }
  table <- plain_frame(subject_data)
  has <- function(wanted) !is.null(columns_if_any(wanted, names(table)))
  listed <- lapply(columns, function(wanted) {
    if (is.character(wanted) && !anyNA(wanted)) Filter(has, wanted)
  })
  listed["subject"] <- list(NULL)
  subject <- unname(columns$subject)
  is_named <- nzchar(names(columns$subject))
  subject[is_named] <- names(columns$subject)[is_named]
  list(
    table = table, columns = listed, subject = subject,
    keys = if (any(is_named)) unname(columns$subject)
  )
}

# Adds the `labels` of the table's rows, as the points' subjects have them.
match_listing <- function(listing, points, subject) {
  subject <- subject %||% points$by
  known <- levels(points$subject %||% points$sample)
  table <- listing$table
  keys <- if (!is.null(listing$keys)) {
    find_columns(listing$keys, names(table), "subject")
  }
  keys <- keys %||% columns_if_any(subject, names(table)) %||%
    guess_key(table, known, subject)
  labels <- as.character(listed_labels(table[keys]))
  repeated <- intersect(labels[duplicated(labels)], known)
  if (length(repeated) > 0) {
    abort(
      "`subject_data` has more than one row for subject ", quoted(repeated),
      ". Keep one row for each subject."
    )
  }
  if (!any(known %in% labels)) {
    abort(
      "`subject_data` has none of the subjects. The points have ",
      quoted(known, 3), ", and its column ", quoted(names(table)[keys]),
      " has ", quoted(unique(labels), 3), ". Name them alike."
    )
  }
  c(listing, list(labels = labels))
}

listed_labels <- function(columns) {
  combine_labels(Map(function(values, name) {
    read_labels(check_column(values, name), name)
  }, columns, names(columns)), ":")
}

# The one column that names the most subjects, and over half. The row numbers
# that write.csv() adds name nobody.
guess_key <- function(table, known, subject) {
  shares <- vapply(table, function(values) {
    if (!is_plain_column(values)) return(0)
    mean(known %in% tidy_text(as_label(values)))
  }, 0)
  shares[grepl("^(X|V1|\\.\\.\\.1|)$", names(table))] <- 0
  best <- which(shares == max(shares, 0.5) & shares > 0.5)
  fix <- function(key) {
    paste("subject =", deparse1(stats::setNames(tidy_text(key), subject)))
  }
  if (length(best) != 1 || length(subject) > 1) {
    example <- names(table)[c(best, which.max(shares))[1]]
    abort(
      "`subject_data` has no column ", quoted(subject), " to match the ",
      "subjects by. Its columns are ", quoted(tidy_text(names(table)), 12), ".",
      if (length(subject) == 1) {
        paste0(" Name the right one, as in `", fix(example), "`.")
      }
    )
  }
  inform(
    "Matched the subjects to column ", quoted(tidy_text(names(table)[best])),
    " of `subject_data`. `", fix(names(table)[best]), "` sets that.",
    fix = fix(names(table)[best])
  )
  best
}

# The table's columns for a role, with a row for each of the `subjects`.
listed_columns <- function(listing, role, subjects) {
  wanted <- listing$columns[[role]]
  if (length(wanted) == 0) return(NULL)
  table <- listing$table
  columns <- table[
    match(as.character(subjects), listing$labels),
    find_columns(wanted, names(table), role),
    drop = FALSE
  ]
  stats::setNames(columns, wanted)
}

# A column that the points lack was looked for in the table too.
add_listing_advice <- function(error, listing) {
  is_listed <- any(error$role %in% c("group", "block", "outcome"))
  if (is.null(listing) || !is_listed) return()
  abort(
    conditionMessage(error), " `subject_data` has ",
    quoted(tidy_text(names(listing$table)), 12), "."
  )
}

# Says which `subjects` are left out and why, and gives the rest as TRUE.
leave_out <- function(subjects, is_out, reason) {
  if (all(is_out)) abort("No subject is left: ", reason, ".")
  if (any(is_out)) {
    names <- unique(as.character(subjects[is_out]))
    inform(
      "Left out ", count_of(length(names), "subject"), " (", quoted(names, 12),
      "): ", reason, "."
    )
  }
  !is_out
}
