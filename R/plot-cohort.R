# What the plots of compare_groups() and compare_subjects() share.

# `draw_map(x, alpha)` shows all cells, and `draw_cell(cell, heading, ...)` one.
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
  caption <- describe_test(attr(x, "info")$read)
  draw_panels(1, caption = caption, function(panel) {
    if (nrow(cell) > 1) return(draw_radii(cell, alpha, ...))
    draw_cell(cell, cell_title(cell, alpha), ...)
  })
  invisible(x)
}

# Each of the `maps` has `values`, `text`, `strength` and any `p` for the rows
# of `x`, and a title in `main`. It gets a panel, with each cell at its
# strongest radius. `scale_of(values)` gives the scale that they share.
draw_maps <- function(x, maps, scale_of, alpha = NULL) {
  info <- attr(x, "info")
  radii <- unique(x[["radius"]])
  maps <- lapply(maps, function(map) {
    rows <- strongest_radii(x, map$strength)
    rows <- rows[order(cell_numbers(x[rows, c("base", "neighbor")], info))]
    list(
      cells = plain_frame(x)[rows, ], values = map$values[rows],
      text = map$text[rows], main = map$main,
      marked = ((map$p %||% NA)[rows] <= (alpha %||% 0)) %in% TRUE
    )
  })
  part <- function(name) do.call(cbind, lapply(maps, `[[`, name))
  scale <- scale_of(c(part("values")))
  values <- matrix(scale$values, ncol = length(maps))
  scale$likeness <- rowMeans(values, na.rm = TRUE)
  is_tagged <- length(unique(x$base)) > 10 && any(part("marked"))
  caption <- c(
    if (length(radii) == 1) paste0("At ", radius_phrase(radii, info), "."),
    if (length(radii) > 1) "Each cell is at its strongest radius, r.",
    if (length(radii) > 1 && is_tagged) "A number in a cell is its r.",
    if (!is.null(alpha)) marks_sentence(part("marked"), alpha, info$adjust),
    describe_test(info$read)
  )
  draw_panels(length(maps), caption = caption, function(i) {
    map <- maps[[i]]
    tags <- if (length(radii) > 1) format_number(map$cells$radius)
    text <- paste0(
      map$text, ifelse(map$marked, "*", ""), sprintf("\nr = %s", tags)
    )
    scale$values <- values[, i]
    main <- finding_title(map$main, is.null(alpha) | map$marked)
    draw_heat_map(map$cells, scale, NULL, text, map$marked, main, tags)
  })
}

# The adjusted p-value decides, and the statistic where that ties.
test_strength <- function(tests) {
  -order(order(tests$p_adjusted, -abs(tests$statistic)))
}

radius_phrase <- function(radius, info) {
  with_units(paste("radius", format_number(radius)), info$distance_units)
}

cell_title <- function(cell, alpha) {
  p <- cell[["p_adjusted"]]
  paste0(
    cell$neighbor, " around ", cell$base,
    if (!is.null(cell[["radius"]])) {
      paste(",", radius_phrase(cell$radius, attr(cell, "info")))
    },
    if (isTRUE(p >= 0)) paste("\nadjusted", p_phrase(p)),
    if (isTRUE(p > alpha)) ", no clear finding"
  )
}

# One cell's statistic against the radius, or without a test its mean.
draw_radii <- function(cell, alpha, ...) {
  info <- attr(cell, "info")
  tested <- tested_quotient(info)
  is_tested <- !is.null(cell[["statistic"]])
  values <- cell[[if (is_tested) "statistic" else tested$value]]
  ends <- if (!is_tested) c(cell$lower, cell$upper)
  is_open <- is_tested & !(cell[["p_adjusted"]] %||% 0 <= alpha) %in% TRUE
  usual <- if (is_tested && NROW(info$groups) <= 2) 0 else 1
  open_plot(list(
    xlim = range(cell$radius), xlab = axis_label("Radius", info$distance_units),
    ylim = with_headroom(c(usual, values, ends), 0.15 * is_tested),
    ylab = if (is_tested) "Statistic" else tested$name,
    main = paste0(
      cell$neighbor[1], " around ", cell$base[1],
      if (is_tested && all(is_open)) "\nno radius stands out"
    )
  ), ...)
  graphics::abline(h = usual, col = guide_colour, lty = 2)
  colour <- class_colours[1]
  if (!is_tested) graphics::segments(cell$radius, cell$lower, y1 = cell$upper)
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
