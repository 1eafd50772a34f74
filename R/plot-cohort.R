# What the plots of compare_groups() and compare_subjects() share.

# `draw_map(x, alpha, by_z, main)` shows all cells, and
# `draw_cell(cell, heading, ...)` one. `across_radii(cell)` gives the `curves`,
# `usual` and `name` for draw_radii().
plot_comparison <- function(x, base, neighbor, alpha, radius, show, draw_map,
                            draw_cell, across_radii, ...) {
  alpha <- check_probability(alpha, "alpha")
  if (nrow(x) == 0) abort("There are no pairs to plot.")
  info <- info_of(x)
  cells <- rows_at_radius(x, radius, info$radii)
  show <- check_show(show, c("estimate", "z"))
  cell <- if (!is.null(base)) rows_of_cell(cells, base, neighbor)
  if (is_forest(show, info, base)) {
    draw_comparison_forest(cell %||% cells, alpha, ...)
    return(invisible(x))
  }
  if (is.null(base)) {
    map_with <- function(..., main = NULL) {
      doubt_graphics(..., frame = FALSE)
      draw_map(cells, alpha, identical(show, "z"), main)
    }
    map_with(...)
    return(invisible(x))
  }
  doubt_graphics(...)
  draw_panels(1, caption = describe_test(info$read), function(panel) {
    if (nrow(cell) == 1) return(draw_cell(cell, cell_title(cell, alpha), ...))
    own <- across_radii(cell)
    draw_radii(
      cell, own$curves, own$usual, alpha, info$units,
      list(ylab = own$name), ...
    )
  })
  invisible(x)
}

draw_comparison_forest <- function(x, alpha, ...) {
  info <- info_of(x)
  found <- estimates_of(x) %||% abort(no_estimate_reason(x, FALSE))
  defaults <- if (inherits(x, "nnct_groups")) {
    two <- paste(rev(info$groups$group), collapse = " - ")
    list(xlab = paste0(
      "Difference of the ", tolower(tested_quotient(info)$name), "s",
      if (nrow(info$groups) == 2) paste0(" (", two, ")")
    ))
  } else {
    own <- subject_curve(x)
    list(xlab = own$name, log = if (own$usual == 1) "x" else "")
  }
  statistic <- found$rows[["statistic"]] %||% pmax(0, clearance(found$rows))
  draw_forest(found$rows, found[1:3], statistic, info, alpha, defaults, ...)
}

# Each of the `maps` has `values`, `text`, `strength` and any `p` for the rows
# of `x`, and a title in `main`. It gets a panel, with each cell at its
# strongest radius. `scale_of(values, clear)` gives the scale that they share.
# Without a test, a map says which cells are `clear`.
draw_maps <- function(x, maps, scale_of, main, alpha = NULL) {
  info <- info_of(x)
  radii <- sort(unique(x[["radius"]]))
  maps <- lapply(maps, function(map) {
    rows <- strongest_radii(x, map$strength)
    rows <- rows[order(cell_numbers(x[rows, c("base", "neighbor")], info))]
    list(
      cells = plain_frame(x)[rows, ], values = map$values[rows],
      text = map$text[rows], main = map$main, clear = map$clear[rows],
      marked = ((map$p %||% NA)[rows] <= (alpha %||% 0)) %in% TRUE
    )
  })
  part <- function(name) do.call(cbind, lapply(maps, `[[`, name))
  scale <- scale_of(c(part("values")), c(part("clear") %||% part("marked")))
  values <- matrix(scale$values, ncol = length(maps))
  is_pale <- array(scale$is_pale %||% FALSE, dim(values))
  scale$likeness <- rowMeans(tanh(values / scale$limit) * !is_pale, TRUE)
  caption <- c(
    radii_sentence(radii, info$units),
    if (is.null(alpha)) {
      "Pale pairs have an interval that holds 1."
    } else {
      marks_sentence(part("marked"), alpha, info$adjust, scale)
    },
    describe_test(info$read)
  )
  draw_panels(length(maps), caption = caption, function(i) {
    map <- maps[[i]]
    text <- paste0(map$text, ifelse(map$marked, "*", ""))
    scale[c("values", "is_pale")] <- list(values[, i], is_pale[, i])
    main <- main %||% finding_title(map$main, is.null(alpha) | map$marked)
    tags <- radius_tags(map$cells, radii)
    draw_heat_map(map$cells, scale, NULL, text, map$marked, main, tags)
  })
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
