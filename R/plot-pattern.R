#' Map a pattern
#'
#' Draws the classes in their window, with the rare ones on top. Of more than
#' eight classes, the seven largest get colours and the rest are grey. Above
#' 50,000 points the map is drawn as an image, which keeps it quick. Three
#' dimensions are seen from above.
#'
#' @param x A pattern from [as_pattern()].
#' @param cex Number: the size of the symbols. By default, more points get
#'   smaller ones.
#' @param legend Logical: draw a legend?
#' @param ... Passed to [graphics::plot.default()], such as `main` or `xlim`.
#' @param classes The labels of the classes to colour. The others are grey.
#' @param col Their colours, in that order, or named by the classes.
#' @return `x`, invisibly.
#' @examples
#' plot(swamp, classes = "Carolina ash", col = "red")
#' plot(nnct::leukemia, main = "North Humberside")
#' @export
plot.nnct_pattern <- function(x, cex = NULL, legend = TRUE, ..., classes = NULL,
                              col = NULL) {
  pattern <- pattern_of(reread(x))
  sizes <- class_sizes(pattern$class)
  if (!is.null(classes)) {
    classes <- unique(check_classes(classes, "classes", names(sizes)))
  }
  key <- class_key(sizes, classes, col)
  style <- panel_style
  if (check_flag(legend, "legend")) {
    style$mar[4] <- 3 + text_inches(key$labels, 0.9) / graphics::par("csi")
  }
  with_par(style, {
    open_map(pattern, ...)
    draw_points(pattern, key$entry[pattern$class], key, cex)
    if (legend) draw_map_legend(key, 0.9)
  })
  invisible(x)
}

draw_map_legend <- function(key, cex, corner = graphics::par("usr")[c(2, 4)]) {
  graphics::legend(
    corner[1], corner[2], key$labels,
    col = key$colours, pch = key$symbols, bty = "n", xpd = NA, cex = cex,
    title = key$title, title.adj = 0.2, text.font = key$fonts
  )
}

# `entry` gives each class's place in the legend. A class that is half as common
# lies a `height` of 1 above another, and the grey ones lie beneath all.
class_key <- function(sizes, classes = NULL, col = NULL) {
  most <- max(length(class_colours), length(col))
  shown <- match(classes %||% intersect(names(col), names(sizes)), names(sizes))
  if (length(shown) == 0) {
    shown <- sort(utils::head(order(-sizes), most - (length(sizes) > most)))
  }
  others <- length(sizes) - length(shown)
  colours <- colours_for(names(sizes)[shown], col)
  list(
    entry = match(seq_along(sizes), shown, length(shown) + 1L),
    labels = c(
      fit_labels(names(sizes)[shown], 0.27 * graphics::par("fin")[1], 0.9),
      if (others > 0) count_of(others, "other class", "other classes")
    ),
    colours = c(colours, if (others > 0) "#BBBBBB"),
    symbols = c(rep_len(class_symbols, length(shown)), if (others > 0) 20),
    height = c(-log2(pmax(1, sizes[shown])), if (others > 0) -Inf)
  )
}

colours_for <- function(labels, col) {
  if (all(labels %in% names(col))) col <- col[labels]
  col <- rep_len(col %||% many_colours(), length(labels))
  tryCatch(paled(col, 1), error = function(error) {
    abort("`col` must be colours, not ", describe(col), ".")
  })
  if (is.numeric(col)) c(NA, grDevices::palette())[1 + col] else col
}

open_map <- function(pattern, ...) {
  space <- space_of(pattern)
  window <- space$window
  bounds <- bounds_of(pattern)
  settings <- list(
    xlim = range(bounds[1:2], window$xrange),
    ylim = range(bounds[3:4], window$yrange),
    xlab = axis_label("x", space$units),
    ylab = axis_label("y", space$units),
    main = if (space$dimensions == 3) "Seen from above",
    asp = 1, las = 0
  )
  if (space$longlat) {
    settings[c("xlab", "ylab")] <- list("Longitude", "Latitude")
    settings$asp <- 1 / max(0.1, cospi(mean(settings$ylim) / 180))
  }
  settings <- utils::modifyList(settings, list(...))
  fit_margins(settings$asp * diff(settings$ylim) / diff(settings$xlim))
  open_plot(settings)
}

# Widens the margins until the plot has the map's shape, so that the axes and
# the legend stay close to a long, narrow window.
fit_margins <- function(shape) {
  if (!isTRUE(shape > 0 & shape < Inf)) return()
  shape <- min(5, max(0.2, shape))
  room <- graphics::par("pin")
  spare <- pmax(0, room - c(room[2] / shape, room[1] * shape))
  graphics::par(
    mar = graphics::par("mar") + rev(spare) / 2 / graphics::par("csi")
  )
}

# Entries of like `height` are interleaved, so that none covers the others.
draw_points <- function(pattern, entry, key, cex) {
  n <- nrow(pattern)
  cex <- check_length(cex %||% max(0.25, min(1, 4 / n^0.26)), "cex")
  heights <- rep_len(key$height %||% 0, length(key$labels))
  order <- order(heights[entry] + golden_fractions(n), method = "radix")
  x <- pattern$x[order]
  y <- pattern$y[order]
  entry <- entry[order]
  if (n > 50000) {
    draw_pixels(x, y, entry, key$colours)
  } else {
    graphics::points(
      x, y,
      col = key$colours[entry], pch = key$symbols[entry], cex = cex
    )
  }
  for (ring in space_of(pattern)$window$rings) {
    graphics::polygon(ring, border = guide_colour)
  }
}

draw_pixels <- function(x, y, entry, colours) {
  box <- graphics::par("usr")
  size <- pmin(ceiling(110 * graphics::par("pin")), 1500)
  column <- ceiling((x - box[1]) / (box[2] - box[1]) * size[1])
  row <- ceiling((box[4] - y) / (box[4] - box[3]) * size[2])
  seen <- column >= 1 & column <= size[1] & row >= 1 & row <= size[2]
  image <- matrix("white", size[2], size[1])
  image[(row + size[2] * (column - 1))[seen]] <- colours[entry[seen]]
  graphics::rasterImage(
    grDevices::as.raster(image), box[1], box[3], box[2], box[4],
    interpolate = FALSE
  )
  graphics::box()
}

# A map of a result for each of its samples. `title_of(rows, sample)` gives the
# titles, with NULL for the sample of a lone map.
map_points <- function(x, key, title_of, cex, caption, ...) {
  samples <- samples_of_points(x)
  panels <- if (!is.null(samples)) {
    split(seq_len(nrow(x)), samples, drop = TRUE)
  } else {
    list(seq_len(nrow(x)))
  }
  # Beside many small maps a key would leave no room, so a page has just one.
  has_own_key <- length(panels) <= 3
  slots <- seq_along(panels)
  if (!has_own_key) {
    slots <- unlist(lapply(split(slots, (slots - 1) %/% 15), c, NA))
  }
  draw <- function(slot) {
    i <- slots[[slot]]
    if (is.na(i)) return(draw_key_alone(key))
    rows <- panels[[i]]
    margins <- graphics::par("mar")
    if (has_own_key) {
      width <- text_inches(c(key$labels, key$title), 0.85)
      margins[4] <- 3 + width / graphics::par("csi")
    }
    with_par(list(mar = margins), {
      shown <- if (length(panels) > 1) x[rows, pattern_columns(x)] else x
      title <- list(main = title_of(rows, names(panels)[i]))
      do.call(open_map, c(list(shown), utils::modifyList(title, list(...))))
      draw_points(shown, key$entry[rows], key, cex)
      if (has_own_key) draw_map_legend(key, 0.85)
    })
  }
  by <- columns_if_any(info_of(x)$by, names(x))
  draw_panels(
    length(slots), draw, caption = caption, pick = subset_code(.subset(x, by))
  )
  invisible(x)
}

draw_key_alone <- function(key) {
  graphics::plot.new()
  corner <- c(graphics::grconvertX(0, "nfc"), graphics::par("usr")[4])
  draw_map_legend(key, 1, corner)
}
