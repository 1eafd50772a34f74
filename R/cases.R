# Which points are cases and which are controls.

# Keeps the points that are cases or controls, with those two as their classes.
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
  codes <- ifelse(classes %in% case, 1L, ifelse(classes %in% control, 2L, NA))
  points$class <- new_factor(codes[points$class], c("case", "control"))
  if (anyNA(codes)) points <- take_points(points, !is.na(points$class))
  replace(points, c("case", "control"), list(case, control))
}

# The sizes of the two groups, if a test can use them.
case_sizes <- function(sizes) {
  if (sizes[["case"]] < 2) {
    abort(
      "Too few cases: it takes at least 2 for cases to cluster, not ",
      sizes[["case"]], "."
    )
  }
  sizes
}

# NULL if the labels do not tell.
named_case <- function(classes) {
  keys <- tolower(classes)
  if (setequal(keys, c("false", "true"))) return(classes[keys == "true"])
  if (setequal(keys, c("0", "1"))) return("1")
  named <- keys %in% c("case", "cases")
  if (!any(named)) named <- speaks_of(classes, "cases")
  if (sum(named) == 1) classes[named]
}

guess_case <- function(classes) {
  named_case(classes) %||% abort(
    "Give `case`, to say which class holds the cases: ",
    quoted(classes, most = 12, last = "or"), "."
  )
}
