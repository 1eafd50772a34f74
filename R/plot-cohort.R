# What the plots of compare_groups() and compare_subjects() share.

# `draw_map(x, alpha)` shows all cells, and `draw_cell(cell, ...)` one row.
plot_comparison <- function(x, base, neighbor, alpha, radius, draw_map,
                            draw_cell, ...) {
  alpha <- check_probability(alpha, "alpha")
  if (nrow(x) == 0) abort("There are no cells to plot.")
  cells <- x
  if (!is.null(radius)) {
    radii <- unique(x[["radius"]]) %||% attr(x, "info")$radii
    check_number(
      radius, "radius",
      paste("among the result's radii:", toString(radii %||% "it has none")),
      function(radius) radius %in% radii
    )
    if (length(radii) > 1) cells <- x[x$radius == radius, ]
  }
  if (is.null(base)) {
    draw_map(cells, alpha)
    return(invisible(x))
  }
  base <- check_classes(base, "base", unique(x$base))[1]
  neighbor <- check_classes(
    neighbor, "neighbor", unique(x$neighbor[x$base == base])
  )[1]
  cell <- cells[cells$base == base & cells$neighbor == neighbor, ]
  draw_panels(1, function(panel) {
    if (nrow(cell) > 1) draw_radii(cell, alpha, ...) else draw_cell(cell, ...)
  })
  invisible(x)
}

# Each of the `maps` has `values`, `text` and any `p` for the rows of `x`, and a
# title in `main`. It gets a panel for each radius, all on one `scale`.
draw_maps <- function(x, maps, scale, alpha = NULL) {
  radii <- x[["radius"]] %||% numeric(nrow(x))
  layers <- split(seq_len(nrow(x)), radii)
  values <- do.call(cbind, lapply(maps, `[[`, "values"))
  cell <- combination_ids(cell_keys(x)[1:2])
  likeness <- stats::ave(rowMeans(values, na.rm = TRUE), cell)
  panels <- expand.grid(layer = seq_along(layers), map = seq_along(maps))
  draw_panels(nrow(panels), function(i) {
    rows <- layers[[panels$layer[i]]]
    map <- maps[[panels$map[i]]]
    marked <- ((map$p %||% NA)[rows] <= (alpha %||% 0)) %in% TRUE
    scale[c("values", "likeness")] <- list(map$values[rows], likeness[rows])
    draw_heat_map(
      plain_frame(x)[rows, ], scale, NULL,
      paste0(map$text[rows], ifelse(marked, "*", "")), marked,
      paste0(map$main, radius_phrase(x[rows[1], ])),
      if (!is.null(alpha)) paste("marked: adjusted p at most", alpha)
    )
  })
}

radius_phrase <- function(cell) {
  if (is.null(cell[["radius"]])) return(NULL)
  paste0(", radius ", format_number(cell$radius))
}

cell_title <- function(cell) {
  paste0(
    cell$neighbor, " around ", cell$base, radius_phrase(cell),
    if (isTRUE(cell[["p_adjusted"]] >= 0)) {
      paste("\nadjusted", p_phrase(cell$p_adjusted))
    }
  )
}

# One cell's statistic against the radius, or without a test its mean.
draw_radii <- function(cell, alpha, ...) {
  info <- attr(cell, "info")
  tested <- tested_quotient(info)
  is_tested <- !is.null(cell[["statistic"]])
  values <- cell[[if (is_tested) "statistic" else tested$value]]
  ends <- if (!is_tested) c(cell$lower, cell$upper)
  usual <- if (is_tested && NROW(info$groups) <= 2) 0 else 1
  open_plot(list(
    xlim = range(cell$radius), xlab = axis_label("Radius", info$distance_units),
    ylim = with_headroom(c(usual, values, ends), 0.15 * is_tested),
    ylab = if (is_tested) "Statistic" else tested$name,
    main = paste(cell$neighbor[1], "around", cell$base[1])
  ), ...)
  graphics::abline(h = usual, col = guide_colour, lty = 2)
  colour <- class_colours[1]
  if (!is_tested) graphics::segments(cell$radius, cell$lower, y1 = cell$upper)
  is_open <- is_tested & !(cell[["p_adjusted"]] %||% 0 <= alpha) %in% TRUE
  by_radius <- order(cell$radius)
  graphics::lines(cell$radius[by_radius], values[by_radius], col = colour)
  graphics::points(
    cell$radius, values,
    pch = 21, cex = 1.4, col = colour, bg = ifelse(is_open, "white", colour)
  )
  if (is_tested) {
    graphics::legend(
      "top", paste("adjusted p at most", alpha),
      pch = 16, col = colour, bty = "n", cex = 0.85
    )
  }
}

# The units that have a `value` in the cell, and its `weight`.
units_in <- function(cell) {
  tested <- tested_quotient(attr(cell, "info"))
  units <- subject_rows(cell)
  units$value <- units[[tested$value]]
  units$weight <- units[[paste0(tested$prefix, "weight")]]
  units <- units[units$weight > 0, ]
  if (nrow(units) == 0) abort("No subject has a value in this cell.")
  units
}

draw_weighted <- function(x, y, weights, colours = class_colours[1]) {
  graphics::points(
    x, y, pch = 16, col = colours, cex = 0.4 + sqrt(weights / max(weights))
  )
}
