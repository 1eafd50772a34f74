#' Plots of a table and of its cell tests
#'
#' The colour is the quotient, on a log scale. Red marks more neighbours than
#' expected, and blue fewer. A star or a dot marks an adjusted p-value of at
#' most `alpha`, and the other pairs are pale. In the plot of a table, a pair is
#' pale if its interval holds 1. Grey pairs have no value.
#'
#' A forest plot shows the quotients with their intervals, for the planned pairs
#' or else for those that stand out. Any crude quotient stands beside them.
#'
#' With several radii, each cell is shown at its strongest radius. Of more than
#' 20 classes, only those in a pair that stands out are then drawn. With `base`,
#' the plot shows one pair's quotient against the radius, with its interval.
#'
#' For many samples, the plot of `cell_test()` shows the pooled cells. That of
#' `nnct()` shows each sample's share of same-class neighbours, beside the
#' expected share.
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
#' @param base,neighbor The labels of one pair's classes, for several radii.
#' @param radius Number: one of the result's radii, to show alone.
#' @return `x`, invisibly.
#' @examples
#' plot(nnct(swamp))
#' plot(cell_test(pielou))
#' plot(cell_test(swamp), show = "z", group = TRUE)
#' plot(cell_test(swamp, tile = 25), show = "forest")
#' @export
plot.nnct <- function(x, main = NULL, ..., show = NULL, group = NULL) {
  doubt_graphics(..., frame = FALSE)
  cells <- without_caveats(cell_test(x, nsim = 0))
  text <- sprintf("%s\n(%.1f)", format_weight(cells$observed), cells$expected)
  main <- main %||%
    if (length(x$sizes) > 10) "Neighbours" else "Observed (expected) neighbours"
  is_clear <- cells$quotient_lower > 1 | cells$quotient_upper < 1
  is_clear <- ifelse(is.na(is_clear), cells$p_adjusted <= 0.05, is_clear)
  scale <- cell_scale(cells, show, null_of(info_of(cells)), is_clear)
  caption <- c(
    if (any(scale$is_pale)) "Pale pairs are not clearly apart from 1.",
    describe_test(info_of(cells)$read)
  )
  draw_panels(1, caption = caption, function(panel) {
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
  show <- check_show(show, c("quotient", "z", "score"))
  info <- info_of(x)
  cells <- rows_at_radius(plain_frame(x)[!is.na(x$base), ], radius, info$radii)
  if (nrow(cells) == 0) abort("There are no pairs to plot.")
  title <- "Pairs of classes"
  if (!is.null(cells[["sample"]])) {
    last <- cells$sample[nrow(cells)]
    cells <- cells[cells$sample == last, ]
    title <- paste0(title, " (", last, ")")
  }
  if (!is.null(base)) cells <- rows_of_cell(cells, base, neighbor)
  if (is_forest(show, info, base)) {
    draw_forest(
      cells, cells[intersect(forest_columns, names(cells))],
      deviance_scores(cells, null_of(info)), info, alpha,
      list(xlab = "Quotient (observed over expected)", main = main, log = "x"),
      ...
    )
  } else if (max(pair_ids(cells)) == 1 && nrow(cells) > 1) {
    draw_pair(cells, info, alpha, main, ...)
  } else if (is.null(base)) {
    doubt_graphics(..., frame = FALSE)
    draw_cell_map(cells, info, alpha, main, title, show, group)
  } else {
    abort(
      "`base` shows one pair against the radius, which takes several radii. ",
      "Leave it out, or test the points with `radius = \"auto\"`."
    )
  }
  invisible(x)
}

forest_columns <- paste0("quotient", c("", "_lower", "_upper", "_crude"))

draw_cell_map <- function(cells, info, alpha, main, title, show, group) {
  radii <- sort(unique(cells[["radius"]]))
  classes <- length(unique(cells$base))
  null <- null_of(info)
  if (length(radii) > 1) cells <- strongest_cells(cells, alpha, null)
  marked <- !is.na(cells$p_adjusted) & cells$p_adjusted <= alpha
  scale <- cell_scale(cells, show, null, marked)
  text <- paste0(scale$text, ifelse(marked, "*", ""))
  if (!tests_diagonal(null)) text[is.na(cells$z)] <- "not\ntested"
  shown <- length(unique(cells$base))
  caption <- c(
    if (shown < classes) {
      sprintf("Shown are the %d of %d classes with a finding.", shown, classes)
    },
    "Red is more neighbours than expected, and blue fewer.",
    radii_sentence(radii, info$units),
    marks_sentence(marked, alpha, info$adjust, scale),
    if (anyNA(cells$z)) "Grey pairs are not tested.", describe_test(info$read)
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
  doubt_graphics(...)
  if (all(is.na(cell$z))) abort("This pair was not tested at any radius.")
  is_common <- is_shift(null_of(info)) && is.numeric(cell[["common"]])
  usual <- if (is_common) cell$common else 1
  caption <- c(
    if (is_common && has_common_factor(cell)) {
      "The pair is judged against the dashed line, the factor common to all."
    },
    if (!is.null(cell[["quotient_lower"]])) {
      paste0("The band is the ", interval_name(info$level), " at each radius.")
    },
    describe_test(info$read)
  )
  defaults <- list(ylab = "Quotient (observed over expected)")
  defaults$main <- main
  draw_panels(1, caption = caption, function(panel) {
    curves <- list(list(
      values = cell$quotient, lower = cell[["quotient_lower"]],
      upper = cell[["quotient_upper"]]
    ))
    draw_radii(cell, curves, usual, alpha, info$units, defaults, ...)
  })
}

cell_scale <- function(cells, show, null, clear) {
  choices <- c("quotient", "z", "score")
  show <- check_choice(show %||% "quotient", "show", choices)
  score <- deviance_scores(cells, null)
  quotients <- replace(quotient_of(cells), is.na(score), NA)
  scale <- switch(show,
    quotient = ratio_scale(quotients, "Quotient", clear),
    z = score_scale(cells$z, "Z"),
    score = score_scale(score, "Score")
  )
  c(scale, list(likeness = score))
}

#' @rdname plot.nnct
#' @export
plot.nnct_samples <- function(x, main = "Neighbours of the same class", ...) {
  doubt_graphics(...)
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
