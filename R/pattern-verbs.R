# How a pattern's space follows its coordinates through R's verbs.

pattern_columns <- function(pattern) {
  c(
    axis_names(space_of(pattern)$dimensions),
    if (!inherits(pattern, "tbl_df")) "class"
  )
}

# Makes `frame` a pattern like `pattern` again, if it still has the columns.
restore_pattern <- function(frame, pattern, space = space_of(pattern)) {
  if (!is.data.frame(frame)) return(frame)
  frame <- plain_frame(frame)
  if (!all(pattern_columns(pattern) %in% names(frame))) {
    return(plain_table(frame, pattern))
  }
  frame[c("x", "y")] <- lapply(frame[c("x", "y")], without_degree_mark)
  class(frame) <- class(pattern)
  for (name in c("read", "info")) attr(frame, name) <- attr(pattern, name)
  with_space(frame, space)
}

#' @export
`[.nnct_pattern` <- function(x, ...) restore_pattern(NextMethod(), x)

# The space is that of the columns called x and y, and goes with their names.
#' @export
`names<-.nnct_pattern` <- function(x, value) {
  axes <- axis_names(space_of(x)$dimensions)
  if (identical(match(axes, value), match(axes, names(x)))) return(NextMethod())
  stats::setNames(plain_table(x), value)
}

plain_table <- function(frame, pattern = frame) {
  kinds <- intersect(class(pattern), c("tbl_df", "tbl", "data.frame"))
  structure(plain_frame(frame), class = kinds)
}

# The one rule for every verb that can change the coordinates. A correction or a
# jitter leaves the points in their space. A new scale does not.
after_edit <- function(edited, pattern) {
  old <- .subset(pattern, c("x", "y"))
  new <- lapply(.subset(edited, c("x", "y")), without_degree_mark)
  if (identical(old, new) || !all(vapply(c(old, new), is.numeric, NA))) {
    return(restore_pattern(edited, pattern))
  }
  is_rescaled <- mapply(function(old, new) {
    length(old) == length(new) && isTRUE(mean(old != new) > 0.5) &&
      isTRUE(abs(log(diff(range(new)) / diff(range(old)))) > 0.2)
  }, old, new)
  space <- space_of(pattern)
  bare <- new_space(space$dimensions)
  if (any(is_rescaled) && !identical(space, bare)) {
    inform(
      "The coordinates have a new scale, so the pattern drops its window, ",
      "units, degrees and any CRS. Give them again to as_pattern()."
    )
    space <- bare
  }
  restore_pattern(edited, pattern, space)
}

#' @export
`$<-.nnct_pattern` <- function(x, name, value) { # nolint: object_name.
  after_edit(NextMethod(), x)
}

#' @export
`[[<-.nnct_pattern` <- function(x, ..., value) after_edit(NextMethod(), x)

#' @export
`[<-.nnct_pattern` <- function(x, ..., value) after_edit(NextMethod(), x)

# A verb that gives a new table may move the points clean out of their window.
after_verb <- function(changed, pattern) {
  changed <- after_edit(changed, pattern)
  window <- attr(changed, "window")
  axes <- lapply(.subset(changed, c("x", "y")), as.double)
  if (is.null(window) || identical(axes, .subset(pattern, c("x", "y"))) ||
        anyNA(axes, TRUE) || all(is_inside(axes, window))) {
    return(changed)
  }
  inform("The points have left their window, so the pattern drops it.")
  structure(changed, window = NULL)
}

#' @export
transform.nnct_pattern <- function(`_data`, ...) { # nolint: object_name.
  after_verb(suppressMessages(NextMethod(), "nnct_message"), `_data`)
}

#' @exportS3Method dplyr::dplyr_col_modify
dplyr_col_modify.nnct_pattern <- function(data, cols) { # nolint
  after_verb(NextMethod(), data)
}

#' @export
merge.nnct_pattern <- function(x, y, ...) {
  names <- attr(x, "row.names")
  if (!is.character(names)) return(restore_pattern(NextMethod(), x))
  # merge() would drop the row names, which are the points' ids.
  merged <- merge(cbind(with_degree_marks(x), .nnct_id = names), y, ...)
  ids <- merged$.nnct_id
  merged$.nnct_id <- NULL
  restore_pattern(with_row_names(merged, ids), x)
}

#' @export
cbind.nnct_pattern <- function(...) {
  joined <- cbind.data.frame(...)
  if (anyDuplicated(names(joined))) return(joined)
  restore_pattern(joined, Find(is_pattern, list(...)) %||% joined)
}

# Stacked patterns keep the space that they share.
#' @export
rbind.nnct_pattern <- function(...) {
  stacked <- rbind.data.frame(...)
  parts <- list(...)
  patterns <- Filter(is_pattern, parts)
  if (length(patterns) == 0) return(stacked)
  spaces <- lapply(patterns, space_of)
  parts_differ <- function(part) differ_in(spaces, part)
  if (any(vapply(c("longlat", "crs", "units"), parts_differ, NA))) {
    abort(
      "These patterns differ in their units or their kind of coordinates. ",
      "Bring them into one system first."
    )
  }
  if (differ_in(spaces, "window")) {
    inform(
      "The stacked patterns differ in window, and keep none. Give the tests a ",
      "list of them, to keep each one's own."
    )
  }
  like <- patterns[[1]]
  if (!share_heading(parts)) like <- without_result(like)
  restore_pattern(stacked, like, common_space(spaces))
}

# bind_rows() shows this method only its first part. Points that are not of that
# part may come from another space.
#' @exportS3Method dplyr::dplyr_reconstruct
dplyr_reconstruct.nnct_pattern <- function(data, template) { # nolint
  space <- space_of(template)
  is_own <- function(axis) all(data[[axis]] %in% c(template[[axis]], NA))
  if (nrow(data) <= nrow(template)) return(restore_pattern(data, template))
  template <- without_result(template)
  if (is_own("x") && is_own("y")) return(restore_pattern(data, template))
  bare <- new_space(space$dimensions, space$longlat)
  if (!space$longlat && !identical(space, bare)) {
    inform(
      "The pattern has gained points, and drops its window, units and any ",
      "CRS. Give them again, or stack patterns with rbind()."
    )
  }
  restore_pattern(data, template, bare)
}

without_result <- function(pattern) {
  class(pattern) <- setdiff(class(pattern), point_result_classes)
  `attr<-`(pattern, "info", NULL)
}

# A tibble of a pattern is a pattern still. dplyr's joins ask for one with
# minimal names, and build a new table from its columns.
#' @exportS3Method tibble::as_tibble
as_tibble.nnct_pattern <- function(x, ...) { # nolint: object_name.
  if (identical(list(...)$.name_repair, "minimal")) {
    return(tibble::as_tibble(with_degree_marks(x), ...))
  }
  frame <- tibble::as_tibble(plain_frame(x), ...)
  like <- structure(x, class = c("nnct_pattern", class(frame)), info = NULL)
  restore_pattern(frame, like)
}

#' @exportS3Method dplyr::group_by
group_by.nnct_pattern <- function(.data, ...) { # nolint: object_name.
  dplyr::group_by(with_degree_marks(.data), ...)
}

#' @export
as.data.frame.nnct_pattern <- function(x, ..., optional = FALSE) {
  check_frame_arguments(...)
  # data.frame() and cbind() ask in this way.
  if (optional) return(with_degree_marks(x))
  is_lost <- space_of(x)$longlat && nrow(x) > 0
  if (is_lost && !asks_for_degrees(pattern_axes(x))) {
    inform(
      "A plain table does not say that `x` and `y` are degrees. If you ",
      "analyse it, give `longlat = TRUE`."
    )
  }
  plain_frame(x)
}

# Where R builds a new table from a pattern's columns, only a mark on those can
# keep its degrees. A class lasts through subsetting.
with_degree_marks <- function(pattern) {
  frame <- plain_frame(pattern)
  if (space_of(pattern)$longlat && all(c("x", "y") %in% names(frame))) {
    frame[c("x", "y")] <- lapply(frame[c("x", "y")], mark_degrees)
  }
  frame
}

mark_degrees <- function(values) `class<-`(values, c("nnct_degrees", "numeric"))

without_degree_mark <- function(values) {
  if (inherits(values, "nnct_degrees")) as.vector(unclass(values)) else values
}

#' @export
`[.nnct_degrees` <- function(x, ...) mark_degrees(NextMethod())

# Whatever is computed from degrees is something else, but for a whole turn.
#' @export
Ops.nnct_degrees <- function(e1, e2) {
  is_sum <- .Generic %in% c("+", "-") # nolint: object_usage.
  is_turn <- is_sum && !missing(e2) && identical(e2, 360)
  if (is_turn) NextMethod() else without_degree_mark(NextMethod())
}

#' @export
Math.nnct_degrees <- function(x, ...) without_degree_mark(NextMethod())

#' @export
print.nnct_degrees <- function(x, ...) print(unclass(x), ...)

# vctrs, and so dplyr, would refuse to mix marked and plain numbers.
#' @rawNamespace S3method(vctrs::vec_ptype2, nnct_degrees.double, plain_type)
#' @rawNamespace S3method(vctrs::vec_ptype2, double.nnct_degrees, plain_type)
#' @rawNamespace S3method(vctrs::vec_ptype2, nnct_degrees.integer, plain_type)
#' @rawNamespace S3method(vctrs::vec_ptype2, integer.nnct_degrees, plain_type)
plain_type <- function(x, y, ...) double()

#' @rawNamespace S3method(vctrs::vec_cast, double.nnct_degrees, cast_to_plain)
cast_to_plain <- function(x, to, ...) unclass(x)

#' @rawNamespace S3method(vctrs::vec_cast, nnct_degrees.double, cast_to_degrees)
cast_to_degrees <- function(x, to, ...) mark_degrees(x)
