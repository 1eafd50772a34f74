# Results that are the pattern, with further columns for each point.

point_result_classes <- c("nnct_local", "nnct_profile")

# Each of the `parts` has the points that it is `at`, and `pick(part)` gives its
# values. Points of no part get NA.
gather_column <- function(parts, pick, size) {
  if (length(parts[[1]]$at) == size) return(pick(parts[[1]]))
  at <- unlist(lapply(parts, `[[`, "at"), use.names = FALSE)
  replace(rep(NA, size), at, unlist(lapply(parts, pick), use.names = FALSE))
}

new_point_result <- function(pattern, columns, class, info) {
  kept <- attributes(pattern)
  # The user's own columns make way, under other names.
  names <- make.unique(c(names(columns), names(pattern)))
  result <- c(as.list(pattern), columns)
  attributes(result) <- utils::modifyList(kept, list(
    names = c(names[-seq_along(columns)], names(columns)),
    class = c(class, class(pattern)), info = info
  ))
  result
}

# A factor of each point's sample, or NULL.
samples_of_points <- function(x) {
  by <- columns_if_any(attr(x, "info")$by, names(x))
  if (!is.null(by)) combine_labels(lapply(.subset(x, by), read_labels), ":")
}
