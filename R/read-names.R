# Vectors that are given in place of a column, and their match to the rows.

# Puts the vectors among the arguments in the order of the rows. Those for the
# roles in `named` become columns. Gives the `source` and `named`.
attach_values <- function(source, named) {
  for (role in c("class", "count")) {
    if (is.null(source[[role]])) next
    source[[role]] <- in_row_order(source[[role]], source, role)
  }
  for (role in names(named)[lengths(named) > 0]) {
    values <- in_row_order(named[[role]], source, role)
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

# As against the headings of some columns.
is_values <- function(given, source) {
  is.atomic(given) && !(is.character(given) &&
    length(given) <= length(source$table) &&
    !is.null(columns_if_any(given, names(source$table))))
}

# Names are matched to the row names, or to a column of ids. Values whose names
# fit neither stay as they are.
in_row_order <- function(values, source, argument) {
  places <- if (has_own_names(values) && is_values(values, source)) {
    places_of_names(names(values), source)
  }
  if (is.null(places)) return(values)
  at <- places$at
  if (length(values) == length(at)) {
    if (all(at == seq_along(at), na.rm = TRUE)) return(values)
    if (!places$is_sure) {
      warn(
        "The names of `", argument, "` are like ", places$of, ", in another ",
        "order. Its values are taken in the order of the rows all the same. ",
        "If that is right, unname() it. If not, sort it like the rows."
      )
      return(values)
    }
  }
  inform("Matched the names of `", argument, "` to ", places$of, ".")
  unname(values[at])
}

has_own_names <- function(values) {
  !is.null(names(values)) && !anyDuplicated(names(values))
}

# Each row's place among the `names`, by the ids that hold the most of them, and
# over half. Of equals, those in the names' own order are best, and then those
# that leave the fewest rows without a value.
places_of_names <- function(names, source) {
  columns <- Filter(could_be_ids, as.list(source$table))
  candidates <- c(list(source$row_names), columns)
  # Writing out every column of numbers would be slow.
  numbers <- suppressWarnings(as.double(names))
  places <- lapply(candidates, function(ids) {
    is_plain <- is.numeric(ids) && !is.object(ids)
    if (is_plain) match(ids, numbers, NA, NA) else match(as_label(ids), names)
  })
  found <- vapply(places, \(at) sum(tabulate(at, length(names)) > 0), 0)
  if (max(found) <= min(length(names), length(source$row_names)) / 2) return()
  in_place <- vapply(places, \(at) sum(at == seq_along(at), na.rm = TRUE), 0)
  are_row_numbers <- identical(source$row_names, seq_along(source$row_names))
  is_weak <- seq_along(places) == 1 & are_row_numbers
  lacking <- vapply(places, \(at) sum(is.na(at)), 0)
  best <- order(-found, in_place < length(places[[1]]), lacking, is_weak)[1]
  list(
    at = places[[best]],
    # Names that are numbers may be left over from the rows of another table.
    is_sure = anyNA(numbers) || (lacking[best] == 0 && !is_weak[best]),
    of = c("the row names", paste0("column \"", names(columns), "\""))[best]
  )
}

could_be_ids <- function(column) {
  is_plain_column(column) && !is.logical(column) &&
    !(is.double(column) && is_measurement(sample_values(column)))
}
