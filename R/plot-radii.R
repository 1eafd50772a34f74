# What the plots of results with several radii share.

# The rows of one `radius`, or all for NULL. `radii` are the result's own.
rows_at_radius <- function(x, radius, radii) {
  if (is.null(radius)) return(x)
  radii <- unique(stats::na.omit(x[["radius"]])) %||% radii
  check_number(
    radius, "radius",
    paste("among the result's radii:", toString(radii %||% "it has none")),
    function(radius) radius %in% radii
  )
  if (length(radii) > 1) x[x$radius %in% radius, ] else x
}

rows_of_cell <- function(x, base, neighbor) {
  base <- check_classes(base, "base", unique(x$base))[1]
  neighbor <- check_classes(
    neighbor, "neighbor", unique(x$neighbor[x$base == base])
  )[1]
  x[x$base == base & x$neighbor == neighbor, ]
}

# For a heat map: the radius of each of the `cells`, among all the `radii`.
radius_tags <- function(cells, radii) {
  if (length(radii) > 1) factor(cells$radius, radii, format_number(radii))
}

radii_sentence <- function(radii, units) {
  if (length(radii) > 1) return("Each pair is at its strongest radius, r.")
  if (length(radii) == 1) paste0("At ", radius_phrase(radii, units), ".")
}

# One very wide interval must not flatten the rest.
in_view <- function(curves) {
  values <- unlist(lapply(curves, `[[`, "values"))
  pmin(unlist(curves), 3 * max(1, abs(values), na.rm = TRUE))
}

draw_band <- function(radii, curve) {
  known <- which(!is.na(curve$lower))
  top <- graphics::par("usr")[4]
  graphics::polygon(
    radii[c(known, rev(known))],
    pmin(top, c(curve$lower[known], rev(curve$upper[known]))),
    col = paled(class_colours[1]), border = paled(class_colours[1])
  )
}

# One cell against the radius. Each of the `curves` has its `values` and any
# `lower` and `upper`, and several have names. `usual` is the value of no
# effect, for all radii or for each.
draw_radii <- function(cell, curves, usual, alpha, units, defaults, ...) {
  rows <- order(cell$radius)
  radii <- cell$radius[rows]
  is_tested <- !is.null(cell[["p_adjusted"]])
  is_filled <- !is_tested | (cell[["p_adjusted"]][rows] %||% 1) <= alpha
  is_filled <- is_filled %in% TRUE
  open_plot(utils::modifyList(list(
    xlim = range(radii), xlab = axis_label("Radius", units), xaxt = "n",
    log = if (min(radii) > 0) "x" else "",
    ylim = with_headroom(c(usual, in_view(curves)), 0.2 * is_tested),
    main = paste0(
      cell$neighbor[1], " around ", cell$base[1],
      if (!any(is_filled)) "\nno radius stands out"
    )
  ), defaults), ...)
  graphics::axis(1, radii, format_number(radii))
  if (length(curves) == 1) draw_band(radii, lapply(curves[[1]], `[`, rows))
  graphics::lines(
    radii, rep_len(usual, length(rows))[rows], col = guide_colour, lty = 2
  )
  colours <- rep_len(class_colours, length(curves))
  for (i in seq_along(curves)) {
    own <- lapply(curves[[i]], `[`, rows)
    # Side by side, so that intervals do not hide each other.
    at <- radii * 1.03^(i - (length(curves) + 1) / 2)
    if (length(curves) > 1) {
      graphics::segments(at, own$lower, y1 = own$upper, col = colours[i])
    }
    graphics::lines(at, own$values, col = colours[i])
    graphics::points(
      at, own$values, pch = 21, cex = 1.4, col = colours[i],
      bg = ifelse(is_filled, colours[i], "white")
    )
  }
  if (!is_tested) return()
  graphics::legend(
    "top", c(shorten(names(curves) %||% character(), 14), paste(
      "filled: adjusted p at most", alpha
    )),
    pch = 16, col = c(colours[seq_along(names(curves))], NA), bty = "n",
    cex = 0.85, ncol = min(3, length(names(curves)) + 1), text.width = NA
  )
}
