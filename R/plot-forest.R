# Estimates with their intervals, one above the other.

most_in_forest <- 30

# The `rows` to draw: the planned pairs, or else the findings, or else the
# strongest. A `note` says which they are.
forest_rows <- function(cells, statistic, info, alpha) {
  p <- cells[["p_adjusted"]] %||% rep(0, nrow(cells))
  strength <- test_strength(p, statistic)
  rows <- which(!is.na(p))
  listed <- listed_cells(cbind(plain_frame(cells), row = seq_along(p)), info)
  rows <- intersect(rows, listed$row)
  has_samples <- length(unique(cells[["sample"]])) > 1
  is_planned <- !is.null(info$planned) || has_samples
  if (has_samples) strength[is_whole(cells, info$pooled)] <- Inf
  note <- NULL
  if (has_radii_to_join(cells) && (!is_planned || length(rows) > 15)) {
    rows <- rows[strongest_radii(cells[rows, ], strength[rows])]
    note <- "Each pair is at its strongest radius."
  }
  all <- length(rows)
  if (all == 0) abort("No pair was tested, so there is nothing to draw.")
  most <- min(most_in_forest, if (!is_planned) sum(p[rows] <= alpha))
  if (most == 0) most <- screen$strongest
  rows <- utils::head(rows[order(-strength[rows])], most)
  rows <- rows[order(pair_ids(cells[names(cells) != "sample"])[rows], rows)]
  list(rows = rows, note = c(note, if (length(rows) < all) {
    sprintf("Shown are the strongest %d of %d.", length(rows), all)
  }))
}

forest_labels <- function(cells, most) {
  cut <- function(column) shorten(cells[[column]], most)
  paste0(
    if (length(unique(cells[["sample"]])) > 1) paste0(cut("sample"), ": "),
    cut("neighbor"), " around ", cut("base"),
    sprintf(", r = %s", format_number(cells[["radius"]])),
    if (!is.null(cells[["first"]])) {
      paste0(": ", cut("second"), " - ", cut("first"))
    }
  )
}

draw_forest <- function(x, alpha, ...) {
  info <- info_of(x)
  found <- estimates_of(x)
  if (all(is.na(found$lower))) {
    abort("This result holds no intervals, so it has no forest plot.")
  }
  cells <- found$rows
  values <- c(found[1:3], cells[names(cells) == "quotient_crude"])
  chosen <- forest_rows(cells, scores_of(cells, info), info, alpha)
  cells <- cells[chosen$rows, ]
  values <- lapply(values, `[`, chosen$rows)
  is_tested <- !is.null(cells[["p_adjusted"]])
  is_filled <- (cells[["p_adjusted"]] %||% 1) <= alpha
  is_log <- found$usual == 1
  caption <- c(
    paste0("Lines are the ", interval_name(info$level), "s, not adjusted."),
    if (is_tested) {
      paste0("Filled points have an adjusted p of at most ", alpha, ".")
    } else {
      describing
    },
    if (length(values) > 3) "Crosses are the crude quotients.", chosen$note,
    describe_test(info$read)
  )
  at <- rev(seq_len(nrow(cells)))
  seen <- unlist(values)
  seen <- range(is_log, seen[is.finite(seen)])
  if (is_log) {
    estimates <- range(1, values[[1]][values[[1]] > 0], finite = TRUE)
    seen <- pmin(pmax(seen, estimates[1] / 5), estimates[2] * 5)
  }
  draw_panels(1, caption = caption, function(panel) {
    lines <- function(text) text_inches(text, 0.85) / graphics::par("csi")
    texts <- paste0(
      format_ratio(values[[1]]), " (",
      interval_text(values[[2]], values[[3]], ", "), ")"
    )
    width <- graphics::par("fin")[1]
    room <- max(0.45 * width, width - text_inches(texts, 0.85) - 2.2)
    labels <- fit_labels(\(most) forest_labels(cells, most), room, 0.85)
    margins <- graphics::par("mar")
    margins[c(2, 4)] <- c(lines(labels), lines(texts)) + 1.2
    graphics::par(mar = margins)
    open_plot(list(
      xlim = seen, ylim = c(0.5, length(at) + 0.5), yaxt = "n", bty = "n",
      xlab = found$name, log = if (is_log) "x" else "",
      main = if (is_tested && !any(is_filled)) "No pair stands out"
    ), ...)
    draw_intervals(values, at, is_filled, found$usual)
    class_axis(2, at, labels, 0.85, TRUE)
    class_axis(4, at, texts, 0.85, TRUE)
  })
}

# What lies off the scale is drawn at its edge.
draw_intervals <- function(values, at, is_filled, usual) {
  edges <- graphics::grconvertX(0:1, "npc")
  values <- lapply(values, function(x) pmin(pmax(x, edges[1]), edges[2]))
  colours <- ifelse(is_filled, class_colours[1], "#888888")
  graphics::abline(v = usual, col = guide_colour, lty = 2)
  graphics::segments(values[[2]], at, values[[3]], col = colours, lwd = 2)
  if (length(values) > 3) {
    graphics::points(values[[4]], at - 0.2, pch = 4, col = class_colours[2])
  }
  graphics::points(
    values[[1]], at, pch = 21, cex = 1.3, col = colours, xpd = NA,
    bg = ifelse(is_filled, colours, "white")
  )
}
