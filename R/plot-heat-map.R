# A heat map of base classes by neighbour classes.

# A scale has the cells' `values`, which are 0 where nothing departs, their
# `text`, the `limit` of its colours, and the `ticks`, `labels` and `name` of
# its key. But for scores, the cells that are not `clear` stay blank, and do
# not set the limit.
new_scale <- function(values, name, clear) {
  is_score <- name %in% c("Z", "Score")
  is_ratio <- !is_score && name != "Slope"
  text <- sprintf(if (is_score) "%.1f" else "%.2f", values)
  clear[] <- clear %in% TRUE | is_score
  if (is_ratio) {
    values <- log2(values)
    limit <- min(4, ceiling(colour_limit(values[clear], least = 1, usual = 4)))
    ticks <- -limit:limit
    labels <- paste0(ifelse(ticks < 0, "1/", ""), 2^abs(ticks))
  } else {
    limit <- max(abs(values[clear | !any(clear)]), 1e-300, na.rm = TRUE)
    if (is_score) limit <- colour_limit(values, least = 3, usual = 12)
    labels <- ticks <- pretty(c(-limit, limit))
  }
  list(
    values = values, text = text, limit = limit, ticks = ticks, labels = labels,
    name = name, is_pale = !clear
  )
}

# At least `least`, so that noise stays pale. Past `usual`, the most extreme
# fiftieth of the cells goes off the scale.
colour_limit <- function(values, least, usual) {
  sizes <- sort(c(least, abs(values[is.finite(values)])), decreasing = TRUE)
  if (sizes[1] <= usual) return(sizes[1])
  max(usual / 2, sizes[1 + length(sizes) %/% 50])
}

# Orders the classes so that those with like neighbours come together.
group_classes <- function(classes, cells) {
  q <- length(classes)
  if (q < 3) return(classes)
  profiles <- matrix(0, q, q)
  at <- cbind(match(cells$base, classes), match(cells$neighbor, classes))
  profiles[at] <- ifelse(is.na(cells$likeness), 0, asinh(cells$likeness))
  profiles <- profiles + t(profiles)
  tree <- stats::hclust(stats::dist(profiles), "ward.D2")
  # Classes with the strongest effects go first.
  branches <- stats::reorder(
    stats::as.dendrogram(tree), -rowSums(profiles^2), mean
  )
  classes[stats::order.dendrogram(branches)]
}

# The `cells` are as draw_maps() has them. Where they are too small for their
# `text`, the `marked` ones get a dot. Any `tag` is a factor of their radii.
draw_heat_map <- function(cells, scale, group, main) {
  scale[c("values", "is_pale")] <- cells[c("values", "is_pale")]
  marked <- cells$marked
  text <- cells$text
  tags <- cells[["tag"]]
  classes <- unique(c(cells$base, cells$neighbor))
  q <- length(classes)
  if (check_flag(group %||% (q > 10), "group")) {
    classes <- group_classes(classes, cells)
  }
  column <- match(cells$neighbor, classes)
  row <- q + 1 - match(cells$base, classes)
  limit <- scale$limit
  colours <- grDevices::hcl.colors(41, "Blue-Red 3")[4:38]
  is_pale <- scale$is_pale
  steps <- 18 + round(17 * pmax(-1, pmin(1, scale$values / limit)))
  shades <- matrix(-1, q, q)
  shades[cbind(column, row)] <- replace(steps * !is_pale, is.na(steps), -1)

  room <- graphics::par("fin")
  cex <- min(0.9, max(0.4, 0.6 * min(room) / (q * graphics::par("csi"))))
  rows <- fit_labels(classes, 0.3 * room[1] + max(0, -diff(room)) / 2, cex)
  columns <- fit_labels(classes, 0.3 * room[2], cex)
  width <- text_inches(columns, cex)
  lines <- text_inches(rows, cex) / graphics::par("csi") + 1
  upright <- 1.15 * q * width > min(room) - width - 1.5
  below <- if (upright) width / graphics::par("csi") + 1 else 1.6
  # Any caption has its room already.
  foot <- graphics::par("mar")[1] - panel_style$mar[1] + 1.6
  head <- 1.5 + sum(lengths(strsplit(as.character(main), "\n")))
  with_par(list(mar = c(below + foot, lines + 1.6, head, 4.5), pty = "s"), {
    graphics::plot.new()
    graphics::plot.window(
      c(0.5, q + 0.5), c(0.5, q + 0.5), xaxs = "i", yaxs = "i"
    )
    graphics::image(
      seq_len(q), seq_len(q), shades, breaks = -2:35 + 0.5,
      col = c("#CCCCCC", "white", colours), add = TRUE, useRaster = q > 100
    )
    edges <- 0.5 + if (q > 40) c(0, q) else 0:q
    graphics::abline(h = edges, v = edges, col = band_colours[["outer"]])
    dark <- !is.na(scale$values) & abs(scale$values) > 0.6 * limit
    ink <- ifelse(dark, "white", "black")
    ink[is_pale] <- "#777777"
    if (q <= 10) {
      if (!is.null(tags)) {
        text <- ifelse(is.na(scale$values), text, paste0(text, "\nr = ", tags))
      }
      label_cells(column, row, text, ink, q)
    } else if (any(marked)) {
      mark_cells(column[marked], row[marked], tags[marked], ink[marked], q)
    }
    class_axis(1, seq_len(q), columns, cex, upright)
    class_axis(2, rev(seq_len(q)), rows, cex, TRUE)
    graphics::title(main, font.main = 1, cex.main = 1.05)
    graphics::title(xlab = "Neighbour class", line = below + 0.3)
    graphics::title(ylab = "Base class", line = lines + 0.3)
    draw_colour_bar(colours, scale, q)
  })
}

label_cells <- function(column, row, text, ink, q) {
  cex <- min(1.1, 0.8 * graphics::par("pin")[1] / q / text_inches(text))
  graphics::text(column, row, text, col = ink, cex = cex)
}

# A radius sets the size of the dot. A number would be read as the estimate.
mark_cells <- function(column, row, tags, ink, q) {
  size <- min(1, 20 / q)
  if (is.null(tags)) {
    return(graphics::points(column, row, pch = 16, cex = size, col = ink))
  }
  corner <- q + 0.5 + graphics::xinch(0.05)
  sizes <- size * seq(0.6, 2.2, length.out = nlevels(tags))
  graphics::points(column, row, pch = 16, cex = sizes[tags], col = ink)
  keyed <- unique(round(seq(1, nlevels(tags), length.out = 5)))
  graphics::legend(
    corner, 0.5 + 0.1 * q, levels(tags)[keyed], title = "Radius",
    pch = 16, pt.cex = sizes[keyed], cex = 0.7, bty = "n", xpd = NA
  )
}

# What the marks of a heat map mean, or that there are none.
marks_sentence <- function(cells, alpha, adjust) {
  has_any <- any(cells$marked)
  paste0(
    if (has_any) "Marked pairs have" else "No pair has",
    " an adjusted p of at most ", alpha, sprintf(" (%s)", adjust),
    if (has_any && any(cells$is_pale)) ", and the others are white", "."
  )
}

class_axis <- function(side, at, labels, cex, perpendicular) {
  graphics::axis(
    side, at, labels,
    tick = FALSE, las = if (perpendicular) 2 else 1, cex.axis = cex,
    mgp = c(0, 0.4, 0), gap.axis = if (perpendicular) -0.1 else 0.1
  )
}

# A pointed end shows that some cells lie beyond it.
draw_colour_bar <- function(colours, scale, q) {
  limit <- scale$limit
  sides <- q + 0.5 + graphics::xinch(c(0.15, 0.3))
  height <- function(value) (q + 1) / 2 + 0.35 * q * value / limit
  steps <- height(seq(-limit, limit, length.out = length(colours) + 1))
  graphics::rect(
    sides[1], utils::head(steps, -1), sides[2], steps[-1],
    col = colours, border = colours, xpd = NA
  )
  for (end in c(-1, 1)) {
    is_beyond <- end * scale$values > limit & !scale$is_pale
    if (!any(is_beyond, na.rm = TRUE)) next
    graphics::polygon(
      c(sides, mean(sides)), height(end * limit * c(1, 1, 1.08)),
      col = colours[if (end < 0) 1 else length(colours)], border = NA, xpd = NA
    )
  }
  shown <- abs(scale$ticks) <= limit
  graphics::text(
    sides[2], height(scale$ticks[shown]), scale$labels[shown],
    pos = 4, cex = 0.8, xpd = NA
  )
  graphics::text(
    sides[1], height(1.17 * limit), scale$name, adj = 0, cex = 0.9, xpd = NA
  )
}
