#' @rdname plot.nnct_groups
#' @export
plot.nnct_subjects <- function(x, base = NULL, neighbor = base, alpha = 0.05,
                               ..., radius = NULL, show = NULL) {
  kind <- info_of(x)$outcome$kind
  draw_cell <- switch(kind %||% "none",
    none = draw_ranked_values, survival = draw_survival, draw_outcome
  )
  draw_map <- if (is.null(kind)) draw_cohort_means else draw_effects
  plot_comparison(
    x, base, neighbor, alpha, radius, show, draw_map, draw_cell, subject_curve,
    ...
  )
}

# The effect, or without an outcome the cohort's mean.
subject_curve <- function(cell) {
  info <- info_of(cell)
  kind <- info$outcome$kind
  own <- tested_quotient(info)
  columns <- c(own$value, "lower", "upper")
  if (!is.null(kind)) {
    columns <- c("effect", "effect_lower", "effect_upper")
    own$name <- paste("The", effect_names[[kind]], "for one sd")
  }
  curve <- .subset(cell, columns)
  names(curve) <- c("values", "lower", "upper")
  list(
    curves = list(curve), usual = 1 - identical(kind, "measurement"),
    name = own$name
  )
}

draw_cohort_means <- function(x, alpha, by_z, main) {
  if (by_z) abort("Without an outcome there is no Z score. Leave out `show`.")
  tested <- tested_quotient(info_of(x))
  means <- x[[tested$value]]
  draw_maps(x, list(list(
    values = means, text = sprintf("%.2f", means), main = tested$name,
    strength = clearance(x), clear = clearance(x) > 0
  )), function(means, clear) ratio_scale(means, "Mean", clear), main)
}

draw_effects <- function(x, alpha, by_z, main) {
  outcome <- info_of(x)$outcome
  scale_of <- function(values, clear) {
    if (by_z) return(score_scale(values, "Z"))
    if (outcome$kind != "measurement") {
      return(ratio_scale(values, "Ratio", clear))
    }
    slope_scale(values, "Slope", clear)
  }
  draw_maps(x, list(list(
    values = if (by_z) x$statistic else x$effect,
    text = format_number(signif(x$effect, 2)),
    p = x$p_adjusted, strength = test_strength(x$p_adjusted, x$statistic),
    main = paste0(
      "Mixing and ", outcome$name, "\n", effect_names[[outcome$kind]],
      " for one sd"
    )
  )), scale_of, main, alpha)
}

draw_ranked_values <- function(cell, heading, ...) {
  info <- info_of(cell)
  units <- units_in(cell)
  units <- units[order(units$value), ]
  at <- seq_len(nrow(units))
  mean <- cell[[tested_quotient(info)$value]]
  open_plot(list(
    xlim = range(at), xaxt = "n", xlab = "Subject",
    ylim = range(1, units$value, cell$lower, cell$upper, na.rm = TRUE),
    ylab = tested_quotient(info)$name, main = heading
  ), ...)
  labels <- shorten(as.character(units$subject), 6)
  graphics::axis(1, at, labels, las = 2, cex.axis = 0.7)
  graphics::rect(
    0, cell$lower, nrow(units) + 1, cell$upper,
    col = band_colours[["outer"]], border = NA
  )
  graphics::abline(h = c(1, mean), col = guide_colour, lty = 2:1)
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
