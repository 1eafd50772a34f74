# The class `nnct_curve`: building one from its panels, and its methods.

curve_columns <- c(
  "estimate", "theoretical", "se", "lower", "upper", "global_lower",
  "global_upper"
)

# `parts` are what estimate_sample() gave, for the `wanted` panels.
new_curve <- function(parts, wanted, options, points) {
  panels <- list_panels(parts, wanted)
  columns <- stack_columns(lapply(panels, function(panel) {
    c(
      list(r = if (length(panel$values) > 0) options$r else NA_real_),
      panel$values[intersect(curve_columns, names(panel$values))],
      panel$test[names(panel$test) %in% c("sample", "from", "to", "note")]
    )
  }))
  order <- c("sample", "r", curve_columns, "from", "to", "note")
  columns <- columns[intersect(order, names(columns))]
  tests <- stack_columns(lapply(panels, `[[`, "test"))
  if (!is.null(tests[["p_value"]])) {
    tests <- c(tests, stack_columns(lapply(panels, leaves_band, options$r)))
    tests$p_adjusted <- stats::p.adjust(tests$p_value, "holm")
  }
  info <- new_info(
    curve = options$curve, correction = options$correction,
    nsim = options$nsim, level = options$level,
    pointwise_level = max(0, 1 - 2 * options$rank / (options$nsim + 1)),
    units = points$space$units,
    bounding_box = lacks_window(points) || isTRUE(points$space$window$is_box),
    tests = new_frame(tests)
  )
  if (info$nsim > 0 && info$pointwise_level < info$level - 1e-9) {
    warn(
      "With `nsim` = ", info$nsim, " the widest pointwise band has level ",
      format_percent(info$pointwise_level), ". Use at least ",
      ceiling(2 / (1 - info$level) - 1 - 1e-9), " simulations."
    )
  }
  read <- finish_reading(points, Filter(is.list, parts))
  sentences <- if (!is.null(points$sample)) {
    unique(lapply(panels, function(panel) panel$test$note))
  }
  curve <- new_result(columns, "nnct_curve", info, read, sentences)
  if (options$keep_simulations && options$nsim > 0) {
    attr(curve, "simulations") <- do.call(rbind, lapply(panels, \(panel) {
      panel$values$simulated %||% rep(NA_real_, options$nsim)
    }))
  }
  curve
}

# Which way a panel's curve leaves the global band, and between which distances.
leaves_band <- function(panel, r) {
  values <- panel$values
  above <- which(values$estimate > values$global_upper)
  below <- which(values$estimate < values$global_lower)
  sides <- c("neither", "above", "below", "both")
  side <- sides[1 + (length(above) > 0) + 2 * (length(below) > 0)]
  ends <- if (side == "neither") rep(NA_real_, 2) else range(r[c(above, below)])
  list(
    direction = if (is.null(values)) NA_character_ else side,
    r_from = ends[1], r_to = ends[2]
  )
}

# Among many samples, each panel gains its `sample` and a `note`.
list_panels <- function(parts, wanted) {
  if (is.null(names(parts))) return(parts[[1]]$panels)
  unlist(recursive = FALSE, unname(Map(function(part, sample) {
    panels <- if (is.list(part)) {
      part$panels
    } else {
      lapply(wanted, function(test) list(test = c(test, list(note = part))))
    }
    lapply(panels, function(panel) {
      panel$test$note <- panel$test$note %||% ""
      panel$test <- c(list(sample = sample), panel$test)
      panel
    })
  }, parts, names(parts))))
}

# The columns that tell the panels apart.
panel_keys <- function(tests) intersect(c("sample", "from", "to"), names(tests))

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

#' @exportS3Method dplyr::dplyr_row_slice
dplyr_row_slice.nnct_curve <- function(data, i, ...) { # nolint
  kept <- attr(data, "simulations")[i, , drop = FALSE]
  structure(NextMethod(), simulations = kept)
}

# Curves that were estimated alike stack as panels of one result.
#' @export
rbind.nnct_curve <- function(...) {
  parts <- Filter(Negate(is.null), list(...))
  stacked <- plain_frame(rbind.data.frame(...))
  infos <- lapply(parts, \(part) if (is.data.frame(part)) info_of(part))
  settings <- unique(lapply(infos, replace, "tests", NULL))
  if (length(settings) > 1) return(stacked)
  tests <- do.call(rbind, lapply(infos, `[[`, "tests"))
  if (anyDuplicated(unique(tests)[panel_keys(tests)]) ||
        anyDuplicated(stacked[c("r", panel_keys(tests))])) {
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
summary.nnct_curve <- function(object, ...) {
  check_no_more(...)
  info_of(object)$tests
}

#' @export
print.nnct_curve <- function(x, ...) {
  info <- info_of(x)
  titles <- c(
    K = "Ripley's K", L = "Ripley's L", g = "Pair correlation", D = "Diggle's D"
  )
  say(
    titles[[info$curve]], " (edge correction: ", info$correction, ")",
    if (info$bounding_box) ", in the points' bounding box",
    if (info$nsim > 0) {
      paste(", with global", null_phrase(info$nsim, null_of(info)))
    }
  )
  # A subset shows the tests of the curves that it has rows of.
  key_of <- function(rows) do.call(paste, .subset(rows, panel_keys(info$tests)))
  tests <- info$tests[key_of(info$tests) %in% key_of(x), ]
  tests[is.na(tests$from), c("from", "to")] <- "all points"
  if (nrow(tests) <= 4) {
    say_curve_reading(info)
    print_with_notes(shown_tests(tests), attr(x, "sentences"))
    cat("\n")
    hidden <- c(if (nrow(info$tests) == 1) c("from", "to"), "note")
    print_head(x[!names(x) %in% hidden])
  } else {
    print_many_curves(x, tests)
  }
  say_notes(curve_reach_note(info))
  if (info$curve == "g" && any(x$r == 0, na.rm = TRUE)) {
    say_notes("g(r) is NA at r = 0, where no circle runs.")
  }
  invisible(x)
}

# In a wide table, the classes' sizes make way for the tests.
shown_tests <- function(tests) {
  if (is.null(tests[["direction"]])) return(tests)
  is_alone <- identical(tests$p_adjusted, tests$p_value)
  tests[c("r_from", "r_to")] <- signif(tests[c("r_from", "r_to")], 3)
  if (is_alone) tests$p_adjusted <- NULL
  is_wide <- ncol(tests) > 9 + is_alone || nrow(tests) > 4
  tests[!(is_wide & names(tests) %in% c("n_from", "n_to"))]
}

curve_reach_note <- function(info) {
  curves <- sum(!is.na(info$tests[["p_adjusted"]]))
  if (curves < 2 || info$nsim >= 20 * curves - 1) return(NULL)
  paste0(
    "With so few simulations, no p-value that is adjusted for ",
    count_of(curves, "curve"), " can reach 0.05. That takes `nsim = ",
    format(20 * curves - 1, scientific = FALSE), "` or more."
  )
}

curve_findings <- function(tests, info) {
  lead <- if (is.null(curve_reach_note(info))) {
    adjusted_lead(standing_out(tests$p_adjusted, "curve"), " (holm).")
  } else {
    sample_findings(tests[c("from", "p_value")], "curve")$lead
  }
  shown <- tests[utils::head(order(tests$p_value), screen$strongest), ]
  list(lead = lead, rows = shown_tests(shown[names(shown) != "note"]))
}

say_curve_reading <- function(info) {
  say_each(describe_reading(info$read), null_sentence(null_of(info)))
}

print_many_curves <- function(x, tests) {
  is_tested <- !is.null(tests[["p_value"]])
  if (!is_tested || nrow(x) <= screen$rows) {
    say(
      count_of(nrow(tests), "curve"), ". ",
      if (is_tested) "summary() has their tests." else "`nsim` would test them."
    )
    print_head(x[names(x) != "note"], screen$strongest)
  } else {
    findings <- curve_findings(tests, info_of(x))
    say(findings$lead)
    print_rows(findings$rows)
    say("summary() has every test, and as.data.frame() the curves.")
  }
  say_curve_reading(info_of(x))
  is_tested <- tests[["sample"]] %in% x[["sample"]][!is.na(x$r)]
  say_sample_notes(tests, is_tested, attr(x, "sentences"))
}
