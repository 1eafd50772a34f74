# The pairs of classes that the user planned to test.

pair_kinds <- c("all", "within", "between")

# Gives each pair's `base` and `neighbor`, and whether they `are_named` one by
# one. NULL stays NULL.
read_pairs <- function(pairs, classes) {
  if (is.null(pairs)) return(NULL)
  if (is_string(pairs) && !pairs %in% setdiff(classes, pair_kinds)) {
    kind <- check_choice(pairs, "pairs", pair_kinds)
    cells <- cell_labels(classes)
    within <- cells$base == cells$neighbor
    kept <- switch(kind, all = TRUE, within = within, between = !within)
    return(c(lapply(cells, `[`, kept), are_named = FALSE))
  }
  pairs <- by_heading(pairs)
  if (is.data.frame(pairs)) pairs <- do.call(cbind, lapply(pairs, as_label))
  if (is.matrix(pairs)) pairs <- lapply(asplit(pairs, 1), as.vector)
  pairs <- lapply(if (is.list(pairs)) pairs else list(pairs), by_heading, TRUE)
  if (length(pairs) == 0 || any(lengths(pairs) != 2)) {
    abort(
      "Each of `pairs` must be two classes, the base first, as in `pairs = ",
      "list(", deparse1(rep_len(classes, 2)), ")`."
    )
  }
  labels <- vapply(pairs, check_classes, character(2), "pairs", classes)
  labels <- unname(labels[, !duplicated(t(labels)), drop = FALSE])
  list(base = labels[1, ], neighbor = labels[2, ], are_named = TRUE)
}

# Headings that name the two ends come before their order. Gives those as a data
# frame, or as a vector if they are of `one` pair.
by_heading <- function(pairs, one = FALSE) {
  headings <- if (is.matrix(pairs)) colnames(pairs) else names(pairs)
  ends <- c(base = 1, from = 1, neighbor = 2, neighbour = 2, to = 2)
  ends <- ends[tolower(headings)]
  if (all(is.na(ends))) return(pairs)
  if (is.matrix(pairs)) pairs <- asplit(pairs, 2)
  pairs <- lapply(as.list(pairs)[match(1:2, ends)], as_label)
  sizes <- lengths(pairs)
  if (sum(!is.na(ends)) != 2 || !all(sizes %in% c(1, max(sizes)))) {
    abort("`pairs` needs one `base` for each `neighbor`, under those headings.")
  }
  if (one) unlist(pairs) else new_frame(lapply(pairs, rep_len, max(sizes)))
}

# A matrix of base by neighbour, or NULL without `pairs`. Where links are
# mutual, a pair's mirror image is the same test.
planned_cells <- function(pairs, classes, is_mutual) {
  if (is.null(pairs)) return(NULL)
  q <- length(classes)
  planned <- matrix(FALSE, q, q, dimnames = list(classes, classes))
  planned[cbind(match(pairs$base, classes), match(pairs$neighbor, classes))] <-
    TRUE
  planned | (is_mutual & t(planned))
}

is_planned <- function(rows, pairs, classes) {
  if (is.null(pairs)) return(rep(TRUE, length(rows$base)))
  at <- cbind(match(rows$base, classes), match(rows$neighbor, classes))
  planned_cells(pairs, classes, FALSE)[at]
}

# A table's cost grows with the square of its classes. So the smallest classes
# that are in no named pair become one.
with_few_classes <- function(study, pairs, most = 20) {
  if (!isTRUE(pairs$are_named)) return(study)
  sizes <- class_sizes(study$points$class)
  classes <- names(sizes)
  named <- c(pairs$base, pairs$neighbor, study$points$null$fixed)
  others <- setdiff(classes[order(-sizes, classes, method = "radix")], named)
  if (length(others) <= most) return(study)
  kept <- setdiff(classes, others[-seq_len(most - 1)])
  labels <- make.unique(c(kept, "the smallest classes"))
  codes <- factor(labels, labels)[match(classes, kept, length(labels))]
  merged <- function(part) replace(part, "class", list(codes[part$class]))
  study$points <- merged(study$points)
  replace(study, "samples", list(lapply(study$samples, merged)))
}

check_shifted_pairs <- function(pairs, null) {
  if (is.null(pairs) || !is_shift(null)) return()
  is_still <- pairs$base == pairs$neighbor |
    (pairs$base %in% null$fixed & pairs$neighbor %in% null$fixed)
  if (all(is_still) || (pairs$are_named && any(is_still))) {
    abort(
      "Shifts test only pairs of two different classes, not both `fixed`. ",
      "Leave the others out of `pairs`, or use `null = \"labels\"`."
    )
  }
}

# What a result's title adds about its adjustment.
planned_phrase <- function(pairs) {
  if (is.null(pairs)) return(NULL)
  count <- length(pairs$base)
  if (!pairs$are_named) return(", for the pairs asked for")
  paste0(", for ", count_of(count, "planned pair"))
}
