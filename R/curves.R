# What K, L, g and D share: their settings, the call to C++, and `nnct_curve`.

curve_options <- function(correction, nsim, null, level, keep_simulations) {
  options <- list(
    correction = check_choice(
      correction, "correction", c("isotropic", "translation", "none")
    ),
    nsim = check_nsim(nsim),
    null = check_choice(null, "null", c("csr", "labels")),
    level = check_probability(level, "level"),
    keep_simulations = check_flag(keep_simulations, "keep_simulations")
  )
  # The band from the j-th smallest to the j-th largest of nsim values misses a
  # further one with chance 2 j / (nsim + 1).
  options$rank <- max(1, floor((nsim + 1) * (1 - level) / 2 + 1e-9))
  options
}

read_planar <- function(x, ...) {
  points <- read_sample(x, ...)
  check_planar(points$space, "A second-order function")
  points$read <- note_own_piles(points)
  points
}

# `size` sets the default r, and `panels` counts against the limits.
curve_request <- function(curve, points, r, options, size, panels) {
  r <- in_units(r, "r", points$space)
  check_limit(length(r), limits$r_values, "values of `r`")
  check_limit(
    (length(r) + 513 * is.null(r)) * (options$nsim + 1) * panels,
    limits$curve_values, "curve values (`r` by `nsim` by panels)",
    "Use fewer of one of them."
  )
  window <- window_for(points)
  if (options$correction == "translation" && !window$is_rectangle) {
    abort(
      "The translation correction needs a rectangular window. For a polygon, ",
      "use `correction = \"isotropic\"`."
    )
  }
  r <- if (is.null(r)) {
    default_r(window, size, from_zero = curve != "g")
  } else {
    check_r(r, window, options$correction)
  }
  c(list(curve = curve, r = r, window = window), options)
}

shorter_side <- function(window) min(diff(window$xrange), diff(window$yrange))

default_r <- function(window, points, from_zero) {
  reach <- min(shorter_side(window) / 4, sqrt(1000 * window$area / pi / points))
  reach * (if (from_zero) 0:512 else 1:512) / 512
}

check_r <- function(r, window, correction) {
  if (!is_finite_numeric(r) || r[1] < 0 || any(diff(r) <= 0)) {
    abort("`r` must be increasing distances, none negative or missing.")
  }
  largest <- switch(correction,
    # Beyond this, a circle around a central point can miss the window.
    isotropic = window_diameter(window) / 2 * (1 + 1e-12),
    translation = shorter_side(window) * (1 - 1e-12),
    none = 1e150
  )
  if (max(r) > largest) {
    abort(
      "`r` reaches ", format_number(max(r)), ", too large for the correction ",
      quoted(correction), ", which holds up to ", format_number(largest),
      " in this window. Use a smaller `r`."
    )
  }
  as.double(r)
}

estimate_curve <- function(axes, group, kind, request, nsim = request$nsim) {
  request$kind <- kind
  with_engine(
    "Counting pairs", cpp_curve, axes, group, request, new_simulations(nsim)
  )
}

curve_columns <- c(
  "estimate", "theoretical", "se", "lower", "upper", "global_lower",
  "global_upper"
)

# Each panel has its row of the summary in `test`, and its curves in `values`.
new_curve <- function(panels, request, points) {
  columns <- stack_columns(lapply(panels, function(panel) {
    c(
      list(r = request$r),
      panel$values[intersect(curve_columns, names(panel$values))],
      panel$test[c("from", "to")]
    )
  }))
  info <- c(
    request[c("curve", "correction", "nsim", "null", "level")],
    list(
      pointwise_level = max(0, 1 - 2 * request$rank / (request$nsim + 1)),
      units = points$space$units,
      bounding_box = is.null(points$space$window),
      tests = new_frame(stack_columns(lapply(panels, `[[`, "test")))
    )
  )
  if (info$nsim > 0 && info$pointwise_level < info$level - 1e-9) {
    warn(
      "With `nsim` = ", info$nsim, " the widest pointwise band has level ",
      format_percent(info$pointwise_level), ". Use at least ",
      ceiling(2 / (1 - info$level) - 1 - 1e-9), " simulations."
    )
  }
  curve <- new_result(columns, "nnct_curve", info, points$read)
  if (request$keep_simulations) {
    simulated <- lapply(panels, function(panel) panel$values$simulated)
    attr(curve, "simulations") <- do.call(rbind, simulated)
  }
  curve
}

#' @export
`[.nnct_curve` <- function(x, ...) {
  subset <- NextMethod()
  simulations <- attr(subset, "simulations")
  if (!is.null(simulations)) {
    rows <- match(row.names(subset), row.names(x))
    attr(subset, "simulations") <- simulations[rows, , drop = FALSE]
  }
  subset
}

# Curves that were estimated alike stack as panels of one result.
#' @export
rbind.nnct_curve <- function(...) {
  parts <- Filter(Negate(is.null), list(...))
  stacked <- plain_frame(rbind.data.frame(...))
  infos <- lapply(parts, attr, "info")
  settings <- unique(lapply(infos, replace, "tests", NULL))
  if (length(settings) > 1) return(stacked)
  tests <- do.call(rbind, lapply(infos, `[[`, "tests"))
  if (anyDuplicated(unique(tests)[c("from", "to")]) ||
        anyDuplicated(stacked[c("r", "from", "to")])) {
    return(stacked)
  }
  info <- replace(infos[[1]], "tests", list(unique(tests)))
  curve <- new_result(as.list(stacked), "nnct_curve", info, info$read)
  simulations <- lapply(parts, attr, "simulations")
  if (all(lengths(simulations) > 0)) {
    attr(curve, "simulations") <- do.call(rbind, simulations)
  }
  curve
}

#' @export
summary.nnct_curve <- function(object, ...) attr(object, "info")$tests

#' @export
print.nnct_curve <- function(x, ...) {
  info <- attr(x, "info")
  titles <- c(
    K = "Ripley's K", L = "Ripley's L", g = "Pair correlation", D = "Diggle's D"
  )
  say(
    titles[[info$curve]], " (edge correction: ", info$correction, ")",
    if (info$bounding_box) ", in the points' bounding box",
    if (info$nsim > 0) {
      paste(", with global", null_phrase(info$nsim, info$null))
    }
  )
  say_reading(info$read)
  tests <- info$tests
  tests[is.na(tests$from), c("from", "to")] <- "all points"
  print_rows(tests)
  cat("\n")
  print_rows(if (nrow(tests) == 1) x[!names(x) %in% c("from", "to")] else x)
  if (anyNA(x$estimate)) say_notes("g(r) is NA at r = 0, where no circle runs.")
  invisible(x)
}
