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
  others <- seq_along(table)[-c(taken, found$count)]
  if (!all(others %in% roles$positions)) {
    others <- setdiff(others, roles$positions)
  }
  if (isTRUE(ignores_class)) {
    likely <- others[speaks_of(names(table)[others], "classes")]
    if (length(others) == 1) likely <- others
    return(c(found, list(unused_class = utils::head(likely, 1))))
  }
  found <- c(found, if (is.null(source$class)) {
    guess_class(table, others, roles$by, is.null(count))
  } else {
    given_class(table, source$class)
  })
  doubt_controls(table, others, found, is.null(source$class))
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

# The columns of cases and then of controls, if a column of controls is among
# the `numbers` but has no role, and does not merely mirror the cases.
lost_controls <- function(table, numbers, found) {
  names <- names(table)[numbers]
  cases <- utils::head(numbers[speaks_of(names, "cases")], 1)
  if (length(cases) == 0) return(NULL)
  has_word <- vapply(heading_words(names), is.element, NA, el = "controls")
  controls <- numbers[has_word | speaks_of(names, "controls")]
  people <- Reduce(`+`, .subset(table, c(cases, controls)))
  is_lost <- !all(controls %in% c(found$class, found$count))
  if (is_lost && any(people != 1, na.rm = TRUE)) c(cases, controls)
}

doubt_controls <- function(table, others, found, is_guessed) {
  if (length(c(found$count, others)) < 2) return()
  numbers <- Filter(\(i) is.numeric(.subset2(table, i)), c(found$count, others))
  columns <- if (length(numbers) > 1) lost_controls(table, numbers, found)
  is_class <- isTRUE(columns[1] %in% found$class)
  if (is.null(columns) || !(is_guessed || is_class)) return()
  names <- names(table)[columns]
  # Several cases in one row are no class.
  is_count <- any(.subset2(table, columns[1]) > 1, na.rm = TRUE)
  (if (is_class && is_count) warn else inform)(
    "Column ", quoted(names[-1]), " is left out. If the rows count people, ",
    "give `count = ", deparse1(names), "`. If not, ",
    if (is_class) paste("make", quoted(names[1]), "a factor()."),
    if (!is_class) "give `class`."
  )
}

# No `class` when the table has nothing but coordinates.
guess_class <- function(table, others, by, may_count) {
  names <- names(table)[others]
  if (length(others) == 0) return(list())
  if (identical(names, "class")) return(list(class = others))
  hints <- speaks_of(names, "counts") - speaks_of(names, "classes")
  kinds <- unlist(
    Map(column_kind, .subset(table, others), hints, list(.subset(table, by)))
  )
  # Beside many numbered clusters, a column that is headed as counts is that.
  is_numbered <- kinds == "codes" & hints < 0
  rivals <- hints[kinds %in% c("classes", "counts")]
  if (any(is_numbered) && length(rivals) > 0 && all(rivals > 0)) {
    kinds[hints > 0 & kinds == "classes"] <- "counts"
    kinds[is_numbered] <- "classes"
  }
  counts <- if (may_count) case_counts(table, others, kinds)
  if (!is.null(counts)) return(list(count = counts))
  chosen <- choose_class(names, kinds)
  rivals <- setdiff(which(kinds %in% c("classes", "codes", "counts")), chosen)
  announce_class(names[chosen], kinds[chosen], names[rivals])
  list(class = others[chosen])
}

choose_class <- function(names, kinds) {
  named <- which(name_key(names) %in% "class" & kinds != "constant")
  if (length(named) > 1) named <- which(names == "class")
  fitting <- which(kinds == "classes")
  ranked <- list(
    named, fitting[!speaks_of(names[fitting], "samples")], fitting,
    which(kinds == "counts"), which(name_key(names) %in% "class"),
    which(kinds == "constant"), seq_along(names)
  )
  best <- Find(length, ranked)
  if (length(best) == 1) return(best)
  likely <- speaks_of(names[best], "classes")
  abort(
    "Cannot tell which column holds the classes: ",
    quoted(tidy_text(names[best[order(!likely)]]), last = "or"),
    ". Name it in `class`.",
    fields = list(likely_class = if (any(likely)) names[best[likely][1]])
  )
}

announce_class <- function(chosen, kind, rivals) {
  if (chosen == "class") rivals <- rivals[!speaks_of(rivals, "samples")]
  taken <- paste("Column", quoted(chosen), "is taken as the classes,")
  if (kind == "counts" && chosen != "class") {
    warn(
      taken, " with one point for each row, but looks like counts. If it is, ",
      "give `count = ", deparse1(chosen), "`. If not, name it in `class`."
    )
  } else if (speaks_of(chosen, "samples")) {
    warn(taken, " but is named like a column of samples. Give `class`.")
  } else if (length(rivals) > 0) {
    rivals <- tidy_text(rivals[order(!speaks_of(rivals, "classes"))])
    inform(
      taken, " not ", quoted(rivals, most = 3, last = "or"),
      ". Give `class` to choose."
    )
  }
}

# "classes", "constant" (within the samples of `by`), "counts", "codes" (whole
# numbers with too many values to be taken for classes unasked) or "other". The
# `hint` of its heading is 1 for counts and -1 for classes.
column_kind <- function(column, hint, by) {
  if (!is_plain_column(column)) return("other")
  values <- sample_values(column)
  distinct <- unique(values)
  too_many <- length(distinct) > min(limits$classes, length(values) - 1)
  if (too_many || is_measurement(distinct)) return("other")
  if (length(distinct) == 1 || follows_from(column, by)) return("constant")
  if (!is.numeric(values)) return("classes")
  # A count's larger values may be too rare to be among some rows.
  if (hint > 0) values <- c(values, max(column, na.rm = TRUE))
  number_kind(values, hint)
}

# Counts start near 0 and thin out: the largest is far rarer than the usual one.
number_kind <- function(values, hint) {
  tally <- tabulate(match(values, sort(unique(values))))
  thins_out <- length(tally) > 2 && min(values) %in% 0:1 &&
    tally[length(tally)] < max(tally) / 4
  if (max(values) > 1 && thins_out + hint > 0) return("counts")
  if (length(tally) > min(20, length(values) / 2)) "codes" else "classes"
}

# The columns of cases and of controls, if they are all that could be classes.
# One row for each person has a 0 or 1 too, but under "case", and no address
# without controls.
case_counts <- function(table, others, kinds) {
  names <- names(table)[others]
  pair <- lapply(c("cases", "controls"), \(kind) which(speaks_of(names, kind)))
  pair <- unlist(pair[lengths(pair) == 1])
  columns <- .subset(table, others[pair])
  if (length(pair) < 2 || any(kinds[-pair] == "classes") ||
        !all(vapply(columns, is.numeric, NA))) {
    return(NULL)
  }
  are_addresses <- any(
    columns[[1]] > 1, grepl("cases", names[pair[1]], ignore.case = TRUE),
    0 %in% columns[[2]] & kinds[pair[2]] %in% c("classes", "counts"),
    na.rm = TRUE
  )
  if (!are_addresses) return(NULL)
  inform(
    "Columns ", quoted(names[pair]), " are taken as counts of cases and ",
    "controls. Give `count` or `class` to choose."
  )
  others[pair]
}
