# What the plots of compare_groups() and compare_subjects() share.

# `draw_map(x, alpha)` shows all cells, and `draw_cell(cell, heading, ...)` one.
# `across_radii(cell)` gives the `curves`, `usual` and `name` for draw_radii().
plot_comparison <- function(x, base, neighbor, alpha, radius, draw_map,
                            draw_cell, across_radii, ...) {
  alpha <- check_probability(alpha, "alpha")
  if (nrow(x) == 0) abort("There are no cells to plot.")
  info <- attr(x, "info")
  cells <- rows_at_radius(x, radius, info$radii)
  if (is.null(base)) {
    draw_map(cells, alpha)
    return(invisible(x))
  }
  cell <- rows_of_cell(cells, base, neighbor)
  draw_panels(1, caption = describe_test(info$read), function(panel) {
    if (nrow(cell) == 1) return(draw_cell(cell, cell_title(cell, alpha), ...))
    own <- across_radii(cell)
    draw_radii(
      cell, own$curves, own$usual, alpha, info$distance_units,
      list(ylab = own$name), ...
    )
  })
  invisible(x)
}

# Each of the `maps` has `values`, `text`, `strength` and any `p` for the rows
# of `x`, and a title in `main`. It gets a panel, with each cell at its
# strongest radius. `scale_of(values)` gives the scale that they share.
draw_maps <- function(x, maps, scale_of, alpha = NULL) {
  info <- attr(x, "info")
  radii <- sort(unique(x[["radius"]]))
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
  caption <- c(
    radii_sentence(radii, info$distance_units),
    if (!is.null(alpha)) marks_sentence(part("marked"), alpha, info$adjust),
    describe_test(info$read)
  )
  draw_panels(length(maps), caption = caption, function(i) {
    map <- maps[[i]]
    text <- paste0(map$text, ifelse(map$marked, "*", ""))
    scale$values <- values[, i]
    main <- finding_title(map$main, is.null(alpha) | map$marked)
    tags <- radius_tags(map$cells, radii)
    draw_heat_map(map$cells, scale, NULL, text, map$marked, main, tags)
  })
}

cell_title <- function(cell, alpha) {
  p <- cell[["p_adjusted"]]
  paste0(
    cell$neighbor, " around ", cell$base,
    if (!is.null(cell[["radius"]])) {
      paste(",", radius_phrase(cell$radius, attr(cell, "info")$distance_units))
    },
    if (isTRUE(p >= 0)) paste("\nadjusted", p_phrase(p)),
    if (isTRUE(p > alpha)) ", no clear finding"
  )
}

# The units that have a `value` in the cell, and its `weight`.
units_in <- function(cell) {
  tested <- tested_quotient(attr(cell, "info"))
  units <- subject_rows(cell)
  units$value <- units[[tested$value]]
  units$weight <- units[[tested$weight]]
  units <- units[units$weight > 0, ]
  if (nrow(units) == 0) abort("No subject has a value in this cell.")
  units
}

draw_weighted <- function(x, y, weights, colours = class_colours[1]) {
  graphics::points(
    x, y, pch = 16, col = colours, cex = 0.4 + sqrt(weights / max(weights))
  )
}
