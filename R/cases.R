# Which points are cases and which are controls.

# Gives the `axes` of the points that are either, `is_case` for each of them,
# their `sizes`, and the labels in `case` and `control`.
split_cases <- function(points, case, control) {
  classes <- levels(points$class)
  problem <- size_problem(class_sizes(points$class), k = 1)
  if (!is.null(problem)) abort(problem)
  case <- unique(check_classes(case %||% guess_case(classes), "case", classes))
  others <- setdiff(classes, case)
  if (length(others) == 0) abort("`case` leaves no class for the controls.")
  control <- unique(check_classes(control %||% others, "control", classes))
  if (any(control %in% case)) {
    abort(
      "`case` and `control` both have ", quoted(intersect(case, control)),
      ". A class can be only one of them."
    )
  }
  axes <- points$axes
  is_case <- (classes %in% case)[points$class]
  if (length(control) < length(others)) {
    kept <- (classes %in% c(case, control))[points$class]
    axes <- lapply(axes, `[`, kept)
    is_case <- is_case[kept]
  }
  sizes <- c(case = sum(is_case), control = length(is_case) - sum(is_case))
  if (sizes[["case"]] < 2) {
    abort("Too few cases: it takes at least 2 for cases to cluster, not 1.")
  }
  list(
    axes = axes, is_case = is_case, sizes = sizes, case = case,
    control = control
  )
}

# NULL if the labels do not tell.
named_case <- function(classes) {
  keys <- tolower(classes)
  if (setequal(keys, c("false", "true"))) return(classes[keys == "true"])
  if (setequal(keys, c("0", "1"))) return("1")
  named <- keys %in% c("case", "cases")
  if (!any(named)) named <- names_cases(classes)
  if (sum(named) == 1) classes[named]
}

guess_case <- function(classes) {
  named_case(classes) %||% abort(
    "Give `case`, to say which class holds the cases: ",
    quoted(classes, most = 12, last = "or"), "."
  )
}
