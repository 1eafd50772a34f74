#' Plot K, L, pair correlation or D
#'
#' Draws K(r), L(r) - r, g(r) or D(r), one panel for each class or pair. The
#' dashed line is the curve expected under the null. With simulations, the dark
#' band holds for one distance at a time, and the light one for the whole curve,
#' whose p-value is in the title. Under random labelling, K, L and D also show
#' two standard errors either side of their mean.
#'
#' At distances below `bandwidth`, g rests on few pairs, and its bands may run
#' off the top. More than 16 panels take several pages.
#'
#' @param x A result of [k_function()], [l_function()], [pair_correlation()] or
#'   [diggle_d()].
#' @param legend Logical: draw a legend?
#' @param ... Passed to [graphics::plot.default()], such as `ylim` or `main`.
#' @return `x`, invisibly.
#' @export
plot.nnct_curve <- function(x, legend = TRUE, ...) {
  legend <- check_flag(legend, "legend")
  if (!any(is.finite(x$estimate))) abort("The curve has no values to plot.")
  info <- info_of(x)
  keys <- panel_keys(info$tests)
  known <- plain_frame(x)[!is.na(x$estimate), ]
  ids <- combination_ids(Map(c, info$tests[keys], known[keys]))
  tests <- seq_len(nrow(info$tests))
  rows <- split(seq_len(nrow(known)), factor(ids[-tests], ids[tests]))
  panels <- which(lengths(rows) > 0)
  inset <- legend && length(panels) == 1
  varied <- Filter(function(key) length(unique(key)) > 1, .subset(x, keys))
  # Small panels have no room for what all their titles share.
  is_one_pair <- identical(names(varied), "sample")
  caption <- paste0(
    if (is_one_pair) sprintf("Curves: %s. ", pair_name(x[1, ], info)),
    "Edge correction: ", info$correction, ". ",
    null_sentence(null_of(info)),
    if (info$nsim > 0 && nrow(info$tests) > 1) {
      " These p-values are not adjusted for the several curves: see summary()."
    }
  )
  draw <- function(i) {
    test <- info$tests[panels[i], ]
    title <- fit_labels(
      \(most) curve_title(test, info, is_one_pair, most),
      graphics::par("fin")[1]
    )
    own <- new_frame(lapply(known, `[`, rows[[panels[i]]]))
    layers <- draw_curve(own, test, info, title, inset, ...)
    is_first <- all(graphics::par("mfg")[1:2] == 1) || inset
    if (legend && is_first) draw_curve_legend(rev(layers), info$curve, inset)
  }
  draw_panels(
    length(panels), draw, footer = 1.5 * legend, caption = caption,
    pick = subset_code(varied)
  )
  invisible(x)
}

# Gives the layers that it drew.
draw_curve <- function(rows, test, info, heading, headroom, ...) {
  rows <- rows[names(rows) %in% c("r", curve_columns)]
  r <- rows$r
  in_millions <- info$curve %in% c("K", "D") && max(abs(rows$estimate)) > 1e6
  values <- names(rows) != "r"
  if (in_millions) rows[values] <- rows[values] / 1e6
  curves <- rows[!names(rows) %in% c("r", "se")]
  if (info$curve == "L") curves[] <- lapply(curves, `-`, r)
  layers <- curve_layers(curves, rows[["se"]], info)
  stable <- r >= min(test[["bandwidth"]] %||% 0, max(r))
  limits <- range(curves$estimate, sapply(layers, function(layer) {
    c(min(layer$y), max(layer$y[stable, ]))
  }))
  open_plot(list(
    xlim = range(r), ylim = with_headroom(limits, 0.25 * headroom),
    xlab = axis_label("Distance r", info$units),
    ylab = curve_label(info, in_millions),
    main = heading, las = 0
  ), ...)
  for (layer in layers) {
    if (layer$shaded) {
      outline <- c(layer$y[, 1], rev(layer$y[, 2]))
      graphics::polygon(c(r, rev(r)), outline, col = layer$col, border = NA)
    } else {
      graphics::matlines(
        r, layer$y, if (length(r) > 1) "l" else "p",
        col = layer$col, lty = layer$lty, lwd = layer$lwd, pch = 16
      )
    }
  }
  layers
}

# Inside a lone panel, or along the foot of a page of them.
draw_curve_legend <- function(layers, curve, inset) {
  key <- function(name) sapply(layers, `[[`, name)
  place <- if (inset) {
    list(if (curve == "g") "topright" else "topleft", ncol = 2, cex = 0.85)
  } else {
    list(
      graphics::grconvertX(0.5, "ndc"), graphics::grconvertY(0, "nic"),
      xjust = 0.5, yjust = 0.85, horiz = TRUE, xpd = NA, cex = 0.9,
      text.width = graphics::strwidth(paste0(key("label"), "  "), cex = 0.9)
    )
  }
  do.call(graphics::legend, c(place, list(
    legend = key("label"), col = key("col"), lty = key("lty"), lwd = key("lwd"),
    bty = "n"
  )))
}

# From the back to the front.
curve_layers <- function(curves, se, info) {
  line <- function(label, y, col, lty, lwd = 1) {
    list(
      label = label, y = as.matrix(y), col = col, lty = lty, lwd = lwd,
      shaded = FALSE
    )
  }
  band <- function(label, y, shade) {
    replace(line(label, y, band_colours[[shade]], 1, 8), "shaded", TRUE)
  }
  layers <- list()
  if (info$nsim > 0) {
    layers <- list(
      band(
        paste0(format_number(100 * info$level), "% global"),
        curves[c("global_lower", "global_upper")], "outer"
      ),
      band(
        paste0(format_number(100 * info$pointwise_level, 3), "% pointwise"),
        curves[c("lower", "upper")], "inner"
      )
    )
  }
  if (!is.null(se)) {
    label <- "\u00b12 SE"
    ends <- curves$theoretical + cbind(-2 * se, 2 * se)
    layers <- c(layers, list(if (info$nsim > 0) {
      line(label, ends, class_colours[2], 3)
    } else {
      band(label, ends, "outer")
    }))
  }
  name <- null_kinds[[null_of(info)$kind]]$name
  c(layers, list(
    line(name, curves$theoretical, guide_colour, 2),
    line("observed", curves$estimate, class_colours[1], 1, 2)
  ))
}

curve_label <- function(info, in_millions) {
  if (info$curve == "g") return("g(r)")
  if (info$curve == "L") return(axis_label("L(r) - r", info$units))
  units <- c(
    if (in_millions) "million",
    sprintf("%s\u00b2", sub("^(.* .*)$", "(\\1)", info$units))
  )
  axis_label(
    paste0(info$curve, "(r)"),
    if (length(units) > 0) paste(units, collapse = " ")
  )
}

pair_name <- function(test, info, most = 60) {
  if (is.na(test$from)) return("all points")
  classes <- shorten(unique(c(test$from, test$to)), most)
  paste(classes, collapse = if (info$curve == "D") " minus " else " to ")
}

curve_title <- function(test, info, is_one_pair, most) {
  sample <- if (!is.null(test[["sample"]])) shorten(test$sample, most)
  pair <- if (!is_one_pair) pair_name(test, info, most)
  title <- paste(c(sample, pair), collapse = ": ")
  if (is.null(test[["p_value"]])) return(title)
  paste0(
    title, "\nglobal p = ", format_number(test$p_value, 2),
    if (isTRUE(test$p_value > 1 - info$level + 1e-9)) ", no finding"
  )
}
