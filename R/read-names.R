# Vectors that are given in place of a column, and their match to the rows.

# These describe points. The others may be named by sample or by subject.
point_roles <- c("class", "count", "strata", "covariates")

# Puts the vectors among the arguments in the order of the rows. Those for the
# roles in `named` become columns. Gives the `source` and `named`.
attach_values <- function(source, named) {
  for (role in c("class", "count")) {
    if (is.null(source[[role]])) next
    source[[role]] <- in_row_order(source[[role]], source, role)
  }
  for (role in names(named)[lengths(named) > 0]) {
    values <- in_row_order(named[[role]], source_for(role, source), role)
    size <- nrow(source$table)
    if (size < 2 || length(values) != size || !is_values(values, source)) next
    heading <- if (role == "by") "sample" else role
    heading <- utils::tail(make.unique(c(names(source$table), heading)), 1)
    columns <- c(as.list(source$table), stats::setNames(list(values), heading))
    source$table <- new_frame(columns)
    named[[role]] <- heading
  }
  list(source = source, named = named)
}

source_for <- function(role, source) {
  if (!role %in% point_roles && is_string(source[["id"]])) source$id <- NULL
  source
}

# As against the headings of some columns.
is_values <- function(given, source) {
  is.atomic(given) && !(is.character(given) &&
    length(given) <= length(source$table) &&
    !is.null(columns_if_any(given, names(source$table))))
}

# One column of a matrix or data frame, as a vector with its row names.
as_named <- function(values) {
  if (length(dim(values)) != 2 || ncol(values) != 1) return(values)
  names <- rownames(values)
  stats::setNames(if (is.list(values)) values[[1]] else c(values), names)
}

in_row_order <- function(values, source, argument) {
  values <- as_named(values)
  if (is.null(names(values)) || !is_values(values, source)) return(values)
  size <- length(source$row_names)
  if (isFALSE(source[["id"]])) return(unname(values))
  ids <- id_candidates(
    source$table, source$row_names, source[["id"]], isTRUE(source$is_id_given)
  )
  first <- first_places(names(values))
  if (length(values) == size && is_in_place(values, ids, first)) return(values)
  by_name(values, first, ids, size, argument)
}

# The table has `size` rows. Each name is `first` seen at that place.
by_name <- function(values, first, ids, size, argument) {
  kept <- which(first == seq_along(first) & !is.na(names(values)))
  own <- without_repeats(values, first, kept)
  is_numbered <- identical(names(own), as.character(seq_len(size)))
  reading <- match_names(
    names(own), ids, argument, if (is_numbered) seq_len(size),
    values = unname(own)
  )
  if (is.null(reading)) return(unmatched(values, size, argument))
  at <- kept[reading$at]
  is_in_order <- all(at == seq_len(size), na.rm = TRUE)
  if (length(values) == size && is_in_order) return(values)
  note_match(reading$column, argument)
  unused <- length(own) - reading$found
  inform(
    "Matched the names of `", argument, "` to ", reading_phrase(reading), ".",
    if (unused > 0) paste0(" ", format_count(unused), " of them fit no row."),
    if (reading$lacking > 0) {
      paste0(" They lack ", count_of(reading$lacking, "row"), ".")
    }
  )
  unname(own)[reading$at]
}

# Tells read_points() which column holds the ids.
note_match <- function(column, argument) {
  if (is.null(column)) return()
  fields <- list(column = column, argument = argument)
  signalCondition(nnct_condition("match", fields = fields))
}

# Whether the names are the rows' own ids, or only the keys by which the values
# were looked up, as in `labels[codes]`.
is_in_place <- function(values, ids, first = first_places(names(values))) {
  names <- names(values)
  is_lookup <- sum(first == seq_along(first)) <= length(first) / 2 &&
    identical(unname(values[first]), unname(values))
  if (is_lookup) return(TRUE)
  some <- spread_rows(length(names), 20)
  agree <- function(own, rows = TRUE) {
    same <- as_label(own[rows]) == names[rows]
    all(same, na.rm = TRUE) && any(same, na.rm = TRUE)
  }
  candidates <- c(list(ids$row_names), ids$columns)
  at <- Position(\(own) agree(own, some) && agree(own), candidates)
  if (isTRUE(at > 1) && !anyDuplicated(names)) {
    note_match(names(candidates)[at], "id")
  }
  !is.na(at)
}

without_repeats <- function(values, first, kept) {
  if (length(kept) == length(values)) return(values)
  differs <- combination_ids(list(first, unname(values))) != first
  values[first %in% first[differs]] <- NA
  values[kept]
}

unmatched <- function(values, size, argument) {
  numbers <- suppressWarnings(as.double(names(values)))
  are_rows <- length(values) != size && all(numbers %in% seq_len(size))
  if (are_rows) return(unname(values[match(seq_len(size), numbers)]))
  if (length(values) != size) return(values)
  doubt(
    "The names of `", argument, "`, such as ", quoted(names(values)[1]),
    ", are neither the row names nor in any column. Spell them as the ids are.",
    readings = c("To go by the order of the rows" = "id = FALSE")
  )
  values
}
