# What K, L, g and D share: their settings, and the calls to C++.

# `null` is NULL if the user gave none.
curve_options <- function(correction, nsim, null, level, keep_simulations) {
  nulls <- c("csr", "labels", "shift")
  # R takes `k` for the start of `keep_simulations`.
  if (is.numeric(keep_simulations)) check_no_more(k = keep_simulations)
  options <- list(
    correction = check_choice(
      correction, "correction", c("isotropic", "translation", "none")
    ),
    nsim = check_nsim(nsim),
    null = if (!is.null(null)) check_choice(null, "null", nulls),
    level = check_probability(level, "level"),
    keep_simulations = check_flag(keep_simulations, "keep_simulations")
  )
  # The band from the j-th smallest to the j-th largest of nsim values misses a
  # further one with chance 2 j / (nsim + 1).
  options$rank <- max(1, floor((nsim + 1) * (1 - level) / 2 + 1e-9))
  options
}

read_planar <- function(x, options, ..., by = NULL, strata = NULL, tile = NULL,
                        fixed = NULL) {
  input <- new_input(...)
  input$ignores_class <- isTRUE(options$all_points) && is.null(input$class)
  points <- read_points(x, input, list(by = by, strata = strata))
  check_planar(points$space, "A second-order function")
  if (is_shift(options$null)) return(allow_shifts(points, strata, tile, fixed))
  points <- restrict_points(points, tile, fixed)
  if (!is.null(points$restriction) && identical(options$null, "csr")) {
    refuse_restricted_csr()
  }
  points
}

is_relabelled <- function(points, options) {
  identical(options$null, "labels") || !is.null(points$restriction)
}

# `panels` hold the labels `from` and `to` of each curve.
estimate_curves <- function(curve, points, panels, r, options) {
  space <- points$space
  r <- in_units(r, "r", space)
  samples <- split_samples(points)
  check_limit(length(r), limits$r_values, "values of `r`")
  held <- c(options$nsim + 1, length(samples))
  held <- if (options$keep_simulations) prod(held) else max(held)
  check_limit(
    (length(r) + 513 * is.null(r)) * length(panels) * held,
    limits$curve_values, "curve values (`r` by panels by `nsim` or samples)",
    "Use fewer of one of them."
  )
  request <- c(options[names(options) != "null"], list(
    curve = curve, restriction = points$restriction, fixed = points$shift$fixed,
    null = if (is_relabelled(points, options)) "labels" else "csr"
  ))
  if (!is.null(points$shift)) {
    request$null <- "shift"
    samples <- add_parts(samples, points)
    doubt_ground(samples, points)
  }
  samples <- lapply(samples, function(sample) {
    or_reason(frame_sample(sample, panels, space$window, request))
  })
  usable <- Filter(is.list, samples)
  if (length(usable) == 0) abort(samples[[1]])
  if (lacks_window(points)) {
    announce_bounding_box(request$correction != "translation")
  }
  # All samples get the same r, so that their curves can be compared.
  reach <- min(vapply(usable, `[[`, 0, "reach"))
  request$r <- r %||% (reach * (if (curve == "g") 1:512 else 0:512) / 512)
  is_slow <- length(samples) > 1 && options$nsim > 0
  parts <- spread(
    samples, "Estimating curves", estimate_sample, request,
    workers = if (is_slow) future_workers() else 0
  )
  if (is.null(points$sample) && is.character(parts[[1]])) abort(parts[[1]])
  new_curve(stats::setNames(parts, names(samples)), panels, request, points)
}

# Adds the sample's `window`, its `panels` with their sizes, and a default
# `reach`.
frame_sample <- function(sample, panels, window, request) {
  sizes <- class_sizes(sample$class)
  sample$panels <- lapply(panels, size_panel, sizes, request$curve)
  notes <- unlist(lapply(sample$panels, `[[`, "note"))
  # One of many samples goes on with the panels that it can.
  most <- if (isTRUE(sample$is_part)) length(panels) - 1 else 0
  if (length(notes) > most) abort(notes[1])
  if (!is.null(sample$problem)) abort(sample$problem)
  window <- own_window(sample, window)
  # The coordinates may have been edited since the pattern was made.
  if (!is.null(window)) check_inside(sample$axes, window)
  window <- window %||% bounding_window(bounds_of(sample$axes))
  if (request$correction == "translation" && !window$is_rectangle) {
    abort(
      "The translation correction needs a rectangular window. For a polygon, ",
      "use `correction = \"isotropic\"`."
    )
  }
  size <- max(vapply(sample$panels, `[[`, 0, "n_to"))
  if (request$curve == "D") size <- sum(sizes)
  sample$window <- window
  sample$reach <- min(
    shorter_side(window) / 4, sqrt(1000 * window$area / pi / size)
  )
  sample$seed <- seed_for(request$nsim)
  sample
}

# A panel that cannot be estimated gets a `note`.
size_panel <- function(panel, sizes, curve) {
  size <- function(label) if (is.na(label)) sum(sizes) else sizes[[label]]
  if (curve == "D") {
    counts <- c(case_sizes(sizes), use.names = FALSE)
    if (counts[2] < 2) {
      abort(
        "Too few controls: their K function needs at least 2, not ", counts[2],
        "."
      )
    }
  } else {
    counts <- c(size(panel$from), size(panel$to))
  }
  panel[c("n_from", "n_to")] <- counts
  if (min(counts) < 1 + identical(panel$from, panel$to)) {
    label <- c(panel$from, panel$to)[which.min(counts)]
    panel$note <- paste0(
      "Too few points: ", if (is.na(label)) "the pattern" else quoted(label),
      " has ", if (min(counts) == 0) "none" else "one",
      ", and a curve needs a pair."
    )
  }
  panel
}

shorter_side <- function(window) min(diff(window$xrange), diff(window$yrange))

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

# Gives the `panels`, each with its row of the summary in `test` and its curves
# in `values`, or else the reason why there are none.
estimate_sample <- function(sample, request) {
  if (is.character(sample)) return(sample)
  or_reason({
    request$window <- sample$window
    request$part <- sample$part
    request$r <- check_r(request$r, sample$window, request$correction)
    tests <- lapply(sample$panels, add_bandwidth, request)
    usable <- vapply(tests, function(test) is.null(test$note), NA)
    strata <- find_strata(sample, request$restriction, sample$window)
    values <- vector("list", length(tests))
    values[usable] <- if (request$null == "labels") {
      labelled_values(tests[usable], sample, strata$codes, request)
    } else {
      numbers <- which(usable)
      Map(moved_values, tests[usable], numbers, list(sample), list(request))
    }
    list(
      panels = Map(finish_panel, tests, values, list(request)),
      census = take_census(sample$axes, sample$class),
      n = length(sample$class), movable = strata$movable
    )
  })
}

add_bandwidth <- function(test, request) {
  if (request$curve == "g") {
    test$bandwidth <- request$bandwidth %||%
      (0.15 / sqrt(test$n_to / request$window$area))
  }
  test
}

# Each panel has its own `number`, and so its own simulations.
moved_values <- function(test, number, sample, request) {
  axes_of <- function(label) {
    if (is.na(label)) return(sample$axes)
    lapply(
      sample$axes, `[`,
      unclass(sample$class) == match(label, levels(sample$class))
    )
  }
  request$bandwidth <- test$bandwidth
  if (request$null == "shift" && request$nsim > 0) {
    request$moving <- which(!c(test$from, test$to) %in% request$fixed) - 1L
  }
  seed <- if (request$nsim > 0) bitwXor(sample$seed, c(0L, number))
  values <- with_engine(
    "Counting pairs", cpp_moved_curve, axes_of(test$from),
    if (!identical(test$from, test$to)) axes_of(test$to), request,
    list(count = request$nsim, seed = seed)
  )
  r <- request$r
  values$theoretical <- if (request$curve == "g") rep(
    1, length(r)
  ) else pi * r^2
  values
}

# The panels of one bandwidth share their pairs, and all share the labellings.
labelled_values <- function(tests, sample, strata, request) {
  ends <- function(end) vapply(tests, `[[`, "", end)
  is_difference <- request$curve == "D"
  named <- if (is_difference) levels(sample$class) else union(
    ends("from"), ends("to")
  )
  class <- match(levels(sample$class), named, length(named) + 1L)[sample$class]
  job <- new_job(sample$axes, class, tabulate(class), strata)
  bandwidths <- vapply(tests, function(test) test$bandwidth %||% 0, 0)
  values <- vector("list", length(tests))
  for (own in split(seq_along(tests), match(bandwidths, bandwidths))) {
    request$bandwidth <- tests[[own[1]]]$bandwidth
    for (end in c("from", "to")) {
      job[[end]] <- match(if (!is_difference) ends(end)[own], named)
    }
    values[own] <- with_engine(
      "Counting pairs", cpp_labelled_curves, job, request,
      list(count = request$nsim, seed = sample$seed)
    )
  }
  values
}

# C++ gives K for L, and 0 where g is undefined.
finish_panel <- function(test, values, request) {
  is_test <- names(values) %in% c("p_value", "sum_statistic", "p_sum")
  test <- c(test, values[is_test])
  values <- values[!is_test]
  if (request$curve == "g") {
    values <- lapply(values, replace, request$r == 0, NA)
  }
  if (request$curve == "L") {
    se <- values$se
    values <- lapply(values, function(k) sqrt(k / pi))
    if (!is.null(se)) {
      values$se <- ifelse(se > 0, se / (2 * pi * values$theoretical), 0)
    }
  }
  list(test = test, values = values)
}
