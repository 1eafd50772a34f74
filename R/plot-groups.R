#' Plot a comparison of groups
#'
#' Without `base`, a heat map of how each later group differs from the first.
#' The colours show the difference over its standard error, and up to ten
#' classes the text is the difference in quotient. A mark means that the cell's
#' adjusted p-value, among all the groups, is at most `alpha`.
#'
#' With `base`, the subjects' quotients in one cell, by group, with each group's
#' mean and confidence interval. A larger symbol has more weight, and a line
#' joins the values of one subject.
#'
#' @param x A result of [compare_groups()].
#' @param base,neighbor The labels of one cell's classes.
#' @param alpha Number: the level at which cells are marked.
#' @param ... For one cell, passed to [graphics::plot.default()].
#' @return `x`, invisibly.
#' @inherit compare_groups references examples
#' @export
plot.nnct_groups <- function(x, base = NULL, neighbor = base, alpha = 0.05,
                             ...) {
  alpha <- check_probability(alpha, "alpha")
  if (nrow(x) == 0) abort("There are no cells to plot.")
  if (is.null(base)) {
    groups <- attr(x, "info")$groups$group
    draw_panels(length(groups) - 1, function(i) {
      draw_difference(x, groups[c(1, i + 1)], alpha)
    })
  } else {
    base <- check_classes(base, "base", unique(x$base))
    neighbor <- check_classes(
      neighbor, "neighbor", x$neighbor[x$base == base[1]]
    )
    cell <- x[x$base == base[1] & x$neighbor == neighbor[1], ]
    draw_panels(1, function(panel) draw_subjects(cell, ...))
  }
  invisible(x)
}

draw_difference <- function(x, groups, alpha) {
  info <- attr(x, "info")
  weights <- info$units$weight[cell_numbers(x, info$classes), , drop = FALSE]
  variance <- rowSums(1 / (weights %*% outer(info$units$group, groups, "==")))
  difference <- Reduce(`-`, .subset(x, paste0("quotient_", rev(groups))))
  scale <- score_scale(difference / sqrt(variance), "Z")
  scale$likeness <- scale$values
  marked <- !is.na(x$p_adjusted) & x$p_adjusted <= alpha
  draw_heat_map(
    plain_frame(x), scale, NULL,
    paste0(sprintf("%+.2f", difference), ifelse(marked, "*", "")), marked,
    paste("Quotient in", groups[2], "less that in", groups[1]),
    paste("marked: adjusted p at most", alpha)
  )
}

draw_subjects <- function(cell, ...) {
  info <- attr(cell, "info")
  values <- as.data.frame(cell, subjects = TRUE)
  if (nrow(values) == 0) abort("No subject has a say in this cell.")
  groups <- info$groups$group
  at <- seq_along(groups)
  of_groups <- function(prefix) {
    unlist(.subset(cell, paste0(prefix, "_", groups)))
  }
  open_plot(list(
    xlim = range(at) + c(-0.5, 0.5), xaxt = "n", xlab = "",
    ylim = range(
      1, values$quotient, of_groups("lower"), of_groups("upper"), finite = TRUE
    ),
    ylab = "Observed over expected",
    main = paste0(
      cell$neighbor, " around ", cell$base,
      if (!is.na(cell$p_adjusted)) {
        paste("\nadjusted", p_phrase(cell$p_adjusted))
      }
    )
  ), ...)
  graphics::axis(1, at, shorten(groups, 18))
  graphics::abline(h = 1, col = guide_colour, lty = 2)
  jitter <- golden_fractions(nlevels(values$subject))[values$subject]
  across <- as.integer(values$group) - 0.25 + 0.3 * jitter
  if (info$is_paired) {
    graphics::matlines(
      matrix(across, length(at)), matrix(values$quotient, length(at)),
      col = band_colours[["inner"]], lty = 1
    )
  }
  graphics::points(
    across, values$quotient,
    pch = 16, col = class_colours[1],
    cex = 0.4 + sqrt(values$weight / max(values$weight))
  )
  graphics::segments(
    at + 0.2, of_groups("lower"), y1 = of_groups("upper"), lwd = 2
  )
  graphics::points(at + 0.2, of_groups("quotient"), pch = 18, cex = 1.8)
}
