# What the plots of all results with a row for each pair share.

# `maps_of(cells, show)` gives the heat maps for draw_maps(), and `shows` are
# the ways to colour them. `draw_cell(cell, heading, ...)` draws one row.
plot_pairs <- function(x, base, neighbor, alpha, radius, show, shows, maps_of,
                       draw_cell, ..., group = NULL) {
  alpha <- check_probability(alpha, "alpha")
  if (!is.null(show)) show <- check_choice(show, "show", c(shows, "forest"))
  info <- info_of(x)
  cells <- rows_at_radius(x, radius, info$radii)
  if (nrow(cells) == 0) abort("There are no pairs to plot.")
  if (!is.null(base)) cells <- rows_of_cell(cells, base, neighbor)
  is_planned <- !is.null(info$planned) && is.null(base)
  if (identical(show %||% if (is_planned) "forest", "forest")) {
    draw_forest(cells, alpha, ...)
  } else if (nrow(cells) > 1 && max(pair_ids(cells)) == 1) {
    draw_radii(cells, alpha, ...)
  } else if (is.null(base)) {
    draw_maps(cells, maps_of(cells, show %||% shows[1]), alpha, group, ...)
  } else {
    draw_panels(1, caption = describe_test(info$read), function(panel) {
      draw_cell(cells, cell_title(cells, alpha), ...)
    })
  }
}

rows_of_cell <- function(x, base, neighbor) {
  base <- check_classes(base, "base", unique(x$base))[1]
  neighbor <- check_classes(
    neighbor, "neighbor", unique(x$neighbor[x$base == base])
  )[1]
  x[x$base == base & x$neighbor == neighbor, ]
}

# A map has its title in `main`, and for the rows of `x` the `values` of a scale
# with this `name`, signed `scores`, and any `text`. It has their `p`, or may
# say which are `clear`, and may keep to some `rows`.
draw_maps <- function(x, maps, alpha, group, ..., main = NULL) {
  doubt_graphics(...names(), frame = FALSE)
  info <- info_of(x)
  radii <- sort(unique(x[["radius"]]))
  first <- maps[[1]]
  cells <- do.call(rbind, Map(map_cells, maps, seq_along(maps), list(x), alpha))
  classes <- length(unique(cells$base))
  # Among many classes, those without a finding make room for the others' radii.
  found <- union(cells$base[cells$marked], cells$neighbor[cells$marked])
  if (length(radii) > 1 && classes > 20 && length(found) > 1) {
    cells <- cells[cells$base %in% found & cells$neighbor %in% found, ]
  }
  scale <- new_scale(cells$values, first$name, cells$clear)
  cells[c("values", "is_pale")] <- scale[c("values", "is_pale")]
  stars <- c("", "*")[1 + cells$marked]
  cells$text <- paste0(cells[["text"]] %||% scale$text, stars)
  cells$text[is.na(cells$scores) & skips_own(info)] <- "not\ntested"
  cells$likeness <- stats::ave(cells$scores, cells$base, cells$neighbor)
  if (length(radii) > 1) {
    cells$tag <- factor(cells$radius, radii, format_number(radii))
  }
  shown <- length(unique(cells$base))
  caption <- c(
    if (shown < classes) {
      sprintf("Shown are the %d of %d classes with a finding.", shown, classes)
    },
    first$caption, radii_sentence(radii, info$units),
    if (!is.null(first$p)) marks_sentence(cells, alpha, info$adjust),
    if (anyNA(cells$values)) "Grey pairs are not tested.",
    describe_test(info$read)
  )
  draw_panels(length(maps), caption = caption, function(i) {
    own <- cells[cells$map == i, ]
    is_empty <- !is.null(first$p) && !any(own$marked)
    title <- paste0(maps[[i]]$main, if (is_empty) "\nNo pair stands out")
    draw_heat_map(own, scale, group, main %||% title)
  })
}

# Each cell of the map with this `number`, at its strongest radius.
map_cells <- function(map, number, x, alpha) {
  p <- map$p %||% (NA * map$scores)
  marked <- (p <= alpha) %in% TRUE
  cells <- new_frame(c(cell_keys(x), Filter(length, list(
    values = map$values, scores = map$scores, text = map$text, marked = marked,
    clear = map$clear %||% (marked | is.null(map$p)), map = rep(number, nrow(x))
  ))))
  rows <- map$rows %||% seq_along(p)
  strength <- test_strength(p, map$scores)[rows]
  cells[rows[strongest_radii(cells[rows, ], strength)], ]
}

cell_title <- function(cell, alpha) {
  p <- cell[["p_adjusted"]]
  paste0(
    cell$neighbor, " around ", cell$base,
    if (!is.null(cell[["radius"]])) {
      paste(",", radius_phrase(cell$radius, info_of(cell)$units))
    },
    sprintf(", without %s", setdiff(cell[["without"]], "")),
    if (isTRUE(p >= 0)) paste("\nadjusted", p_phrase(p)),
    if (isTRUE(p > alpha)) ", no clear finding"
  )
}

has_subjects <- function(cell) {
  info <- info_of(cell)
  !is.null(info$unit_values) && all(is_whole(cell, info$pooled))
}

# The units that have a `value` in the cell, and its `weight`.
units_in <- function(cell) {
  tested <- tested_quotient(info_of(cell))
  units <- subject_rows(cell)
  units$value <- units[[tested$value]]
  units$weight <- units[[tested$weight]]
  units <- units[units$weight > 0 & !is.na(units$value), ]
  if (nrow(units) == 0) abort("No subject has a value for this pair.")
  units
}

draw_weighted <- function(x, y, weights, colours = class_colours[1]) {
  graphics::points(
    x, y, pch = 16, col = colours, cex = 0.4 + sqrt(weights / max(weights))
  )
}
