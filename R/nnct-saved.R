# Objects that an earlier version saved. Every method passes what it is given
# through current(), so no other code knows of them.

# Tables and tests hold this as a field, and other results in their `info`.
# Versions up to 0.5.0 wrote 1, or nothing.
current_format <- 2L

info_of <- function(x) attr(current(x), "info")

current <- function(x) {
  holder <- if (is.data.frame(x)) attr(x, "info") %||% attributes(x) else x
  format <- .subset2(holder, "format") %||% 1
  if (format == current_format) return(x)
  if (format > current_format) {
    abort(
      "This object was saved in format ", format, " by a later version of ",
      "nnct. Update the package to open it."
    )
  }
  if (is.data.frame(x)) return(mend_frame(x))
  if (has_samples(x)) {
    x$tables[lengths(x$tables) > 0] <- lapply(tables_of(x), current)
    x$failures <- x$failures %||% character(length(x))
  } else if (inherits(x, "summary.nnct")) {
    x$table <- current(x$table)
    return(x)
  } else if (inherits(x, "nnct_test")) {
    leaning <- setdiff(x$direction, "neither")
    x$verdict <- x$verdict %||% sprintf("The counts lean towards %s.", leaning)
  } else if (!is.null(x$graph)) {
    x <- with_lacks(x)
  }
  x$read$hypothesis <- x$read$hypothesis %||% saved_null(x)
  replace(x, "format", current_format)
}

with_lacks <- function(x) {
  lack <- "This table was saved without what %s. Run nnct() again."
  is_bare <- is.null(x$graph$tiles)
  if (is_bare) x$no_intervals <- sprintf(lack, "intervals need")
  if (is_bare || x$edge == "buffer") {
    x$no_contact <- sprintf(lack, "contact needs")
  }
  x
}

mend_frame <- function(x) {
  info <- attr(x, "info")
  if (is.null(info)) return(with_saved_space(x))
  if (inherits(x, c("nnct_groups", "nnct_subjects"))) {
    info$unit_values <- info$units
    info$units <- info[["distance_units"]]
  }
  tests <- info[["tests"]]
  if (!is.null(tests[["p_value"]]) && is.null(tests[["p_adjusted"]])) {
    info$tests$p_adjusted <- stats::p.adjust(tests$p_value, "holm")
  }
  info$read$hypothesis <- info$read$hypothesis %||% saved_null(info)
  # The pool came last, under a name from pooled_name().
  pools <- grep("^pooled(\\.[0-9]+)?$", x[["sample"]], value = TRUE)
  earlier <- list(
    standardise = FALSE, is_mutual = FALSE, adjust = "stepdown",
    columns = names(x), has_one_scale = length(info$radii) == 1,
    shows_index = !isTRUE(info$is_mutual),
    pooled = if (has_cell_columns(x)) utils::tail(pools, 1)
  )
  lacking <- setdiff(names(earlier), names(info))
  info[c(lacking, "format")] <- c(earlier[lacking], current_format)
  `attr<-`(x, "info", info)
}

# A tibble of a pattern held its space, beside the points that it was for.
with_saved_space <- function(x) {
  saved <- attr(x, "nnct_space")
  is_own <- \(name) name %in% names(x) && all(x[[name]] %in% saved$own[[name]])
  if (is.null(saved) || !all(vapply(names(saved$own), is_own, NA))) return(x)
  with_space(`class<-`(x, c("nnct_pattern", class(x))), saved$space)
}

# Before 0.5.0 only tables kept their restriction. Results kept its sentence.
saved_null <- function(x) {
  read <- x$read
  kinds <- c("shift"[isTRUE(read$is_shifted)], x[["null"]], read$tested$null)
  said <- function(pattern, text = read[["null"]]) {
    found <- unlist(regmatches(text, gregexpr(pattern, text, perl = TRUE)))
    if (length(found) > 0) found
  }
  labels <- \(pattern) gsub("\"", "", said("\".*?\"", said(pattern)))
  tables <- if (inherits(x, c("nnct", "nnct_samples"))) tables_of(x)
  given <- if (length(tables) > 0) tables[[1]]$restriction
  given <- given %||% Filter(length, list(
    strata = labels("within .*?(, with |$)"),
    tile = as.double(gsub(",", "", said("tiles of side \\K[-+e0-9.,]*[0-9]"))),
    fixed = labels(", (with|but for) .*")
  ))
  new_null(
    c(intersect(kinds, names(null_kinds)), "labels")[1],
    given$strata, given$tile, given$fixed,
    units = said("tiles of side \\S*[0-9] \\K[^,.]+"),
    movable = as.double(said("[0-9.]+(?=% of the points)") %||% 100) / 100,
    is_restricted = any(lengths(lapply(tables, `[[`, "pilot")) > 0)
  )
}
