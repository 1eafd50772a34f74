#' Read mapped points into a pattern
#'
#' Every analysis function passes its data and `...` through `as_pattern()`.
#' Call it yourself to attach a window once, or to see what will be analysed.
#'
#' @section How a table is read:
#' A column that you name is always used, or else refused with a reason. Its
#' heading may be in any case, and with or without the dots that `read.csv()`
#' adds. If you name none, columns called `x`, `y` and `class` are taken first.
#'
#' Otherwise the coordinates are two columns of numbers whose headings differ
#' only in x and y, east and north, longitude and latitude, or col and row. A
#' position on the whole map, such as `gx`, is preferred to one within a quadrat
#' or a field of view. The classes are the one column that holds labels, and not
#' measurements, counts or ids. If several could be the classes, you are asked
#' to name one.
#'
#' A message tells you of any guess, and of the argument that sets it. You are
#' also told if the table seems to hold several samples, repeated stems, dead
#' trees, rows far from the map, or a third coordinate that is not used.
#'
#' A pattern keeps its window and units when you subset or join it, and a
#' message says if they are lost. Renaming `x` or `y` gives a plain table.
#'
#' @section Values:
#' Numbers held as text are converted, labels lose stray spaces, and unused
#' levels and empty rows go. Text that is not valid UTF-8 is read as
#' Windows-1252. Labels that differ only in case stay apart, with a warning,
#' since genotypes such as `Aa` and `aa` differ.
#'
#' Several class columns, as in `CD3 + CD8 ~ x + y`, give a class for each
#' combination. Counts, as in `cbind(cases, controls) ~ x + y`, give a row for
#' each person. A column `z` is a coordinate only if you name it, but `XYZ`
#' points and a `pp3` have three. An `sf` polygon becomes its centroid. A
#' `SingleCellExperiment` gives its `colData()`, its `colLabels()`, and its
#' spatial coordinates or the reduced dimensions called "spatial".
#'
#' A Seurat object gives the centres of the cells in all its fields of view,
#' with their metadata. The classes are its `Idents()`, unless `class` names a
#' column. Fields that lie side by side are one map. Otherwise each is a sample,
#' so give the object straight to a test.
#'
#' @section Ids and names:
#' `class`, `count`, `by` and `strata` also take a vector with a value for each
#' row. If that has names, or if a `graph` does, they are matched to the points'
#' ids. Name the column of ids in `id`, and a name that fits no point is then an
#' error. A pattern remembers that column, and keeps any row names.
#'
#' Without `id`, names are matched to the row names, or to a column that holds
#' them. You get a warning if they fit nothing, or if they fit in two ways that
#' give different results.
#'
#' Rows with the same id in one sample are one object, such as the corners of a
#' cell's outline or the stems of a tree. `duplicates = "merge"` gives each one
#' point, at the mean of its locations.
#'
#' @section Windows:
#' A window is the region that was mapped. Give it as
#' * `c(xmin, xmax, ymin, ymax)`, or a list of the ranges of `x` and `y`;
#' * a matrix, data frame or list with a polygon's corners;
#' * a list of such rings, in either direction. A ring inside another is a hole;
#' * a spatstat `owin`, an `sf` polygon or bounding box, or another pattern;
#' * `"hull"`, for the points' convex hull, enlarged to make up for their
#'   number. With `by`, each sample gets its own.
#'
#' Sides that rings share, and hairline gaps between them, are not counted as
#' edges. Without a window, edge corrections, CSR, shifts and
#' curves use the bounding box, and say so.
#'
#' @section Longitude and latitude:
#' Neighbour tests rank distances along great circles of a sphere of radius
#' 6,371,008.8 m, and report them in metres. Whatever needs a window asks for
#' projected coordinates. Web Mercator will not do: its metres are stretched.
#'
#' @param x A data frame (or tibble, or data.table), a matrix, a formula such as
#'   `species ~ east + north`, a list of `x` and `y`, a spatstat `ppp` or `pp3`,
#'   `sf` points or polygons, sp's points, a Bioconductor `DataFrame` or
#'   `SingleCellExperiment`, or a Seurat object.
#' @param coords Character or integer: the two or three coordinate columns.
#' @param class The names of the class columns, or a vector with a class for
#'   each row. `FALSE` ignores classes. For a list of parts, a label for each,
#'   as in `class = names(parts)`, makes them one map.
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
#'   share a location, class, sample and stratum, or with `id` one point for
#'   each id. `"keep"` keeps them all. So does the default, which may warn.
#'   People in `count` are never merged.
#' @param outside String: `"fail"` refuses points outside the window, and
#'   `"drop"` drops them and says which.
#' @param id String: the column that names the points, within their sample.
#'   `FALSE` ignores all names, and goes by the order of the rows.
#' @return A data frame of class `nnct_pattern`, with `x`, `y`, any `z`, the
#'   factor `class`, and the other columns. It has the attributes `window`,
#'   `dimensions`, `longlat`, `units` and `crs`. `summary()` gives the size and
#'   share of each class.
#' @references
#' The window `"hull"` is that of Ripley, B. D. and Rasson, J.-P. (1977) Finding
#' the edge of a Poisson forest. *Journal of Applied Probability* 14.
#' @seealso [plot.nnct_pattern()], and [pattern-conversion] for the way back to
#'   spatstat and sf.
#' @examples
#' trees <- data.frame(east = 1:4, north = c(3, 2, 8, 6), sp = c("oak", "ash"))
#' as_pattern(sp ~ east + north, data = trees, window = c(0, 10, 0, 10))
#'
#' homes <- data.frame(x = 1:3, y = c(2, 7, 4), cases = 2:0, controls = 3)
#' summary(as_pattern(cbind(cases, controls) ~ x + y, data = homes))
#'
#' summary(swamp[swamp$class != "other", ])
#' @export
as_pattern <- function(x, coords = NULL, class = NULL, window = NULL,
                       longlat = NULL, na = "fail", data = NULL, units = NULL,
                       count = NULL, duplicates = NULL, outside = "fail",
                       id = NULL) {
  input <- new_input(
    coords, class, window, longlat, na, data, units, count, duplicates, outside,
    id
  )
  whole_pattern(check_one_sample(read_points(x, input, on_doubt = inform)))
}

whole_pattern <- function(points, read = note_own_piles(points)) {
  pattern <- pattern_of(points)
  # Only what the pattern's own columns do not tell is worth recording.
  own <- list(coords = axis_names(length(points$axes)), class = "class")
  told <- names(own)[mapply(identical, own, read[names(own)])]
  read[c("space", "shared", "null", "hypothesis", told)] <- NULL
  # The pattern's own columns may have pushed the ids to another heading.
  at <- match(read[["id"]], names(points$others))
  if (length(at) == 1) read$id <- names(pattern)[length(points$axes) + 1 + at]
  if (length(read) > 0) attr(pattern, "read") <- read
  if (!is.character(points$row_names)) return(pattern)
  with_row_names(pattern, points$row_names[points$rows])
}

with_row_names <- function(frame, names) {
  if (is.null(names) || anyNA(names) || anyDuplicated(names)) return(frame)
  structure(frame, row.names = as_label(names))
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
  classes <- attr(class, "levels")
  `names<-`(tabulate(class, length(classes)), classes)
}

#' @export
summary.nnct_pattern <- function(object, ...) {
  if (inherits(object, "tbl_df")) return(NextMethod())
  sizes <- class_sizes(reread(object)$class)
  new_frame(list(
    class = names(sizes), n = unname(sizes), share = unname(sizes) / sum(sizes)
  ))
}
