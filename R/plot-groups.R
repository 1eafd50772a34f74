#' Plot a comparison of groups or subjects
#'
#' Without `base`, the plot is a heat map of all cells, with a mark where the
#' adjusted p-value is at most `alpha`. Its colours show Z scores, and its text
#' shows the `effect`, or each later group's difference from the first. Without
#' an outcome it shows the cohort's means.
#'
#' With `base`, it shows the subjects' values in one cell, by group or against
#' the outcome. A larger symbol has more weight, a line joins one subject's
#' values, and colours tell blocks apart. For survival, it draws Kaplan-Meier
#' curves of the subjects above and below the median, weighted as in the test.
#' The p-value is for the values themselves, and not for that split.
#'
#' With several radii, the heat map shows each cell at its strongest radius. The
#' plot of one cell shows the groups' quotients, or the `effect`, against the
#' radius.
#'
#' @param x A result of [compare_groups()] or [compare_subjects()].
#' @param base,neighbor The labels of one cell's classes.
#' @param alpha Number: the level at which cells are marked.
#' @param ... For one cell, passed to [graphics::plot.default()].
#' @param radius Number: one of the result's radii, to show alone.
#' @return `x`, invisibly.
#' @export
plot.nnct_groups <- function(x, base = NULL, neighbor = base, alpha = 0.05,
                             ..., radius = NULL) {
  plot_comparison(
    x, base, neighbor, alpha, radius, draw_differences, draw_subjects,
    group_curves, ...
  )
}

group_curves <- function(cell) {
  info <- attr(cell, "info")
  tested <- tested_quotient(info)
  curves <- sapply(as.character(info$groups$group), function(group) {
    columns <- .subset(cell, paste0(tested$interval, "_", group))
    stats::setNames(columns, c("values", "lower", "upper"))
  }, simplify = FALSE)
  list(curves = curves, usual = 1, name = tested$name)
}

draw_differences <- function(x, alpha) {
  info <- attr(x, "info")
  groups <- info$groups$group
  maps <- lapply(groups[-1], function(group) {
    found <- difference_from(group, groups[1], x)
    list(
      values = found$statistic, text = sprintf("%+.2f", found$difference),
      p = found$p_adjusted,
      strength = test_strength(found$p_adjusted, found$statistic),
      main = paste0(
        tested_quotient(info)$name, "\nin ", quoted(group), " less that in ",
        quoted(groups[1])
      )
    )
  })
  draw_maps(x, maps, function(z) score_scale(z, "Z"), alpha)
}

# Without tests of pairs, the weights give a Z, and all groups the p-value.
difference_from <- function(second, first, x) {
  info <- attr(x, "info")
  if (!is.null(info$pairs)) {
    rows <- pair_rows(x)
    return(rows[rows$first == first & rows$second == second, ])
  }
  tested <- tested_quotient(info)
  weights <- info$units[[tested$weight]]
  totals <- weights[cell_numbers(x, info), , drop = FALSE] %*%
    outer(info$units$group, c(first, second), "==")
  difference <- Reduce(`-`, of_groups(x, tested$value, c(second, first)))
  list(
    difference = difference, statistic = difference / sqrt(rowSums(1 / totals)),
    p_adjusted = x$p_adjusted
  )
}

draw_subjects <- function(cell, heading, ...) {
  info <- attr(cell, "info")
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
  graphics::axis(1, at, shorten(info$groups$group, 18))
  graphics::abline(h = 1, col = guide_colour, lty = 2)
  draw_units(units, blocks)
  graphics::segments(at + 0.2, ends[[1]], y1 = ends[[2]], lwd = 2)
  graphics::points(
    at + 0.2, unlist(of_groups(cell, tested$value)), pch = 18, cex = 1.8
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
    graphics::legend(
      "top", shorten(levels(blocks), 12),
      pch = 16, col = class_colours, horiz = TRUE, bty = "n", cex = 0.85
    )
  }
}
