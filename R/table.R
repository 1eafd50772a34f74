#' Build a nearest neighbour contingency table
#'
#' Each row of the table is a base class, and counts the classes of its points'
#' nearest neighbours. High counts on the diagonal point to segregation, and low
#' ones to association.
#'
#' @section Neighbours:
#' By default they are the `k` nearest points. With `radius` they are all the
#' points within that distance, give or take `tolerance`. With both, they are
#' the `k` nearest but none beyond the radius, so that no link crosses a hole.
#'
#' With `graph` they are your own: touching cells, Delaunay neighbours, or those
#' along a street. Give any of these.
#' * A table of `from` and `to`, as ids, row names or row numbers, with an
#'   optional `weight`. [neighbor_links()] gives one. A link goes one way, so
#'   list both for mutual neighbours. Repeated links add up.
#' * Each point's neighbours: a list, or a matrix with a row for each point.
#' * A square matrix, sparse or not, with the weight from row to column.
#' * The neighbours that sf, spdep, dbscan, nabor or RANN found, or the pairs
#'   from spatstat's `closepairs()` or Bioconductor's `colPair()`.
#' * For many samples, a list with a graph for each, or a table of links with
#'   the columns of `by`. Its rows are then numbered within each sample.
#'
#' Any names are matched to the points' ids, as in [as_pattern()]. Row numbers
#' are those of `x`, also when some rows are dropped. With mutual links, the
#' overall tests allow for a class that lives in denser places. The cell tests
#' do not.
#'
#' @section Covariates and strata:
#' `covariates = ~ age + smoker` asks whether a pattern remains once those are
#' allowed for. Like `strata`, `tile` and `fixed`, it restricts how the labels
#' are shuffled, and so changes the expected counts. See [nulls].
#'
#' @section Ties:
#' With `"split"` the points tied at the k-th distance share the remaining
#' weight, so the table can hold fractions and does not depend on row order.
#' With `"first"` the lowest rows win, as in the dixon package. With `"all"`
#' each counts in full, as in Ceyhan (2008), whose tests are then approximate.
#'
#' @section Edge corrections:
#' Random labelling needs none. For `null = "csr"`, `"torus"` joins the opposite
#' sides of a rectangular window. `"buffer"` counts no neighbours *of* the
#' points near the boundary, though they still serve *as* neighbours.
#'
#' @section Many samples:
#' With `by`, neighbours are found within each sample. A list of data frames or
#' `ppp`s, or a spatstat hyperframe, holds samples too, each with its own
#' window. The tests then give one data frame, whose `note` tells of a `sample`
#' that lacks classes or cannot be tested.
#'
#' @param x Mapped points, in any form that [as_pattern()] takes.
#' @param k Integer: how many nearest neighbours of each point to count. Without
#'   a `radius` or a `graph`, the default is 1.
#' @param ties String: `"split"`, which is the default, `"first"` or `"all"`.
#' @param tolerance Number: distances that differ by no more than this are tied.
#'   The default covers rounding error, so that units and origin do not matter.
#' @param edge String: `"none"`, `"torus"` or `"buffer"`. The default is
#'   `"buffer"` if you give `buffer`, and otherwise `"none"`.
#' @param buffer The buffer's width as a number, or the inner window in a form
#'   that [as_pattern()] takes. The default width is `radius`, or the mean
#'   distance to the k-th neighbour.
#' @param by Character: the column, or columns, that name each point's sample.
#'   `FALSE` says that all the points are one map.
#' @param ... Other arguments of [as_pattern()], such as `na` and `units`.
#' @inheritParams as_pattern
#' @param radius Number: count all neighbours within this distance, which is in
#'   metres for longitude and latitude. `cell_test()`, `segregation_test()` and
#'   the two comparisons also take several, or `"auto"`.
#' @param graph Your own neighbours, such as a table of `from` and `to`. See
#'   Neighbours in `?nnct`.
#' @param strata Character: columns within whose values the labels are shuffled,
#'   such as a habitat, an age group or a matched set.
#' @param tile Number: shuffle within squares, or cubes, of this side. They
#'   start at the lower corner of the window, or else of the points.
#' @param fixed The labels of classes that stay where they are. Their points
#'   need no values of `strata` or `covariates`.
#' @param covariates A formula such as `~ age + sex`, or the names of columns,
#'   to allow for. They may hold numbers, dates, logicals, factors or text. You
#'   can also give a table with a row for each point, or spatstat images and
#'   terra rasters, alone, in a list or in the formula. Those are looked up at
#'   the points.
#' @return A list of class `nnct`, with these fields among others.
#' * `counts`, `expected`: matrices of base class by neighbour class.
#' * `sizes`: the class sizes. `n`: the number of points.
#' * `Q`: the ordered pairs of points that share a neighbour. `R`: the ordered
#'   pairs that are each other's neighbour. Both are weighted like the counts.
#' * `tied_points`: how many points needed the tie rule.
#' * `mean_distance`: the mean distance to the k-th neighbour.
#'   `class_distance`: the same from each class.
#' * `isolated`, with `radius` or `graph` in place of the last three: the number
#'   of points without a neighbour.
#' * `base_points`: the number of points outside the buffer.
#' * `k`, `ties`, `radius`, `tolerance`, `edge`, `buffer`, `window`: the
#'   settings used.
#' * `read`: the columns, the space, and how many points are `shared` with
#'   others at their location.
#'
#' A table holds no points. It keeps their bounds, rounded outwards, and its
#' window. A hull gives away the outermost points, which may be people's homes.
#'
#' With `by`, a list of class [nnct_samples]. Its `tables` hold an `nnct` or
#' `NULL` for each sample, and its `notes` say what was amiss.
#'
#' `vcov()` gives the exact covariance matrix of the counts under random
#' labelling, with the cells taken row by row. No test needs it.
#' @inherit segregation_test references
#' @seealso [summary.nnct()], [plot.nnct()], [as.table.nnct()],
#'   [neighbor_profile()]
#' @concept nearest neighbor contingency table
#' @concept interaction matrix
#' @examples
#' nnct(swamp)
#' nnct(swamp, k = 3, edge = "torus")$counts
#' cell_test(nnct(swamp, radius = 3))
#' segregation_test(nnct(swamp, tile = 10))
#'
#' # Delaunay neighbours
#' if (requireNamespace("spdep", quietly = TRUE)) {
#'   print(nnct(swamp, graph = spdep::tri2nb(cbind(swamp$x, swamp$y))))
#' }
#' @export
nnct <- new_verb(function(
  x, k = NULL, ties = NULL, tolerance = NULL, edge = NULL, buffer = NULL,
  by = NULL, ...
) {
  tabulate_study(read_study(x, given))$table
})

# The study with its `jobs` and its `table`, less any radii that have no links.
tabulate_study <- function(study) {
  study$jobs <- lapply(study$samples, function(sample) {
    or_reason(prepare_sample(sample, study$shared))
  })
  tables <- find_tables(study)
  radii <- linked_radii(study, tables)
  if (length(radii) < length(radii_of(study$shared))) {
    return(tabulate_study(with_radii(study, radii)))
  }
  gather <- if (is.null(study$points$sample)) lone_table else new_samples
  replace(study, "table", list(gather(tables, study)))
}

lone_table <- function(tables, study) {
  table <- tables[[1]]
  if (is.character(table)) abort(table)
  table$read <- finish_reading(study$points, tables)
  if (!is.null(study$samples[[1]]$links) && table$R == 0) {
    inform(
      "No link in `graph` has one back. If its links are meant to go both ",
      "ways, list each in both directions."
    )
  }
  table
}

# Completes the record of what was read, from the results of the samples.
finish_reading <- function(points, parts) {
  census <- 0
  for (part in parts) census <- census + part$census %||% 0
  doubt_piles(points, census)
  doubt_freedom(points, total_of(parts, "movable"))
  shared <- if (length(census) > 1) census[["points"]] else 0
  note_null(c(points$read, shared = shared), points$null, parts)
}

tabulate_batch <- function(jobs) {
  for_cpp <- which(!vapply(jobs, is.character, NA))
  found <- with_engine("Finding neighbours", cpp_tabulate, jobs[for_cpp])
  jobs[for_cpp] <- Map(finish_sample, jobs[for_cpp], found)
  jobs
}

finish_sample <- function(job, found) {
  if (is.character(found)) return(found)
  if (found$sums[["S"]] == 0 && !any(has_links(found))) {
    if (found$base_points == 0) {
      return("Every point lies in the buffer. Make `buffer` narrower.")
    }
    return("No point has a neighbour. Widen `radius`, or add links to `graph`.")
  }
  shared <- job$shared
  window <- kept_window(shared$window)
  graph <- found$graph
  graph$sizes <- job$sizes
  graph$strata <- found$strata
  graph[c("labels", "tiles")] <- found[c("labels", "tiles")]
  table <- new_nnct(
    found$counts, found$sums, job$sizes,
    as_published = is_as_published(job),
    tied_points = found$tied_points, mean_distance = found$mean_distance,
    base_points = found$base_points, isolated = found$isolated,
    tolerance = shared$settings$tolerance %||% blurred(found$tolerance),
    buffer = found$buffer_width %||% shared$settings$inner_window,
    class_distance = if (!is.null(shared$k)) found$distances / job$sizes,
    k = shared$k, ties = shared$ties, edge = shared$edge, window = window,
    dimensions = shared$dimensions, longlat = shared$longlat,
    units = shared$units, settings = shared$settings, radius = shared$radius,
    bounds = rounded_bounds(job$bounds, window), graph = graph,
    census = found$census, texture = found$texture,
    links = count_links(job, found), pilot = found$pilot,
    movable = job$movable, is_restricted = job$is_restricted,
    inner = lapply(found$inner, function(layer) {
      with_means(means = layer$expected, new_nnct(
        layer$counts, layer$sums, job$sizes, FALSE, texture = found$texture,
        pilot = layer$pilot
      ))
    })
  )
  with_means(table, found$expected)
}

# Whether the row sums stand for the class sizes, as in Ceyhan (2008).
is_as_published <- function(job) {
  identical(job$shared$ties, "all") && job$shared$k == 1 &&
    has_full_rows(job$shared) && is.null(job$stratum)
}

# The default tolerance is a multiple of the largest coordinate, and would give
# it away.
blurred <- function(tolerance) {
  if (!is.null(tolerance)) 2^ceiling(log2(tolerance))
}

# A null other than plain labelling brings means of its own.
with_means <- function(table, means) {
  if (!is.null(means)) table$expected[] <- means
  table
}

# Links within a radius are not all stored, but each weighs 1.
count_links <- function(job, found) {
  if (!is.null(job$links)) return(length(found$graph$target))
  if (!is.null(job$shared$radius)) sum(found$counts)
}

# `...` are further fields of new_table().
new_nnct <- function(counts, sums, sizes, as_published, ...) {
  model <- cpp_null_model(counts, sums, sizes, as_published)
  names(model$sizes) <- classes <- names(sizes)
  dimnames(counts) <- dimnames(model$expected) <-
    list(base = classes, neighbor = classes)
  table <- new_table(
    counts, model$expected, model$sizes, sum(sizes), model$sums[["Q"]],
    model$sums[["R"]], sums = model$sums, as_published = as_published,
    format = current_format, ...
  )
  `class<-`(table, "nnct")
}

#' @rdname nnct
#' @param object An `nnct` of at most 100 classes.
#' @export
vcov.nnct <- function(object, ...) {
  check_no_more(...)
  object <- current(object)
  check_table(object)
  if (null_of(object)$is_restricted) check_combination("vcov", "restricted")
  check_limit(
    length(object$sizes), limits$dense_classes,
    "classes for a dense covariance matrix",
    "The tests do not need it, and cell_test() gives each cell's variance."
  )
  covariance <- with_engine(
    "Computing covariances", cpp_covariance, object$sums, object$sizes
  )
  cells <- do.call(paste, c(cell_labels(names(object$sizes)), sep = ":"))
  dimnames(covariance) <- list(cells, cells)
  covariance
}

#' @export
vcov.nnct_samples <- function(object, ...) {
  abort("vcov() takes the table of one sample. Use `vcov(object[[1]])`.")
}

# Whether every point has as many neighbours.
has_full_rows <- function(x) {
  !is.null(x$k) && is.null(x$radius) && !identical(x$edge, "buffer")
}

# Long forms of a table go row by row.
by_row <- function(cells) as.vector(t(cells))

# The `base`, `neighbor` and any `radius` of each cell.
cell_labels <- function(classes, radii = NULL) {
  q <- length(classes)
  layers <- max(1, length(radii))
  c(
    list(
      base = rep(classes, layers, each = q), neighbor = rep(classes, q * layers)
    ),
    if (layers > 1) list(radius = rep(radii, each = q^2))
  )
}
