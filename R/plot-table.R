#' Heat maps of a table and of its cell tests
#'
#' Red marks more neighbours than expected, and blue fewer. Grey cells have no
#' value. A star or a dot marks an adjusted p-value of at most `alpha`. The
#' caption says what was tested. The most extreme cells share the darkest
#' colours.
#'
#' With several radii, each cell is shown at its strongest radius. Of more than
#' 20 classes, only those in a pair that stands out are then drawn. With `base`,
#' the plot shows one pair's quotient against the radius.
#'
#' For many samples, the plot of `cell_test()` shows the pooled cells. That of
#' `nnct()` shows each sample's share of same-class neighbours, beside the
#' expected share.
#'
#' @param x A result of [nnct()] or [cell_test()].
#' @param alpha Number: the level at which cells are marked.
#' @param main String: the title.
#' @param ... For one pair, passed to [graphics::plot.default()].
#' @param show String: what the colours stand for. `"z"` is the Z score.
#'   `"score"` is the deviance score of [cell_test()], which does not exaggerate
#'   rare cells, and is the default if an expected count is below 1.
#'   `"quotient"` is observed over expected, left grey where both are below 2.
#' @param group Logical: put classes with similar neighbours side by side? That
#'   is the default if there are more than ten.
#' @param base,neighbor The labels of one pair's classes, for several radii.
#' @param radius Number: one of the result's radii, to show alone.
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
  scale <- cell_scale(cells, show, null_of(x))
  draw_panels(1, caption = describe_test(attr(cells, "info")$read), \(panel) {
    draw_heat_map(cells, scale, group, text, FALSE, main)
  })
  invisible(x)
}

without_caveats <- function(code) suppressWarnings(code, "nnct_warning")

#' @rdname plot.nnct
#' @export
plot.nnct_cell_test <- function(x, alpha = 0.05, main = NULL, ..., show = NULL,
                                group = NULL, base = NULL, neighbor = base,
                                radius = NULL) {
  alpha <- check_probability(alpha, "alpha")
  info <- attr(x, "info")
  cells <- rows_at_radius(plain_frame(x)[!is.na(x$base), ], radius, info$radii)
  if (nrow(cells) == 0) abort("There are no cell tests to plot.")
  title <- "Cell tests"
  if (!is.null(cells[["sample"]])) {
    last <- cells$sample[nrow(cells)]
    cells <- cells[cells$sample == last, ]
    title <- paste0(title, " (", last, ")")
  }
  if (!is.null(base)) cells <- rows_of_cell(cells, base, neighbor)
  if (max(pair_ids(cells)) == 1 && nrow(cells) > 1) {
    draw_pair(cells, info, alpha, main, ...)
  } else if (is.null(base)) {
    draw_cell_map(cells, info, alpha, main, title, show, group)
  } else {
    abort(
      "`base` shows one pair against the radius, which takes several radii. ",
      "Leave it out, or test the points with `radius = \"auto\"`."
    )
  }
  invisible(x)
}

draw_cell_map <- function(cells, info, alpha, main, title, show, group) {
  radii <- sort(unique(cells[["radius"]]))
  classes <- length(unique(cells$base))
  null <- null_of(info)
  if (length(radii) > 1) cells <- strongest_cells(cells, alpha, null)
  marked <- !is.na(cells$p_adjusted) & cells$p_adjusted <= alpha
  scale <- cell_scale(cells, show, null)
  text <- paste0(scale$text, ifelse(marked, "*", ""))
  if (!tests_diagonal(null)) text[is.na(cells$z)] <- "not\ntested"
  shown <- length(unique(cells$base))
  caption <- c(
    if (shown < classes) {
      sprintf("Shown are the %d of %d classes with a finding.", shown, classes)
    },
    "Red is more neighbours than expected, and blue fewer.",
    radii_sentence(radii, info$units),
    marks_sentence(marked, alpha, info$adjust),
    if (anyNA(cells$z)) "Grey cells are not tested.", describe_test(info$read)
  )
  main <- main %||% finding_title(title, marked)
  tags <- radius_tags(cells, radii)
  draw_panels(1, caption = caption, function(panel) {
    draw_heat_map(cells, scale, group, text, marked, main, tags)
  })
}

# Among many classes, those without a finding make room for the others' radii.
strongest_cells <- function(cells, alpha, null) {
  strength <- test_strength(cells$p_adjusted, deviance_scores(cells, null))
  cells <- cells[strongest_radii(cells, strength), ]
  marked <- which(cells$p_adjusted <= alpha)
  found <- c(cells$base[marked], cells$neighbor[marked])
  if (length(unique(cells$base)) <= 20 || length(unique(found)) < 2) {
    return(cells)
  }
  cells[cells$base %in% found & cells$neighbor %in% found, ]
}

draw_pair <- function(cell, info, alpha, main, ...) {
  if (all(is.na(cell$z))) abort("This pair was not tested at any radius.")
  is_common <- is_shift(null_of(info)) && is.numeric(cell[["common"]])
  usual <- if (is_common) cell$common else 1
  caption <- c(
    if (is_common && has_common_factor(cell)) {
      "The pair is judged against the dashed line, the factor common to all."
    },
    describe_test(info$read)
  )
  defaults <- list(ylab = "Quotient (observed over expected)")
  defaults$main <- main
  draw_panels(1, caption = caption, function(panel) {
    curves <- list(list(values = cell$quotient))
    draw_radii(cell, curves, usual, alpha, info$units, defaults, ...)
  })
}

cell_scale <- function(cells, show, null) {
  sparse <- any(cells$expected > 0 & cells$expected < 1, na.rm = TRUE)
  show <- check_choice(
    show %||% if (sparse) "score" else "z", "show", c("z", "score", "quotient")
  )
  score <- deviance_scores(cells, null)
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
  caption <- describe_test(tested_reading(x, null_of(x)))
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
