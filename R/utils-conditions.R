# Errors, warnings and messages, and the wording that they share.

nnct_condition <- function(type, ..., fields = NULL) {
  structure(
    c(list(message = paste0(...), call = NULL), fields),
    class = c(paste0("nnct_", type), type, "condition")
  )
}

# Errors of one `kind` differ only in the values that they name. That is the
# name of their first part, or else that part itself.
abort <- function(..., fields = NULL) {
  fields$kind <- names(..1) %||% ..1
  stop(nnct_condition("error", ..., fields = fields))
}

# The value of `code`, or the reason why there is none, named by its kind.
or_reason <- function(code) tryCatch(code, nnct_error = reason_of)

reason_of <- function(error) stats::setNames(error$message, error$kind[1])

# For a number that is right, but weak.
warn <- function(...) warning(nnct_condition("warning", ...))

# `fix` is the argument, as text, that sets what was taken.
inform <- function(..., fix = NULL) {
  message(nnct_condition("message", ..., "\n", fields = list(fix = fix)))
}

# A function that calls `action` the first time only.
once <- function(action) {
  delayedAssign("done", action())
  function() done
}

warn_each <- function(texts) for (text in texts) warn(text)

# "a, b and c", cut short after `most` items.
enumerate <- function(items, most = 6, last = "and") {
  if (length(items) > most) {
    rest <- paste(format_count(length(items) - most), "more")
    items <- c(items[seq_len(most)], rest)
  }
  if (length(items) < 2) return(paste(items, collapse = ""))
  paste(toString(items[-length(items)]), last, items[length(items)])
}

quoted <- function(items, ...) enumerate(paste0("\"", items, "\""), ...)

name_rows <- function(rows) {
  paste(if (length(rows) == 1) "row" else "rows", enumerate(rows))
}

format_count <- function(count) {
  formatC(count, format = "f", digits = 0, big.mark = ",", decimal.mark = ".")
}

count_of <- function(count, one, many = paste0(one, "s")) {
  paste(format_count(count), if (count == 1) one else many)
}

# A value as the user might have typed it, or else its type.
describe <- function(value) {
  if (is.null(value)) return("NULL")
  if (is.object(value) || !is.atomic(value)) {
    return(paste("an object of class", quoted(class(value)[1])))
  }
  if (length(value) > 5) {
    return(paste("a vector of length", format_count(length(value))))
  }
  deparse1(as.vector(value), control = NULL)
}

# For work on many samples, each of which may say the same.
each_said_once <- function(code) {
  said <- character()
  hear <- function(restart) {
    function(condition) {
      if (conditionMessage(condition) %in% said) invokeRestart(restart)
      said <<- c(said, conditionMessage(condition))
    }
  }
  withCallingHandlers(
    code,
    nnct_warning = hear("muffleWarning"), nnct_message = hear("muffleMessage")
  )
}
