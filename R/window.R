# Windows: building one, checking points against it, and estimating one.

# `space` is that of the points, if there are any.
as_window <- function(window, name = "window", space = new_space()) {
  if (is.null(window) || inherits(window, "nnct_window")) return(window)
  if (inherits(window, "nnct_pattern")) {
    points <- reread(window)
    window <- window_for(points)
    if (points$space$longlat) window$longlat <- TRUE
    return(window)
  }
  given <- read_rings(window, name, space)
  rings <- lapply(given, check_ring, name)
  extent <- max(vapply(rings, function(ring) max(abs(unlist(ring))), 0))
  if (extent > 1e100 || (extent > 0 && extent < 1e-100)) {
    abort(
      "`", name, "` has coordinates near ", format(extent, digits = 1),
      ", too extreme to compute areas with. Change the units."
    )
  }
  window <- new_window(with_engine(
    "Checking the window", cpp_tidy_rings, rings,
    attr(given, "is_hole") %||% logical()
  ))
  window$longlat <- attr(given, "longlat")
  window
}

planar_window <- function(window, what) {
  window <- as_window(window)
  check_planar(new_space(longlat = isTRUE(window$longlat)), what)
  window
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

# Up to a `slack`, which is a share of the coordinates' size.
is_in_box <- function(bounds, window, slack = 0) {
  box <- c(window$xrange, window$yrange)
  all((bounds - box) * c(-1, 1) <= slack * max(abs(box)))
}

is_inside <- function(axes, window) {
  if (window$is_rectangle && is_in_box(bounds_of(axes), window)) return(TRUE)
  with_engine("Checking the window", cpp_contains, window, axes[1:2])
}

check_inside <- function(axes, window, rows = seq_along(axes[[1]])) {
  inside <- is_inside(axes, window)
  if (all(inside)) return()
  if (!any(inside)) refuse_far_window(axes, window)
  abort(
    "The window leaves ", count_of(sum(!inside), "point"), " outside (",
    name_rows(rows[!inside]), "). Widen `window`, or give ",
    "`outside = \"drop\"` to leave them out."
  )
}

refuse_far_window <- function(axes, window) {
  abort(
    "Every point lies outside the window. The points are in ",
    format_box(bounds_of(axes)), " and the window in ",
    format_box(c(window$xrange, window$yrange)),
    ". Give `window` in the coordinates of the points."
  )
}

# Districts that were digitised apart leave gaps along their common borders.
doubt_gaps <- function(window) {
  widths <- vapply(window$rings[window$is_hole], function(ring) {
    corners <- complex(real = ring$x, imaginary = ring$y)
    2 * abs(sum(fan_areas(corners))) / max(Mod(corners - corners[1]))
  }, 0)
  gaps <- widths[widths < 1e-3 * shorter_side(window)]
  if (length(gaps) == 0) return()
  warn(
    "The window has ", count_of(length(gaps), "narrow hole"), ", up to ",
    format_number(max(gaps), 2), " wide, and the buffer runs along them too. ",
    "If they are gaps between districts, close them with sf::st_buffer()."
  )
}

drop_outside <- function(points, window) {
  inside <- is_inside(points$axes, window)
  if (all(inside)) return(points)
  if (!any(inside)) refuse_far_window(points$axes, window)
  report_dropped(points$rows[!inside], "point", " outside the window")
  take_points(points, inside)
}

# As complex numbers.
hull_corners <- function(axes) {
  corners <- grDevices::chull(axes[[1]], axes[[2]])
  complex(real = axes[[1]][corners], imaginary = axes[[2]][corners])
}

# The signed areas of the triangles from the first of some complex `corners`.
fan_areas <- function(corners) {
  corners <- corners - corners[1]
  Im(Conj(corners) * c(corners[-1], 0)) / 2
}

bounds_of <- function(axes) {
  c(cpp_range(as.double(axes[[1]])), cpp_range(as.double(axes[[2]])))
}

# The bounds that a table may keep, since the exact ones may be people's homes.
# They move outwards to steps of about a twentieth of the map, but leave no
# `window` that holds them, and gain no width where they have none.
rounded_bounds <- function(bounds, window) {
  sides <- bounds[c(2, 2, 4, 4)] - bounds[c(1, 1, 3, 3)]
  is_flat <- sides == 0
  step <- 2^floor(log2((sides + is_flat * (abs(bounds) + 1)) / 16))
  outward <- c(-1, 1)^!is_flat
  rounded <- outward * step * ceiling(outward * bounds / step)
  if (is.null(window) || !is_in_box(bounds, window, 1e-12)) return(rounded)
  box <- c(window$xrange, window$yrange)
  pmin(pmax(rounded, box[c(1, 1, 3, 3)]), box[c(2, 2, 4, 4)])
}

window_diameter <- function(window) {
  x <- unlist(lapply(window$rings, `[[`, "x"))
  y <- unlist(lapply(window$rings, `[[`, "y"))
  hull <- hull_corners(list(x, y))
  max(vapply(hull, function(corner) max(Mod(hull - corner)), 0))
}

format_box <- function(bounds) {
  ends <- format_number(bounds, 7)
  sprintf("[%s] x [%s]", toString(ends[1:2]), toString(ends[3:4]))
}

#' @export
format.nnct_window <- function(x, ...) {
  box <- format_box(c(x$xrange, x$yrange))
  if (isTRUE(x$is_hull)) return(paste("enlarged convex hull in", box))
  if (isTRUE(x$is_box)) return(paste("bounding box", box))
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
