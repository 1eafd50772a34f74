# Classes and samples as tidy factors.

new_factor <- function(codes, levels) {
  `attributes<-`(codes, list(levels = levels, class = "factor"))
}

is_measurement <- function(distinct) {
  if (!is.numeric(distinct)) {
    # A few numbers held as text are how users mark levels, such as doses.
    if (length(distinct) <= 20) return(FALSE)
    text <- tidy_text(as.character(utils::head(distinct, 1000)))
    distinct <- suppressWarnings(as.double(sub(",", ".", text)))
    if (anyNA(distinct[!is.na(text)])) return(FALSE)
  }
  any(distinct != round(distinct) | is.infinite(distinct), na.rm = TRUE)
}

# The `distinct` values, and each value's place among them in `codes`.
code_values <- function(values) {
  if (is.factor(values)) return(list(distinct = levels(values), codes = values))
  if (is.character(values) || (is.integer(values) && !is.object(values))) {
    found <- cpp_code_values(values)
    return(list(distinct = .subset(values, found$first), codes = found$codes))
  }
  distinct <- unique(values)
  list(distinct = distinct, codes = match(values, distinct))
}

# SPSS and Stata keep codes that mean missing, and labels for the others.
without_missing_codes <- function(values) {
  if (!inherits(values, "haven_labelled")) return(values)
  need_package("haven", "read labelled values")
  haven::zap_missing(values)
}

# A measurement may have labels for a few of its values, and stays a number.
with_value_labels <- function(values) {
  if (!inherits(values, "haven_labelled")) return(values)
  values <- without_missing_codes(values)
  codes <- haven::zap_labels(values)
  bare <- setdiff(codes, c(attr(values, "labels"), NA))
  if (length(bare) > 1) codes else haven::as_factor(values)
}

read_classes <- function(values, name) {
  values <- with_value_labels(values)
  coded <- code_values(values)
  distinct <- coded$distinct
  if (!is.factor(values) && is_measurement(distinct)) {
    abort(
      "The class column ", quoted(name), " holds measurements, not classes. ",
      "Name another column in `class` or the formula, or group the values ",
      "with cut() or factor()."
    )
  }
  # Refuse a plain ID column before the slow work on its text.
  if (length(distinct) > 10 * limits$classes) {
    used <- if (is.factor(values)) unique(values) else distinct
    check_class_count(length(used), name)
  }
  classes <- read_labels(values, name, coded)
  check_class_count(nlevels(classes), name)
  if (!is.factor(values)) doubt_similar_labels(levels(classes))
  classes
}

check_class_count <- function(count, names) {
  check_limit(
    count, limits$classes, paste("classes in column", quoted(names)),
    "Is it an ID column? Name the right one in `class` or the formula."
  )
}

# A factor with tidy levels, all of them used. Factors keep their order. Other
# values are sorted the same way in every locale.
read_labels <- function(values, name, coded = code_values(values)) {
  if (inherits(values, "integer64")) return(read_labels(as.character(values)))
  values <- with_value_labels(values)
  distinct <- coded$distinct
  codes <- coded$codes
  if (is.factor(values)) {
    labels <- tidy_text(distinct)
    levels <- labels[tabulate(values, length(labels)) > 0]
  } else {
    labels <- unwrap_names(tidy_text(as_label(distinct)))
    key <- if (is.character(distinct)) sort_key(labels) else distinct
    levels <- labels[order(key, labels, method = "radix")]
  }
  levels <- unique(levels[!is.na(levels)])
  if (identical(attributes(codes), list(levels = levels, class = "factor"))) {
    return(codes)
  }
  new_factor(match(labels, levels)[codes], levels)
}

# Numbers held as text sort as numbers.
sort_key <- function(labels) {
  numbers <- suppressWarnings(as.double(labels))
  if (anyNA(numbers[!is.na(labels)])) tolower(labels) else numbers
}

# QuPath writes a class as { "name": "Tumor", "color": ... }.
unwrap_names <- function(labels) {
  if (!any(startsWith(labels, "{"), na.rm = TRUE)) return(labels)
  sub("^[{].*?\"name\" ?: ?\"([^\"]*)\".*$", "\\1", labels, perl = TRUE)
}

combination_ids <- function(vectors) {
  Reduce(function(ids, values) {
    first_places((ids - 1) * length(ids) + first_places(values))
  }, vectors[-1], first_places(vectors[[1]]))
}

# As match(values, values), but quicker for text.
first_places <- function(values) {
  if (!is.character(values)) return(match(unclass(values), unclass(values)))
  found <- cpp_code_values(enc2utf8(values))
  found$first[found$codes]
}

# One factor of the combinations that occur, in the order of the first.
combine_labels <- function(factors, separator) {
  if (length(factors) < 2) return(if (length(factors) == 1) factors[[1]])
  ids <- combination_ids(factors)
  first <- unique(ids[!Reduce(`|`, lapply(factors, is.na))])
  parts <- unname(lapply(factors, `[`, first))
  order <- do.call(order, parts)
  labels <- do.call(paste, c(parts, sep = separator))
  new_factor(match(ids, first[order]), make.unique(labels[order]))
}

# Markers that are on or off give classes such as "CD3+ CD8-".
combine_classes <- function(factors) {
  if (length(factors) == 1) return(factors[[1]])
  signed <- Map(function(marker, name) {
    if (all(levels(marker) %in% c("0", "1", "FALSE", "TRUE"))) {
      is_on <- levels(marker) %in% c("1", "TRUE")
      levels(marker) <- paste0(name, ifelse(is_on, "+", "-"))
    }
    marker
  }, factors, names(factors))
  classes <- combine_labels(signed, " ")
  check_class_count(nlevels(classes), names(factors))
  classes
}

doubt_similar_labels <- function(labels) {
  key <- sub("[.]$", "", tolower(labels), perl = TRUE)
  key <- chartr("\uff41-\uff5a", "a-z", key)
  # An accent can be part of its letter, or a mark after it.
  if (any(grepl("[\u0300-\u036f]", key, perl = TRUE))) {
    key <- gsub(".[\u0300-\u036f]+|[\u00c0-\u024f]", "?", key, perl = TRUE)
  }
  if (anyDuplicated(key)) {
    doubt(
      "The class labels ", quoted(labels[key %in% key[duplicated(key)]]),
      " differ only in case or in how they are typed. If they are the same, ",
      "merge them first, as with tolower(). If not, make the column a factor()."
    )
  }
}
