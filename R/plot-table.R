#' Plots of a table and of its cell tests
#'
#' The colour is the quotient, on a log scale. Red marks more neighbours than
#' expected, and blue fewer. A star or a dot marks an adjusted p-value of at
#' most `alpha`, and the other pairs stay white. In the plot of a table, a pair
#' is white if its interval holds 1. Grey pairs have no value.
#'
#' A forest plot shows the quotients with their intervals, for the planned pairs
#' or else for those that stand out. Any crude quotient stands beside them.
#'
#' With several radii, each cell is shown at its strongest radius. Of more than
#' 20 classes, only those in a pair that stands out are then drawn. With `base`,
#' the plot shows one pair's quotient against the radius, with its interval.
#'
#' For a cohort, the plot of one pair also shows each subject.
#'
#' For many samples, the plot of `cell_test()` shows the pooled cells, and for
#' planned pairs each sample too. That of `nnct()` shows each sample's share of
#' same-class neighbours, beside the expected share.
#'
#' @param x A result of [nnct()] or [cell_test()].
#' @param alpha Number: the level at which cells are marked.
#' @param main String: the title.
#' @param ... For one pair or a forest plot, settings of the frame for
#'   [graphics::plot.default()], such as `xlab`.
#' @param show String: `"quotient"` for the heat map, or `"forest"`, which is
#'   the default where `pairs` was given. `"z"` colours the heat map by the Z
#'   score, and `"score"` by the deviance score of [cell_test()], which does not
#'   exaggerate rare pairs.
#' @param group Logical: put classes with similar neighbours side by side? That
#'   is the default if there are more than ten.
#' @param base,neighbor The labels of one pair's classes.
#' @param radius Number: one of the result's radii, to show alone.
#' @return `x`, invisibly.
#' @examples
#' plot(nnct(swamp))
#' plot(cell_test(pielou))
#' plot(cell_test(swamp), show = "z", group = TRUE)
#' plot(cell_test(swamp, tile = 25), show = "forest")
#' @export
plot.nnct <- function(x, main = NULL, ..., show = NULL, group = NULL) {
  cells <- without_caveats(cell_test(x, nsim = 0))
  show <- check_choice(show %||% "quotient", "show", cell_shows)
  map <- cell_maps(cells, show)[[1]]
  is_clear <- cells$quotient_lower > 1 | cells$quotient_upper < 1
  map[c("p", "clear", "text", "caption", "main")] <- list(
    NULL, ifelse(is.na(is_clear), map$p <= 0.05, is_clear),
    sprintf("%s\n(%.1f)", format_weight(cells$observed), cells$expected),
    if (show == "quotient") "White pairs are not clearly apart from 1.",
    if (length(x$sizes) > 10) "Neighbours" else "Observed (expected) neighbours"
  )
  draw_maps(cells, list(map), 0, group, ..., main = main)
  invisible(x)
}

without_caveats <- function(code) suppressWarnings(code, "nnct_warning")

#' @rdname plot.nnct
#' @export
plot.nnct_cell_test <- function(x, alpha = 0.05, main = NULL, ..., show = NULL,
                                group = NULL, base = NULL, neighbor = base,
                                radius = NULL) {
  info <- info_of(x)
  cells <- x[!is.na(x$base), ]
  is_pooled <- is_whole(cells, info$pooled)
  is_listed <- !is.null(info$planned) && is.null(base) &&
    identical(show %||% "forest", "forest")
  # Without a pooled test, the samples have to speak for themselves.
  if (any(!is.na(cells$z[is_pooled]))) {
    cells <- cells[is_pooled | is_listed, ]
  } else if (!all(is_pooled)) {
    cells <- cells[!is_pooled, ]
    if (!is.null(base) && length(unique(cells$sample)) > 1) show <- "forest"
  }
  plot_pairs(
    cells, base, neighbor, alpha, radius, show, cell_shows, cell_maps,
    draw_ranked_values, main = main, ..., group = group
  )
  invisible(x)
}

cell_shows <- c("quotient", "z", "score")

# One for each sample.
cell_maps <- function(cells, show) {
  scores <- scores_of(cells, info_of(cells))
  quotients <- cells[["quotient"]] %||% quotient_of(cells)
  values <- switch(show, quotient = quotients, z = cells$z, score = scores)
  sample <- cells[["sample"]] %||% character(nrow(cells))
  is_share <- is_contact(info_of(cells))
  lapply(unique(sample), function(own) {
    list(
      values = replace(values, is.na(scores), NA), rows = which(sample == own),
      name = sub("(.)", "\\U\\1", show, perl = TRUE), scores = scores,
      p = cells$p_adjusted,
      main = paste0(
        if (is_share) "Contact" else "Pairs of classes",
        sprintf(" (%s)", own[nzchar(own)])
      ),
      caption = paste(
        "Red is more",
        if (is_share) "base points with such a neighbour" else "neighbours",
        "than expected, and blue fewer."
      )
    )
  })
}

#' @rdname plot.nnct
#' @export
plot.nnct_samples <- function(x, main = "Neighbours of the same class", ...) {
  x <- current(x)
  tested <- !vapply(x$tables, is.null, NA)
  if (!any(tested)) abort("No sample has a table to plot. ", x$notes[1])
  shares <- 100 * vapply(x$tables[tested], same_class_share, numeric(2))
  at <- which(tested)
  caption <- describe_test(tested_reading(x, null_of(x)))
  draw_panels(1, caption = caption, function(panel) {
    open_plot(list(
      xlim = c(0.5, length(tested) + 0.5), ylim = with_headroom(shares, 0.2),
      xlab = paste(x$by, collapse = ":"), ylab = "Share (%)", main = main,
      xaxt = "n"
    ), ...)
    room <- 0.9 * graphics::par("pin")[1] / min(6, length(tested))
    graphics::axis(1, seq_along(tested), fit_labels(names(x$tables), room))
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

#' @export
#' @rawNamespace S3method(plot, summary.nnct, plot.nnct_test)
#' @rawNamespace S3method(plot, nnct_correction, plot.nnct_test)
#' @rawNamespace S3method(plot, nnct_frame, plot.nnct_test)
plot.nnct_test <- function(x, ...) {
  abort(
    "This result has no plot. To see which pairs of classes stand out, plot ",
    "the result of cell_test()."
  )
}
