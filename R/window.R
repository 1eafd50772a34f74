# Windows: reading the forms that users have, and supplying one where needed.

as_window <- function(window, name = "window") {
  if (is.null(window) || inherits(window, "nnct_window")) return(window)
  if (inherits(window, "nnct_pattern")) return(pattern_window(window))
  rings <- lapply(read_rings(window, name), check_ring, name)
  extent <- max(vapply(rings, function(ring) max(abs(unlist(ring))), 0))
  if (extent > 1e100 || (extent > 0 && extent < 1e-100)) {
    abort(
      "`", name, "` has coordinates near ", format(extent, digits = 1),
      ", too extreme to compute areas with. Change the units."
    )
  }
  new_window(with_engine("Checking the window", cpp_orient_rings, rings))
}

new_window <- function(oriented) {
  x <- unlist(lapply(oriented$rings, `[[`, "x"))
  y <- unlist(lapply(oriented$rings, `[[`, "y"))
  xrange <- range(x)
  yrange <- range(y)
  area <- sum(oriented$areas)
  structure(
    list(
      rings = oriented$rings,
      is_hole = oriented$areas < 0,
      xrange = xrange,
      yrange = yrange,
      area = area,
      is_rectangle = area >= diff(xrange) * diff(yrange) * (1 - 1e-12)
    ),
    class = "nnct_window"
  )
}

# Gives a list of rings, each a list of x and y.
read_rings <- function(window, name) {
  if (inherits(window, "owin")) return(owin_rings(window))
  if (inherits(window, c("sf", "sfc", "sfg"))) return(sf_rings(window, name))
  if (is.numeric(window)) window <- read_sides(window)
  ring <- read_ring(window, name)
  if (!is.null(ring)) return(list(ring))
  rings <- if (is.list(window)) lapply(unname(window), read_ring, name)
  if (length(rings) == 0 || any(lengths(rings) == 0)) {
    abort(
      "`", name, "` must be c(xmin, xmax, ymin, ymax), a table of corners ",
      "with columns x and y, a list of such tables, an owin or an sf polygon, ",
      "not ", describe(window), "."
    )
  }
  rings
}

# Four numbers become two ranges. Names, as a bounding box has, set their order.
read_sides <- function(numbers) {
  if (is.matrix(numbers) || length(numbers) != 4) return(numbers)
  numbers <- unclass(numbers)
  sides <- c("xmin", "xmax", "ymin", "ymax")
  if (setequal(names(numbers), sides)) numbers <- numbers[sides]
  list(x = numbers[1:2], y = numbers[3:4])
}

# NULL for what is not one ring. Two values on each axis give a rectangle.
read_ring <- function(ring, name) {
  if (is.matrix(ring)) ring <- as.data.frame(ring)
  if (!is.list(ring)) return(NULL)
  named <- match(c("x", "y"), sub("range$|lim$", "", tolower(names(ring))))
  if (!anyNA(named)) ring <- as.list(ring)[named]
  is_axis <- function(axis) is.numeric(axis) && is.null(dim(axis))
  if (length(ring) != 2 || !all(vapply(ring, is_axis, NA))) return(NULL)
  if (all(lengths(ring) == 2)) {
    return(rectangle_ring(ring[[1]], ring[[2]], name))
  }
  list(x = ring[[1]], y = ring[[2]])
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

check_inside <- function(axes, window, rows = seq_along(axes[[1]])) {
  inside <- with_engine("Checking the window", cpp_contains, window, axes[1:2])
  if (!all(inside)) {
    abort(
      "The window leaves ", count_of(sum(!inside), "point"), " outside (",
      name_rows(rows[!inside]), "). Widen `window` or remove those rows."
    )
  }
}

bounds_of <- function(axes) {
  c(min(axes[[1]]), max(axes[[1]]), min(axes[[2]]), max(axes[[2]]))
}

bounding_window <- function(bounds) {
  if (bounds[1] == bounds[2] || bounds[3] == bounds[4]) {
    abort(
      "No window was given, and the points' bounding box has no area. ",
      "Give `window`."
    )
  }
  as_window(bounds)
}

announce_bounding_box <- function() {
  inform(
    "No window was given, so the points' bounding box stands in for it. ",
    "Give the mapped region as `window`."
  )
}

# The window for a method that depends on it.
pattern_window <- function(pattern) {
  window <- attr(pattern, "window")
  axes <- pattern_axes(pattern)
  if (is.null(window)) {
    window <- bounding_window(bounds_of(axes))
    announce_bounding_box()
  } else {
    # The coordinates may have been edited since the pattern was made.
    check_inside(axes, window)
  }
  window
}

window_diameter <- function(window) {
  x <- unlist(lapply(window$rings, `[[`, "x"))
  y <- unlist(lapply(window$rings, `[[`, "y"))
  hull <- complex(real = x, imaginary = y)[grDevices::chull(x, y)]
  max(vapply(hull, function(corner) max(Mod(hull - corner)), 0))
}

#' @export
format.nnct_window <- function(x, ...) {
  box <- sprintf(
    "[%s] x [%s]",
    toString(format_number(x$xrange, 7)), toString(format_number(x$yrange, 7))
  )
  if (x$is_rectangle) return(paste("rectangle", box))
  parts <- sum(!x$is_hole)
  paste0(
    "polygon", if (parts > 1) paste(" of", parts, "parts"),
    if (any(x$is_hole)) paste(" with", count_of(sum(x$is_hole), "hole")),
    " in ", box
  )
}

#' @export
print.nnct_window <- function(x, ...) {
  say("Window: ", format(x))
  invisible(x)
}
