#' @rdname neighbor_profile
#' @param column String: the column to map, which may be one of your own. The
#'   default is the first count.
#' @param cex Number: the size of a map's symbols.
#' @param col The colours of that column's levels, in their order or named by
#'   them. For numbers, they are the colours of a scale. A factor of up to 30
#'   levels keeps its colours in every field that you draw.
#' @export
plot.nnct_profile <- function(x, column = NULL, neighbor = NULL, cex = NULL,
                              ..., col = NULL) {
  if (!is_profile(x)) return(NextMethod())
  if (!is.null(neighbor)) {
    if (!is.null(column)) abort("Give `column` or `neighbor`, not both.")
    return(plot_distances(x, neighbor, ..., col = col))
  }
  column <- column %||% c(
    sprintf("count_%s", profiled(x, "count")),
    sprintf("distance_%s", profiled(x, "distance"))
  )[1]
  if (!is_string(column)) {
    abort("`column` must be one string, not ", describe(column), ".")
  }
  at <- find_column(column, names(x), "column")
  values <- check_column(x[[at]], column)
  key <- (if (is.numeric(values)) number_key else label_key)(values, col)
  name <- names(x)[at]
  units <- if (startsWith(name, "distance_")) info_of(x)$units
  # The maps of samples have their names for titles.
  if (!is.null(samples_of_points(x))) {
    key$title <- axis_label(both_ends(name, 24), units)
  }
  title_of <- function(rows, sample) {
    sample %||% axis_label(both_ends(name, 50), units)
  }
  is_count <- name %in% paste0("count_", profiled(x, "count"))
  caption <- if (is_count) describe_test(info_of(x)$read)
  map_points(x, key, title_of, cex, caption, ...)
}

label_key <- function(values, col) {
  labels <- if (is.factor(values)) addNA(values, TRUE) else read_labels(values)
  sizes <- tabulate(labels, nlevels(labels))
  names(sizes) <- paste(levels(labels))
  has_all <- is.null(names(col)) && length(sizes) <= 30
  key <- class_key(sizes, if (has_all) names(sizes), col)
  replace(key, "entry", list(key$entry[labels]))
}

# Even steps, of which the last takes in a long tail.
number_key <- function(values, col) {
  known <- values[is.finite(values)]
  if (length(known) == 0) abort("That column has no values to map.")
  top <- stats::quantile(known, 0.98, names = FALSE)
  if (top == min(known)) top <- max(known)
  breaks <- pretty(c(min(known), top), 5)
  are_whole <- all(known == round(known))
  if (are_whole) breaks <- unique(ceiling(breaks))
  breaks <- breaks[breaks <= max(known) | seq_along(breaks) == 1]
  steps <- length(breaks)
  text <- format_number(breaks)
  has_one_each <- are_whole && all(diff(breaks) == 1)
  labels <- if (has_one_each) text else paste(text, "to <", text[-1])
  labels[steps] <- paste(text[steps], "or more")
  entry <- findInterval(values, breaks)
  colours <- grDevices::hcl.colors(steps + 1)[steps:1]
  if (!is.null(col)) {
    colours <- grDevices::colorRampPalette(colours_for(paste(col), col))(steps)
  }
  list(
    entry = replace(entry, is.na(entry), steps + 1L),
    labels = c(labels, if (anyNA(values)) "NA"),
    colours = c(colours, "#BBBBBB"),
    symbols = rep(16, steps + 1)
  )
}

plot_distances <- function(x, neighbor, ...) {
  known <- profiled(x, "distance")
  if (length(known) == 0) {
    abort("This profile has no distances. Make it with `distance = TRUE`.")
  }
  neighbor <- check_classes(neighbor, "neighbor", known)
  if (length(neighbor) > 1) abort("`neighbor` must be one label here.")
  distances <- x[[paste0("distance_", neighbor)]]
  is_known <- !is.na(distances)
  by_class <- split(distances[is_known], x$class[is_known], drop = TRUE)
  if (length(by_class) == 0) abort("Every distance to that class is NA.")
  shown <- utils::head(by_class[order(-lengths(by_class))], 30)
  shown <- shown[order(-vapply(shown, stats::median, 0))]
  boxes <- graphics::boxplot(shown, plot = FALSE)
  labels <- fit_labels(names(shown), 0.4 * graphics::par("fin")[1], 0.85)
  style <- panel_style
  style$mar[2] <- 1.5 + text_inches(labels, 0.85) / graphics::par("csi")
  with_par(style, {
    open_plot(list(
      xlim = c(0, max(boxes$stats)), ylim = c(0.5, length(shown) + 0.5),
      xlab = axis_label("Distance", info_of(x)$units), yaxt = "n",
      main = paste0(
        "To the nearest ", shorten(neighbor, 30),
        if (length(by_class) > 30) ", from the 30 largest classes"
      )
    ), ...)
    graphics::bxp(
      boxes,
      horizontal = TRUE, outline = FALSE, add = TRUE, axes = FALSE,
      boxfill = class_colours[6], whisklty = 1, staplelty = 0
    )
    graphics::axis(2, seq_along(shown), labels, cex.axis = 0.85, gap.axis = -1)
  })
  invisible(x)
}
