#' Read mapped points into a pattern
#'
#' Every analysis reads its data as `as_pattern()` does, and takes its
#' arguments. Call it yourself to attach a window once, or to see what will be
#' analysed.
#'
#' @section How a table is read:
#' A column that you name is always used, or else refused with a reason. Its
#' heading may be in any case, and with or without the dots that `read.csv()`
#' adds.
#'
#' Unless you name them, the coordinates are two columns of numbers whose
#' headings differ only in x and y, east and north, longitude and latitude, or
#' col and row. If there are several such pairs, a position on the whole map,
#' such as `gx`, is preferred to one within a quadrat or a field of view. Then
#' come the bare headings, such as `x` and `y`, and then those that speak of a
#' position, such as `center_x`. If that leaves two different maps, you are
#' asked to choose.
#'
#' A column called `class` holds the classes. Without one, they are the one
#' column of labels: text, a factor, or any two values. Numbers with more values
#' must be named. Every print says which columns were read.
#'
#' Every row counts, so leave out dead trees or drawn annotations yourself.
#'
#' A pattern keeps its window and units when you subset it, stack it with
#' `rbind()`, or join another table to it. A message says if they are lost.
#' Renaming `x` or `y` gives a plain table.
#'
#' @section When a call is refused:
#' If the data raise a doubt that could change the answer, the call stops. The
#' error says what was seen, and ends with the arguments that settle it.
#'
#' | what was seen | what settles it |
#' | --- | --- |
#' | a column's groups lie on top of each other, or far apart | `by` |
#' | stems, outlines or repeated rows | `duplicates`, `id` |
#' | very few locations, or one great pile of unusual classes | `duplicates` |
#' | degrees, Web Mercator, or pixels that are marked as degrees | `longlat` |
#' | far-off rows, or no outline where the answer depends on it | `window` |
#' | names that fit no rows, or fit in two ways | `id` |
#'
#' `as_pattern()` leaves the doubts about rows to the analysis, so that you can
#' first plot and subset them. A pattern remembers what you have settled.
#'
#' Stacked images are found if their column has a heading such as `image` or
#' `plot`, or if their points show it. That is not always so, and you should
#' give `by` whenever a table has several.
#'
#' @section Values:
#' Numbers held as text are converted, labels lose stray spaces, and unused
#' levels and empty rows go. Labels that differ only in case are refused, unless
#' they are a factor, as genotypes such as `Aa` and `aa` may be. Columns from
#' SPSS or Stata keep the value labels and missing codes that haven read.
#'
#' If a label shows an escape such as `<e9>`, the file was read in the wrong
#' encoding. The counts are still right. To mend the label, read the file again
#' with `fileEncoding`, as in `read.csv(file, fileEncoding = "windows-1252")`.
#'
#' Several class columns, as in `CD3 + CD8 ~ x + y`, give a class for each
#' combination. Counts, as in `cbind(cases, controls) ~ x + y`, give a row for
#' each person. A column `z` is a coordinate only if you name it, but `XYZ`
#' points and a `pp3` have three. An `sf` polygon becomes its centroid. A
#' `SingleCellExperiment` gives its `colData()`, its `colLabels()`, and its
#' spatial coordinates or the reduced dimensions called "spatial".
#'
#' A Seurat object gives the centres of the cells in all its fields of view,
#' with their metadata, in the object's own order. The classes are its
#' `Idents()`, unless `class` names a column. Fields that lie side by side are
#' one map. Otherwise each is a sample, so give the object straight to a test.
#'
#' @section Ids and names:
#' `class`, `count`, `by` and `strata` also take a vector with a value for each
#' row. If that has names, or if a `graph` does, they are matched to the points'
#' ids. Name the column of ids in `id`, and a name that fits no point is then an
#' error. A pattern remembers that column, and keeps any row names.
#'
#' Without `id`, names are matched to the row names, or to a column that holds
#' them.
#'
#' @section Repeated rows:
#' `duplicates = "merge"` makes one point of the rows that share a location,
#' class and sample. With `id`, it makes one point of the rows that share an id,
#' such as the stems of a tree or the corners of a cell's outline. A distance,
#' as in `duplicates = 2`, also merges the points of one class that lie so close
#' to each other, directly or in a chain.
#'
#' The merged point lies at the mean of its locations. It has `NA` in any column
#' where its rows differ, and the call stops if that column is in use. People
#' in `count` are never merged.
#'
#' @section Windows:
#' A window is the region that was mapped. Give it as
#' * `c(xmin, xmax, ymin, ymax)`, or a list of the ranges of `x` and `y`;
#' * a matrix, data frame or list with a polygon's corners;
#' * a list of such rings, in either direction. A ring inside another is a hole;
#' * a spatstat `owin`, an `sf` polygon or bounding box, or another pattern;
#' * `"box"` for the points' bounding box, or `"hull"` for their convex hull,
#'   enlarged to make up for their number. With `by`, each sample gets its own.
#'   Neither is right for a map with holes or inlets.
#'
#' Sides that rings share, and hairline gaps between them, are not counted as
#' edges. K, L, the pair correlation and shifts of two classes need a window.
#' Other methods that use one can do with the bounding box, and say so.
#'
#' @section Longitude and latitude:
#' Neighbour tests rank distances along great circles of a sphere of radius
#' 6,371,008.8 m, and report them in metres. Whatever needs a window asks for
#' projected coordinates. Web Mercator will not do: its metres are stretched.
#'
#' @param x A data frame (or tibble, or data.table), a matrix, a formula such as
#'   `species ~ east + north`, a list of `x` and `y`, a spatstat `ppp` or `pp3`,
#'   `sf` points or polygons, sp's or terra's points, a Bioconductor `DataFrame`
#'   or `SingleCellExperiment`, or a Seurat object.
#' @param coords Character or integer: the two or three coordinate columns.
#' @param class The names of the class columns, or a vector with a class for
#'   each row. `FALSE` ignores classes. For a list of parts, a label for each,
#'   as in `class = names(parts)`, makes them one map.
#' @param window The mapped region, such as `c(xmin, xmax, ymin, ymax)`, a
#'   polygon, `"box"` or `"hull"`. See Windows in `?as_pattern`.
#' @param longlat Logical: are the coordinates degrees of longitude and
#'   latitude? By default a geographic CRS decides, or else the column names.
#' @param na String: `"fail"` refuses rows with a missing coordinate or class,
#'   and `"drop"` drops them and says how many.
#' @param data A data frame with the variables of a formula. It may follow the
#'   formula without its name.
#' @param units String: the unit of length, such as `"m"`. It labels the
#'   results, and lengths from the units package are converted to it.
#' @param count The name of a column that says how many points each row stands
#'   for, or a numeric vector of that. Several names give a class each.
#' @param duplicates `"keep"` says that all rows are distinct. `"merge"` or a
#'   distance merges them. See Repeated rows in `?as_pattern`.
#' @param outside String: `"fail"` refuses points outside the window, and
#'   `"drop"` drops them and says which.
#' @param id String: the column that names the points, within their sample.
#'   `FALSE` ignores all names, and goes by the order of the rows.
#' @param by `FALSE` says that no column names separate samples.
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
as_pattern <- new_verb(function(
  x, coords = NULL, class = NULL, window = NULL, longlat = NULL, na = "fail",
  data = NULL, units = NULL, count = NULL, duplicates = NULL, outside = "fail",
  id = NULL, by = NULL
) {
  points <- read_points(x, given, list(by = by), doubts_rows = FALSE)
  whole_pattern(check_one_sample(points))
}, takes = "reading")

whole_pattern <- function(points, read = points$read) {
  pattern <- pattern_of(points)
  # Only what the pattern's own columns do not tell is worth recording.
  own <- list(coords = axis_names(length(points$axes)), class = "class")
  told <- names(own)[mapply(identical, own, read[names(own)])]
  read[c("space", "shared", "hypothesis", told)] <- NULL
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
  check_no_more(...)
  sizes <- class_sizes(reread(object)$class)
  new_frame(list(
    class = names(sizes), n = unname(sizes), share = unname(sizes) / sum(sizes)
  ))
}
