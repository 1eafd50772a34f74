#' Heat maps of a table and of its cell tests
#'
#' Red marks more neighbours than expected, blue fewer, and grey nothing to
#' show. A star or a dot marks an adjusted p-value of at most `alpha`. The
#' caption says what was tested. The colours stop short of the most extreme
#' cells.
#'
#' For many samples, the cell tests' map is of the pooled cells. The tables give
#' instead each sample's share of same-class neighbours beside its expectation.
#'
#' @param x A result of [nnct()] or [cell_test()].
#' @param alpha Number: the level at which cells are marked.
#' @param main String: the title.
#' @param ... Unused.
#' @param show String: what the colours stand for. `"z"` is the Z score.
#'   `"score"` is the deviance score of [cell_test()], which does not exaggerate
#'   rare cells, and is the default if an expected count is below 1.
#'   `"quotient"` is observed over expected, left grey where both are below 2.
#' @param group Logical: put classes with similar neighbours side by side? By
#'   default, if there are more than ten.
#' @return `x`, invisibly.
#' @examples
#' plot(nnct(swamp))
#' plot(cell_test(pielou))
#' plot(cell_test(swamp), show = "quotient", group = TRUE)
#' @export
plot.nnct <- function(x, main = NULL, ..., show = NULL, group = NULL) {
  cells <- without_caveats(cell_test(x, nsim = 0))
  text <- sprintf("%s\n(%.1f)", format_weight(cells$observed), cells$expected)
  main <- main %||%
    if (length(x$sizes) > 10) "Neighbours" else "Observed (expected) neighbours"
  draw_panels(1, caption = describe_test(attr(cells, "info")$read), \(panel) {
    draw_heat_map(cells, cell_scale(cells, show), group, text, FALSE, main)
  })
  invisible(x)
}

without_caveats <- function(code) suppressWarnings(code, "nnct_warning")

#' @rdname plot.nnct
#' @export
plot.nnct_cell_test <- function(x, alpha = 0.05, main = NULL, ..., show = NULL,
                                group = NULL) {
  alpha <- check_probability(alpha, "alpha")
  cells <- plain_frame(x)[!is.na(x$base), ]
  if (nrow(cells) == 0) abort("There are no cell tests to plot.")
  title <- "Cell tests"
  if (!is.null(cells[["sample"]])) {
    last <- cells$sample[nrow(cells)]
    cells <- cells[cells$sample == last, ]
    title <- paste0(title, " (", last, ")")
  }
  marked <- !is.na(cells$p_adjusted) & cells$p_adjusted <= alpha
  scale <- cell_scale(cells, show)
  text <- paste0(scale$text, ifelse(marked, "*", ""))
  info <- attr(x, "info")
  if (is_shifted(info$read)) text[is.na(cells$z)] <- "not\ntested"
  caption <- c(
    marks_sentence(marked, alpha, info$adjust),
    if (anyNA(cells$z)) "Grey cells are not tested.", describe_test(info$read)
  )
  main <- main %||% finding_title(title, marked)
  draw_panels(1, caption = caption, function(panel) {
    draw_heat_map(cells, scale, group, text, marked, main)
  })
  invisible(x)
}

cell_scale <- function(cells, show) {
  sparse <- any(cells$expected > 0 & cells$expected < 1, na.rm = TRUE)
  show <- check_choice(
    show %||% if (sparse) "score" else "z", "show", c("z", "score", "quotient")
  )
  score <- deviance_scores(cells)
  scale <- if (show == "quotient") {
    known <- !is.na(score) & pmax(cells$observed, cells$expected) >= 2
    ratio_scale(ifelse(known, quotient_of(cells), NA), "Quotient")
  } else if (show == "z") {
    score_scale(cells$z, "Z")
  } else {
    score_scale(score, "Score")
  }
  c(scale, list(likeness = score))
}

#' @rdname plot.nnct
#' @export
plot.nnct_samples <- function(x, main = "Neighbours of the same class", ...) {
  tested <- !vapply(x$tables, is.null, NA)
  if (!any(tested)) abort("No sample has a table to plot. ", x$notes[1])
  shares <- 100 * vapply(x$tables[tested], same_class_share, numeric(2))
  at <- which(tested)
  caption <- describe_test(tested_reading(x, list(null = "labels")))
  draw_panels(1, caption = caption, function(panel) {
    open_plot(list(
      xlim = c(0.5, length(tested) + 0.5), ylim = with_headroom(shares, 0.2),
      xlab = paste(x$by, collapse = ":"), ylab = "Share (%)", main = main,
      xaxt = "n"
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
