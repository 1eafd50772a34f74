#' Plot Cuzick-Edwards Z scores against k
#'
#' A Z score outside the shaded band is significant for that k alone, by the
#' normal approximation. The top axis gives the median distance to the k-th
#' neighbour.
#'
#' @param x A result of [cuzick_edwards_test()].
#' @param alpha Number: the level of the band.
#' @param ... Passed to [graphics::plot.default()], such as `ylim`.
#' @return `x`, invisibly.
#' @examples
#' plot(cuzick_edwards_test(nnct::leukemia, k = 1:10))
#' @export
plot.nnct_cuzick_edwards <- function(x, alpha = 0.05, ...) {
  alpha <- check_probability(alpha, "alpha")
  band <- stats::qnorm(switch(x$alternative,
    greater = c(0, 1 - alpha),
    less = c(alpha, 1),
    two.sided = c(alpha / 2, 1 - alpha / 2)
  ))
  x <- current(x)
  rows <- x$by_k
  several <- nrow(rows) > 1
  has_title <- "main" %in% ...names()
  usual <- if (is.null(rows[["median_distance"]])) "Mean" else "Median"
  distances <- rows[[paste0(tolower(usual), "_distance")]]
  draw_panels(1, caption = describe_test(x$read), function(panel) {
    graphics::par(mar = replace(graphics::par("mar"), 3, 5))
    open_plot(list(
      xlim = range(rows$k) + c(-0.2, 0.2), xaxt = "n",
      ylim = with_headroom(c(0, rows$z, x$statistic, band), 0.2),
      xlab = "Number of neighbours, k", ylab = "Z"
    ), ...)
    shade_between(band[1], band[2])
    graphics::abline(h = 0, col = guide_colour, lty = 3)
    if (several) {
      graphics::abline(h = x$statistic, col = class_colours[2], lty = 2)
    }
    graphics::lines(
      rows$k, rows$z, "o", pch = 16, col = class_colours[1], lwd = 2
    )
    graphics::axis(1, rows$k)
    graphics::axis(3, rows$k, format_number(distances, 3))
    if (!has_title) graphics::title(case_title(x, alpha), line = 3.4)
    graphics::mtext(
      axis_label(paste(usual, "distance to neighbour k"), x$units), 3, 1.9,
      cex = graphics::par("cex")
    )
    shown <- c(TRUE, several, TRUE)
    graphics::legend(
      "top", c("each k", "combined", paste("p above", alpha))[shown],
      col = c(class_colours[1:2], band_colours[["outer"]])[shown],
      lty = c(1, 2, 1)[shown], lwd = c(2, 1, 10)[shown], bty = "n",
      horiz = TRUE, cex = 0.85
    )
  })
  invisible(x)
}

case_title <- function(x, alpha) {
  paste0(
    if (nrow(x$by_k) > 1) "Combined test: " else "Test: ", p_phrase(x$p.value),
    if (x$p.value > alpha) ", no clear finding"
  )
}
