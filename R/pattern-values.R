# Clean coordinates and labels from the columns that hold them.

# Gives `axes`, `class`, `sample` and the `rows` of the table that they keep.
read_values <- function(table, roles, na) {
  names <- names(table)
  read <- function(column, reader) {
    reader(check_column(.subset2(table, column), names[column]), names[column])
  }
  axes <- lapply(roles$coords, read, read_coordinate)
  class <- if (is.null(roles$class)) {
    read_classes(roles$labels %||% rep("unmarked", nrow(table)), "class")
  } else {
    read(roles$class, read_classes)
  }
  sample <- if (!is.null(roles$by)) list(read(roles$by, read_labels))
  columns <- c(axes, list(class), sample)
  names(columns) <- c(
    names[roles$coords], c(names[roles$class], "class")[1], names[roles$by]
  )

  rows <- seq_len(nrow(table))
  if (any(vapply(columns, has_missing, NA))) {
    rows <- complete_rows(columns, table, na)
    columns <- lapply(columns, function(column) column[rows, drop = TRUE])
  }
  list(
    axes = unname(columns[seq_along(axes)]),
    class = columns[[length(axes) + 1]],
    sample = if (!is.null(sample)) columns[[length(columns)]],
    rows = rows
  )
}

# anyNA() on a factor would build a logical vector of its length.
has_missing <- function(column) {
  if (!is.factor(column)) return(anyNA(column))
  sum(tabulate(column, nlevels(column))) < length(column)
}

check_column <- function(values, name) {
  if (!is.atomic(values) || is.complex(values) || is.raw(values) ||
        NCOL(values) != 1) {
    abort(
      "Column ", quoted(name), " must hold one number or label in each row."
    )
  }
  values
}

complete_rows <- function(columns, table, na) {
  incomplete <- which(Reduce(`|`, lapply(columns, is.na)))
  is_blank <- function(column) {
    is.na(tidy_text(as.character(column[incomplete])))
  }
  filled <- Filter(function(column) is.atomic(column), as.list(table))
  empty <- incomplete[Reduce(`&`, lapply(filled, is_blank))]
  partial <- setdiff(incomplete, empty)
  if (length(partial) > 0 && na == "fail") {
    at_fault <- vapply(columns, function(column) anyNA(column[partial]), NA)
    is_label <- vapply(columns, is.factor, NA)[at_fault]
    abort(
      "Missing or blank ",
      enumerate(unique(ifelse(is_label, "class labels", "coordinates"))),
      " in column ", quoted(names(columns)[at_fault]), ", ", name_rows(partial),
      ". Fill them in, or give `na = \"drop\"` to leave those rows out."
    )
  }
  if (length(incomplete) == nrow(table)) {
    abort("Too few points: every row has a missing coordinate or class.")
  }
  report <- function(rows, kind) {
    if (length(rows) == 0) return()
    inform("Dropped ", count_of(length(rows), kind), ": ", name_rows(rows), ".")
  }
  report(empty, "empty row")
  report(partial, "incomplete row")
  seq_len(nrow(table))[-incomplete]
}

read_coordinate <- function(values, name) {
  if (is.factor(values) || is.character(values)) {
    values <- parse_numbers(as.character(values), name)
  } else if (!is.numeric(values) && !all(is.na(values))) {
    abort(
      "Coordinate column ", quoted(name), " must hold numbers, not ",
      class(values)[1], " values."
    )
  }
  values <- as.double(values)
  if (!is.finite(sum(values)) && any(is.infinite(values))) {
    abort(
      "Infinite coordinates in column ", quoted(name), ", ",
      name_rows(which(is.infinite(values))), ". Correct or remove them."
    )
  }
  values
}

parse_numbers <- function(text, name) {
  text <- sub("^\u2212", "-", tidy_text(text))
  text[toupper(text) %in% c("NA", "N/A", "#N/A", "NAN", "NULL")] <- NA
  numbers <- suppressWarnings(as.double(text))
  unread <- which(is.na(numbers) & !is.na(text))
  if (length(unread) > 0) {
    example <- text[unread[1]]
    abort(
      "Coordinate column ", quoted(name), " has text that is not a number in ",
      name_rows(unread), ", such as ", quoted(example), ". ",
      if (grepl("^[-+]?[0-9. ]*,[0-9,.]+$", example)) {
        paste(
          "If that is a decimal comma, read the file with read.csv2() or",
          "`dec = \",\"`. If it groups thousands, remove it."
        )
      } else {
        "Correct it, or set it to NA."
      }
    )
  }
  numbers
}

is_measurement <- function(distinct) {
  if (!is.numeric(distinct)) {
    text <- tidy_text(as.character(utils::head(distinct, 1000)))
    distinct <- suppressWarnings(as.double(sub(",", ".", text)))
    # A few numbers held as text are how users mark levels, such as doses.
    if (anyNA(distinct[!is.na(text)]) || length(text) <= 20) return(FALSE)
  }
  any(distinct != round(distinct) | is.infinite(distinct), na.rm = TRUE)
}

read_classes <- function(values, name) {
  distinct <- if (is.factor(values)) levels(values) else unique(values)
  if (!is.factor(values) && is_measurement(distinct)) {
    abort(
      "The class column ", quoted(name), " holds measurements, not classes. ",
      "Name another column in `class`, or group the values with cut() or ",
      "factor()."
    )
  }
  check_count <- function(count) {
    check_limit(
      count, limits$classes, paste("classes in column", quoted(name)),
      "Is it an ID column? Name the right one in `class`."
    )
  }
  # Refuse a plain ID column before the slow work on its text.
  if (length(distinct) > 10 * limits$classes) {
    check_count(length(if (is.factor(values)) unique(values) else distinct))
  }
  classes <- read_labels(values, name, distinct)
  check_count(nlevels(classes))
  classes
}

# A factor with tidy levels, all of them used. Factors keep their order. Other
# values are sorted the same way in every locale.
read_labels <- function(values, name, distinct = unique(values)) {
  if (is.factor(values)) {
    labels <- tidy_text(levels(values))
    levels <- labels[tabulate(values, length(labels)) > 0]
    codes <- values
  } else {
    labels <- tidy_text(as_label(distinct))
    key <- if (is.character(distinct)) tolower(labels) else distinct
    levels <- labels[order(key, labels, method = "radix")]
    codes <- match(values, distinct)
  }
  levels <- unique(levels[!is.na(levels)])
  if (identical(attributes(codes), list(levels = levels, class = "factor"))) {
    return(codes)
  }
  structure(match(labels, levels)[codes], levels = levels, class = "factor")
}

warn_of_similar_labels <- function(labels) {
  key <- tolower(labels)
  if (anyDuplicated(key)) {
    warn(
      "The class labels ", quoted(labels[key %in% key[duplicated(key)]]),
      " differ only in case, and count as different classes. If they are the ",
      "same, merge them first, for example with tolower()."
    )
  }
}

check_degrees <- function(axes) {
  wrong <- which(axes[[1]] < -360 | axes[[1]] > 360 | abs(axes[[2]]) > 90)
  if (length(wrong) > 0) {
    abort(
      "Longitude must lie within 360 degrees of 0 and latitude within 90, ",
      "unlike in ", name_rows(wrong), ". Check the order of `coords`, or give ",
      "`longlat = FALSE` if they are projected."
    )
  }
}
