#' Read mapped points into a pattern
#'
#' Every analysis function passes its data and `...` through `as_pattern()`.
#' Call it yourself to attach a window once, or to see what will be analysed.
#'
#' @section Finding the columns:
#' A heading matches in any case, and with or without the dots of `read.csv()`.
#' Every print has a line on the columns and the space that were read, and a
#' message tells of any guess among several columns.
#'
#' Without `coords`, the coordinates are two columns whose headings differ only
#' in x and y, east and north, or longitude and latitude: `gx` and `gy`,
#' `Centroid X` and `Centroid Y`, and so on. Global coordinates win over local
#' ones. A table with only minima and maxima gives their midpoints. A column `z`
#' is a third coordinate only if `coords` or the formula names it. The `XYZ`
#' points of a projected `sf` object and a `pp3` have three.
#'
#' Without `class`, the classes come from the column called `class`, or the only
#' other column, or the only one that is neither a measurement, an identifier, a
#' constant nor the name of a sample. Several columns, as in
#' `class = c("CD3", "CD8")` or `CD3 + CD8 ~ x + y`, give a class for each
#' combination that occurs.
#'
#' A `SingleCellExperiment` gives its `colData()` as the table, and its
#' `colLabels()` as the classes. The coordinates are those of a
#' `SpatialExperiment`, or the reduced dimensions called "spatial", or columns.
#'
#' @section One point for each individual:
#' * Counts for each address go in `count`, or in
#'   `cbind(cases, controls) ~ x + y`. They give one row for each person.
#' * Stems of one tree and repeated rows look like segregation. A warning says
#'   when points at one location share their class far beyond chance.
#' * Images, plots or censuses that lie on top of each other need the argument
#'   `by` of the tests. A warning names a column that looks like theirs.
#' * An `sf` polygon, such as a cell's outline, becomes its centroid.
#'
#' @section Untidy tables:
#' Numbers held as text or factors are converted, labels lose stray spaces, and
#' unused levels go. Text that is not valid UTF-8 is read as Windows-1252.
#' Wholly empty rows are dropped with a message. Decimal commas, blank labels,
#' several possible class columns and a measurement given as the class are
#' errors. Labels that differ only in case, a final full stop or the form of
#' their letters bring a warning and stay apart, since
#' genotypes such as `Aa` and `aa` are different classes.
#'
#' @section Windows:
#' A window is the region that was mapped. Give it as
#' * `c(xmin, xmax, ymin, ymax)` or `list(x = c(xmin, xmax), y = c(ymin, ymax))`
#'   for a rectangle;
#' * a matrix, data frame or list with a polygon's corners, whose headings are
#'   read like those of the points;
#' * a list of such rings, in either direction. A ring inside another is a hole;
#' * a spatstat `owin`, an `sf` polygon or bounding box, or another pattern;
#' * `"hull"`, for the points' convex hull, enlarged to make up for their number
#'   (Ripley and Rasson 1977). With `by`, each sample gets its own.
#'
#' Sides that rings share, and slivers narrower than a ten-millionth of the
#' window, are no part of its edge.
#' Edge corrections, `null = "csr"` and the second-order functions need one.
#' Without it they use the points' bounding box, and say so.
#'
#' @section Longitude and latitude:
#' Neighbour tests rank distances along great circles of a sphere of radius
#' 6,371,008.8 m, and report them in metres. Whatever needs a window asks for
#' projected coordinates. Web Mercator will not do: its metres are stretched.
#'
#' @section The space:
#' The window, the units, the CRS and the degrees describe the pattern's own
#' coordinates. They follow those through subsetting, `transform()`, `merge()`,
#' `cbind()`, `rbind()`, tibble and dplyr. Where the pattern comes second to a
#' plain table, or is grouped by dplyr, the degrees alone may be left.
#' Coordinates that are rescaled, or picked from other columns, inherit nothing.
#'
#' @param x A data frame (or tibble, or data.table), a matrix, a formula such as
#'   `species ~ east + north`, a spatstat `ppp` or `pp3`, `sf` points or
#'   polygons, or a `SingleCellExperiment`.
#' @param coords Character or integer: the two or three coordinate columns.
#' @param class The names of the class columns, or a vector with a class for
#'   each row. `FALSE` ignores classes.
#' @param window The mapped region, in a form listed under Windows.
#' @param longlat Logical: are the coordinates degrees of longitude and
#'   latitude? By default a geographic CRS decides, or else the column names.
#' @param na String: `"fail"` refuses rows with a missing coordinate or class,
#'   and `"drop"` drops them and says how many.
#' @param data A data frame with the variables of a formula.
#' @param units String: the unit of length, such as `"m"`. It labels the
#'   results, and lengths from the units package are converted to it.
#' @param count The name of a column that says how many points each row stands
#'   for, or a numeric vector of that. Several names give a class each.
#' @param duplicates String: `"merge"` keeps only the first of the points that
#'   share a class and a location, and `"keep"` keeps them all. So does the
#'   default, which may warn.
#' @param outside String: `"fail"` refuses points outside the window, and
#'   `"drop"` drops them and says which.
#' @return A data frame of class `nnct_pattern`. Its columns are `x`, `y`, in
#'   three dimensions `z`, the factor `class`, and then the others of `x`. Its
#'   space is in the attributes `window`, `dimensions`, `longlat`, `units` and
#'   `crs`. `summary()` gives the size and share of each class.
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
#' homes <- data.frame(x = 1:3, y = c(2, 7, 4), cases = 2:0, controls = 3)
#' summary(as_pattern(cbind(cases, controls) ~ x + y, data = homes))
#'
#' summary(swamp[swamp$class != "other", ])
#' @export
as_pattern <- function(x, coords = NULL, class = NULL, window = NULL,
                       longlat = NULL, na = "fail", data = NULL, units = NULL,
                       count = NULL, duplicates = NULL, outside = "fail") {
  whole_pattern(read_sample(
    x, coords, class, window, longlat, na, data, units, count, duplicates,
    outside,
    on_stacking = inform
  ))
}

whole_pattern <- function(points, read = note_own_piles(points)) {
  pattern <- pattern_of(points)
  # Only what the pattern's own columns do not tell is worth recording.
  own <- list(coords = axis_names(length(points$axes)), class = "class")
  told <- names(own)[mapply(identical, own, read[names(own)])]
  read[c("space", "shared", "null", told)] <- NULL
  if (length(read) > 0) attr(pattern, "read") <- read
  pattern
}

# A pattern needs memory of its own: data.table sorts in place whatever columns
# it shares.
pattern_of <- function(points) {
  others <- points$others
  if (points$shares_memory || !identical(points$rows, seq_len(points$size))) {
    others <- lapply(others, take_rows, points$rows)
  }
  all <- seq_along(points$class)
  new_pattern(
    lapply(points$axes, `[`, all), points$class[all], points$space, others
  )
}

take_rows <- function(column, rows) {
  if (is.null(dim(column))) column[rows] else column[rows, , drop = FALSE]
}

new_pattern <- function(axes, class, space, others = list()) {
  columns <- c(axes, list(class), others)
  names(columns) <- make.unique(
    c(axis_names(length(axes)), "class", names(others))
  )
  with_space(new_frame(columns, "nnct_pattern"), space)
}

axis_names <- function(dimensions) c("x", "y", "z")[seq_len(dimensions)]

pattern_axes <- function(pattern) {
  .subset(pattern, axis_names(space_of(pattern)$dimensions))
}

class_sizes <- function(class) {
  stats::setNames(tabulate(class, nlevels(class)), levels(class))
}

#' @export
summary.nnct_pattern <- function(object, ...) {
  sizes <- class_sizes(reread(object)$class)
  new_frame(list(
    class = names(sizes), n = unname(sizes), share = unname(sizes) / sum(sizes)
  ))
}

# For showing or converting a pattern, where doubts about its analysis are moot.
reread <- function(pattern) {
  read_points(pattern, on_stacking = function(...) NULL)
}
