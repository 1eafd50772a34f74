#' @rdname plot.nnct_groups
#' @export
plot.nnct_subjects <- function(x, base = NULL, neighbor = base, alpha = 0.05,
                               ..., radius = NULL, show = NULL) {
  kind <- info_of(x)$outcome$kind
  draw_cell <- switch(kind %||% "none",
    none = draw_ranked_values, survival = draw_survival, draw_outcome
  )
  plot_pairs(
    x, base, neighbor, alpha, radius, show, c("estimate", "z"),
    if (is.null(kind)) mean_maps else effect_maps, draw_cell, ...
  )
  invisible(x)
}

describing <- "These are the cohort's means, and no pair is tested."

mean_maps <- function(x, show) {
  if (show == "z") {
    abort("Without an outcome there is no Z score. Leave out `show`.")
  }
  found <- estimates_of(x)
  list(list(
    values = found$estimate, name = "Mean", main = found$name,
    scores = scores_of(x, info_of(x)), caption = describing
  ))
}

effect_maps <- function(x, show) {
  outcome <- info_of(x)$outcome
  name <- if (outcome$kind == "measurement") "Slope" else "Ratio"
  list(list(
    values = if (show == "z") x$statistic else x$effect, scores = x$statistic,
    name = if (show == "z") "Z" else name, p = x$p_adjusted,
    text = format_number(signif(x$effect, 2)), main = paste0(
      "Mixing and ", outcome$name, "\n", effect_names[[outcome$kind]],
      " for one sd"
    )
  ))
}

draw_ranked_values <- function(cell, heading, ...) {
  if (!has_subjects(cell)) {
    abort(
      "`base` shows one pair in each subject, or at several radii. Leave it ",
      "out, or test the points with `subject` or `radius = \"auto\"`."
    )
  }
  units <- units_in(cell)
  units <- units[order(units$value), ]
  at <- seq_len(nrow(units))
  found <- estimates_of(cell)
  open_plot(list(
    xlim = range(at), xaxt = "n", xlab = "Subject",
    ylim = range(1, units$value, found$lower, found$upper, na.rm = TRUE),
    ylab = found$name, main = heading
  ), ...)
  labels <- shorten(as.character(units$subject), 6)
  graphics::axis(1, at, labels, las = 2, cex.axis = 0.7)
  if (!is.na(found$lower)) shade_between(found$lower, found$upper)
  graphics::abline(h = c(1, found$estimate), col = guide_colour, lty = 2:1)
  draw_weighted(at, units$value, units$weight)
}

# The subjects that have a value in the cell, with their `response`.
outcomes_in <- function(cell) {
  info <- info_of(cell)
  units <- units_in(cell)
  at <- match(units$subject, info$unit_values$subject)
  units$response <- as.matrix(info$outcome$response)[at, , drop = FALSE]
  units
}

draw_outcome <- function(cell, heading, ...) {
  info <- info_of(cell)
  units <- outcomes_in(cell)
  labels <- info$outcome$levels
  response <- c(units$response)
  settings <- list(
    xlim = range(units$value), ylim = range(response),
    xlab = tested_quotient(info)$name, ylab = info$outcome$name,
    main = heading
  )
  if (!is.null(labels)) settings[c("ylim", "yaxt")] <- list(c(-0.3, 1.3), "n")
  open_plot(settings, ...)
  graphics::abline(v = 1, col = guide_colour, lty = 2)
  if (!is.null(labels)) {
    graphics::axis(2, 0:1, shorten(labels, 16), las = 0)
    response <- response + 0.3 * (golden_fractions(nrow(units)) - 0.5)
  } else if (isTRUE(stats::sd(units$value) > 0)) {
    line <- stats::lm.wfit(cbind(1, units$value), response, units$weight)
    graphics::abline(coef = line$coefficients, col = guide_colour)
  }
  draw_weighted(units$value, response, units$weight)
}

draw_survival <- function(cell, heading, ...) {
  need_package("survival", "draw survival curves")
  units <- outcomes_in(cell)
  units <- units[order(units$value), ]
  middle <- units$value[cumsum(units$weight) >= sum(units$weight) / 2][1]
  halves <- split(units, factor(units$value > middle, c(FALSE, TRUE)))
  open_plot(list(
    xlim = range(0, units$response[, 1]), ylim = c(-0.22, 1.22), yaxt = "n",
    xlab = "Time", ylab = "Share without the event", main = heading
  ), ...)
  graphics::axis(2, 0:5 / 5)
  draw_at_risk(halves)
  for (i in which(vapply(halves, nrow, 0L) > 0)) {
    curve <- survival::survfit(
      survival::Surv(response[, 1], response[, 2]) ~ 1, halves[[i]],
      weights = halves[[i]]$weight, se.fit = FALSE
    )
    graphics::lines(
      c(0, curve$time), c(1, curve$surv),
      type = "s", col = class_colours[i], lwd = 2, lty = i
    )
    is_censored <- curve$n.censor > 0
    graphics::points(
      curve$time[is_censored], curve$surv[is_censored],
      pch = 3, col = class_colours[i]
    )
  }
  graphics::legend(
    "top",
    sprintf(
      "%s (%d)",
      c(paste("up to the median of", format_number(middle, 2)), "above it"),
      vapply(halves, nrow, 0L)
    ),
    col = class_colours, lwd = 2, lty = 1:2, horiz = TRUE, bty = "n",
    cex = 0.85, text.width = NA, title = hazard_phrase(cell)
  )
}

hazard_phrase <- function(cell) {
  if (is.na(cell$effect)) return(NULL)
  paste0(
    "Hazard ratio for one sd: ", format_ratio(cell$effect), " (",
    interval_name(info_of(cell)$level), " ",
    interval_text(cell$effect_lower, cell$effect_upper), ")"
  )
}

draw_at_risk <- function(halves) {
  times <- graphics::axTicks(1)
  heights <- c(-0.12, -0.2)
  class_axis(2, mean(heights), "At risk", 0.8, TRUE)
  for (i in seq_along(halves)) {
    left <- vapply(times, \(time) sum(halves[[i]]$response[, 1] >= time), 0L)
    graphics::text(times, heights[i], left, col = class_colours[i], cex = 0.8)
  }
}
