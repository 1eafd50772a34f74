# What was tested: the neighbours, the edge rule and the null. Every print and
# plot says so in these words.

# The nulls of the comparisons, which permute subjects.
subject_nulls <- c(groups = "no group differs", outcome = "no link to outcome")

# Adds `tested` to the record of what was read. `x` is a table, or the fields
# that samples share. `null` is a kind, one of `subject_nulls`, or NULL without
# a test. `given` are the subjects' covariates.
note_test <- function(read, x, null = NULL, given = NULL) {
  read$tested <- list(
    neighbors = describe_neighbors(x), edge = describe_edge(x), null = null
  )
  if (length(given) > 0) read$tested$given <- given
  read
}

with_measure <- function(read, options) {
  if (is_contact(options)) read$tested$is_contact <- TRUE
  read
}

# The same for a table, or for many samples.
tested_reading <- function(x, null = NULL) {
  x$read$hypothesis <- null %||% null_of(x)
  table <- first_table(x)
  if (is.null(table)) return(x$read)
  # Each sample has its own default width.
  if (has_samples(x)) table$buffer <- table$settings$buffer_width
  note_test(x$read, table, null$kind)
}

describe_neighborhood <- function(x) {
  phrases <- c(
    if (!is.null(x$k)) paste("k =", list_k(x$k)),
    if (!is.null(x$radius)) radius_phrase(radii_of(x), x$units)
  )
  paste(phrases %||% "your own graph", collapse = " within ")
}

list_k <- function(k) {
  is_run <- length(k) > 1 && all(diff(k) == 1)
  if (is_run) paste0(k[1], ":", max(k)) else paste(k, collapse = ", ")
}

describe_neighbors <- function(x) {
  own <- describe_neighborhood(x)
  if (!is.null(x$k)) return(paste0("the nearest (", own, ")"))
  if (is.null(x$radius)) own else paste("within", own)
}

# NULL for a published table, whose edge rule is not known.
describe_edge <- function(x) {
  if (is.null(x$edge) || x$edge == "none") return(x$edge)
  width <- x[["buffer"]] %||% x$settings$buffer_width
  is_per_radius <- x$edge == "buffer" && length(radii_of(x)) > 1 &&
    is.null(x$settings$buffer_width %||% x$settings$inner_window)
  paste0(
    x$edge,
    if (is_per_radius) {
      " as wide as each radius"
    } else if (is.numeric(width)) {
      paste(" of", with_units(format_number(width, 3), x$units))
    },
    if (is.null(x$window) && needs_window(x$settings)) " in the bounding box"
  )
}

# Without a test, only a null that is not the plain one is worth a sentence.
describe_test <- function(read) {
  tested <- read$tested
  null <- null_of(list(read = read))
  words <- null_words(null)
  said <- if (any(tested$null %in% names(subject_nulls))) {
    c(
      paste0(
        "Null: ", subject_nulls[[tested$null]], given_phrase(tested$given), "."
      ),
      sprintf("For the expected counts, %s", words)
    )
  } else if (!is.null(c(tested$null, words))) {
    null_sentence(null)
  }
  if (is.null(tested)) return(said)
  edge <- if (is.null(tested$edge)) {
    "as published"
  } else if (tested$edge == "none") {
    "no edge correction"
  } else {
    paste("with a", tested$edge)
  }
  neighbors <- paste0("Neighbours: ", tested$neighbors, ", ", edge, ".")
  contact <- if (isTRUE(tested$is_contact)) {
    "A point counts once if it has any neighbour of a class, which stays put."
  }
  aside <- aside_sentence(tested$aside)
  paste(c(neighbors, contact, said, aside), collapse = " ")
}
