# Results that are data frames, with what their methods need in `info`.

# data.frame() without its checks, which cost more than a small test does.
new_frame <- function(columns, class = NULL, ...) {
  attributes(columns) <- list(
    names = names(columns), class = c(class, "data.frame"),
    row.names = .set_row_names(length(columns[[1]])), ...
  )
  columns
}

# `sentences` has those of each distinct value of the column `note`.
new_result <- function(columns, class, info, read = NULL,
                       sentences = attr(columns, "sentences")) {
  info$read <- read
  new_frame(columns, c(class, "nnct_frame"), info = info, sentences = sentences)
}

plain_frame <- function(x) {
  attributes(x) <- list(
    names = names(x), row.names = .row_names_info(x, 0L), class = "data.frame"
  )
  x
}

stack_columns <- function(parts) {
  names <- unique(unlist(lapply(parts, names), use.names = FALSE))
  rows <- vapply(parts, function(part) max(lengths(part, FALSE)), 0)
  columns <- lapply(names, function(name) {
    pieces <- lapply(parts, .subset2, name)
    for (i in which(lengths(pieces, FALSE) != rows)) {
      pieces[[i]] <- rep_len(pieces[[i]] %||% NA, rows[i])
    }
    unlist(pieces, use.names = FALSE)
  })
  stats::setNames(columns, names)
}

# A subset keeps its class and attributes as long as it has all the columns.
#' @export
`[.nnct_frame` <- function(x, ...) {
  subset <- NextMethod()
  if (!is.data.frame(subset)) return(subset)
  if (!all(names(x) %in% names(subset))) return(plain_frame(subset))
  for (name in setdiff(names(attributes(x)), c("names", "row.names"))) {
    attr(subset, name) <- attr(x, name)
  }
  subset
}

# The methods find their columns by name.
#' @export
`names<-.nnct_frame` <- function(x, value) {
  if (all(names(x) %in% value)) return(NextMethod())
  stats::setNames(plain_frame(x), value)
}

#' @export
rbind.nnct_frame <- function(...) {
  stacked <- rbind.data.frame(...)
  if (share_heading(list(...))) stacked else plain_frame(stacked)
}

# A heading stays on stacked results only if it is true of every part.
share_heading <- function(parts) {
  length(unique(lapply(Filter(is.list, parts), attr, "info"))) == 1
}

# dplyr does not show the other parts, but more rows mean that there were some.
#' @exportS3Method dplyr::dplyr_reconstruct
dplyr_reconstruct.nnct_frame <- function(data, template) { # nolint
  if (nrow(data) > nrow(template)) plain_frame(data) else NextMethod()
}
