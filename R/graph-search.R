# The settings of a neighbour search, and the space that it runs in.

# The mean radius of the WGS 84 ellipsoid, in metres.
earth_radius <- 6371008.8

# None of the `k` nearest lies beyond any `reach`.
search_settings <- function(k, ties, tolerance, space, reach = NULL) {
  settings <- list(
    k = k,
    ties = check_choice(ties, "ties", c("split", "first", "all")),
    tolerance = if (!is.null(tolerance)) {
      check_length(in_units(tolerance, "tolerance", space), "tolerance")
    },
    edge = "none"
  )
  if (!is.null(reach)) {
    settings$reach <- check_number(
      in_units(reach, "radius", space), "radius",
      "one number, 0 or more, to go with `k`", function(x) x >= 0
    )
  }
  if (space$longlat) settings$sphere_radius <- earth_radius
  settings
}

# Adds `edge`, and `buffer_width` or `inner_window`.
add_edge_settings <- function(settings, edge, buffer, space) {
  edge <- edge %||% if (is.null(buffer)) "none" else "buffer"
  settings$edge <- check_choice(edge, "edge", c("none", "torus", "buffer"))
  if (is.null(buffer)) return(settings)
  if (settings$edge != "buffer") {
    abort("`buffer` goes only with `edge = \"buffer\"`.")
  }
  if (is.atomic(buffer) && length(buffer) == 1) {
    width <- in_units(buffer, "buffer", space)
    settings$buffer_width <- check_length(width, "buffer")
  } else {
    settings$inner_window <- as_window(buffer, "buffer", space)
  }
  settings
}

needs_window <- function(settings) {
  settings$edge != "none" && is.null(settings$inner_window)
}

# Degrees become points on a sphere, where chords rank as great circles do.
# cospi() and sinpi() make the date line and the poles meet exactly.
search_axes <- function(axes, longlat) {
  if (!longlat) return(axes)
  longitude <- axes[[1]] / 180
  latitude <- axes[[2]] / 180
  ring <- earth_radius * cospi(latitude)
  list(
    ring * cospi(longitude), ring * sinpi(longitude),
    earth_radius * sinpi(latitude)
  )
}

# Why classes of these sizes cannot be tested with k neighbours, or NULL. A
# reason that varies is named by its kind.
size_problem <- function(sizes, k) {
  n <- sum(sizes)
  if (n < 4) {
    c(few = paste0("Too few points: the tests need at least 4, not ", n, "."))
  } else if (identical(names(sizes), "unmarked")) {
    paste(
      "The points have no classes. Give `class`, with at least two classes.",
      "If they are the parts of a list, give `class = names(x)`."
    )
  } else if (length(sizes) < 2) {
    c(one_class = paste0(
      "There is only one class, ", quoted(names(sizes)),
      ". The tests need at least two classes."
    ))
  } else if (length(sizes) == n) {
    paste(
      "Every point has a class of its own. Is `class` an ID column? If the",
      "classes or counts are in another table, merge() the two first."
    )
  } else {
    k_problem(sizes, k)
  }
}

k_problem <- function(sizes, k) {
  if (k < sum(sizes)) return(NULL)
  c(large_k = paste0(
    "`k` must be less than the number of points, but k = ", k, " and n = ",
    sum(sizes), "."
  ))
}

check_edge_count <- function(n, k) {
  check_limit(
    as.double(n) * k, limits$edges, "neighbours (points times `k`)",
    "Use a smaller `k`."
  )
}

# About how many links a radius gives, or 0 if that is far below the limit. One
# point in 16 shows cheaply whether the whole needs a look.
link_count <- function(study) {
  shared <- study$shared
  sizes <- sample_sizes(study)
  if (sum(as.double(sizes)^2) <= limits$edges) return(0)
  settings <- replace(shared$settings, "edge", "none")
  links_among <- function(step) {
    step^2 * sum(vapply(study$samples[sizes >= step], function(sample) {
      rows <- unique(spread_rows(length(sample$at), length(sample$at) %/% step))
      axes <- search_axes(lapply(sample$axes, `[`, rows), shared$longlat)
      with_engine("Counting neighbours", cpp_expected_links, axes, settings)
    }, 0))
  }
  if (links_among(16) < limits$edges / 2) 0 else signif(links_among(1), 2)
}

# The links among some points whose classes do not matter.
plain_links <- function(axes, settings) {
  n <- length(axes[[1]])
  job <- new_job(axes, rep(1L, n), n, settings = settings)
  links <- with_engine("Finding neighbours", cpp_links, job, limits$edges)
  check_limit(links$count, limits$edges, "links", "Use a smaller distance.")
  links
}
