# What K, L, g and D share: their settings, and the calls to C++.

curve_options <- function(curve, correction, nsim, null, level,
                          keep_simulations) {
  kind <- if (!is.null(null)) check_kind(null)
  nsim <- check_nsim(nsim %||% if (identical(kind, "shift")) 999 else 0)
  level <- check_probability(level, "level")
  corrections <- c("isotropic", "translation", "none")
  new_options(
    new_null(kind), nsim, level = level, curve = curve,
    correction = check_choice(correction, "correction", corrections),
    keep_simulations = check_flag(keep_simulations, "keep_simulations"),
    # The band from the j-th smallest to the j-th largest of nsim values misses
    # a further one with chance 2 j / (nsim + 1).
    rank = max(1, floor((nsim + 1) * (1 - level) / 2 + 1e-9))
  )
}

# The null is by default CSR, where that can be.
read_planar <- function(x, given, verb, options) {
  is_free <- !any(names(given) %in% setting_names$null)
  kind <- options$null$kind %||% if (is_free && verb %in% curve_verbs) "csr"
  refusing(x, {
    points <- read_under_null(verb, x, given, kind)
    check_planar(points$space, "A second-order function")
    samples <- split_samples(points)
    # In D, empty ground raises both of the curves that are compared.
    hangs <- verb %in% curve_verbs
    settle_window(points, samples, hangs, options$correction == "translation")
    doubt_piles(points, census_of(samples))
  })
  points
}

# `panels` hold the labels `from` and `to` of each curve.
estimate_curves <- function(points, panels, r, options) {
  options$null <- points$null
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
  if (is_shift(options$null)) {
    samples <- add_parts(samples, points)
    check_ground(samples, points)
  }
  samples <- lapply(samples, function(sample) {
    or_reason(frame_sample(sample, panels, space$window, options))
  })
  usable <- Filter(is.list, samples)
  if (length(usable) == 0) abort(samples[[1]])
  # All samples get the same r, so that their curves can be compared.
  reach <- min(vapply(usable, `[[`, 0, "reach"))
  steps <- if (options$curve == "g") 1:512 else 0:512
  options$r <- r %||% (reach * steps / 512)
  is_slow <- length(samples) > 1 && options$nsim > 0
  parts <- spread(
    samples, "Estimating curves", estimate_sample, options,
    workers = if (is_slow) future_workers() else 0
  )
  if (is.null(points$sample) && is.character(parts[[1]])) abort(parts[[1]])
  new_curve(parts, panels, options, points)
}

# Adds the sample's `window`, its `panels` with their sizes, and a default
# `reach`.
frame_sample <- function(sample, panels, window, options) {
  sizes <- class_sizes(sample$class)
  sample$panels <- lapply(panels, size_panel, sizes, options$curve)
  notes <- unlist(lapply(sample$panels, `[[`, "note"))
  # One of many samples goes on with the panels that it can.
  most <- if (isTRUE(sample$is_part)) length(panels) - 1 else 0
  if (length(notes) > most) abort(notes[1])
  if (!is.null(sample$problem)) abort(sample$problem)
  window <- own_window(sample, window)
  # The coordinates may have been edited since the pattern was made.
  if (!is.null(window)) check_inside(sample$axes, window)
  window <- window %||% bounding_window(bounds_of(sample$axes))
  if (options$correction == "translation" && !window$is_rectangle) {
    abort(
      "The translation correction needs a rectangular window. For a polygon, ",
      "use `correction = \"isotropic\"`."
    )
  }
  size <- max(vapply(sample$panels, `[[`, 0, "n_to"))
  if (options$curve == "D") size <- sum(sizes)
  sample$window <- window
  sample$reach <- min(
    shorter_side(window) / 4, sqrt(1000 * window$area / pi / size)
  )
  sample$seed <- seed_for(options$nsim)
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
    panel$note <- c(few = paste0(
      "Too few points: ", if (is.na(label)) "the pattern" else quoted(label),
      " has ", if (min(counts) == 0) "none" else "one",
      ", and a curve needs a pair."
    ))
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
estimate_sample <- function(sample, options) {
  if (is.character(sample)) return(sample)
  or_reason({
    options[c("window", "part")] <- list(sample$window, sample$part)
    options$r <- check_r(options$r, sample$window, options$correction)
    tests <- lapply(sample$panels, add_bandwidth, options)
    usable <- vapply(tests, function(test) is.null(test$note), NA)
    strata <- find_strata(sample, options$null, sample$window)
    values <- vector("list", length(tests))
    values[usable] <- if (options$null$kind == "labels") {
      labelled_values(tests[usable], sample, strata$codes, options)
    } else {
      numbers <- which(usable)
      Map(moved_values, tests[usable], numbers, list(sample), list(options))
    }
    list(
      panels = Map(finish_panel, tests, values, list(options)),
      census = take_census(sample$axes, sample$class),
      n = length(sample$class), movable = strata$movable,
      is_restricted = strata$is_restricted
    )
  })
}

add_bandwidth <- function(test, options) {
  if (options$curve == "g") {
    test$bandwidth <- options$bandwidth %||%
      (0.15 / sqrt(test$n_to / options$window$area))
  }
  test
}

# Each panel has its own `number`, and so its own simulations.
moved_values <- function(test, number, sample, options) {
  axes_of <- function(label) {
    if (is.na(label)) return(sample$axes)
    lapply(
      sample$axes, `[`,
      unclass(sample$class) == match(label, levels(sample$class))
    )
  }
  options$bandwidth <- test$bandwidth
  if (is_shift(options$null) && options$nsim > 0) {
    options$moving <- which(!c(test$from, test$to) %in% options$null$fixed) - 1L
  }
  seed <- if (options$nsim > 0) bitwXor(sample$seed, c(0L, number))
  values <- with_engine(
    "Counting pairs", cpp_moved_curve, axes_of(test$from),
    if (!identical(test$from, test$to)) axes_of(test$to), options,
    list(count = options$nsim, seed = seed)
  )
  r <- options$r
  values$theoretical <- if (options$curve == "g") r^0 else pi * r^2
  values
}

# The panels of one bandwidth share their pairs, and all share the labellings.
labelled_values <- function(tests, sample, strata, options) {
  ends <- function(end) vapply(tests, `[[`, "", end)
  is_difference <- options$curve == "D"
  named <- if (is_difference) levels(sample$class) else union(
    ends("from"), ends("to")
  )
  class <- match(levels(sample$class), named, length(named) + 1L)[sample$class]
  job <- new_job(sample$axes, class, tabulate(class), strata)
  bandwidths <- vapply(tests, function(test) test$bandwidth %||% 0, 0)
  values <- vector("list", length(tests))
  for (own in split(seq_along(tests), match(bandwidths, bandwidths))) {
    options$bandwidth <- tests[[own[1]]]$bandwidth
    for (end in c("from", "to")) {
      job[[end]] <- match(if (!is_difference) ends(end)[own], named)
    }
    values[own] <- with_engine(
      "Counting pairs", cpp_labelled_curves, job, options,
      list(count = options$nsim, seed = sample$seed)
    )
  }
  values
}

# C++ gives K for L, and 0 where g is undefined.
finish_panel <- function(test, values, options) {
  is_test <- names(values) %in% c("p_value", "sum_statistic", "p_sum")
  test <- c(test, values[is_test])
  values <- values[!is_test]
  if (options$curve == "g") {
    values <- lapply(values, replace, options$r == 0, NA)
  }
  if (options$curve == "L") {
    se <- values$se
    values <- lapply(values, function(k) sqrt(k / pi))
    if (!is.null(se)) {
      values$se <- ifelse(se > 0, se / (2 * pi * values$theoretical), 0)
    }
  }
  list(test = test, values = values)
}
