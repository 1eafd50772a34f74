# Which columns of a table hold the classes, or counts of them.

# Gives column numbers in `class` and `count`. Values that came as vectors are
# in `labels` and `times`. Several columns of counts stand for a class each.
find_classes <- function(table, class, count, taken, positions) {
  roles <- list()
  if (is.numeric(count) && length(count) == nrow(table)) {
    roles$times <- count
  } else if (!is.null(count)) {
    roles$count <- find_columns(count, names(table), "count")
  }
  if (length(roles$count) > 1) {
    if (is.character(class)) {
      abort("Several columns in `count` are the classes. Leave out `class`.")
    }
    return(roles)
  }
  found <- if (is.null(class)) {
    guess_class(table, c(taken, roles$count), positions, count)
  } else {
    given_class(table, class)
  }
  if (is.null(count)) doubt_counts(table, found$class, is.null(class))
  c(roles, found)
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

# No `class` when the table has nothing but coordinates.
guess_class <- function(table, taken, positions, count) {
  names <- names(table)
  others <- seq_along(names)[-taken]
  if (length(others) == 0) return(list())
  if (identical(names[others], "class")) return(list(class = others))
  if (!all(others %in% positions)) others <- setdiff(others, positions)
  kinds <- "classes"
  if (length(others) > 1) {
    kinds <- vapply(.subset(table, others), column_kind, "")
  }
  counts <- if (is.null(count)) case_counts(table, others, kinds)
  if (!is.null(counts)) return(list(count = counts))

  chosen <- choose_class(names, others, kinds)
  rivals <- setdiff(others[kinds %in% c("classes", "codes")], chosen)
  announce_class(names[chosen], names[rivals], length(others) == 1)
  list(class = chosen)
}

announce_class <- function(chosen, rivals, is_only_column) {
  if (chosen %in% "class") rivals <- rivals[!names_samples(rivals)]
  if (names_samples(chosen)) {
    signal <- if (is_only_column) inform else warn
    signal(
      "Column ", quoted(chosen), " is taken as the classes, but is named like ",
      "a column of samples. Give `class` to say which holds them."
    )
  } else if (length(rivals) > 0) {
    rivals <- tidy_text(rivals[order(!names_classes(rivals))])
    inform(
      "Column ", quoted(chosen), " is taken as the classes, not ",
      quoted(rivals, most = 3, last = "or"), ". Give `class` to choose."
    )
  }
}

choose_class <- function(names, others, kinds) {
  named <- others[name_key(names[others]) %in% "class"]
  if (length(named) > 1) named <- named[names[named] == "class"]
  if (length(named) == 1) return(named)
  plausible <- others[kinds == "classes"]
  if (length(plausible) > 1 && !all(names_samples(names[plausible]))) {
    plausible <- plausible[!names_samples(names[plausible])]
  }
  if (length(plausible) == 0) plausible <- others[kinds == "constant"]
  if (length(plausible) == 1) return(plausible)

  listed <- if (length(plausible) > 0) plausible else others
  likely <- names_classes(names[listed])
  stop(with_fields(
    nnct_condition(
      "error", "Cannot tell which column holds the classes: ",
      quoted(tidy_text(names[listed[order(!likely)]]), last = "or"),
      ". Name it in `class`."
    ),
    likely_class = if (any(likely)) names[listed[likely][1]]
  ))
}

# "classes", "constant", "codes" (whole numbers with too many values to be taken
# for classes unasked) or "other". A sample of the rows keeps it quick.
column_kind <- function(column) {
  if (!is.atomic(column) || !is.null(dim(column))) return("other")
  values <- sample_values(column)
  distinct <- unique(values)
  too_many <- length(distinct) > min(limits$classes, length(values) - 1)
  if (too_many || is_measurement(distinct)) return("other")
  if (is.numeric(values) && length(distinct) > min(20, length(values) / 2)) {
    return("codes")
  }
  if (length(distinct) == 1) "constant" else "classes"
}

# A column that seems constant may hide a rare class, so it is read in full.
sample_values <- function(column) {
  values <- known_values(column[spread_rows(length(column), 1500)])
  if (all(values == values[1])) known_values(column) else values
}

known_values <- function(values) {
  values <- values[!is.na(values)]
  if (is.numeric(values)) return(unclass(values))
  values <- as.character(values)
  values[nzchar(values)]
}

# The columns of cases and of controls, if they are all that could be classes.
case_counts <- function(table, others, kinds) {
  if (length(others) < 2) return(NULL)
  names <- names(table)[others]
  pair <- c(which(names_cases(names)), which(names_controls(names)))
  fits <- length(pair) == 2 && !any(kinds[-pair] == "classes") &&
    all(vapply(.subset(table, others[pair]), is.numeric, NA))
  if (!fits) return(NULL)
  inform(
    "Columns ", quoted(names[pair]), " are taken as counts of cases and ",
    "controls. Give `count` or `class` to choose."
  )
  others[pair]
}

# Warns when a column of counts is about to be read as classes.
doubt_counts <- function(table, class, guessed) {
  names <- names(table)
  values <- if (length(class) == 1) .subset2(table, class)
  if (!is.numeric(values) || !names_counts(names[class])) return()
  controls <- if (names_cases(names[class])) names[names_controls(names)]
  is_doubtful <- if (length(controls) > 0) {
    # A column of controls that only mirrors the cases adds nothing.
    values + suppressWarnings(as.double(table[[controls[1]]])) != 1
  } else {
    guessed & values > 1
  }
  if (!any(is_doubtful, na.rm = TRUE)) return()
  warn(
    "Column ", quoted(names[class]), " is taken as the classes, with one ",
    "point for each row. If it holds counts, give `count = ",
    deparse1(c(names[class], utils::head(controls, 1))), "`."
  )
}
