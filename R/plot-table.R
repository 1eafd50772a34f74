#' Heat maps of a table and of its cell tests
#'
#' Both colour each cell by its Z score: red for more neighbours than expected,
#' blue for fewer, grey where there is no test. Up to ten classes, a table shows
#' its observed and expected counts and a cell test shows its Z. A star, or with
#' more classes a dot, marks a cell test whose adjusted p-value is at most
#' `alpha`.
#'
#' For many samples, the cell tests' map is of the pooled Z. The tables give
#' instead each sample's share of same-class neighbours beside its expectation.
#'
#' @param x A result of [nnct()] or [cell_test()].
#' @param alpha Number: the level at which cells are marked.
#' @param main String: the title.
#' @param ... Unused.
#' @return `x`, invisibly.
#' @inherit nnct references
#' @examples
#' plot(nnct(swamp))
#' plot(cell_test(pielou))
#' @export
plot.nnct <- function(x, main = "Observed (expected) neighbours", ...) {
  options <- list(nsim = 0, qr_adjust = FALSE)
  cells <- count_columns(x)
  cells$z <- by_row(run_table_tests(x, options, cells = "dixon")$cells$z)
  text <- sprintf("%s\n(%.1f)", format_weight(cells$observed), cells$expected)
  draw_heat_map(cells, text, marked = FALSE, main, footer = NULL)
  invisible(x)
}

#' @rdname plot.nnct
#' @export
plot.nnct_cell_test <- function(x, alpha = 0.05, main = NULL, ...) {
  alpha <- check_probability(alpha, "alpha")
  cells <- plain_frame(x)[!is.na(x$base), ]
  if (nrow(cells) == 0) abort("There are no cell tests to plot.")
  if (!is.null(cells[["sample"]])) {
    last <- cells$sample[nrow(cells)]
    cells <- cells[cells$sample == last, ]
    main <- main %||% paste0("Cell tests (", last, ")")
  }
  marked <- !is.na(cells$p_adjusted) & cells$p_adjusted <= alpha
  text <- paste0(sprintf("%.1f", cells$z), ifelse(marked, "*", ""))
  footer <- paste("marked: adjusted p at most", alpha)
  draw_heat_map(cells, text, marked, main %||% "Cell tests", footer)
  invisible(x)
}

draw_heat_map <- function(cells, text, marked, main, footer) {
  classes <- unique(c(cells$base, cells$neighbor))
  q <- length(classes)
  column <- match(cells$neighbor, classes)
  row <- q + 1 - match(cells$base, classes)
  # The scale reaches at least 3, so that noise stays pale.
  limit <- max(3, abs(cells$z), na.rm = TRUE)
  colours <- grDevices::hcl.colors(41, "Blue-Red 3")[4:38]
  z <- matrix(NA_real_, q, q)
  z[cbind(column, row)] <- cells$z

  labels <- shorten(classes, 18)
  cex <- min(0.9, max(0.4, 0.6 * min(graphics::par("fin")) /
    (q * graphics::par("csi"))))
  width <- text_inches(labels, cex)
  lines <- width / graphics::par("csi") + 1
  upright <- 1.15 * q * width > min(graphics::par("fin")) - width - 1.5
  below <- if (upright) lines else 1.6
  with_par(list(mar = c(below + 2.6, lines + 1.6, 2.5, 4.5), pty = "s"), {
    graphics::plot.new()
    graphics::plot.window(
      c(0.5, q + 0.5), c(0.5, q + 0.5), xaxs = "i", yaxs = "i"
    )
    graphics::rect(0.5, 0.5, q + 0.5, q + 0.5, col = "#BBBBBB", border = NA)
    graphics::image(
      seq_len(q), seq_len(q), z,
      zlim = c(-limit, limit), col = colours, add = TRUE, useRaster = q > 100
    )
    dark <- !is.na(cells$z) & abs(cells$z) > 0.6 * limit
    ink <- ifelse(dark, "white", "black")
    if (q <= 10) {
      graphics::abline(h = 0:q + 0.5, v = 0:q + 0.5, col = "white", lwd = 2)
      room <- 0.8 * graphics::par("pin")[1] / q / text_inches(text)
      graphics::text(column, row, text, col = ink, cex = min(1.1, room))
    } else {
      graphics::points(
        column[marked], row[marked],
        pch = 16, cex = min(1, 20 / q), col = ink[marked]
      )
    }
    class_axis(1, seq_len(q), labels, cex, upright)
    class_axis(2, rev(seq_len(q)), labels, cex, TRUE)
    graphics::title(main, font.main = 1, cex.main = 1.05)
    graphics::title(xlab = "Neighbour class", line = below + 0.3)
    graphics::title(ylab = "Base class", line = lines + 0.3)
    graphics::title(sub = footer, line = below + 1.4, cex.sub = 0.8)
    draw_colour_bar(colours, limit, q)
  })
}

class_axis <- function(side, at, labels, cex, perpendicular) {
  graphics::axis(
    side, at, labels,
    tick = FALSE, las = if (perpendicular) 2 else 1, cex.axis = cex,
    mgp = c(0, 0.4, 0), gap.axis = if (perpendicular) -0.1 else 0.1
  )
}

draw_colour_bar <- function(colours, limit, q) {
  sides <- q + 0.5 + graphics::xinch(c(0.15, 0.3))
  height <- function(z) (q + 1) / 2 + 0.35 * q * z / limit
  steps <- height(seq(-limit, limit, length.out = length(colours) + 1))
  graphics::rect(
    sides[1], utils::head(steps, -1), sides[2], steps[-1],
    col = colours, border = colours, xpd = NA
  )
  ticks <- pretty(c(-limit, limit))
  ticks <- ticks[abs(ticks) <= limit]
  graphics::text(sides[2], height(ticks), ticks, pos = 4, cex = 0.8, xpd = NA)
  graphics::text(mean(sides), height(limit), "Z", pos = 3, xpd = NA)
}

#' @rdname plot.nnct
#' @export
plot.nnct_samples <- function(x, main = "Neighbours of the same class", ...) {
  tested <- !vapply(x$tables, is.null, NA)
  if (!any(tested)) abort("No sample has a table to plot. ", x$notes[1])
  shares <- 100 * vapply(x$tables[tested], same_class_share, numeric(2))
  at <- which(tested)
  draw_panels(1, function(panel) {
    open_plot(list(
      xlim = c(0.5, length(tested) + 0.5), ylim = with_headroom(shares, 0.2),
      xlab = x$by, ylab = "Share (%)", main = main, xaxt = "n"
    ))
    graphics::axis(1, seq_along(tested), shorten(names(x$tables), 14))
    graphics::segments(at, shares[1, ], at, shares[2, ], col = guide_colour)
    colours <- c(class_colours[1], guide_colour)
    graphics::matpoints(at, t(shares), pch = c(16, 1), col = colours)
    graphics::legend(
      "top", rownames(shares),
      pch = c(16, 1), col = colours, bty = "n", horiz = TRUE
    )
  })
  invisible(x)
}
