# To and from spatstat's classes.

spatstat_source <- function(x) {
  if (inherits(x, "pp3")) {
    need_package("spatstat.geom", "read a pp3")
    table <- as.data.frame(x)
    space <- new_space(3L, units = spatstat_units(x$domain$units))
    axes <- unname(as.list(table[1:3]))
    source <- located_source(axes, as.list(table[-(1:3)]), space)
  } else {
    marks <- x$marks
    if (!is.null(marks) && !is.data.frame(marks)) marks <- list(marks = marks)
    space <- new_space(
      window = as_window(x$window), units = spatstat_units(x$window$units)
    )
    axes <- list(as.double(x$x), as.double(x$y))
    source <- located_source(axes, as.list(marks), space)
  }
  if (identical(names(source$table)[-source$coords], "marks")) {
    source$read$class <- "class"
  }
  source
}

# "metres", or with a multiplier "100 metres".
# Older patterns hold a plain vector of the singular and the plural.
spatstat_units <- function(units) {
  if (is.character(units)) units <- list(plural = units[min(2, length(units))])
  if (is.null(units$plural) || units$plural == "units") return(NULL)
  if ((units$multiplier %||% 1) == 1) return(units$plural)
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
    parts <- split_units(units)
    units <- list(sub("s$", "", parts$name), parts$name, parts$multiplier)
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
#' @param ... For `as.ppp()`, passed to [as_pattern()], such as a `window`. For
#'   `st_as_sf()`, passed on to sf.
#' @param crs The pattern's coordinate reference system, if it has none.
#' @param fatal Logical, unused: a pattern that cannot convert is an error.
#' @return `as.ppp()` gives a `ppp` with the pattern's window and units. Its
#'   marks are the classes, or a data frame if there are other columns.
#'   `st_as_sf()` gives `sf` points with those columns, in the CRS that the
#'   pattern came with, or WGS 84 for longitude and latitude.
#' @examples
#' if (requireNamespace("spatstat.geom", quietly = TRUE)) {
#'   print(spatstat.geom::as.ppp(swamp))
#' }
#' if (requireNamespace("sf", quietly = TRUE)) print(sf::st_as_sf(swamp))
#' @name pattern-conversion
#' @exportS3Method spatstat.geom::as.ppp
as.ppp.nnct_pattern <- function(X, ..., fatal = TRUE) { # nolint: object_name.
  given <- list(...)
  names(given)[names(given) == "W"] <- "window"
  points <- do.call(reread, c(list(X), given))
  check_planar(points$space, "A ppp")
  spatstat.geom::ppp(
    points$axes[[1]], points$axes[[2]],
    window = to_owin(window_for(points), points$space$units),
    marks = plain_frame(pattern_of(points))[-(1:2)],
    check = FALSE
  )
}
