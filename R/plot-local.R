#' @rdname local_test
#' @param alpha Number: the level at which points are coloured, by their
#'   quotient. Of the others, those of the counted class are the darker grey.
#' @param cex Number: the size of the symbols. Past 50,000 points they are
#'   pixels.
#' @export
plot.nnct_local <- function(x, alpha = 0.05, cex = NULL, ...) {
  if (!is_local_test(x)) return(NextMethod())
  alpha <- check_probability(alpha, "alpha")
  info <- attr(x, "info")
  key <- local_key(x, info$neighbor, alpha)
  title <- paste("Hot spots of", enumerate(shorten(info$neighbor, 24), 2))
  by <- columns_if_any(info$by, names(x))
  panels <- if (!is.null(by)) {
    samples <- lapply(.subset(x, by), read_labels)
    split(seq_len(nrow(x)), combine_labels(samples, ":"), drop = TRUE)
  } else {
    stats::setNames(list(seq_len(nrow(x))), title)
  }
  # Beside many small maps a key would leave no room, so a page has just one.
  has_own_key <- length(panels) <= 3
  slots <- seq_along(panels)
  if (!has_own_key) {
    slots <- unlist(lapply(split(slots, (slots - 1) %/% 15), c, NA))
  }
  draw_panels(length(slots), function(slot) {
    i <- slots[[slot]]
    if (is.na(i)) return(draw_key_alone(key))
    rows <- panels[[i]]
    margins <- graphics::par("mar")
    if (has_own_key) {
      margins[4] <- 2.5 + text_inches(key$labels, 0.85) / graphics::par("csi")
    }
    with_par(list(mar = margins), {
      shown <- if (length(panels) > 1) x[rows, pattern_columns(x)] else x
      do.call(open_map, c(
        list(shown), utils::modifyList(list(main = names(panels)[i]), list(...))
      ))
      # The findings go on top.
      order <- order(key$entry[rows], method = "radix")
      draw_points(shown, key$entry[rows], key, cex, order)
      if (has_own_key) draw_map_legend(key, 0.85)
    })
  })
  invisible(x)
}

draw_key_alone <- function(key) {
  graphics::plot.new()
  draw_map_legend(key, 1, graphics::par("usr")[c(1, 4)])
}

local_key <- function(x, neighbor, alpha) {
  found <- which(x$p_adjusted <= alpha)
  entry <- 1L + (x$class %in% neighbor)
  labels <- c("the rest", shorten(toString(neighbor), 16))
  colours <- c("#DDDDDD", "#999999")
  if (length(found) > 0) {
    breaks <- pretty(x$quotient[found], 3)
    if (length(breaks) < 2) breaks <- breaks + 0:1
    step <- findInterval(x$quotient[found], breaks, all.inside = TRUE)
    entry[found] <- 2L + step
    steps <- length(breaks) - 1
    labels <- c(labels, paste("quotient", breaks[1:steps], "to", breaks[-1]))
    colours <- c(colours, grDevices::hcl.colors(steps + 2, "YlOrRd")[steps:1])
  }
  list(
    entry = entry, labels = labels, colours = colours,
    symbols = rep(16, length(labels)),
    title = paste("Colour: adjusted\np at most", alpha)
  )
}
