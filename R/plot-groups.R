#' Plot a comparison of groups or subjects
#'
#' Without `base`, the plot is a heat map of all pairs of classes. It shows the
#' `effect`, or each later group's quotient over that of the first. A mark shows
#' an adjusted p-value of at most `alpha`, and the other pairs stay white.
#' Without an outcome it shows the cohort's means, and marks nothing.
#'
#' With `base`, it shows the subjects' values in one cell, by group or against
#' the outcome. A larger symbol has more weight, a line joins one subject's
#' values, and colours tell blocks apart. For survival, it draws Kaplan-Meier
#' curves of the subjects above and below the median, weighted as in the test.
#' The p-value and the hazard ratio are for the values themselves, and not for
#' that split.
#'
#' With several radii, the heat map shows each cell at its strongest radius. The
#' plot of one cell shows the groups' quotients, or the `effect`, against the
#' radius.
#'
#' @param x A result of [compare_groups()] or [compare_subjects()].
#' @param base,neighbor The labels of one cell's classes.
#' @param alpha Number: the level at which cells are marked.
#' @param ... Settings of the frame for [graphics::plot.default()], such as
#'   `xlab`. A heat map takes only `main`.
#' @param radius Number: one of the result's radii, to show alone.
#' @param show String: `"estimate"` for the heat map, `"z"` to colour it by Z
#'   scores, or `"forest"` for the differences or effects with their intervals.
#'   That is the default where `pairs` was given.
#' @return `x`, invisibly.
#' @export
plot.nnct_groups <- function(x, base = NULL, neighbor = base, alpha = 0.05,
                             ..., radius = NULL, show = NULL) {
  plot_pairs(
    x, base, neighbor, alpha, radius, show, c("estimate", "z"), group_maps,
    draw_subjects, ...
  )
  invisible(x)
}

group_curves <- function(cell) {
  info <- info_of(cell)
  tested <- tested_quotient(info)
  parts <- lapply(tested$interval, group_means, x = cell, info = info)
  names(parts) <- c("values", "lower", "upper")
  curves <- stats::setNames(do.call(Map, c(list, parts)), info$groups$group)
  list(curves = curves, usual = 1, name = tested$name)
}

group_maps <- function(x, show) {
  info <- info_of(x)
  groups <- info$groups$group
  means <- group_means(x, tested_quotient(info)$value, info)
  pairs <- if (!is.null(info$pairs)) pair_rows(x)
  Map(function(group, own) {
    ratios <- own / means[[1]]
    # Too many groups have only their joint test.
    test <- pairs[pairs$first == groups[1] & pairs$second == group, ] %||% x
    scores <- sign(own - means[[1]]) * abs(test$statistic)
    list(
      values = if (show == "z") scores else ratios, scores = scores,
      name = if (show == "z") "Z" else "Ratio", text = format_ratio(ratios),
      p = test$p_adjusted, main = paste0(
        tested_quotient(info)$name, "\nin ", quoted(group), " over that in ",
        quoted(groups[1])
      )
    )
  }, groups[-1], means[-1])
}

draw_subjects <- function(cell, heading, ...) {
  info <- info_of(cell)
  tested <- tested_quotient(info)
  units <- units_in(cell)
  ends <- lapply(tested$interval[-1], \(end) unlist(of_groups(cell, end)))
  blocks <- if (nlevels(units$block) <= length(class_colours)) units$block
  room <- if (is.null(blocks)) 0 else 0.12
  at <- seq_along(info$groups$group)
  open_plot(list(
    xlim = range(at) + c(-0.5, 0.5), xaxt = "n", xlab = "", ylab = tested$name,
    ylim = with_headroom(c(1, units$value, unlist(ends)), room),
    main = heading
  ), ...)
  width <- 0.85 * graphics::par("pin")[1]
  graphics::axis(1, at, padj = 0.5, sprintf(
    "%s\nn = %d", fit_labels(info$groups$group, width / length(at)),
    as.integer(unlist(of_groups(cell, "subjects")))
  ))
  graphics::abline(h = 1, col = guide_colour, lty = 2)
  draw_units(units, blocks)
  graphics::segments(at + 0.2, ends[[1]], y1 = ends[[2]], lwd = 2)
  graphics::points(
    at + 0.2, unlist(group_means(cell, tested$value, info)), pch = 18, cex = 1.8
  )
}

# A subject's units follow each other, in the order of the groups.
draw_units <- function(units, blocks) {
  jitter <- golden_fractions(nlevels(units$subject))[units$subject]
  across <- as.integer(units$group) - 0.25 + 0.3 * jitter
  later <- which(duplicated(units$subject))
  graphics::segments(
    across[later - 1], units$value[later - 1],
    across[later], units$value[later],
    col = band_colours[["inner"]]
  )
  draw_weighted(across, units$value, units$weight, class_colours[blocks %||% 1])
  if (!is.null(blocks)) {
    room <- graphics::par("pin")[1] / nlevels(blocks) - 0.3
    graphics::legend(
      "top", fit_labels(levels(blocks), room, 0.85),
      pch = 16, col = class_colours, horiz = TRUE, bty = "n", cex = 0.85
    )
  }
}
