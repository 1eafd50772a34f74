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
  map_points(x, key, title, cex, ...)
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
    symbols = rep(16, length(labels)), is_ranked = TRUE,
    title = paste("Colour: adjusted\np at most", alpha)
  )
}
