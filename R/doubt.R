# Right, or refused. A check that sees something which could change the answer
# calls doubt(), and refusing() makes one error of all that were seen.

# Within refusing(), the `doubts` so far.
pending <- new.env()

# `...` says what was seen. Each of the `readings` is the arguments that settle
# it one way, as text, and is named by when that is right. The likeliest comes
# first. Within refusing() the caller goes on, and should take that one.
doubt <- function(..., readings = NULL) {
  own <- list(list(seen = paste0(...), readings = readings))
  if (is.null(pending$doubts)) refuse(own)
  pending$doubts <- unique(c(pending$doubts, own))
}

has_doubts <- function() length(pending$doubts) > 0

# The value of `code`, which reads the user's `x`, unless there are doubts.
refusing <- function(x, code) {
  # It may be a call with doubts of its own.
  force(x)
  if (!is.null(pending$doubts)) return(code)
  pending$doubts <- list()
  on.exit(pending$doubts <- NULL)
  value <- withCallingHandlers(
    code,
    # What follows a doubt may rest on the wrong reading, so it is not said.
    nnct_message = function(said) {
      if (has_doubts()) invokeRestart("muffleMessage")
    },
    nnct_error = function(error) {
      if (has_doubts()) refuse(pending$doubts, conditionMessage(error))
    }
  )
  if (has_doubts()) refuse(pending$doubts)
  value
}

# `failure` is an error that came after the doubts. The condition has the
# likeliest readings together in `fix`.
refuse <- function(doubts, failure = NULL) {
  texts <- vapply(doubts, function(own) {
    paste(c(own$seen, reading_sentences(own$readings)), collapse = " ")
  }, "")
  firsts <- unlist(lapply(doubts, function(own) unname(own$readings[1])))
  firsts <- firsts[!duplicated(sub(" =.*", "", firsts))]
  fix <- if (length(firsts) > 0) toString(firsts)
  texts <- c(texts, failure)
  if (length(texts) > 1) {
    texts <- c(
      paste("There are", length(texts), "things to settle."),
      paste("*", texts),
      sprintf("If the first reading of each is right, give `%s`.", fix)
    )
  }
  abort(paste(texts, collapse = "\n"), fields = list(fix = fix))
}

# Readings without names are a plain choice.
reading_sentences <- function(readings) {
  code <- sprintf("`%s`", readings)
  when <- methods::allNames(readings)
  c(
    if (!all(nzchar(when))) {
      paste0("Give ", enumerate(code[!nzchar(when)], Inf, "or"), ".")
    },
    sprintf("%s, give %s.", when[nzchar(when)], code[nzchar(when)])
  )
}

# An argument as the user would type it.
as_argument <- function(name, value) {
  paste(name, "=", deparse1(value, control = "niceNames"))
}
