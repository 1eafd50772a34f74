# Follows the advice of a message on the call that set it off.

# All that a call says: its messages, warnings, error, notes and print.
heard_from <- function(call, frame) {
  heard <- character()
  keep <- function(condition) {
    heard <<- c(heard, conditionMessage(condition))
    tryInvokeRestart("muffleWarning")
    tryInvokeRestart("muffleMessage")
  }
  failure <- tryCatch(
    withCallingHandlers(
      {
        result <- eval(call, frame)
        shown <- paste(utils::capture.output(result), collapse = " ")
        heard <- c(heard, gsub("\\s+", " ", shown))
        NULL
      },
      nnct_message = keep, nnct_warning = keep
    ),
    nnct_error = conditionMessage
  )
  list(texts = c(heard, failure), failure = failure)
}

# Each `name = value` that a text spells out, as a list of arguments.
spelled_out <- function(text) {
  pieces <- regmatches(text, gregexpr("`[^`]*`", text))[[1]]
  pieces <- grep("^`[a-z_]+ = [^`]", pieces, value = TRUE)
  lapply(gsub("`", "", pieces), function(piece) {
    as.list(str2lang(paste0("f(", piece, ")")))[-1]
  })
}

# `call` must say something that matches `says`. Each way in `...` must then run
# without that. A way is a list of arguments, where NULL leaves one out, or a
# whole call. The arguments that the text spells out after the match are ways
# too, in the place of those named in `replacing`.
expect_advice_works <- function(call, says, ..., replacing = NULL) {
  frame <- parent.frame()
  call <- substitute(call)
  text <- grep(says, heard_from(call, frame)$texts, value = TRUE)
  testthat::expect(length(text) > 0, paste("Nothing said matches:", says))
  if (length(text) == 0) return()
  after <- sub(paste0("^.*?(", says, ")"), "", text[1], perl = TRUE)
  # Where there are several things to settle, one set of arguments settles all.
  after <- sub("(?s).*If the first reading of each", "", after, perl = TRUE)
  given <- lapply(eval(substitute(alist(...))), function(way) {
    if (identical(way[[1]], quote(list))) as.list(way)[-1] else way
  })
  left_out <- sapply(replacing, function(name) NULL, simplify = FALSE)
  ways <- c(lapply(spelled_out(after), c, left_out), given)
  testthat::expect(length(ways) > 0, paste("No advice to follow in:", text[1]))
  for (way in ways) {
    if (is.list(way)) {
      arguments <- as.list(call)
      way <- as.call(c(
        arguments[!names2(arguments) %in% names(way)], Filter(length, way)
      ))
    }
    heard <- heard_from(way, frame)
    left <- c(heard$failure, grep(says, heard$texts, value = TRUE))
    testthat::expect(length(left) == 0, paste(deparse1(way), "says:", left[1]))
  }
}

names2 <- function(x) if (is.null(names(x))) character(length(x)) else names(x)
