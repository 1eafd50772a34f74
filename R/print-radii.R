# The rows of several radii, told pair by pair.

# The adjusted p-value decides, and the size of the statistic where that ties.
test_strength <- function(p_adjusted, statistic) {
  -order(order(p_adjusted, -abs(statistic)))
}

pair_ids <- function(cells) {
  keys <- c("sample", "base", "neighbor", "first", "second")
  combination_ids(.subset(cells, intersect(keys, names(cells))))
}

# Of the rows of each cell, the one with the greatest `strength`.
strongest_radii <- function(cells, strength) {
  ranks <- order(-strength)
  pair <- pair_ids(cells)
  best <- ranks[!duplicated(pair[ranks])]
  best[order(pair[best])]
}

# One pair's few rows are worth listing whole.
has_radii_to_join <- function(cells) {
  length(unique(cells[["radius"]])) > 1 &&
    all(c("base", "neighbor") %in% names(cells)) && max(pair_ids(cells)) > 1
}

# Each cell at its strongest radius, with the radii at which it `stands_out`.
each_pair_once <- function(cells, statistic) {
  if (!has_radii_to_join(cells)) return(cells)
  pair <- pair_ids(cells)
  best <- strongest_radii(cells, test_strength(cells$p_adjusted, statistic))
  radii <- sort(unique(cells$radius))
  found <- which(cells$p_adjusted <= 0.05)
  rows <- split(found, factor(pair[found], pair[best]))
  labels <- format_number(radii)
  spans <- rep("-", length(best))
  for (i in which(lengths(rows) > 0)) {
    at <- match(cells$radius[rows[[i]]], radii)
    is_same <- statistic[rows[[i]]] * statistic[best[i]] >= 0
    spans[i] <- paste0(
      span_of(at[is_same], labels),
      if (!all(is_same)) paste(", reversed at", span_of(at[!is_same], labels))
    )
  }
  cells <- cells[best, , drop = FALSE]
  cells$stands_out <- spans
  cells
}

# "1 to 4, 16", for the `labels` at the places 1, 2, 3 and 5.
span_of <- function(at, labels) {
  at <- sort(at)
  first <- at[!(at - 1) %in% at]
  last <- at[!(at + 1) %in% at]
  toString(paste0(
    labels[first], ifelse(last > first, paste(" to", labels[last]), "")
  ))
}

is_joined <- function(cells) all(c("radius", "stands_out") %in% names(cells))

say_if_joined <- function(cells) {
  if (!is_joined(cells)) return()
  say(
    "Each pair is shown once, at its strongest radius. `stands_out` has the ",
    "radii at which its adjusted p is at most 0.05."
  )
}
