# What objects that were saved by version 0.4.0 or earlier lack, made from the
# fields that they have.

# `x` is as in null_of(). Of a restriction, a result kept only its sentence.
saved_null <- function(x) {
  read <- x$read
  kinds <- c("shift"[isTRUE(read$is_shifted)], x[["null"]], read$tested$null)
  tables <- if (inherits(x, c("nnct", "nnct_samples"))) tables_of(x)
  given <- if (length(tables) > 0) tables[[1]]$restriction
  words <- if (is.null(given) && !is.null(read$null)) substring(read$null, 7)
  new_null(
    c(intersect(kinds, names(null_kinds)), "labels")[1],
    given$strata, given$tile, given$fixed,
    units = if (!is.null(given)) tables[[1]]$units,
    movable = total_of(tables, "movable") / total_of(tables, "n"),
    is_restricted = any(lengths(lapply(tables, `[[`, "pilot")) > 0),
    words = words
  )
}

# The pool came last, under a name from pooled_name().
saved_pool <- function(rows) {
  utils::tail(grep("^pooled(\\.[0-9]+)?$", rows[["sample"]], value = TRUE), 1)
}
