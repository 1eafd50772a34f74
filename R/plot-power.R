#' Plot a size or power study
#'
#' Draws rejection rates against class sizes, as Ceyhan (2008) does. There is a
#' panel for each family of tests and each parameter. Under a null pattern, the
#' shaded band holds the rates that agree with the test's level.
#'
#' @param x A result of [power_study()], or some of its rows.
#' @param ... Passed to [graphics::plot.default()], such as `ylim`.
#' @return `x`, invisibly.
#' @examples
#' set.seed(1)
#' sizes <- list(c(10, 10), c(10, 30), c(30, 30))
#' plot(power_study("csr", sizes, tests = c("pielou", "III"), nsim = 1000))
#' @export
plot.nnct_power <- function(x, ...) {
  if (nrow(x) == 0) abort("The study has no rows to plot.")
  rows <- plain_frame(x)
  rows$sizes <- do.call(
    paste, c(rows[grep("^n[0-9]+$", names(rows))], sep = ", ")
  )
  rows$setting <- setting_title(rows$pattern, rows$parameter)
  # Few tests share a panel. Many are split as in the paper.
  rows$family <- if (length(unique(rows$test)) > length(class_colours)) {
    startsWith(rows$test, "T") + grepl(":", rows$test, fixed = TRUE)
  } else {
    0
  }
  in_order <- function(values) factor(values, unique(values))
  groups <- lapply(rows[c("setting", "family")], in_order)
  panels <- split(rows, groups, drop = TRUE)
  layout <- rev(vapply(groups, nlevels, 0))
  draw_panels(
    length(panels), function(i) draw_rates(panels[[i]], info_of(x), ...),
    layout = if (min(layout) > 1) layout
  )
  invisible(x)
}

setting_title <- function(pattern, parameter) {
  titles <- c(
    csr = "CSR independence", segregation = "Segregation, s =",
    association = "Association, r =", labels = "Random labelling, case",
    relabelled = "Random labelling", custom = "Own pattern"
  )
  value <- format_number(parameter, 3)
  fraction <- which(parameter > 0 & parameter < 1 &
    abs(1 / parameter - round(1 / parameter)) < 1e-9)
  value[fraction] <- paste0("1/", round(1 / parameter[fraction]))
  ifelse(is.na(parameter), titles[pattern], paste(titles[pattern], value))
}

draw_rates <- function(rows, info, ...) {
  sizes <- unique(rows$sizes)
  tests <- unique(rows$test)
  is_null <- !anyNA(rows$flag)
  band <- info$alpha + c(-1, 1) * size_margin(info$alpha, info$nsim)
  legend_lines <- 0.85 * ceiling(length(tests) / 3)
  graphics::par(mar = c(4.6, 4.2, 2 + legend_lines, 1))
  open_plot(list(
    xlim = c(0.8, length(sizes) + 0.2), xaxt = "n", xlab = "",
    ylim = if (is_null) range(band, rows$rate) else c(0, 1),
    ylab = if (is_null) "Size" else "Power"
  ), ...)
  if (!"main" %in% names(list(...))) {
    graphics::title(rows$setting[1], line = 0.6 + legend_lines)
  }
  if (is_null) shade_between(band[1], band[2])
  graphics::abline(h = info$alpha, col = guide_colour, lty = 3)
  crowded <- 1.3 * length(sizes) * text_inches(sizes) > graphics::par("pin")[1]
  graphics::axis(1, seq_along(sizes), sizes, las = if (crowded) 2 else 1)
  graphics::title(xlab = "Class sizes", line = if (crowded) 3.6 else 2.2)

  rates <- matrix(NA_real_, length(sizes), length(tests))
  rates[cbind(match(rows$sizes, sizes), match(rows$test, tests))] <- rows$rate
  colours <- rep_len(class_colours, length(tests))
  symbols <- rep_len(class_symbols, length(tests))
  graphics::matlines(rates, type = "o", col = colours, pch = symbols, lty = 1)
  columns <- min(3, length(tests))
  room <- graphics::par("fin")[1] / columns / (text_inches(tests) + 0.25)
  graphics::legend(
    graphics::grconvertX(0.55, "nfc"), graphics::par("usr")[4], tests,
    col = colours, pch = symbols, ncol = columns, bty = "n", xjust = 0.5,
    yjust = 0.15, xpd = NA, cex = min(0.85, 0.85 * room)
  )
}
