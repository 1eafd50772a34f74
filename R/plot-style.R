# The colours and the layout that all plots share.

# Okabe and Ito's colours, safe for colour-blind readers. Yellow comes last
# because it is faint on white.
class_colours <- c(
  "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000",
  "#F0E442"
)
class_symbols <- c(16, 17, 15, 18, 4, 3, 1, 6)
band_colours <- c(outer = "#E3E3E3", inner = "#C2C2C2")
guide_colour <- "#555555"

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
# Several can keep `footer` lines free beneath them.
draw_panels <- function(count, draw, layout = NULL, footer = 0) {
  if (count == 1) return(with_par(panel_style, draw(1)))
  columns <- if (count <= 3) count else min(4, ceiling(sqrt(count)))
  layout <- layout %||% c(ceiling(count / columns), columns)
  # Further panels go on further pages.
  layout <- pmin(layout, 4)
  page <- list(
    mfrow = layout, cex = if (max(layout) > 2) 0.7 else 0.85,
    oma = c(footer, 0, 0, 0)
  )
  with_par(c(page, panel_style), for (i in seq_len(count)) draw(i))
}

# Opens an empty plot. The user's `...` override the `defaults`.
open_plot <- function(defaults, ...) {
  settings <- utils::modifyList(defaults, list(...))
  arguments <- c(list(NA, NA), replace(settings, "ylab", ""))
  do.call(graphics::plot, arguments, quote = TRUE)
  graphics::title(ylab = settings$ylab, line = 3.1)
}

# A range with room above it for a legend.
with_headroom <- function(values, share) {
  limits <- range(values, finite = TRUE)
  limits + c(0, share * diff(limits))
}

text_inches <- function(text, cex = 1) {
  max(graphics::strwidth(text, "inches", cex = cex))
}
