#' A table's counts, as a matrix or a table
#'
#' These give the counts alone, for use with functions such as
#' [proportions()], [addmargins()] and [mosaicplot()]. Do not pass them to
#' [chisq.test()], which takes the counts to be independent and so rejects too
#' often.
#'
#' @param x An [nnct]. `as.table()` also takes the `nnct_samples` that
#'   `nnct(by = )` returns.
#' @param ... Unused.
#' @return The counts, with a row for each base class and a column for each
#'   neighbour class. Tied neighbours can make them fractional.
#'
#'   For many samples, the table has `sample` as its third dimension. A class
#'   that a sample lacks has counts of 0 there, and a sample without a table has
#'   `NA`.
#' @seealso [tidiers], for the counts as a data frame
#' @examples
#' counts <- as.table(nnct(swamp))
#' round(proportions(counts, "base"), 2)
#' as.matrix(pielou)
#' @export
as.table.nnct <- function(x, ...) as.table(as.matrix(x, ...))

#' @rdname as.table.nnct
#' @export
as.matrix.nnct <- function(x, ...) {
  check_no_more(...)
  check_table(current(x))
  x$counts
}

#' @export
as.table.nnct_samples <- function(x, ...) {
  check_no_more(...)
  x <- current(x)
  labels <- list(base = x$classes, neighbor = x$classes)
  labels$sample <- names(x$tables)
  check_cell_count(prod(lengths(labels)))
  counts <- array(0, unname(lengths(labels)), labels)
  for (i in seq_along(x$tables)) {
    own <- x$tables[[i]]$counts
    if (is.null(own)) {
      counts[, , i] <- NA
    } else {
      at <- match(rownames(own), x$classes)
      counts[at, at, i] <- own
    }
  }
  as.table(counts)
}

#' @export
as.matrix.nnct_samples <- function(x, ...) {
  abort(
    "A matrix holds the counts of one sample. Use `as.matrix(x[[1]])`, or ",
    "`as.table(x)` for all of them."
  )
}
