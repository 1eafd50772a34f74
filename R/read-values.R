# Clean coordinates and labels from the columns that hold them.

# The points, with the values of each role and the `rows` that they keep.
read_values <- function(roles, source, na, fixed = NULL) {
  table <- roles$table
  size <- nrow(table)
  read <- function(role, reader) {
    if (is.null(roles[[role]])) return(list())
    columns <- .subset(table, roles[[role]])
    for (i in seq_along(columns)) {
      name <- names(columns)[i]
      columns[[i]] <- reader(check_column(columns[[i]], name), name)
    }
    columns
  }
  # Coordinates with units all take those of the first.
  unit <- unit_of(.subset2(table, roles$coords[1]))
  parts <- list(
    coordinates = read("coords", \(x, name) read_coordinate(x, name, unit)),
    "class labels" = read("class", read_classes),
    "sample names" = read("by", read_labels),
    groups = read("group", read_labels),
    subjects = read("subject", read_labels),
    blocks = read("block", read_labels),
    strata = read("strata", read_strata),
    covariates = read("covariates", read_covariate),
    counts = read("count", read_counts)
  )
  if (is.null(roles$class)) {
    labels <- roles$labels %||% unmarked(size)
    parts[[2]] <- list(class = read_classes(labels, "class"))
  }
  if (!is.null(roles$times)) {
    parts$counts <- list(count = read_counts(roles$times, "count"))
  }
  # A sample without points is still reported.
  if (!is.null(source$by)) parts[[3]][[1]] <- .subset2(table, source$by)
  samples <- combine_labels(parts[[3]], ":")
  rows <- seq_len(size)
  parts <- parts[lengths(parts) > 0]
  if (any(rapply(parts, has_missing))) {
    needed <- needed_values(parts, fixed)
    rows <- complete_rows(needed, table, na, source$excused)
    parts <- lapply(parts, lapply, function(column) column[rows, drop = TRUE])
  }
  new_points(
    axes = unname(parts$coordinates), class = combine_classes(parts[[2]]),
    sample = if (length(rows) < size) samples[rows] else samples,
    group = combine_labels(parts$groups, ":"),
    subject = combine_labels(parts$subjects, ":"),
    block = combine_labels(parts$blocks, ":"),
    stratum = if (!is.null(parts$strata)) Reduce(cross_codes, parts$strata),
    covariates = parts$covariates,
    counts = as.list(parts$counts), rows = rows, size = size,
    row_samples = samples, row_names = source$row_names,
    is_counted = length(parts$counts) > 0,
    shares_memory = isTRUE(source$shares_memory)
  )
}

# The `fixed` classes swap labels with no other, so they may lack these values.
needed_values <- function(parts, fixed) {
  if (!is.atomic(fixed) || is.null(fixed)) return(parts)
  is_fixed <- combine_classes(parts[[2]]) %in% tidy_text(as_label(fixed))
  for (role in intersect(c("strata", "covariates"), names(parts))) {
    parts[[role]] <- lapply(parts[[role]], replace, is_fixed, 0)
  }
  parts
}

# Strata need no names, which would be slow to make for many matched sets.
read_strata <- function(values, name) {
  if (is.numeric(values) && !is.object(values)) return(dense_codes(values))
  as.integer(read_labels(values, name))
}

unmarked <- function(n) new_factor(rep(1L, n), "unmarked")

# Keeps, or repeats, the points at these places in `points`.
take_points <- function(points, kept) {
  points$axes <- lapply(points$axes, `[`, kept)
  points$counts <- lapply(points$counts, `[`, kept)
  points$covariates <- lapply(points$covariates, `[`, kept)
  points$class <- read_labels(points$class[kept])
  for (name in c("rows", "sample", "stratum", "group", "subject", "block")) {
    points[[name]] <- points[[name]][kept]
  }
  points
}

read_counts <- function(values, name) {
  if (!is.numeric(values) && !is.logical(values)) {
    values <- parse_numbers(as.character(values), name, "Count")
  }
  wrong <- which(values < 0 | values != round(values) | is.infinite(values))
  if (length(wrong) > 0) {
    abort(
      "Counts must be whole numbers, 0 or more, unlike in column ",
      quoted(name), ", ", name_rows(wrong), "."
    )
  }
  as.double(values)
}

# One point for each that is counted. Several columns are a class each.
expand_counts <- function(points) {
  counts <- points$counts
  if (length(counts) == 0) return(points)
  times <- do.call(rbind, counts)
  if (sum(times) == 0) abort("Too few points: every count is 0.")
  check_limit(sum(times), limits$points, "points in `count`")
  points$counts <- NULL
  points <- take_points(points, rep(col(times), times))
  if (length(counts) > 1) {
    classes <- new_factor(rep(row(times), times), tidy_text(names(counts)))
    points$class <- read_labels(classes)
  }
  points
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
  without_missing_codes(values)
}

# The rows in `excused` go without the user's leave.
complete_rows <- function(parts, table, na, excused) {
  columns <- do.call(c, unname(parts))
  is_incomplete <- Reduce(`|`, lapply(columns, is.na))
  incomplete <- which(is_incomplete)
  is_blank <- function(column) {
    is.na(tidy_text(as.character(column[incomplete])))
  }
  filled <- Filter(function(column) is.atomic(column), as.list(table))
  empty <- incomplete[Reduce(`&`, lapply(filled, is_blank))]
  partial <- setdiff(incomplete, empty)
  at_fault <- vapply(columns, function(column) anyNA(column[partial]), NA)
  if (all(is_incomplete)) {
    is_empty <- vapply(columns, function(column) all(is.na(column)), NA)
    abort(
      "Too few points: every row has a missing coordinate or class.",
      if (any(is_empty)) {
        paste(" Column", quoted(names(columns)[is_empty][1]), "is empty.")
      }
    )
  }
  if (!all(partial %in% excused) && na == "fail") {
    doubt(
      "Missing or blank ",
      enumerate(unique(rep(names(parts), lengths(parts))[at_fault])),
      " in column ", quoted(names(columns)[at_fault]), ", ", name_rows(partial),
      ". Fill them in.",
      readings = c("To leave those rows out" = "na = \"drop\"")
    )
  }
  report_dropped(empty, "empty row")
  report_dropped(partial, "incomplete row")
  which(!is_incomplete)
}

report_dropped <- function(rows, kind, where = NULL) {
  if (length(rows) == 0) return()
  inform(
    "Dropped ", count_of(length(rows), kind), where, ": ", name_rows(rows), "."
  )
}

read_coordinate <- function(values, name, unit = NULL) {
  if (!is.null(unit) && inherits(values, "units")) {
    values <- convert_units(values, unit, paste("column", quoted(name)))
  } else if (is.factor(values) || is.character(values)) {
    values <- parse_numbers(as.character(values), name)
  } else if (!is.numeric(values) && !all(is.na(values))) {
    abort(
      "Coordinate column ", quoted(name), " must hold numbers, not ",
      class(values)[1], " values."
    )
  }
  values <- as.double(values)
  if (!all(is.finite(cpp_range(values))) && any(is.infinite(values))) {
    abort(
      "Infinite coordinates in column ", quoted(name), ", ",
      name_rows(which(is.infinite(values))), ". Correct or remove them."
    )
  }
  values
}

is_missing_mark <- function(text) {
  toupper(text) %in% c("NA", "N/A", "#N/A", "NAN", "NULL")
}

parse_numbers <- function(text, name, role = "Coordinate") {
  text <- sub("^\u2212", "-", tidy_text(text))
  text[is_missing_mark(text)] <- NA
  numbers <- suppressWarnings(as.double(text))
  unread <- which(is.na(numbers) & !is.na(text))
  if (length(unread) > 0) {
    example <- text[unread[1]]
    abort(
      role, " column ", quoted(name), " has text that is not a number in ",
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
