# Results that are the pattern, with further columns for each point.

point_result_classes <- c("nnct_local", "nnct_profile")

# Each of the `parts` has the points that it is `at`, and `pick(part)` gives its
# values. Points of no part get NA.
gather_column <- function(parts, pick, size) {
  if (length(parts[[1]]$at) == size) return(pick(parts[[1]]))
  at <- unlist(lapply(parts, `[[`, "at"), use.names = FALSE)
  replace(rep(NA, size), at, unlist(lapply(parts, pick), use.names = FALSE))
}

new_point_result <- function(points, read, columns, class, info) {
  pattern <- whole_pattern(points, read)
  kept <- attributes(pattern)
  # The user's own columns make way, under other names.
  names <- make.unique(c(names(columns), names(pattern)))[-seq_along(columns)]
  by <- columns_if_any(points$by, names(points$others))
  if (!is.null(by)) info$by <- utils::tail(names, length(points$others))[by]
  info$columns <- names(columns)
  result <- c(as.list(pattern), columns)
  attributes(result) <- utils::modifyList(kept, list(
    names = c(names, names(columns)), class = c(class, class(pattern)),
    info = info
  ))
  with_row_names(result, ids_of(points))
}

# Those of the `names` that the result made, and still has. Its input may have
# been an earlier result.
own_columns <- function(x, names) {
  intersect(intersect(names, info_of(x)$columns), names(x))
}

own_column <- function(x, name) if (length(own_columns(x, name)) > 0) x[[name]]

# A factor of each point's sample, or NULL.
samples_of_points <- function(x) {
  by <- columns_if_any(info_of(x)$by, names(x))
  if (!is.null(by)) combine_labels(lapply(.subset(x, by), read_labels), ":")
}
