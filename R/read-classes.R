# Which columns of a table hold the classes, or counts of them.

# Gives column numbers in `class` and `count`. Values that came as vectors are
# in `labels` and `times`. Several columns of counts stand for a class each. An
# analysis that `ignores_class` gets only the likeliest column, as
# `unused_class`.
find_classes <- function(roles, source, taken, ignores_class) {
  table <- roles$table
  count <- source$count
  found <- list()
  if (is.numeric(count) && length(count) == nrow(table)) {
    found$times <- count
  } else if (!is.null(count)) {
    found$count <- find_columns(count, names(table), "count")
  }
  if (length(found$count) > 1) {
    if (!is.character(source$class) || all(source$class %in% count)) {
      return(found)
    }
    abort("Several columns in `count` are the classes. Leave out `class`.")
  }
  others <- seq_along(table)[-c(taken, found$count, roles$positions)]
  if (isTRUE(ignores_class)) {
    likely <- others[speaks_of(names(table)[others], "classes")]
    if (length(others) == 1) likely <- others
    return(c(found, list(unused_class = utils::head(likely, 1))))
  }
  choose_classes(table, others, found, source$class, roles$by)
}

# Adds to the counts that were `found`. `class` is as the user gave it.
choose_classes <- function(table, others, found, class, by) {
  named <- others[without_mark(names(table)[others]) %in% "class"]
  is_guessed <- is.null(class) && length(named) != 1
  found <- c(found, if (!is.null(class)) {
    given_class(table, class)
  } else if (!is_guessed) {
    list(class = named)
  })
  columns <- c(found$count, others)
  counts <- if (length(columns) > 1) {
    doubt_counts(table, columns, found$class, is_guessed)
  }
  if (!is.null(counts)) return(list(count = counts))
  if (is_guessed) found$class <- guess_class(table, others, by)
  found
}

given_class <- function(table, class) {
  if (isFALSE(class)) return(list())
  fits_rows <- is.atomic(class) && length(class) == nrow(table)
  if (is.character(class) && length(class) <= ncol(table) &&
        (!fits_rows || all(class %in% names(table)))) {
    return(list(class = find_columns(class, names(table), "class")))
  }
  if (!fits_rows) {
    abort(
      "`class` must name columns or have one value for each of the ",
      count_of(nrow(table), "row"), ", not be ", describe(class), "."
    )
  }
  list(labels = class)
}

# The one column of labels. NULL for a table of nothing but coordinates.
guess_class <- function(table, others, by) {
  if (length(others) == 0) return(NULL)
  names <- tidy_text(names(table)[others])
  kinds <- vapply(.subset(table, others), column_kind, "", .subset(table, by))
  hints <- speaks_of(names, "classes") - speaks_of(names, "samples")
  is_number <- vapply(.subset(table, others), is.numeric, NA)
  ranked <- order(-hints, kinds != "labels", is_number, speaks_of(names, "ids"))
  ranked <- ranked[kinds[ranked] != "other"]
  best <- ranked[1]
  readings <- sprintf("class = \"%s\"", utils::head(names[ranked], 4))
  if (is.na(best)) {
    doubt(
      "No column holds classes. There are only blanks, measurements, ids or ",
      "single values in ", quoted(names), ". Name the classes in `class`, or ",
      "for the parts of a list give `class = names(x)`.",
      readings = c("If there are no classes" = "class = FALSE")
    )
    return(NULL)
  }
  if (sum(kinds == "labels") > 1 || kinds[best] == "codes" || hints[best] < 0) {
    if (length(ranked) == 1) names(readings) <- "If it is that one"
    doubt(
      "Cannot tell which column holds the classes: ",
      quoted(names[ranked], last = "or"), ".",
      if (kinds[best] == "codes") " A column of counts goes into `count`.",
      readings = readings
    )
  } else if (length(ranked) > 1) {
    inform("Using `", readings[1], "`, the only column of labels.")
  }
  others[best]
}

# "labels", "codes" for whole numbers with more than two values, or "other" for
# measurements, ids, and what is constant within the samples of `by`.
column_kind <- function(column, by) {
  if (!is_plain_column(column)) return("other")
  column <- with_value_labels(column)
  values <- sample_values(column)
  distinct <- unique(values)
  n <- length(values)
  most <- min(limits$classes, max(2, n - 1), max(20, n / 2))
  is_few <- length(distinct) > 1 && length(distinct) <= most
  if (!is_few || is_measurement(distinct) || follows_from(column, by)) {
    return("other")
  }
  if (!is.numeric(values)) return("labels")
  is_flag <- length(distinct) == 2 && all(column %in% c(distinct, NA))
  if (is_flag) "labels" else "codes"
}

# Gives the columns of cases and controls, if a row seems to count several
# people and would be taken for one.
doubt_counts <- function(table, columns, class, is_guessed) {
  names <- names(table)[columns]
  both <- columns[c(
    which(speaks_of(names, "cases"))[1], which(speaks_of(names, "controls"))
  )]
  if (length(both) < 2 || anyNA(both) || !(is_guessed || both[1] %in% class)) {
    return(NULL)
  }
  counts <- .subset(table, both)
  if (!all(vapply(counts, is.numeric, NA))) return(NULL)
  if (all(Reduce(`+`, counts) == 1, na.rm = TRUE)) return(NULL)
  doubt(
    "Columns ", quoted(names(counts)), " look like counts. If they are not, ",
    "make the classes a factor() and name them.",
    readings = c("If they count people" = as_argument("count", names(counts)))
  )
  both
}

# Markers are on or off, and a cell with two is still one cell.
doubt_markers <- function(counts, is_formula) {
  if (length(counts) < 2 || max(vapply(counts, max, 0)) > 1) return()
  if (all(Reduce(`+`, counts) <= 1)) return()
  doubt(
    "The counts in ", quoted(names(counts)), " are all 0 or 1, and overlap. A ",
    "row with two would become two points at one place. For markers of one ",
    "cell, ", if (is_formula) {
      "join them with + in place of cbind()."
    } else {
      "give them as `class` in place of `count`."
    },
    readings = c("For distinct people" = "duplicates = \"keep\"")
  )
}

# An epithet such as "alba" stands for several species. `heading` is that of the
# class column.
doubt_epithets <- function(points, heading, is_formula) {
  if (length(points$others) == 0 || length(heading) != 1) return()
  genus <- grep("^genus", names(points$others), TRUE, value = TRUE)[1]
  if (is.na(genus) || !grepl("^sp|epithet", heading, TRUE)) return()
  genera <- points$others[[genus]][points$rows]
  if (follows_from(genera, list(points$class))) return()
  doubt(
    "A label in ", quoted(heading), " spans several values of ", quoted(genus),
    ", as epithets do.",
    if (is_formula) paste0(" Write `", genus, " + ", heading, " ~ ...`."),
    readings = if (!is_formula) as_argument("class", c(genus, heading))
  )
}
