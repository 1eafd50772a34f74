#' Read mapped points into a pattern
#'
#' Every analysis function passes its data and `...` through `as_pattern()`.
#' Call it yourself to attach a window once, or to see what will be analysed.
#'
#' @section Finding the columns:
#' Names match in any case. Without `coords`, the coordinates are `x` and `y`,
#' `easting` and `northing`, or `lon` and `lat` (and their usual variants). A
#' column `z` is a third coordinate only if `coords` or the formula names it.
#' The `XYZ` points of a projected `sf` object and a `pp3` have three.
#'
#' Without `class`, the classes come from the column called `class`, or the only
#' other column, or the only one that is neither a measurement, an identifier
#' nor a constant.
#'
#' @section Untidy tables:
#' Numbers held as text or factors are converted, labels lose stray spaces, and
#' unused levels go. Text that is not valid UTF-8 is read as Windows-1252.
#' Wholly empty rows are dropped with a message. Decimal commas, blank labels,
#' several possible class columns and a measurement given as the class are
#' errors. Labels that differ only in case bring a warning and stay apart, since
#' genotypes such as `Aa` and `aa` are different classes.
#'
#' @section Windows:
#' A window is the region that was mapped. Give it as
#' * `c(xmin, xmax, ymin, ymax)` or `list(x = c(xmin, xmax), y = c(ymin, ymax))`
#'   for a rectangle;
#' * a matrix, data frame or list with the `x` and `y` of a polygon's corners;
#' * a list of such rings, in either direction. A ring inside another is a hole;
#' * a spatstat `owin`, an `sf` polygon or bounding box, or another pattern.
#'
#' Edge corrections, `null = "csr"` and the second-order functions need one.
#' Without it they use the points' bounding box, and say so.
#'
#' @section Longitude and latitude:
#' Neighbour tests rank distances along great circles of a sphere of radius
#' 6,371,008.8 m, and report them in metres. Whatever needs a window asks for
#' projected coordinates.
#'
#' @param x A data frame (or tibble, or data.table), a matrix, a formula such as
#'   `species ~ east + north`, a spatstat `ppp` or `pp3`, or `sf` points.
#' @param coords Character or integer: the two or three coordinate columns.
#' @param class The name of the class column, or a vector with a class for each
#'   row. `FALSE` ignores classes.
#' @param window The mapped region, in a form listed under Windows.
#' @param longlat Logical: are the coordinates degrees of longitude and
#'   latitude? By default a geographic CRS decides, or else the column names.
#' @param na String: `"fail"` refuses rows with a missing coordinate or class,
#'   and `"drop"` drops them and says how many.
#' @param data A data frame with the variables of a formula.
#' @param units String: the unit of length, such as `"m"`, for labels.
#' @return A data frame of class `nnct_pattern`. Its columns are `x`, `y`, in
#'   three dimensions `z`, the factor `class`, and then the others of `x`. Its
#'   attributes `window`, `dimensions`, `longlat` and `units` survive
#'   subsetting. `summary()` gives the size and share of each class.
#' @references Ceyhan, E. (2008) New tests of spatial segregation based on
#'   nearest neighbor contingency tables. Technical Report KU-EC-08-6, Koç
#'   University.
#' @seealso [plot.nnct_pattern()], and [pattern-conversion] for the way back to
#'   spatstat and sf.
#' @examples
#' trees <- data.frame(
#'   east = c(1, 2, 4, 7, 8, 9),
#'   north = c(3, 2, 4, 8, 6, 9),
#'   species = c("oak", "oak ", "oak", "ash", "ash", "ash"),
#'   dbh = c(31.2, 28.4, 40.1, 12.5, 18.3, 15.0)
#' )
#' as_pattern(species ~ east + north, data = trees, window = c(0, 10, 0, 10))
#'
#' summary(swamp[swamp$class != "other", ])
#' @export
as_pattern <- function(x, coords = NULL, class = NULL, window = NULL,
                       longlat = NULL, na = "fail", data = NULL, units = NULL) {
  read_pattern(x, coords, class, window, longlat, na, data, units)
}

# as_pattern(), which can also read a column `by` of samples. Its cleaned values
# come back in the attribute "sample".
read_pattern <- function(x, coords = NULL, class = NULL, window = NULL,
                         longlat = NULL, na = "fail", data = NULL, units = NULL,
                         ..., by = NULL) {
  check_no_more(...)
  na <- check_choice(na, "na", c("fail", "drop"))
  if (!is.null(longlat)) longlat <- check_flag(longlat, "longlat")
  if (!is.null(units) && !is_string(units)) {
    abort("`units` must be one string, not ", describe(units), ".")
  }
  source <- read_source(x, coords, class, data, window)
  table <- source$table
  n <- check_limit(nrow(table), limits$points, "points")
  if (n == 0) abort("Too few points: the data have no rows.")

  roles <- find_roles(source, longlat %||% source$longlat, by)
  values <- read_values(table, roles, na)
  if (!isTRUE(source$settled)) warn_of_similar_labels(levels(values$class))
  if (roles$longlat) check_degrees(values$axes)
  window <- as_window(window %||% source$window)
  if (!is.null(window) && !roles$longlat && !isTRUE(source$window_checked)) {
    check_inside(values$axes, window, values$rows)
  }

  others <- .subset(table, -c(roles$coords, roles$class))
  if (length(values$rows) < n) others <- lapply(others, take_rows, values$rows)
  pattern <- new_pattern(
    values$axes, values$class, window, others, roles$longlat,
    units %||% source$units
  )
  attr(pattern, "sample") <- values$sample
  attr(pattern, "crs") <- source$crs
  pattern
}

take_rows <- function(column, rows) {
  if (is.null(dim(column))) column[rows] else column[rows, , drop = FALSE]
}

# For the functions that take one sample of points, and no table.
read_points <- function(x, ..., by = NULL) {
  if (inherits(x, c("nnct", "nnct_samples"))) {
    abort("`x` is a table, and this function needs the points themselves.")
  }
  if (!is.null(by)) {
    abort("`by` goes only with the table tests. Use split() and lapply() here.")
  }
  read_pattern(x, ...)
}

new_pattern <- function(axes, class, window, others = list(), longlat = FALSE,
                        units = NULL) {
  columns <- c(axes, list(class), others)
  names(columns) <- make.unique(
    c(axis_names(length(axes)), "class", names(others))
  )
  new_frame(
    columns, "nnct_pattern",
    window = window, dimensions = length(axes), longlat = longlat, units = units
  )
}

axis_names <- function(dimensions) c("x", "y", "z")[seq_len(dimensions)]

pattern_axes <- function(pattern) {
  .subset(pattern, axis_names(attr(pattern, "dimensions")))
}

class_sizes <- function(class) {
  stats::setNames(tabulate(class, nlevels(class)), levels(class))
}

is_planar <- function(table) !any(table$longlat, table$dimensions == 3)

# `x` is a pattern, or a table that was counted from one.
check_planar <- function(x, what) {
  space <- if (is.data.frame(x)) attributes(x) else x
  if (isTRUE(space$longlat)) {
    abort(
      what, " needs projected coordinates, not longitude and latitude. ",
      "Project them first, for example with sf::st_transform()."
    )
  }
  if (isTRUE(space$dimensions == 3)) {
    abort(
      what, " is planar, and these points have three dimensions. ",
      "Give `coords = c(\"x\", \"y\")` to analyse them as seen from above."
    )
  }
}

#' @export
`[.nnct_pattern` <- function(x, ...) {
  needed <- c(axis_names(attr(x, "dimensions") %||% 2), "class")
  restore_subset(NextMethod(), x, needed)
}

#' @export
summary.nnct_pattern <- function(object, ...) {
  sizes <- class_sizes(as_pattern(object)$class)
  new_frame(list(
    class = names(sizes), n = unname(sizes), share = unname(sizes) / sum(sizes)
  ))
}
