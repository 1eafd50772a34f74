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
  # As against a vector with a value for each point.
  are_headings <- \(wanted) is.character(wanted) && length(wanted) <= 100
  listed <- lapply(columns, function(wanted) {
    if (are_headings(wanted) && !anyNA(wanted)) Filter(has, wanted)
  })
  listed["subject"] <- list(NULL)
  subject <- columns$subject
  is_named <- nzchar(names(subject)) & length(subject) <= ncol(table)
  if (any(is_named)) subject <- unname(subject)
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
  keys <- keys %||% columns_if_any(subject, names(table))
  ids <- if (is.null(keys)) guess_key(table, known, subject) else table[keys]
  written <- as.character(listed_labels(ids))
  labels <- spelled_as(written, known)
  changed <- which(labels != written)
  if (length(changed) > 0) {
    inform(
      "Matched ", count_of(length(changed), "subject"), " whose ids are one ",
      "number written in two ways, such as ", quoted(labels[changed[1]]),
      " among the points and ", quoted(written[changed[1]]), " in ",
      "`subject_data`."
    )
  }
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
      quoted(known, 3), ", and its column ", quoted(names(ids)),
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

# Reading a file drops leading zeros, and factor() writes 100000 as "1e+05". An
# id takes the spelling of a `known` one that is the same number, if no other id
# on either side is that number too.
spelled_as <- function(ids, known) {
  once <- function(keys) replace(keys, keys %in% keys[duplicated(keys)], NA)
  distinct <- unique(ids)
  keys <- lapply(list(distinct, known), \(own) once(number_key_of(own)))
  at <- match(keys[[1]], keys[[2]], incomparables = NA)
  ifelse(is.na(at), distinct, known[at])[match(ids, distinct)]
}

# The ids of several columns are joined by colons.
number_key_of <- function(ids) {
  keys <- vapply(strsplit(ids, ":", fixed = TRUE), function(parts) {
    is_short <- grepl("^[0-9](\\.[0-9]+)?e\\+[0-9]+$", parts)
    parts[is_short] <- as_label(as.double(parts[is_short]))
    paste(sub("^0+([0-9]+)$", "\\1", parts), collapse = ":")
  }, "")
  replace(keys, is.na(ids), NA)
}

# The one column that names the most subjects, and over half, or else the row
# names. Row numbers, such as write.csv() adds, name nobody.
guess_key <- function(table, known, subject) {
  share_in <- function(values) {
    if (!is_plain_column(values)) return(0)
    mean(known %in% spelled_as(unique(tidy_text(as_label(values))), known))
  }
  is_numbering <- grepl("^(X|V1|\\.\\.\\.1|)$", names(table))
  shares <- vapply(table, share_in, 0) * !is_numbering
  rows <- attr(table, "row.names")
  of_rows <- if (identical(rows, seq_along(rows))) 0 else share_in(rows)
  # Numbers may be left over from a larger table, so any column comes first.
  is_rivalled <- !is.character(rows) && max(shares) > 0.5
  if (of_rows > max(0.5, shares) && !is_rivalled) {
    inform("Matched the subjects to the row names of `subject_data`.")
    return(list("row names" = rows))
  }
  best <- which(shares == max(shares, 0.5) & shares > 0.5)
  fix <- function(key) {
    paste("subject =", deparse1(stats::setNames(tidy_text(key), subject)))
  }
  if (length(best) != 1 || length(subject) > 1) {
    example <- names(table)[c(best, which.max(shares))[1]]
    abort(
      "`subject_data` has no column ", quoted(subject), " to match the ",
      "subjects by. Its columns are ", quoted(tidy_text(names(table)), 12), ".",
      if (max(shares) == 0) {
        paste0(" Add one with ids such as ", quoted(known, 3), ".")
      } else if (length(subject) == 1) {
        paste0(" Name the right one, as in `", fix(example), "`.")
      }
    )
  }
  inform(
    "Matched the subjects to column ", quoted(tidy_text(names(table)[best])),
    " of `subject_data`. `", fix(names(table)[best]), "` sets that.",
    fix = fix(names(table)[best])
  )
  table[best]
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

# Each loss had its message, but many of them together can bias a result.
doubt_losses <- function(points, design) {
  all <- length(unique(points$subject %||% points$sample))
  lost <- all - nlevels(design$subject)
  if (lost <= all / 5) return()
  warn(
    format_count(lost), " of the ", count_of(all, "subject"), " are left out, ",
    "so the result may not speak for the whole cohort. If that is meant, ",
    "subset() the points to the subjects that are kept."
  )
}
