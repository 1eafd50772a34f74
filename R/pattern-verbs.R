# How a pattern's space follows its coordinates through R's verbs.

pattern_columns <- function(pattern) {
  c(axis_names(space_of(pattern)$dimensions), "class")
}

# Makes `frame` a pattern like `pattern` again, if it still has the columns.
restore_pattern <- function(frame, pattern, space = space_of(pattern)) {
  if (!is.data.frame(frame)) return(frame)
  frame <- plain_frame(frame)
  if (!all(pattern_columns(pattern) %in% names(frame))) return(frame)
  frame[c("x", "y")] <- lapply(frame[c("x", "y")], without_degree_mark)
  class(frame) <- class(pattern)
  for (name in c("read", "info")) attr(frame, name) <- attr(pattern, name)
  with_space(frame, space)
}

# New coordinates make a plain table, whose space is read afresh.
restore_if_unmoved <- function(frame, pattern) {
  axes <- pattern_axes(pattern)
  if (!identical(.subset(frame, names(axes)), axes)) return(plain_frame(frame))
  restore_pattern(frame, pattern)
}

#' @export
`[.nnct_pattern` <- function(x, ...) {
  restore_subset(NextMethod(), x, pattern_columns(x))
}

# A correction or a jitter leaves the points in their space. A new scale cannot.
after_edit <- function(edited, pattern) {
  span <- function(axis) if (is.numeric(axis)) diff(range(axis))
  ratios <- unlist(lapply(c("x", "y"), function(axis) {
    old <- .subset2(pattern, axis)
    new <- .subset2(edited, axis)
    comparable <- !identical(old, new) && length(old) == length(new) &&
      is.numeric(new)
    if (comparable && isTRUE(mean(old != new) > 0.5)) span(new) / span(old)
  }))
  if (!any(abs(log(ratios %||% 1)) > 0.2, na.rm = TRUE)) return(edited)
  space <- space_of(pattern)
  bare <- new_space(space$dimensions)
  if (identical(space, bare)) return(edited)
  inform(
    "The coordinates have a new scale, so the pattern drops its window, units ",
    "and any CRS. Give them again to as_pattern()."
  )
  with_space(edited, bare)
}

#' @export
`$<-.nnct_pattern` <- function(x, name, value) { # nolint: object_name.
  after_edit(NextMethod(), x)
}

#' @export
`[[<-.nnct_pattern` <- function(x, ..., value) after_edit(NextMethod(), x)

#' @export
`[<-.nnct_pattern` <- function(x, ..., value) after_edit(NextMethod(), x)

#' @export
transform.nnct_pattern <- function(`_data`, ...) { # nolint: object_name.
  changed <- NextMethod()
  for (axis in intersect(c("x", "y"), names(changed))) {
    changed[[axis]] <- without_degree_mark(changed[[axis]])
  }
  restore_if_unmoved(changed, `_data`)
}

#' @export
merge.nnct_pattern <- function(x, y, ...) restore_pattern(NextMethod(), x)

#' @export
cbind.nnct_pattern <- function(...) {
  parts <- list(...)
  joined <- cbind.data.frame(...)
  if (anyDuplicated(names(joined))) return(joined)
  restore_pattern(joined, Find(is_pattern, parts) %||% joined)
}

#' @export
rbind.nnct_pattern <- function(...) {
  patterns <- Filter(is_pattern, list(...))
  stacked <- rbind.data.frame(...)
  if (length(patterns) == 0) return(stacked)
  spaces <- lapply(patterns, space_of)
  differ <- function(part) {
    length(unique(Filter(Negate(is.null), lapply(spaces, `[[`, part)))) > 1
  }
  if (differ("longlat") || differ("crs")) {
    warn(
      "These patterns have different kinds of coordinates, and are stacked as ",
      "planar. Bring them into one system first."
    )
  }
  restore_pattern(stacked, patterns[[1]], common_space(spaces))
}

#' @exportS3Method dplyr::dplyr_reconstruct
dplyr_reconstruct.nnct_pattern <- function(data, template) { # nolint
  restore_pattern(data, template)
}

# dplyr keeps attributes, even when it replaces the coordinates.
#' @exportS3Method dplyr::dplyr_col_modify
dplyr_col_modify.nnct_pattern <- function(data, cols) { # nolint
  restore_if_unmoved(NextMethod(), data)
}

#' @exportS3Method dplyr::group_by
group_by.nnct_pattern <- function(.data, ...) { # nolint: object_name.
  dplyr::group_by(as_tibble.nnct_pattern(.data), ...)
}

# A tibble is no pattern, but remembers the space and which points it is for.
#' @exportS3Method tibble::as_tibble
as_tibble.nnct_pattern <- function(x, ...) { # nolint: object_name.
  frame <- tibble::as_tibble(with_degree_marks(x), ...)
  attr(frame, "nnct_space") <- list(space = space_of(x), own = pattern_axes(x))
  frame
}

frame_source <- function(x) {
  source <- list(table = x, shares_memory = inherits(x, "data.table"))
  axes <- .subset(x, c("x", "y"))
  known <- attr(x, "nnct_space")
  some <- spread_rows(nrow(x), 100)
  is_own <- function(axis, own) all(axis[some] %in% own)
  if (!is.null(known) && all(lengths(axes) > 0) &&
        all(mapply(is_own, axes, known$own[1:2]))) {
    source$space <- known$space
    source$coords <- intersect(names(known$own), names(x))
  } else if (all(vapply(axes, inherits, NA, "nnct_degrees"))) {
    source$space <- new_space(longlat = TRUE)
  } else {
    return(source)
  }
  c(source, list(own = lapply(axes, as.double)))
}

# Where R builds a new table from a pattern's columns, as when the pattern comes
# second in merge() or cbind(), only a mark on the columns can keep its degrees.
with_degree_marks <- function(pattern) {
  frame <- plain_frame(pattern)
  if (space_of(pattern)$longlat && all(c("x", "y") %in% names(frame))) {
    frame[c("x", "y")] <- lapply(frame[c("x", "y")], mark_degrees)
  }
  frame
}

mark_degrees <- function(values) {
  structure(values, class = c("nnct_degrees", "numeric"))
}

without_degree_mark <- function(values) {
  if (inherits(values, "nnct_degrees")) unclass(values) else values
}

#' @export
as.data.frame.nnct_pattern <- function(x, ..., optional = FALSE) {
  is_joining <- optional || identical(
    sys.function(sys.parent()), merge.data.frame
  )
  if (is_joining) with_degree_marks(x) else plain_frame(x)
}

#' @export
`[.nnct_degrees` <- function(x, ...) mark_degrees(NextMethod())

# Whatever is computed from degrees is something else.
#' @export
Ops.nnct_degrees <- function(e1, e2) without_degree_mark(NextMethod())

#' @export
Math.nnct_degrees <- function(x, ...) without_degree_mark(NextMethod())

#' @export
print.nnct_degrees <- function(x, ...) print(unclass(x), ...)

# vctrs, and so dplyr, would refuse to mix marked and plain numbers.
#' @rawNamespace S3method(vctrs::vec_ptype2, nnct_degrees.double, plain_type)
#' @rawNamespace S3method(vctrs::vec_ptype2, double.nnct_degrees, plain_type)
plain_type <- function(x, y, ...) double()

#' @rawNamespace S3method(vctrs::vec_cast, double.nnct_degrees, cast_to_plain)
cast_to_plain <- function(x, to, ...) unclass(x)

#' @rawNamespace S3method(vctrs::vec_cast, nnct_degrees.double, cast_to_degrees)
cast_to_degrees <- function(x, to, ...) mark_degrees(x)
