# The forms in which users give a window, as lists of rings.

# Gives a list of rings, each a list of x and y. Its attributes may say that it
# is in `longlat`, and for valid polygons which ring `is_hole`.
read_rings <- function(window, name, space) {
  if (inherits(window, "owin")) return(owin_rings(window))
  if (inherits(window, c("sf", "sfc", "sfg", "bbox"))) {
    return(sf_rings(window, name, space))
  }
  window <- read_sides(in_units(window, name, space))
  ring <- read_ring(window, name)
  if (!is.null(ring)) {
    return(structure(list(ring), longlat = attr(ring, "longlat")))
  }
  rings <- if (is.list(window)) lapply(unname(window), read_ring, name)
  if (length(rings) == 0 || any(lengths(rings) == 0)) {
    abort(
      "`", name, "` must be c(xmin, xmax, ymin, ymax), a table of corners ",
      "with columns x and y, a list of such tables, an owin or an sf polygon, ",
      "not ", describe(window), ". Only the `window` of given points can be ",
      "\"box\" or \"hull\"."
    )
  }
  rings
}

# Four numbers become two ranges. Names, as a bounding box has, set their order.
read_sides <- function(numbers) {
  if (is.data.frame(numbers) && nrow(numbers) == 1) numbers <- unlist(numbers)
  if (!is.numeric(numbers) || is.matrix(numbers) || length(numbers) != 4) {
    return(numbers)
  }
  numbers <- unclass(numbers)
  sides <- c("xmin", "xmax", "ymin", "ymax")
  if (setequal(names(numbers), sides)) numbers <- numbers[sides]
  list(x = numbers[1:2], y = numbers[3:4])
}

# NULL for what is not one ring. Two values on each axis give a rectangle.
read_ring <- function(ring, name) {
  if (is.matrix(ring)) ring <- as.data.frame(ring)
  if (!is.list(ring)) return(NULL)
  headings <- sub("range$|lim$", "", names(ring) %||% character())
  pair <- if (identical(headings, c("x", "y"))) {
    list(columns = 1:2)
  } else {
    likeliest_pair(headings)
  }
  if (!is.null(pair)) {
    ring <- as.list(without_centre(ring))[pair$columns]
  }
  is_axis <- function(axis) is.numeric(axis) && is.null(dim(axis))
  if (length(ring) != 2 || !all(vapply(ring, is_axis, NA))) return(NULL)
  corners <- if (all(lengths(ring) == 2)) {
    rectangle_ring(ring[[1]], ring[[2]], name)
  } else {
    list(x = ring[[1]], y = ring[[2]])
  }
  in_degrees <- identical(pair$axis, "degrees") &&
    isTRUE(fits_degrees(bounds_of(corners)))
  structure(corners, longlat = if (in_degrees) TRUE)
}

# A survey's list of posts may end with the one in the middle of the plot.
without_centre <- function(corners) {
  if (!is.data.frame(corners)) return(corners)
  text <- Filter(
    function(column) is.character(column) || is.factor(column), corners
  )
  named <- lapply(
    text, grepl, pattern = "\\bcent(er|re)\\b", ignore.case = TRUE
  )
  centre <- which(Reduce(`|`, named, FALSE))
  if (length(centre) != 1) return(corners)
  report_dropped(centre, "corner", " of the window, which is named as a centre")
  corners[-centre, ]
}

rectangle_ring <- function(xrange, yrange, name = "window") {
  if (!isTRUE(xrange[1] < xrange[2] && yrange[1] < yrange[2])) {
    abort(
      "`", name, "` has no area: x runs from ", xrange[1], " to ", xrange[2],
      " and y from ", yrange[1], " to ", yrange[2],
      ". Give c(xmin, xmax, ymin, ymax)."
    )
  }
  list(x = xrange[c(1, 2, 2, 1)], y = yrange[c(1, 1, 2, 2)])
}

check_ring <- function(ring, name) {
  x <- as.double(ring$x)
  y <- as.double(ring$y)
  if (length(x) != length(y) || !all(is.finite(c(x, y)))) {
    abort("Every corner of `", name, "` needs a finite x and y.")
  }
  last <- length(x)
  if (last > 1 && x[1] == x[last] && y[1] == y[last]) last <- last - 1
  if (last < 3) {
    abort("`", name, "` has no area: a ring needs at least 3 corners.")
  }
  list(x = x[seq_len(last)], y = y[seq_len(last)])
}
