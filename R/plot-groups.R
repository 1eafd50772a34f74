#' Plot a comparison of groups
#'
#' Both plots show what was tested: the standardised quotients, unless
#' `standardise` was `FALSE`.
#'
#' Without `base`, a heat map of how each later group differs from the first.
#' The colours show the difference as a Z score, and up to ten classes the text
#' is the difference itself. A mark means that the adjusted p-value is at most
#' `alpha`. All panels have the same colours and order of classes.
#'
#' With `base`, the subjects' values in one cell, by group, with each group's
#' mean and confidence interval. A larger symbol has more weight, a line joins
#' the values of one subject, and the colours tell up to eight blocks apart.
#'
#' @param x A result of [compare_groups()].
#' @param base,neighbor The labels of one cell's classes.
#' @param alpha Number: the level at which cells are marked.
#' @param ... For one cell, passed to [graphics::plot.default()].
#' @return `x`, invisibly.
#' @seealso The examples of [compare_groups()].
#' @export
plot.nnct_groups <- function(x, base = NULL, neighbor = base, alpha = 0.05,
                             ...) {
  alpha <- check_probability(alpha, "alpha")
  if (nrow(x) == 0) abort("There are no cells to plot.")
  if (is.null(base)) {
    draw_differences(x, alpha)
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

draw_differences <- function(x, alpha) {
  info <- attr(x, "info")
  groups <- info$groups$group
  panels <- lapply(groups[-1], difference_from, groups[1], x)
  scores <- do.call(cbind, lapply(panels, `[[`, "statistic"))
  scale <- score_scale(scores, "Z")
  scale$likeness <- rowMeans(scores, na.rm = TRUE)
  draw_panels(length(panels), function(i) {
    panel <- panels[[i]]
    marked <- !is.na(panel$p_adjusted) & panel$p_adjusted <= alpha
    draw_heat_map(
      plain_frame(x), replace(scale, "values", list(panel$statistic)), NULL,
      paste0(sprintf("%+.2f", panel$difference), ifelse(marked, "*", "")),
      marked,
      paste0(
        tested_quotient(info)$name, "\nin ", quoted(groups[i + 1]),
        " less that in ", quoted(groups[1])
      ),
      paste("marked: adjusted p at most", alpha)
    )
  })
}

# Without tests of pairs, the weights give a Z, and all groups the p-value.
difference_from <- function(second, first, x) {
  info <- attr(x, "info")
  if (!is.null(info$pairs)) {
    rows <- pair_rows(x)
    return(rows[rows$first == first & rows$second == second, ])
  }
  tested <- tested_quotient(info)
  weights <- info$units[[paste0(tested$prefix, "weight")]]
  totals <- weights[cell_numbers(x, info$classes), , drop = FALSE] %*%
    outer(info$units$group, c(first, second), "==")
  difference <- Reduce(`-`, of_groups(x, tested$value, c(second, first)))
  list(
    difference = difference, statistic = difference / sqrt(rowSums(1 / totals)),
    p_adjusted = x$p_adjusted
  )
}

draw_subjects <- function(cell, ...) {
  info <- attr(cell, "info")
  tested <- tested_quotient(info)
  units <- subject_rows(cell)
  units$value <- units[[tested$value]]
  units$weight <- units[[paste0(tested$prefix, "weight")]]
  units <- units[units$weight > 0, ]
  if (nrow(units) == 0) abort("No subject has a say in this cell.")
  ends <- lapply(paste0(tested$prefix, c("lower", "upper")), function(end) {
    unlist(of_groups(cell, end))
  })
  blocks <- if (nlevels(units$block) <= length(class_colours)) units$block
  room <- if (is.null(blocks)) 0 else 0.12
  at <- seq_along(info$groups$group)
  open_plot(list(
    xlim = range(at) + c(-0.5, 0.5), xaxt = "n", xlab = "", ylab = tested$name,
    ylim = with_headroom(c(1, units$value, unlist(ends)), room),
    main = paste0(
      cell$neighbor, " around ", cell$base,
      if (!is.na(cell$p_adjusted)) {
        paste("\nadjusted", p_phrase(cell$p_adjusted))
      }
    )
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
  graphics::points(
    across, units$value,
    pch = 16, col = class_colours[blocks %||% 1],
    cex = 0.4 + sqrt(units$weight / max(units$weight))
  )
  if (!is.null(blocks)) {
    graphics::legend(
      "top", shorten(levels(blocks), 12),
      pch = 16, col = class_colours, horiz = TRUE, bty = "n", cex = 0.85
    )
  }
}
