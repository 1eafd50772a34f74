#' Build a nearest neighbour contingency table
#'
#' Counts, for each base class, how often each class supplies the nearest
#' neighbour. A heavy diagonal points to segregation, and a light one to
#' association.
#'
#' @section Ties:
#' Rounded and geocoded coordinates give tied distances. With `"split"` the
#' points tied at the k-th distance share the remaining weight, so the table can
#' hold fractions and does not depend on row order. With `"first"` the lowest
#' row numbers win, as in the dixon package. The moments are exact for both.
#'
#' With `"all"` each tied neighbour counts in full. For `k = 1` without a
#' buffer, the table is then read like a published one, with its row sums as the
#' class sizes. That is approximate, and is there to reproduce Ceyhan (2008).
#' For other tables the moments are exact.
#'
#' @section Edge corrections:
#' Random labelling needs none. Under CSR independence, `"torus"` joins the
#' opposite sides of a rectangular window. `"buffer"` counts no neighbours *of*
#' the points near the boundary, though they still serve *as* neighbours.
#'
#' @section Many samples:
#' With `by`, neighbours are found within each sample. A window, if given, holds
#' for all of them. [summary.nnct()] and the table tests then return one data
#' frame with the columns `sample` and `note`. A sample that cannot be tested
#' gets a row of `NA` whose note says why. One that lacks some classes is tested
#' on those it has, and its note says so. Samples spread over the workers of a
#' `future::plan()`.
#'
#' @param x Mapped points, in any form that [as_pattern()] takes.
#' @param k Integer: how many nearest neighbours of each point to count.
#' @param ties String: `"split"`, `"first"` or `"all"`.
#' @param tolerance Number: distances that differ by no more than this are tied.
#'   The default, `64 * .Machine$double.eps` times the largest absolute
#'   coordinate, covers rounding, so that units and origin do not matter.
#' @param edge String: `"none"`, `"torus"` or `"buffer"`. Giving `buffer` makes
#'   `"buffer"` the default.
#' @param buffer The buffer's width as a number, or the inner window in a form
#'   that [as_pattern()] takes. The default width is the mean distance to the
#'   k-th neighbour.
#' @param by Character: the column, or columns, that name each point's sample.
#' @param ... Passed to [as_pattern()]. Unused by `vcov()`.
#' @return A list of class `nnct`, with these fields among others.
#' * `counts`, `expected`: matrices of base class by neighbour class.
#' * `sizes`: the class sizes. `n`: the number of points.
#' * `Q`: the ordered pairs of points that share a neighbour. `R`: the ordered
#'   pairs that are each other's neighbour. Both are weighted like the counts.
#' * `tied_points`: how many points needed the tie rule.
#' * `mean_distance`: the mean distance to the k-th neighbour.
#' * `base_points`: the number of points outside the buffer.
#' * `k`, `ties`, `tolerance`, `edge`, `buffer`, `window`: the settings used.
#' * `read`: the columns, the space, and how many points are `shared` with
#'   others at their location.
#'
#' With `by`, a list of class `nnct_samples`. Its `tables` hold an `nnct` or
#' `NULL` for each sample, and its `notes` say what was amiss.
#'
#' `vcov()` gives the exact covariance matrix of the counts under random
#' labelling, with the cells taken row by row. No test needs it.
#' @references
#' Ceyhan, E. (2008) New tests of spatial segregation based on nearest neighbor
#' contingency tables. Technical Report KU-EC-08-6, Koç University.
#'
#' Dixon, P. M. (2002) Nearest-neighbor contingency table analysis of spatial
#' segregation for several species. *Ecoscience* 9, 142-151.
#' @seealso [summary.nnct()], [segregation_test()], [cell_test()],
#'   [class_test()], [plot.nnct()], [as_nnct()]
#' @examples
#' x <- nnct(swamp)
#' x
#' nnct(swamp, k = 3, edge = "torus")$counts
#' vcov(nnct(leukemia))
#'
#' halves <- transform(swamp, half = ifelse(y < 100, "south", "north"))
#' segregation_test(nnct(halves, by = "half"))
#' @export
nnct <- function(x, k = 1, ties = "split", tolerance = NULL, edge = "none",
                 buffer = NULL, by = NULL, ...) {
  if (is.data.frame(k)) abort("The second argument is `k`. Write `data = `.")
  if (missing(edge) && !is.null(buffer)) edge <- "buffer"
  k <- check_whole(k, "k", 1, limits$k)
  points <- read_points(x, ..., by = by)
  settings <- search_settings(k, ties, tolerance, points$space)
  settings <- add_edge_settings(settings, edge, buffer, points$space)
  check_edge_count(length(points$class), settings$k)
  shared <- shared_fields(points, settings)
  if (!is.null(by)) return(tabulate_samples(points, shared, by))

  table <- tabulate_batch(list(points[c("axes", "class")]), shared)[[1]]
  if (is.character(table)) abort(table)
  table$read <- note_piles(points$read, table$census)
  table
}

# The fields that all the samples of a pattern have in common.
shared_fields <- function(points, settings) {
  space <- points$space
  window <- space$window
  if (settings$edge != "none") check_planar(space, "An edge correction")
  if (needs_window(settings)) {
    if (is.null(window)) {
      announce_bounding_box()
    } else {
      check_inside(points$axes, window)
      if (settings$edge == "buffer") doubt_gaps(window)
    }
  }
  if (settings$edge == "torus" && isFALSE(window$is_rectangle)) {
    abort(
      "`edge = \"torus\"` needs a rectangular window. For a polygon, use ",
      "`edge = \"buffer\"`."
    )
  }
  list(
    k = settings$k, ties = settings$ties, edge = settings$edge, window = window,
    dimensions = space$dimensions, longlat = space$longlat,
    units = distance_units(space), settings = settings
  )
}

# Gives for each sample its table, or a string that says why there is none.
tabulate_batch <- function(samples, shared) {
  jobs <- lapply(samples, prepare_sample, shared)
  ready <- !vapply(jobs, is.character, NA)
  found <- with_engine("Finding neighbours", cpp_tabulate, jobs[ready])
  jobs[ready] <- Map(finish_sample, jobs[ready], found)
  jobs
}

prepare_sample <- function(sample, shared) {
  sizes <- class_sizes(sample$class)
  if (any(sizes == 0)) {
    sample$class <- cumsum(sizes > 0)[sample$class]
    sizes <- sizes[sizes > 0]
  }
  problem <- size_problem(sizes, shared$k)
  if (!is.null(problem)) return(problem)
  bounds <- bounds_of(sample$axes)
  shared <- tryCatch(
    add_own_window(shared, sample, bounds),
    nnct_error = conditionMessage
  )
  if (is.character(shared)) return(shared)
  list(
    axes = search_axes(sample$axes, shared$longlat), class = sample$class,
    classes = length(sizes), sizes = sizes, bounds = bounds,
    settings = c(shared$settings, list(window = shared$edge_window)),
    shared = shared[names(shared) != "edge_window"]
  )
}

# One of many samples estimates its own window, where none was mapped.
add_own_window <- function(shared, sample, bounds) {
  if (isTRUE(shared$window$is_hull) && isTRUE(sample$is_part)) {
    shared$window <- hull_window(sample$axes)
  }
  if (needs_window(shared$settings)) {
    shared$edge_window <- shared$window %||% bounding_window(bounds)
  }
  shared
}

finish_sample <- function(job, found) {
  shared <- job$shared
  if (is.character(found)) return(found)
  if (found$base_points == 0) {
    return("Every point lies in the buffer. Make `buffer` narrower.")
  }
  new_nnct(
    found$counts, found$sums, job$sizes,
    as_published = shared$ties == "all" && shared$k == 1 &&
      shared$edge != "buffer",
    fields = c(
      found[c("tied_points", "mean_distance", "base_points", "tolerance")],
      list(buffer = found$buffer_width %||% shared$settings$inner_window),
      shared,
      list(
        bounds = job$bounds, graph = c(found$graph, list(sizes = job$sizes)),
        census = add_chance(found$census, job$sizes)
      )
    )
  )
}

new_nnct <- function(counts, sums, sizes, as_published, fields = list()) {
  model <- cpp_null_model(counts, sums, sizes, as_published)
  labels <- list(base = names(sizes), neighbor = names(sizes))
  dimnames(counts) <- labels
  dimnames(model$expected) <- labels
  table <- list(
    counts = counts,
    expected = model$expected,
    sizes = stats::setNames(model$sizes, names(sizes)),
    n = sum(sizes),
    Q = model$sums[["Q"]],
    R = model$sums[["R"]]
  )
  internal <- list(sums = model$sums, as_published = as_published, format = 1L)
  structure(c(table, fields, internal), class = "nnct")
}

#' @rdname nnct
#' @param object An `nnct` of at most 100 classes.
#' @export
vcov.nnct <- function(object, ...) {
  check_table(object)
  check_limit(
    length(object$sizes), limits$dense_classes,
    "classes for a dense covariance matrix",
    "The tests do not need it, and cell_test() gives each cell's variance."
  )
  covariance <- with_engine(
    "Computing covariances", cpp_covariance, object$sums, object$sizes
  )
  cells <- do.call(paste, c(cell_labels(object), sep = ":"))
  dimnames(covariance) <- list(cells, cells)
  covariance
}

# Long forms of a table go row by row.
by_row <- function(cells) as.vector(t(cells))

cell_labels <- function(x) {
  classes <- names(x$sizes)
  list(
    base = rep(classes, each = length(classes)),
    neighbor = rep(classes, times = length(classes))
  )
}

# The share of neighbours in the base point's own class, and what random
# labelling would give for the same base points.
same_class_share <- function(x) {
  q <- length(x$sizes)
  rows <- .rowSums(x$counts, q, q)
  c(
    observed = sum(x$counts[seq.int(1, q^2, q + 1)]),
    expected = sum(rows * (x$sizes - 1)) / (sum(x$sizes) - 1)
  ) / sum(rows)
}

direction_of <- function(x) {
  share <- same_class_share(x)
  excess <- share[["observed"]] - share[["expected"]]
  if (abs(excess) < 1e-12) return("neither")
  if (excess > 0) "segregation" else "association"
}
