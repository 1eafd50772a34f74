# From points and the user's settings to a job for C++ for each sample.

# `null` is the kind of the null. A comparison names more columns in `roles`.
read_study <- function(x, given = list(), verb = "nnct", null = NULL,
                       roles = NULL) {
  check_one_neighborhood(given)
  k <- check_whole(given$k %||% 1, "k", 1, limits$k)
  reach <- if (!is.null(given$k)) given$radius
  radius <- if (is.null(reach)) given$radius
  graph <- given$graph
  refusing(x, {
    points <- read_under_null(
      verb, x, given, null, roles,
      asked = c(if (!is.null(graph)) "graph", asked_by_radius(radius))
    )
    space <- points$space
    ties <- given$ties %||% "split"
    settings <- search_settings(k, ties, given$tolerance, space, reach)
    settings <- add_edge_settings(settings, given$edge, given$buffer, space)
    check_edge_count(length(points$class), k)
    study <- new_study(
      points, shared_fields(points, settings), split_samples(points)
    )
    doubt_study(study, is_auto(radius))
    if (!is.null(graph)) study <- with_links(study, graph)
  })
  if (is.null(radius)) return(study)
  radius <- check_radii(in_units(radius, "radius", points$space))
  # A comparison first finds out which subjects it tests.
  if (is_auto(radius) && verb %in% cohort_verbs) {
    return(replace(study, "is_auto", TRUE))
  }
  settle_radii(study, radius)
}

# The doubts that depend on what is done with the points.
doubt_study <- function(study, is_auto) {
  points <- study$points
  settings <- study$shared$settings
  if (is_shift(points$null) || needs_window(settings)) {
    hangs <- is_shift(points$null) && shifts_need_outline(points, study$samples)
    settle_window(points, study$samples, hangs, settings$edge == "torus")
  } else if (is_auto || points$null$kind == "csr") {
    # The radii are those of the median sample.
    doubt_strays(points, study$samples, share = if (is_auto) 0.49 else 0)
  }
  # The search for neighbours would tell these, but only after this refusal.
  if (has_doubts()) doubt_piles(points, census_of(study$samples))
}

with_links <- function(study, graph) {
  links <- split_links(
    read_links(graph, study$points), lapply(study$samples, `[[`, "at")
  )
  study$samples <- Map(replace, study$samples, "links", lapply(links, list))
  study$shared[c("k", "ties")] <- NULL
  study
}

check_one_neighborhood <- function(settings) {
  if (identical(settings$edge, "none")) settings$edge <- NULL
  given <- c("graph", "radius", "k", "ties", "tolerance", "edge", "buffer")
  given <- given[given %in% names(settings)]
  clashes <- switch(c(given, "")[1],
    graph = given[-1],
    radius = if (!"k" %in% given) intersect(given, "ties")
  )
  if (length(clashes) > 0) {
    abort(
      "`", clashes[1], "` has no meaning with `", given[1], "`, which says ",
      "who the neighbours are. Leave one of them out."
    )
  }
}

shared_fields <- function(points, settings) {
  space <- points$space
  window <- space$window
  if (settings$edge != "none") check_planar(space, "An edge correction")
  if (needs_window(settings) && !is.null(window)) {
    check_inside(points$axes, window)
    if (settings$edge == "buffer") doubt_gaps(window)
  }
  check_torus(settings, window)
  new_shared(
    k = settings$k, ties = settings$ties, edge = settings$edge, window = window,
    dimensions = space$dimensions, longlat = space$longlat,
    units = distance_units(space), settings = settings,
    restriction = restriction_of(points$null), radius = settings$reach
  )
}

# Each sample has `axes`, `class`, `stratum`, `covariates`, and where its points
# are `at` among all. One of many may have a `window` of its own.
split_samples <- function(points) {
  if (is.null(points$sample)) {
    whole <- list(
      axes = points$axes, class = points$class, at = seq_along(points$class)
    )
    return(list(c(whole, points[c("stratum", "covariates")])))
  }
  parts <- with_engine(
    "Splitting samples", cpp_split, c(list(points$class, NULL), points$axes),
    points$sample, nlevels(points$sample)
  )
  axes <- .mapply(list, `names<-`(parts[-(1:2)], names(points$axes)), NULL)
  as_factor <- list(levels = levels(points$class), class = "factor")
  samples <- .mapply(function(axes, class, at, window) {
    attributes(class) <- as_factor
    list(
      axes = axes, class = class, at = at, stratum = points$stratum[at],
      window = window, covariates = lapply(points$covariates, `[`, at),
      is_part = TRUE
    )
  }, list(axes, parts[[1]], parts[[2]], points$windows %||% list(NULL)), NULL)
  `names<-`(samples, levels(points$sample))
}

lacks_window <- function(points) {
  is.null(points$space$window) && any(
    lengths(points$windows %||% list(NULL)) == 0
  )
}

# `window` is the one for all the samples, if any.
own_window <- function(sample, window) {
  window <- sample$window %||% window
  fit <- fit_of(window)
  if (is.null(fit) || !isTRUE(sample$is_part)) return(window)
  fitted_window(fit, sample$axes)
}

# The sample's job. `problem_of` says why classes of some sizes will not do.
prepare_sample <- function(sample, shared, problem_of = size_problem) {
  sizes <- class_sizes(sample$class)
  if (any(sizes == 0)) {
    sample$class <- cumsum(sizes > 0)[sample$class]
    sizes <- sizes[sizes > 0]
  }
  settings <- shared$settings
  problem <- problem_of(sizes, max(settings$k))
  if (!is.null(problem)) abort(problem)
  bounds <- bounds_of(sample$axes)
  shared["window"] <- list(own_window(sample, shared$window))
  if (needs_window(settings)) {
    settings$window <- shared$window %||% bounding_window(bounds)
    check_torus(settings)
    if (!is.null(sample$window)) check_inside(sample$axes, settings$window)
  }
  axes <- search_axes(sample$axes, shared$longlat)
  strata <- if (!is.null(shared$restriction)) {
    find_strata(sample, shared$restriction, shared$window, axes)
  }
  new_job(
    axes = axes, class = sample$class, sizes = sizes, bounds = bounds,
    settings = settings, links = sample$links, stratum = strata$codes,
    movable = strata$movable, is_restricted = strata$is_restricted,
    shared = shared
  )
}

check_torus <- function(settings, window = settings$window) {
  if (settings$edge == "torus" && isFALSE(window$is_rectangle)) {
    abort(
      "`edge = \"torus\"` needs a rectangular window. For a polygon, use ",
      "`edge = \"buffer\"`."
    )
  }
}
