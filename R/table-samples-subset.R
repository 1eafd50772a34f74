#' Pick samples from their tables
#'
#' `x[i]` keeps some of the samples that [nnct()] tabulated with `by`, and
#' `x[[i]]` gives the table of one. `length(x)` is their number, and
#' `names(x$tables)` has their names. The name of a field, such as `"tables"` or
#' `"notes"`, gives that field.
#'
#' @param x The `nnct_samples` that `nnct(by = )` returns.
#' @param i Character, integer or logical: the samples' names, or their
#'   positions. Quote a name that is a number.
#' @param ... Unused.
#' @return An `nnct_samples`, or for `[[` an [nnct].
#' @examples
#' plots <- nnct(transform(swamp, plot = letters[1 + y %/% 70]), by = "plot")
#' plots[["b"]]
#' segregation_test(plots[-1])
#' @name nnct_samples
#' @export
`[.nnct_samples` <- function(x, i, ...) {
  if (missing(i)) return(x)
  if (is.character(i) && all(i %in% names(x))) return(NextMethod())
  at <- find_samples(x, i)
  for (field in c("tables", "notes", "n")) x[[field]] <- x[[field]][at]
  if (is.null(x$read)) return(x)
  tables <- Filter(Negate(is.null), x$tables)
  total <- function(part) sum(unlist(lapply(tables, `[[`, part)))
  x$read$shared <- total(c("read", "shared"))
  if (length(tables) == 0) return(x)
  x$read <- note_restriction(
    x$read, list(restriction = tables[[1]]$restriction, space = tables[[1]]),
    total("movable") / total("n")
  )
  x
}

#' @rdname nnct_samples
#' @export
`[[.nnct_samples` <- function(x, i, ...) {
  # As in any list, a name that is not there gives NULL.
  is_field <- is.character(i) && !i[1] %in% setdiff(names(x$tables), names(x))
  if (is_field) return(NextMethod())
  at <- find_samples(x, i)
  if (length(at) > 1) abort("`[[` gives one sample. For several, use `[`.")
  x$tables[[at]] %||% abort(
    "Sample ", quoted(names(x$tables)[at]), " has no table. ", x$notes[[at]]
  )
}

#' @export
length.nnct_samples <- function(x) length(x$tables)

# These two would go through the fields by position, and meet samples.
#' @export
as.list.nnct_samples <- function(x, ...) unclass(x)

#' @importFrom utils str
#' @export
str.nnct_samples <- function(object, ...) str(unclass(object), ...)

find_samples <- function(x, i) {
  names <- names(x$tables)
  if (is.factor(i)) i <- as.character(i)
  at <- tryCatch(
    stats::setNames(seq_along(names), names)[i],
    error = function(error) NA
  )
  if (length(at) == 0 || anyNA(at) || anyDuplicated(at)) {
    abort(
      "Pick one or more samples, each once, by position up to ", length(names),
      " or by name (", quoted(names, 4, last = "or"), "), not ", describe(i),
      "."
    )
  }
  unname(at)
}
