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

radii_sentence <- function(radii, units) {
  if (length(radii) > 1) return("Each pair is at its strongest radius, r.")
  if (length(radii) == 1) paste0("At ", radius_phrase(radii, units), ".")
}

# One very wide interval, or one odd subject, must not flatten the rest.
in_view <- function(curves, others) {
  values <- unlist(lapply(curves, `[[`, "values"))
  pmin(c(unlist(curves), others), 3 * max(1, abs(values), na.rm = TRUE))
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

# The `curves` of one cell, each with its `values` and any `lower` and `upper`,
# their `name`, and the `usual` value of no effect, for all radii or for each.
radius_curves <- function(cell) {
  if (inherits(cell, "nnct_groups")) return(group_curves(cell))
  found <- estimates_of(cell) %||%
    list(estimate = cell$quotient, name = "Quotient", usual = 1)
  curve <- list(values = found$estimate)
  curve[c("lower", "upper")] <- found[c("lower", "upper")]
  usual <- cell[["common"]] %||% found$usual
  list(curves = list(curve), name = found$name, usual = usual)
}

# One cell against the radius.
draw_radii <- function(cell, alpha, ...) {
  info <- info_of(cell)
  if (all(is.na(cell[["z"]] %||% 0))) {
    abort("This pair was not tested at any radius.")
  }
  cell <- cell[order(cell$radius), ]
  own <- radius_curves(cell)
  is_mean <- is.null(c(info$outcome, info$groups))
  units <- if (is_mean && has_subjects(cell)) units_in(cell)
  caption <- c(
    if (is.numeric(cell[["common"]]) && has_common_factor(cell)) {
      "The pair is judged against the dashed line, the factor common to all."
    },
    if (length(own$curves) == 1 && !is.null(own$curves[[1]]$lower)) {
      paste0("The band is the ", interval_name(info$level), " at each radius.")
    },
    if (!is.null(units)) "Each grey line is a subject.",
    describe_test(info$read)
  )
  draw_panels(1, caption = caption, function(panel) {
    draw_curves(cell, own$curves, own$usual, own$name, units, alpha, ...)
  })
}

draw_curves <- function(cell, curves, usual, name, units, alpha, ...) {
  radii <- cell$radius
  is_tested <- !is.null(cell[["p_adjusted"]])
  is_filled <- (cell[["p_adjusted"]] %||% 1 <= alpha) %in% TRUE
  open_plot(list(
    xlim = range(radii), xlab = axis_label("Radius", info_of(cell)$units),
    ylab = name, xaxt = "n", log = if (min(radii) > 0) "x" else "",
    ylim = with_headroom(
      c(usual, in_view(curves, units$value)), 0.2 * is_tested
    ),
    main = paste0(
      cell$neighbor[1], " around ", cell$base[1],
      if (is_tested && !any(is_filled)) "\nno radius stands out"
    )
  ), ...)
  graphics::axis(1, radii, format_number(radii))
  if (length(curves) == 1) draw_band(radii, curves[[1]])
  for (unit in if (!is.null(units)) split(units, units$subject)) {
    graphics::lines(unit$radius, unit$value, col = band_colours[["inner"]])
  }
  graphics::lines(radii, usual + 0 * radii, col = guide_colour, lty = 2)
  colours <- rep_len(class_colours, length(curves))
  for (i in seq_along(curves)) {
    own <- curves[[i]]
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
  if (is_tested) draw_radii_key(curves, colours, alpha)
}

draw_radii_key <- function(curves, colours, alpha) {
  room <- graphics::par("pin")[1] / 4
  labels <- if (length(curves) > 1) fit_labels(names(curves), room, 0.85)
  graphics::legend(
    "top", c(labels, paste(
      "filled: adjusted p at most", alpha
    )),
    pch = 16, col = c(colours[seq_along(names(curves))], NA), bty = "n",
    cex = 0.85, ncol = min(3, length(names(curves)) + 1), text.width = NA
  )
}
