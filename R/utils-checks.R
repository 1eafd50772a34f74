# Checks of arguments at the public boundary. Each returns its value, tidied.

# Listed for users in ?nnct-package.
limits <- list(
  points = 1e8,
  classes = 1000,
  dense_classes = 100,
  k = 1000,
  k_values = 200,
  radii = 50,
  terms = 500,
  edges = 2e8,
  cells = 2e8,
  radius_cells = 1e7,
  profile = 2.5e8,
  r_values = 1e4,
  nsim = 1e7,
  curve_values = 1e8,
  replicates = 1e6,
  paired_groups = 10,
  threads = 1024
)

`%||%` <- function(value, default) if (is.null(value)) default else value

check_limit <- function(amount, limit, what, advice = "") {
  if (amount > limit) {
    abort(
      "Too many ", what, ": ", format_count(amount), ", where the limit is ",
      format_count(limit), ".", if (nzchar(advice)) " ", advice
    )
  }
  amount
}

is_finite_numeric <- function(value) {
  is.numeric(value) && length(value) > 0 && all(is.finite(value))
}

is_string <- function(value) {
  is.character(value) && length(value) == 1 && !is.na(value)
}

check_whole <- function(value, name, least, most, several = FALSE) {
  valid <- (several || length(value) == 1) && is_finite_numeric(value) &&
    all(value == round(value) & value >= least & value <= most)
  if (!valid) {
    abort(
      "`", name, "` must be ",
      if (several) "whole numbers" else "one whole number", " from ", least,
      " to the limit of ", format_count(most), ", not ", describe(value), "."
    )
  }
  as.integer(value)
}

check_nsim <- function(nsim) check_whole(nsim, "nsim", 0, limits$nsim)

# `valid` tests a finite number, and `wanted` says the same in words.
check_number <- function(value, name, wanted, valid) {
  if (length(value) != 1 || !is_finite_numeric(value) || !valid(value)) {
    abort("`", name, "` must be ", wanted, ", not ", describe(value), ".")
  }
  as.double(value)
}

check_length <- function(value, name) {
  check_number(value, name, "one number, 0 or more", function(x) x >= 0)
}

check_positive <- function(value, name) {
  check_number(value, name, "one positive number", function(x) x > 0)
}

check_probability <- function(value, name) {
  check_number(
    value, name, "one number between 0 and 1", function(x) x > 0 && x < 1
  )
}

check_flag <- function(value, name) {
  if (!isTRUE(value) && !isFALSE(value)) {
    abort("`", name, "` must be TRUE or FALSE, not ", describe(value), ".")
  }
  isTRUE(value)
}

# Takes an abbreviation too, as match.arg() does.
check_choice <- function(value, name, choices) {
  if (identical(value, choices[[1]])) return(value)
  found <- if (is_string(value)) pmatch(value, choices) else NA
  if (is.na(found)) {
    abort(
      "`", name, "` must be ", quoted(choices, most = 12, last = "or"),
      ", not ", describe(value), "."
    )
  }
  choices[found]
}

check_alternative <- function(alternative) {
  check_choice(alternative, "alternative", c("two.sided", "greater", "less"))
}

# `labels` may be numbers or logicals, as the class column may have been.
check_classes <- function(labels, name, classes) {
  if (!is.atomic(labels) || length(labels) == 0) {
    abort("`", name, "` must name a class, not ", describe(labels), ".")
  }
  labels <- tidy_text(as_label(labels))
  unknown <- setdiff(labels, classes)
  if (length(unknown) > 0) {
    abort(
      "`", name, "` has ", quoted(unknown), ", but the classes are ",
      quoted(classes, most = 12), ".", near_matches(unknown[1], classes)
    )
  }
  labels
}

near_matches <- function(label, classes) {
  if (is.na(label)) return(NULL)
  distance <- \(...) utils::adist(label, classes, ..., ignore.case = TRUE)
  whole <- distance()
  is_near <- whole <= nchar(label) / 3 |
    distance(partial = TRUE) <= (nchar(label) - 1) %/% 5
  near <- utils::head(classes[is_near][order(whole[is_near])], 4)
  if (length(near) > 0) paste0(" Did you mean ", quoted(near, last = "or"), "?")
}

need_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    abort("Install the package ", package, " to ", purpose, ".")
  }
}
