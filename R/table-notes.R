# Which way a table departs from random mixing, and how to say so.

# The share of neighbours in the base point's own class, and what random
# labelling would give: for the k nearest, with the same base points.
same_class_share <- function(x) {
  q <- length(x$sizes)
  rows <- .rowSums(x$counts, q, q)
  diagonal <- seq.int(1, q^2, q + 1)
  expected <- if (is.null(x$k) || !is.null(x$pilot)) {
    sum(x$expected[diagonal])
  } else {
    sum(rows * (x$sizes - 1)) / (sum(x$sizes) - 1)
  }
  c(observed = sum(x$counts[diagonal]), expected = expected) / sum(rows)
}

# Gives the table's `direction`, whether it leans `both` ways, and a `phrase`
# that completes "The counts lean". That is `plain` if it names no class.
leaning_of <- function(x) {
  share <- same_class_share(x)
  excess <- share[["observed"]] - share[["expected"]]
  net <- if (abs(excess) < 1e-12) 0 else sign(excess)
  found <- cpp_leaning(x, net)
  direction <- c("association", "neither", "segregation")[found$direction + 2]
  signs <- c(found$classes, found$diagonal)
  is_both <- any(signs > 0) && any(signs < 0)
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
