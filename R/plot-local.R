#' @rdname local_test
#' @param alpha Number: the level at which a point is a hot spot. Only those are
#'   coloured, by their quotient.
#' @param cex Number: the size of the symbols. Past 50,000 points they are
#'   pixels.
#' @export
plot.nnct_local <- function(x, alpha = 0.05, cex = NULL, ...) {
  if (!is_local_test(x)) return(NextMethod())
  alpha <- check_probability(alpha, "alpha")
  info <- info_of(x)
  is_hot <- (x$p_adjusted <= alpha) %in% TRUE
  counted <- enumerate(shorten(info$neighbor, 24), 2)
  title_of <- function(rows, sample) {
    hot <- sum(is_hot[rows])
    found <- if (hot == 0) "none" else format_count(hot)
    if (!is.null(sample)) {
      return(paste0(sample, "\n", found, " of ", format_count(length(rows))))
    }
    paste0(
      "Hot spots of ", counted, "\n", found, " of ",
      count_of(length(rows), "point"), " stand", if (hot < 2) "s", " out"
    )
  }
  caption <- c(
    paste0(
      "A hot spot has more neighbours of ", counted, " than chance, with an ",
      "adjusted p of at most ", alpha, " (", info$adjust, ")."
    ),
    if (!is.null(samples_of_points(x))) "The titles count them.",
    describe_test(info$read)
  )
  key <- local_key(x, info$neighbor, is_hot)
  map_points(x, key, title_of, cex, caption, ...)
}

# Points that are no hot spots stay pale, whatever their class. The key has a
# heading for each of the two kinds.
local_key <- function(x, neighbor, is_hot) {
  hot <- list(labels = "none", colours = NA)
  entry <- 3L - (x$class %in% neighbor)
  if (any(is_hot)) {
    breaks <- unique(pmax(1, pretty(x$quotient[is_hot], 3)))
    if (length(breaks) < 2) breaks <- breaks + 0:1
    step <- findInterval(x$quotient[is_hot], breaks, all.inside = TRUE)
    entry[is_hot] <- 4L + step
    steps <- length(breaks) - 1
    hot <- list(
      labels = paste("quotient", breaks[1:steps], "to", breaks[-1]),
      colours = grDevices::hcl.colors(steps + 2, "YlOrRd")[steps:1]
    )
  }
  labels <- c(
    "Not hot spots:", shorten(toString(neighbor), 16), "other points",
    "Hot spots:", hot$labels
  )
  list(
    entry = entry, labels = labels,
    colours = c(NA, "#BBBBBB", "#DDDDDD", NA, hot$colours),
    symbols = c(NA, 1, 20, NA, rep(16, length(hot$labels))),
    height = c(0, 1, 0, 0, 1 + seq_along(hot$labels)),
    fonts = replace(rep(1, length(labels)), c(1, 4), 2)
  )
}
