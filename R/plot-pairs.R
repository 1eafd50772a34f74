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
# with this `name`, signed `scores`, and any `text` and `p`. Without a test it
# says which are `clear`. Each cell is shown at its strongest radius.
draw_maps <- function(x, maps, alpha, group, ..., main = NULL) {
  doubt_graphics(...names(), frame = FALSE)
  info <- info_of(x)
  radii <- sort(unique(x[["radius"]]))
  first <- maps[[1]]
  rows <- do.call(cbind, lapply(maps, function(map) {
    strongest_radii(x, test_strength(map$p %||% (0 * map$scores), map$scores))
  }))
  part <- function(name, absent = NA) {
    own <- lapply(maps, function(map) rep_len(map[[name]] %||% absent, nrow(x)))
    array(unlist(own)[c(rows + nrow(x) * (col(rows) - 1))], dim(rows))
  }
  is_found <- \() array((part("p") <= alpha) %in% TRUE, dim(rows))
  classes <- length(unique(x$base))
  rows <- rows[has_room(x[rows[, 1], ], is_found(), radii), , drop = FALSE]
  marked <- is_found()
  clear <- if (is.null(first$p)) part("clear", TRUE) else marked
  scale <- new_scale(part("values"), first$name, clear)
  scale$likeness <- rowMeans(part("scores"), na.rm = TRUE)
  text <- if (is.null(first$text)) scale$text else part("text")
  text[is.na(part("scores")) & is_shift(null_of(info))] <- "not\ntested"
  text <- array(paste0(text, ifelse(marked, "*", "")), dim(rows))
  shown <- length(unique(x$base[rows]))
  caption <- c(
    if (shown < classes) {
      sprintf("Shown are the %d of %d classes with a finding.", shown, classes)
    },
    first$caption, radii_sentence(radii, info$units),
    if (!is.null(first$p)) marks_sentence(marked, alpha, info$adjust, scale),
    if (anyNA(part("scores"))) "Grey pairs are not tested.",
    describe_test(info$read)
  )
  draw_panels(length(maps), caption = caption, function(i) {
    own <- lapply(scale, \(field) if (is.matrix(field)) field[, i] else field)
    is_empty <- !is.null(first$p) && !any(marked[, i])
    title <- paste0(maps[[i]]$main, if (is_empty) "\nNo pair stands out")
    cells <- plain_frame(x)[rows[, i], ]
    tags <- if (length(radii) > 1) {
      factor(cells$radius, radii, format_number(radii))
    }
    draw_heat_map(
      cells, own, group, text[, i], marked[, i], main %||% title, tags
    )
  })
}

# Among many classes, those without a finding make room for the others' radii.
has_room <- function(cells, marked, radii) {
  found <- unique(unlist(cell_keys(cells[rowSums(marked) > 0, ])[1:2]))
  is_crowded <- length(radii) > 1 && length(unique(cells$base)) > 20
  !is_crowded | length(found) < 2 |
    cells$base %in% found & cells$neighbor %in% found
}

cell_title <- function(cell, alpha) {
  p <- cell[["p_adjusted"]]
  paste0(
    cell$neighbor, " around ", cell$base,
    if (!is.null(cell[["radius"]])) {
      paste(",", radius_phrase(cell$radius, info_of(cell)$units))
    },
    if (isTRUE(p >= 0)) paste("\nadjusted", p_phrase(p)),
    if (isTRUE(p > alpha)) ", no clear finding"
  )
}

# The units that have a `value` in the cell, and its `weight`.
units_in <- function(cell) {
  tested <- tested_quotient(info_of(cell))
  units <- subject_rows(cell)
  units$value <- units[[tested$value]]
  units$weight <- units[[tested$weight]]
  units <- units[units$weight > 0, ]
  if (nrow(units) == 0) abort("No subject has a value for this pair.")
  units
}

draw_weighted <- function(x, y, weights, colours = class_colours[1]) {
  graphics::points(
    x, y, pch = 16, col = colours, cex = 0.4 + sqrt(weights / max(weights))
  )
}
