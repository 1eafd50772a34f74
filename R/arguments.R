# The settings that the verbs share: how they come into a signature, and how
# they are handed on. This file is loaded before those of the verbs.

setting_names <- list(
  reading = c(
    "data", "coords", "class", "id", "window", "duplicates", "longlat", "na",
    "units", "count", "outside"
  ),
  samples = "by",
  search = c("k", "radius", "graph", "ties", "tolerance", "edge", "buffer"),
  null = c("covariates", "strata", "tile", "fixed")
)

# These stand in the signatures, in this order. The others go through `...`.
common_settings <- c(
  "data", "coords", "class", "by", "k", "radius", "graph", "covariates",
  "strata", "tile", "fixed", "window", "id", "duplicates"
)

# Makes a verb of `work`, whose first argument is `x`. It gains the common
# settings of the kinds that it `takes`, and its body finds all of the user's
# settings in the list `given`. Kinds that it `explains` are let through, for
# check_combination() to say why they do not apply.
new_verb <- function(work, takes = names(setting_names), explains = NULL) {
  taken <- unlist(setting_names[takes], use.names = FALSE)
  added <- setdiff(intersect(common_settings, taken), names(formals(work)))
  formals(work)[added] <- list(NULL)
  own <- intersect(names(formals(work)), c(taken, "..."))
  settings <- lapply(own, as.name)
  names(settings) <- replace(own, own == "...", "")
  body(work) <- bquote(splice = TRUE, {
    again <- if (inherits(x, "formula") && is.null(data)) {
      with_named_data(sys.call(), parent.frame())
    }
    if (!is.null(again)) return(eval.parent(again))
    given <- check_settings(list(..(settings)), .(c(takes, explains)))
    ..(as.list(body(work))[-1])
  })
  work
}

utils::globalVariables("given")

# As in lm(), a table that follows a formula is its `data`. Gives the `call`
# with that name, or NULL if there is no such table.
with_named_data <- function(call, frame) {
  call <- match.call(function(...) NULL, call, envir = frame)
  names <- methods::allNames(as.list(call))
  at <- which(!nzchar(names))[3 - "x" %in% names]
  table <- if (!is.na(at)) eval(call[[at]], frame)
  if (is.null(table) || is.vector(table) && is.atomic(table)) return(NULL)
  call[[at]] <- table
  `names<-`(call, replace(names, at, "data"))
}

# Gives the `settings` that are not NULL. They must be of these `kinds`.
check_settings <- function(settings, kinds) {
  names <- names(settings) %||% character(length(settings))
  is_known <- names %in% unlist(setting_names[kinds], use.names = FALSE)
  if (!all(is_known)) refuse_unused(names[!is_known])
  for (name in names[duplicated(names)]) abort("`", name, "` is given twice.")
  is_empty <- lengths(settings) == 0
  for (name in names[is_empty]) {
    if (is.null(settings[[name]]) || name %in% c("data", "graph")) next
    abort("`", name, "` is empty. Give it a value, or leave it out.")
  }
  settings[!is_empty | vapply(settings, is.list, NA)]
}

check_no_more <- function(...) {
  if (...length() > 0) refuse_unused(...names())
}

# R's own functions pass these to any method of as.data.frame().
check_frame_arguments <- function(...) {
  own <- c(names(formals(as.data.frame.list)), "validRN", "nm")
  if (!all(...names() %in% own)) refuse_unused(setdiff(...names(), own))
}

refuse_unused <- function(names, advice = unused_advice(names)) {
  names <- names[nzchar(names)]
  abort(
    "Unused argument", if (length(names) > 0) " ",
    enumerate(sprintf("`%s`", names)), ". ", advice
  )
}

unused_advice <- function(names) {
  meant <- arguments_elsewhere[intersect(names, names(arguments_elsewhere))]
  if (length(names) == 0) return("Give it with its name.")
  if (length(meant) > 0) return(paste0("Did you mean `", meant[1], "`?"))
  if ("weights" %in% names) return("Points have no weights: each counts once.")
  if (!any(names %in% unlist(setting_names))) return("Check the spelling.")
  "This function does not offer that. nnct() and the tests of its table do."
}

# What other packages call our arguments.
arguments_elsewhere <- c(
  rmax = "r", marks = "class", nperm = "nsim", permutations = "nsim"
)
