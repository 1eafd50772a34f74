# To and from spatstat's classes.

spatstat_source <- function(x) {
  if (inherits(x, "pp3")) {
    need_package("spatstat.geom", "read a pp3")
    return(list(
      table = as.data.frame(x), coords = 1:3,
      units = spatstat_units(x$domain$units)
    ))
  }
  marks <- x$marks
  if (!is.null(marks) && !is.data.frame(marks)) marks <- list(marks = marks)
  list(
    table = new_frame(c(list(x = x$x, y = x$y), marks)),
    coords = 1:2,
    window = x$window,
    units = spatstat_units(x$window$units)
  )
}

# "metres", or with a multiplier "100 metres".
spatstat_units <- function(units) {
  if (is.null(units$plural) || units$plural == "units") return(NULL)
  if (units$multiplier == 1) return(units$plural)
  paste(as_label(units$multiplier), units$plural)
}

owin_rings <- function(window) {
  if (window$type == "rectangle") {
    return(list(rectangle_ring(window$xrange, window$yrange)))
  }
  if (window$type == "mask") {
    need_package("spatstat.geom", "read a mask window")
    window <- spatstat.geom::as.polygonal(window)
  }
  window$bdry
}

to_owin <- function(window, units) {
  if (!is.null(units)) {
    multiplier <- suppressWarnings(as.double(sub(" .*", "", units)))
    name <- if (is.na(multiplier)) units else sub("^\\S+ ", "", units)
    if (is.na(multiplier)) multiplier <- 1
    units <- list(sub("s$", "", name), name, multiplier)
  }
  if (window$is_rectangle) {
    spatstat.geom::owin(window$xrange, window$yrange, unitname = units)
  } else {
    # The rings are valid already, and repairing them would move their corners.
    spatstat.geom::owin(poly = window$rings, unitname = units, fix = FALSE)
  }
}

#' Convert a pattern to spatstat or sf
#'
#' Methods of `spatstat.geom::as.ppp()` and `sf::st_as_sf()`.
#'
#' @param X,x A pattern from [as_pattern()]. A `ppp` needs a planar one.
#' @param ... Unused.
#' @param fatal Logical, unused: a pattern that cannot convert is an error.
#' @return `as.ppp()` gives a `ppp` with the pattern's window and units. Its
#'   marks are the classes, or a data frame if there are other columns.
#'   `st_as_sf()` gives `sf` points with those columns, in the CRS that the
#'   pattern came with, or WGS 84 for longitude and latitude.
#' @references Baddeley, A., Rubak, E. and Turner, R. (2015) *Spatial Point
#'   Patterns: Methodology and Applications with R*. Chapman and Hall/CRC.
#' @examples
#' if (requireNamespace("spatstat.geom", quietly = TRUE)) {
#'   print(spatstat.geom::as.ppp(swamp))
#' }
#' if (requireNamespace("sf", quietly = TRUE)) print(sf::st_as_sf(swamp))
#' @name pattern-conversion
#' @exportS3Method spatstat.geom::as.ppp
as.ppp.nnct_pattern <- function(X, ..., fatal = TRUE) { # nolint: object_name.
  pattern <- as_pattern(X)
  check_planar(pattern, "A ppp")
  spatstat.geom::ppp(
    pattern$x, pattern$y,
    window = to_owin(pattern_window(pattern), attr(pattern, "units")),
    marks = plain_frame(pattern)[-(1:2)],
    check = FALSE
  )
}
