# The points' ids, and the one match of any names to them.

# What may name the rows of a `table`: the `id` column if that is known, and
# otherwise its row names and any of its columns. Ids that `are_given` by the
# user in this call must take every name.
id_candidates <- function(table, row_names, id = NULL, are_given = FALSE) {
  columns <- as.list(table)
  if (!is.null(id)) return(list(columns = columns[id], are_given = are_given))
  is_real <- !identical(row_names, seq_along(row_names))
  list(
    columns = Filter(could_be_ids, columns), is_guess = TRUE, are_given = FALSE,
    row_names = if (is_real) row_names
  )
}

could_be_ids <- function(column) {
  is_plain_column(column) && !is.logical(column) &&
    !(is.double(column) && is_measurement(sample_values(column)))
}

# Each id's place among the names, as text. Writing out every column of numbers
# would be slow, so those meet the names as `numbers`. Ids that all fit as they
# stand need no `tidy` names.
place_among <- function(ids, names, tidy, numbers) {
  if (is.numeric(ids) && !is.object(ids)) return(match(ids, numbers, NA, NA))
  ids <- as_label(ids)
  if (is.character(names) && !anyNA(ids) && isTRUE(any(ids[1] == names))) {
    at <- first_places(c(names, ids))[length(names) + seq_along(ids)]
    if (max(at) <= length(names)) return(at)
  }
  match(tidy_text(ids), tidy, NA, NA)
}

# The readings of some `names` that find over half of them, or of the rows. Each
# has each row's place `at` among them, how many it `found`, and its `column`,
# which is NULL for the row names. Those that find the most come first, and then
# those that leave the fewest rows without a name.
read_names <- function(names, ids) {
  delayedAssign("tidy", if (is.numeric(names)) names else tidy_text(names))
  delayedAssign("text", as_label(tidy))
  delayedAssign("numbers", {
    all <- suppressWarnings(as.double(tidy))
    replace(all, abs(all) >= 2^53, NA)
  })
  candidates <- c(if (!is.null(ids$row_names)) list(ids$row_names), ids$columns)
  readings <- Map(function(own, column) {
    at <- place_among(own, names, text, numbers)
    list(
      at = at, found = sum(tabulate(at, length(names)) > 0),
      column = if (nzchar(column)) column, lacking = sum(is.na(at))
    )
  }, unname(candidates), methods::allNames(candidates))
  part <- function(name) vapply(readings, `[[`, 0, name)
  least <- min(length(names), lengths(candidates)) / 2
  Filter(
    function(own) own$found > least || !isTRUE(ids$is_guess),
    readings[order(-part("found"), part("lacking"))]
  )
}

reading_phrase <- function(reading) {
  if (isTRUE(reading$is_position)) return("the order of the rows")
  if (is.null(reading$column)) return("the row names")
  paste("column", quoted(reading$column))
}

# Gives the reading of the `names` of an `argument`. Where the names may be mere
# numbers of rows, `position` is the reading that says so, and `first` says
# whether that, the "row names" or a "column" goes first. NULL means that no
# reading fits. Two readings agree if they give the rows the same `values`.
match_names <- function(names, ids, argument, position = NULL,
                        first = "row names", values = seq_along(names)) {
  readings <- read_names(names, ids)
  if (!isTRUE(ids$is_guess)) {
    return(known_reading(readings[[1]], names, ids, argument, position))
  }
  if (!is.null(position)) {
    readings <- beside_position(readings, position, length(names), first)
  }
  if (length(readings) == 0) return(NULL)
  best <- readings[[1]]
  rival <- Find(function(other) {
    is_as_good <- !is.null(position) ||
      (other$found == best$found && other$lacking == best$lacking)
    is_as_good && !identical(values[other$at], values[best$at])
  }, readings[-1])
  if (!is.null(rival)) {
    columns <- c(best$column, rival$column)
    doubt(
      "The names in `", argument, "` fit both ", reading_phrase(best), " and ",
      reading_phrase(rival), ", with different results.",
      readings = c(
        sprintf("id = \"%s\"", columns),
        "To go by the order of the rows" = "id = FALSE"
      )
    )
  }
  best
}

# Where the column of ids is known.
known_reading <- function(reading, names, ids, argument, position) {
  is_lost <- reading$found == 0
  # Numbers that are no ids at all can only be those of rows.
  if (is_lost && !is.null(position)) return(by_position(position))
  if (is_lost || ids$are_given) check_all_fit(names, reading, argument)
  reading
}

by_position <- function(at) list(at = at, is_position = TRUE, found = Inf)

# The numbers 1 to n fit any column of ranks, so there the heading must speak of
# ids. Only a reading that takes every name can rival the order of the rows.
beside_position <- function(readings, position, count, first) {
  readings <- Filter(function(own) {
    own$found == count && (is.null(own$column) || speaks_of(own$column, "ids"))
  }, readings)
  is_first <- vapply(readings, function(own) {
    first == if (is.null(own$column)) "row names" else "column"
  }, NA)
  c(readings[is_first], list(by_position(position)), readings[!is_first])
}

check_all_fit <- function(names, reading, argument) {
  if (reading$found == length(names)) return()
  unknown <- names[tabulate(reading$at, length(names)) == 0]
  abort(
    "No point has the id ", quoted(as_label(unknown), 3, last = "or"), " in ",
    reading_phrase(reading), ", which `", argument, "` names. Correct those ",
    "names, or leave them out."
  )
}

# Gives the points their `id` and `naming`.
settle_ids <- function(points, source) {
  given <- source[["id"]]
  if (isFALSE(given)) return(points)
  points$naming <- list(id = given, are_given = isTRUE(source$is_id_given))
  matches <- source$matches[names(source$matches) %in% c("id", point_roles)]
  matches <- Filter(function(column) column %in% names(points$others), matches)
  for (role in setdiff(names(matches), "id")) {
    doubt_restarts(points, matches[[role]], role, !is.null(given))
  }
  points[["id"]] <- given %||% unlist(matches, use.names = FALSE)[1]
  points
}

# The id of each point, or NULL. Numbers that R gave the rows are no ids.
ids_of <- function(points) {
  column <- points[["id"]]
  if (!is.null(column)) return(points$others[[column]][points$rows])
  if (is.character(points$row_names)) points$row_names[points$rows]
}

# A number for each id within its sample. A point without an id has its own.
object_codes <- function(points) {
  ids <- ids_of(points)
  if (is.character(ids)) ids <- tidy_text(ids)
  codes <- combination_ids(Filter(length, list(ids, points$sample)))
  if (anyNA(ids)) replace(codes, is.na(ids), which(is.na(ids))) else codes
}

# Names that went to a `column` must not stand for other points in other
# samples. On a repeat visit, an id comes back at its own place.
doubt_restarts <- function(points, column, argument, is_given) {
  if (is.null(points$sample)) return()
  ids <- points$others[[column]][points$rows]
  first <- match(ids, ids)
  again <- which(points$sample != points$sample[first] & !is.na(ids))
  has_moved <- points$axes[[1]][again] != points$axes[[1]][first[again]]
  if (!isTRUE(mean(has_moved) > 0.5)) return()
  in_sample <- combination_ids(list(ids, points$sample))
  if (!is_given && mean(in_sample == seq_along(ids)) < 0.9) return()
  doubt(
    "The ids in column ", quoted(column), " start again in each sample, so ",
    "each value of `", argument, "` goes to a point in several samples. Add ",
    "the values to the table as a column, or give an `id` that is unique."
  )
}
