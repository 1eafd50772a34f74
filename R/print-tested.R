# What was tested: the neighbours, the edge rule and the null. Every print and
# plot says so in these words. A result that was saved earlier lacks them.

null_names <- c(
  labels = "random labelling", csr = "CSR independence", shift = "independence",
  groups = "no group differs", outcome = "no link to outcome"
)

# Adds `tested` to the record of what was read. `x` is a table, or the fields
# that samples share. `null` is one of `null_names`, or NULL without a test.
note_test <- function(read, x, null = NULL) {
  read$tested <- list(
    neighbors = describe_neighbors(x), edge = describe_edge(x), null = null
  )
  read
}

# The same for a table, or for many samples.
tested_reading <- function(x, options) {
  table <- first_table(x)
  if (is.null(table)) return(x$read)
  # Each sample has its own default width.
  if (has_samples(x)) table$buffer <- table$settings$buffer_width
  note_test(x$read, table, options$null)
}

describe_neighborhood <- function(x) {
  if (!is.null(x$k)) return(paste("k =", list_k(x$k)))
  if (is.null(x$radius)) return("your own graph")
  radius_phrase(radii_of(x), x$units)
}

list_k <- function(k) {
  is_run <- length(k) > 1 && all(diff(k) == 1)
  if (is_run) paste0(k[1], ":", max(k)) else toString(k)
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

# One or two sentences. A restricted null and shifts have their own, in `null`.
describe_test <- function(read) {
  tested <- read$tested
  if (is.null(tested)) return(read$null)
  edge <- if (is.null(tested$edge)) {
    "as published"
  } else if (tested$edge == "none") {
    "no edge correction"
  } else {
    paste("with a", tested$edge)
  }
  null <- sprintf("Null: %s.", null_names[tested$null])
  if (isTRUE(tested$null %in% c("groups", "outcome"))) {
    null <- c(null, sub("^Null:", "For the expected counts,", read$null))
  } else {
    null <- read$null %||% null
  }
  neighbors <- paste0("Neighbours: ", tested$neighbors, ", ", edge, ".")
  paste(c(neighbors, null), collapse = " ")
}
