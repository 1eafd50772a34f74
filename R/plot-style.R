# The colours and the layout that all plots share.

# Okabe and Ito's colours, safe for colour-blind readers. Yellow comes last
# because it is faint on white.
class_colours <- c(
  "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000",
  "#F0E442"
)
# For a factor of many levels. Polychrome's first three are like our own.
many_colours <- function() {
  more <- grDevices::palette.colors(36, "Polychrome 36")[-(1:3)]
  c(class_colours, "#882255", "#999933", "#332288", unname(more))
}
class_symbols <- c(16, 17, 15, 18, 4, 3, 1, 6)
band_colours <- c(outer = "#E3E3E3", inner = "#C2C2C2")
guide_colour <- "#555555"

# Each colour mixed with white, since not every device can see through one.
paled <- function(colours, kept = 0.25) {
  grDevices::rgb(t(1 - kept * (1 - grDevices::col2rgb(colours) / 255)))
}

# Restores par() after `code`, even after an error.
with_par <- function(settings, code) {
  previous <- graphics::par(no.readonly = TRUE)[names(settings)]
  # Setting `mfrow` resets `cex`, so it has to go back first.
  previous$cex <- graphics::par("cex")
  on.exit(graphics::par(previous))
  graphics::par(settings)
  code
}

panel_style <- list(
  mar = c(3.4, 4.2, 2.4, 1), mgp = c(2.2, 0.6, 0), tcl = -0.3, las = 1,
  bty = "l", font.main = 1, cex.main = 1.05
)

# Calls `draw(i)` for each panel. A lone panel leaves the user's layout alone.
# Several can keep `footer` lines free beneath them. The `caption` goes at the
# foot of each page, and `pick` tells how to draw fewer panels.
draw_panels <- function(count, draw, layout = NULL, footer = 0, caption = NULL,
                        pick = NULL) {
  if (count == 1) {
    caption <- wrap_caption(caption, graphics::par("fin")[1])
    style <- panel_style
    style$mar[1] <- style$mar[1] + caption_lines(caption) / graphics::par("cex")
    return(with_par(style, {
      draw(1)
      draw_caption(caption, "nfc")
    }))
  }
  columns <- if (count <= 3) count else min(4, ceiling(sqrt(count)))
  layout <- pmin(layout %||% c(ceiling(count / columns), columns), 4)
  pages <- ceiling(count / prod(layout))
  if (pages > 1) announce_pages(pages, pick)
  captions <- lapply(seq_len(pages), function(page) {
    number <- if (pages > 1) sprintf("Page %d of %d.", page, pages)
    wrap_caption(c(number, caption), graphics::par("din")[1])
  })
  cex <- if (max(layout) > 2) 0.7 else 0.85
  below <- footer + caption_lines(captions[[pages]]) / cex
  page <- list(mfrow = layout, cex = cex, oma = c(below, 0, 0, 0))
  with_par(c(page, panel_style), for (i in seq_len(count)) {
    draw(i)
    if ((i - 1) %% prod(layout) > 0) next
    draw_caption(captions[[ceiling(i / prod(layout))]], "ndc")
  })
}

announce_pages <- function(pages, pick) {
  inform(
    "This plot takes ", pages, " pages, and a screen or an image file may ",
    "show only the last. To keep them all, call pdf(\"plots.pdf\") before it ",
    "and dev.off() after it.",
    if (!is.null(pick)) paste0(" To draw fewer, plot `", pick, "`.")
  )
}

# R code for the rows of `x` that have the first two of these columns' `values`.
subset_code <- function(values) {
  tests <- vapply(names(values), function(name) {
    first <- utils::head(unique(as.vector(values[[name]])), 2)
    paste(deparse1(as.name(name), backtick = TRUE), "%in%", deparse1(first))
  }, "")
  paste0("subset(x, ", paste(tests, collapse = " & "), ")")
}

caption_cex <- 0.75

# Its lines, for a figure so many `inches` wide.
wrap_caption <- function(sentences, inches) {
  if (length(sentences) == 0) return(character())
  text <- paste(sentences, collapse = " ")
  size <- text_inches(text, caption_cex / graphics::par("cex"))
  strwrap(text, max(20, 0.92 * nchar(text) * inches / size))
}

caption_lines <- function(caption) 0.85 * length(caption)

# At the foot of the figure ("nfc") or of the page ("ndc").
draw_caption <- function(caption, frame) {
  if (length(caption) == 0) return()
  graphics::text(
    graphics::grconvertX(0.5, frame), graphics::grconvertY(0.008, frame),
    paste(caption, collapse = "\n"),
    adj = c(0.5, 0), xpd = NA, col = guide_colour,
    cex = caption_cex / graphics::par("cex")
  )
}

# A plot draws its own points and lines, so of the settings `given` it can use
# only what concerns the frame, and without a `frame` none.
doubt_graphics <- function(given, frame = TRUE) {
  of_data <- names(formals(graphics::plot.xy))
  unused <- given[nzchar(given) & (!frame | given %in% of_data)]
  if (length(unused) == 0) return()
  abort(
    "This plot does not use ", enumerate(sprintf("`%s`", unused)), ". To ",
    "style it freely, draw it from as.data.frame()."
  )
}

# Opens an empty plot. The user's `...` override the `defaults`.
open_plot <- function(defaults, ...) {
  settings <- utils::modifyList(defaults, Filter(Negate(is.null), list(...)))
  doubt_graphics(names(settings))
  if (is.character(settings$main)) {
    room <- graphics::par("pin")[1] + 2 * min(graphics::par("mai")[c(2, 4)])
    settings$cex.main <- settings$cex.main %||%
      min(panel_style$cex.main, max(0.7, room / text_inches(settings$main)))
  }
  arguments <- c(list(NA, NA), replace(settings, "ylab", ""))
  do.call(graphics::plot, arguments, quote = TRUE)
  graphics::title(ylab = settings$ylab, line = 3.1)
}

shade_between <- function(lower, upper) {
  box <- graphics::par("usr")
  graphics::rect(
    box[1], max(lower, box[3]), box[2], min(upper, box[4]),
    col = band_colours[["outer"]], border = NA
  )
  graphics::box()
}

# A range with room above it for a legend.
with_headroom <- function(values, share) {
  limits <- range(values, finite = TRUE)
  limits + c(0, share * diff(limits))
}

text_inches <- function(text, cex = 1) {
  max(graphics::strwidth(text, "inches", cex = cex))
}

# The `labels`, cut only as far as it takes to fit into so many `inches`. They
# may be a function that makes them from the most characters for a name.
fit_labels <- function(labels, inches, cex = 1) {
  for (most in round(200 * 0.87^(0:23))) {
    text <- if (is.function(labels)) labels(most) else shorten(labels, most)
    if (text_inches(text, cex) <= inches) break
  }
  text
}
