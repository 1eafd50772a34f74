# What a table's tests say in words: which way it departs from random mixing,
# and why a statistic is NA.

# The share of neighbours in the base point's own class, and what random
# labelling would give: for the k nearest, with the same base points.
same_class_share <- function(x) {
  q <- length(x$sizes)
  rows <- .rowSums(x$counts, q, q)
  diagonal <- seq_len(q) * (q + 1) - q
  expected <- if (!is.null(x$links) || !is.null(x$pilot)) {
    sum(x$expected[diagonal])
  } else {
    sum(rows * (x$sizes - 1)) / (sum(x$sizes) - 1)
  }
  c(observed = sum(x$counts[diagonal]), expected = expected) / sum(rows)
}

# The side that this share leans to, where 1 is segregation.
net_leaning <- function(x) {
  share <- same_class_share(x)
  excess <- share[["observed"]] - share[["expected"]]
  if (abs(excess) < 1e-12) 0 else sign(excess)
}

name_sides <- function(sides) {
  c("association", "neither", "segregation")[sides + 2]
}

# Gives the table's `direction`, whether it leans `both` ways, and a `phrase`
# that completes "The counts lean". That is `plain` if it names no class.
leaning_of <- function(x) {
  net <- net_leaning(x)
  found <- cpp_leaning(x, net)
  direction <- name_sides(found$direction)
  is_both <- found$both
  is_plain <- !is_both && found$direction %in% c(0, net)
  phrase <- if (is_both) {
    paste0(
      "both ways: segregation ", where_leaning(x, found$classes),
      ", and association ", where_leaning(x, -found$classes)
    )
  } else if (!is_plain) {
    paste0(
      "towards ", direction, ", ",
      where_leaning(x, found$classes * found$direction)
    )
  } else if (direction != "neither") {
    paste("towards", direction)
  }
  list(direction = direction, both = is_both, plain = is_plain, phrase = phrase)
}

where_leaning <- function(x, scores) {
  if (!any(scores > 0)) return("overall")
  paste("chiefly in", quoted(names(x$sizes)[which.max(scores)]))
}

undefined_note <- function(x, statistics, what) {
  if (anyNA(statistics)) {
    paste("NA marks", what, "that labelling cannot vary:", why_unvarying(x))
  }
}

# The end of a sentence, for a table or for many samples.
why_unvarying <- function(x) {
  tables <- tables_of(x)
  where <- if (has_samples(x)) "in a sample, "
  complete <- Find(links_all_pairs, tables)
  if (!is.null(complete)) return(paste0(where, why_all_are_linked(complete)))
  sizes <- unlist(unname(lapply(tables, `[[`, "sizes")))
  lone <- unique(names(sizes)[sizes == 1])
  fixed <- null_of(x)$fixed
  causes <- c(
    if (length(lone) == 1) {
      paste0(where, "class ", quoted(lone), " has only one point")
    },
    if (length(lone) > 1) {
      paste0(where, length(lone), " classes have only one point")
    },
    if (!all(unlist(lapply(tables, has_links)))) {
      paste0(where, "no point has a neighbour at some radius")
    },
    if (length(fixed) > 0) paste("`fixed` holds", quoted(fixed), "in place")
  )
  otherwise <- if (null_of(x)$is_restricted) {
    "the strata keep its labels from moving"
  } else if (length(sizes) < length(tables) * length(x$classes)) {
    "its classes never share a sample"
  } else {
    "the links are so regular that all labellings give one value"
  }
  paste0(enumerate(causes %||% otherwise), ".")
}

# Only equal weights on all the pairs reach this bound.
links_all_pairs <- function(x) {
  bound <- (1 - 1e-9) * x$sums[["A"]] * x$n * (x$n - 1)
  bound > 0 && x$sums[["S"]]^2 >= bound
}

why_all_are_linked <- function(x) {
  if (isTRUE(x$census[["piles"]] == 1 && x$census[["points"]] == x$n)) {
    return("all points coincide.")
  }
  if (!is.null(x$radius)) {
    return(paste(
      "the radius spans the map, so all points are neighbours. Give a smaller",
      "`radius`."
    ))
  }
  if (is.null(x$k)) return("`graph` links all points alike.")
  paste0(
    "all points are neighbours. Give a smaller `",
    if (x$k < x$n - 1) "tolerance" else "k", "`."
  )
}
