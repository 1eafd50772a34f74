# Independence of the classes, by shifts on the torus of a rectangle.

is_shift <- function(null) is_string(null) && isTRUE(pmatch(null, "shift") == 1)

is_shifted <- function(read) isTRUE(read$is_shifted)

# The table or tables of `x`, with their moments under shifts. Each holds its
# points in `shift`, so they must never reach the user.
shifted_tables <- function(x, ..., fixed = NULL, graph = NULL, strata = NULL,
                           tile = NULL) {
  if (inherits(x, c("nnct", "nnct_samples"))) refuse_table(x)
  if (!is.null(graph)) {
    abort(
      "`null = \"shift\"` finds the neighbours again after each shift, which ",
      "`graph` cannot tell. Use `k` or `radius`."
    )
  }
  study <- read_study(x, ...)
  points <- study$points <- allow_shifts(study$points, strata, tile, fixed)
  x <- tabulate_study(study)
  if (lacks_window(points) && !needs_window(study$shared$settings)) {
    announce_bounding_box(can_estimate = FALSE)
  }
  tables <- Map(function(table, sample) {
    if (is.null(table)) return(NULL)
    table$read <- x$read
    or_reason(add_shifts(table, sample, study$shared, points$shift$fixed))
  }, if (has_samples(x)) x$tables else list(x), study$samples)
  failed <- vapply(tables, is.character, NA)
  if (any(failed) && !any(vapply(tables, is.list, NA))) {
    abort(tables[failed][[1]])
  }
  doubt_filling(study$samples, points, "window" %in% ...names())
  if (!has_samples(x)) return(tables[[1]])
  x$notes[failed] <- as.character(tables[failed])
  x$tables <- replace(tables, failed, list(NULL))
  x
}

check_shift_options <- function(x, options) {
  if (!is_shifted(x$read)) {
    abort(
      "`null = \"shift\"` tests only the cells between classes. Give the ",
      "points to cell_test() or segregation_test() for that."
    )
  }
  require_simulation(x, options, "`null = \"shift\"`")
}

refuse_table <- function(x) {
  table <- first_table(x)
  settings <- c(
    if (isTRUE(table$k > 1)) paste("k =", table$k),
    if (!is.null(table$radius)) paste("radius =", table$radius),
    if (has_samples(x)) paste("by =", deparse1(x$by)), "null = \"shift\""
  )
  abort(
    "`null = \"shift\"` moves the points, and a table keeps no coordinates. ",
    "Give the test the points themselves, as in `cell_test(points, ",
    toString(settings), ")`."
  )
}

# Adds `shift` to the points, with the classes that are `fixed`.
allow_shifts <- function(points, strata, tile, fixed) {
  if (!is.null(strata) || !is.null(tile)) {
    abort(
      "`null = \"shift\"` moves whole classes, which no `strata` or `tile` ",
      "can hold. If each stratum is a rectangle, give its column as `by`. ",
      "Otherwise use `null = \"labels\"`."
    )
  }
  check_planar(points$space, "`null = \"shift\"`")
  classes <- levels(points$class)
  if (!is.null(fixed)) fixed <- unique(check_classes(fixed, "fixed", classes))
  if (all(classes %in% fixed)) {
    abort("No class can be shifted. Name fewer classes in `fixed`.")
  }
  points$shift <- list(fixed = fixed)
  points
}

check_shift_window <- function(window) {
  if (window$is_rectangle) return()
  abort(
    "`null = \"shift\"` needs a rectangular window. Give a rectangle inside ",
    "this one as `window`, with `outside = \"drop\"`."
  )
}

check_shifted_panels <- function(panels, fixed) {
  for (panel in panels) {
    if (!identical(panel$from, panel$to) && !all(panel %in% fixed)) next
    abort(
      "`null = \"shift\"` needs curves between two classes, not both `fixed`. ",
      "Give `from` and `to`, or `pairs = \"between\"`."
    )
  }
}

# Only the cells between two classes that move apart are tested. A shift cuts
# clumps at the seam, so it does not leave the diagonal as it was.
add_shifts <- function(table, sample, shared, fixed) {
  job <- prepare_sample(sample, shared)
  window <- job$shared$window %||% bounding_window(job$bounds)
  check_shift_window(window)
  check_inside(job$axes, window)
  job$settings$window <- window
  stays <- names(job$sizes) %in% fixed
  table$shift <- c(
    list(name = "shift", fixed = stays),
    job[c("axes", "class", "sizes", "settings")]
  )
  table$as_published <- FALSE
  table$sizes[] <- job$sizes
  moments <- with_engine(
    "Shifting classes", cpp_pilot_moments, table,
    table_request(character(), list(qr_adjust = FALSE)), table$shift
  )
  moments$variances[outer(stays, stays, "&") | diag(length(stays)) == 1] <- 0
  table$expected[] <- moments$means
  table$pilot <- list(variances = moments$variances, diagonal = 0)
  table
}

note_shifts <- function(read, points) {
  if (is.null(points$shift)) return(read)
  fixed <- points$shift$fixed
  read$is_shifted <- TRUE
  read$null <- paste0(
    "Null: the classes are independent. Each is shifted as a whole",
    if (!is.null(fixed)) paste(", but for", quoted(fixed)), "."
  )
  read
}

# A `window` that the user gave settles the matter. One that a pattern brought
# is that of all its samples together.
doubt_filling <- function(samples, points, is_given) {
  if (is_given) return()
  empty <- vapply(samples, function(sample) {
    window <- points$space$window
    is_own <- !is.null(sample$window) ||
      (!is.null(window) && !isTRUE(sample$is_part))
    if (is_own || length(sample$at) < 10) return(0)
    empty_share(sample$axes, window)
  }, 0)
  if (all(empty == 0)) return()
  warn(
    "The points",
    if (length(samples) > 1) {
      paste(" of sample", quoted(names(samples)[empty > 0], 3))
    },
    " leave ", if (sum(empty > 0) > 1) "up to ", format_percent(max(empty)),
    " of their rectangle empty, as a round core or a tilted plot does. Shifts ",
    "into that part make all classes seem to attract. Give as `window` a ",
    "rectangle that was mapped throughout, with `outside = \"drop\"`."
  )
}

# The share of the rectangle outside the points' convex hull, or 0 if chance or
# clumping explains it. The hull of n uniform points misses (8 / 3) log(n) / n.
empty_share <- function(axes, window) {
  box <- c(window$xrange, window$yrange) %||% bounds_of(axes)
  x <- (axes[[1]] - box[1]) / (box[2] - box[1])
  y <- (axes[[2]] - box[3]) / (box[4] - box[3])
  if (anyNA(c(x[1], y[1]))) return(0)
  hull <- complex(real = x, imaginary = y)[grDevices::chull(x, y)]
  area <- abs(sum(Im(Conj(hull) * c(hull[-1], hull[1])))) / 2
  # Squares of about four points each show how patchy the hull is within.
  n <- length(x)
  side <- min(20, ceiling(sqrt(n / 4)))
  square <- function(values) pmin(floor(side * values), side - 1)
  held <- length(unique(square(x) * side + square(y))) / side^2
  patchy <- max(0, 1 - held / area)
  if (1 - area > 0.05 + 4 * log(n) / n + 2 * patchy) 1 - area else 0
}

# For cell tests that are not of shifts.
clumping_note <- function(cells) {
  own <- cells$base == cells$neighbor & cells$z > 0 & cells$p_adjusted <= 0.05
  if (!any(own, na.rm = TRUE)) return(NULL)
  paste(
    "Classes keep to themselves, and that alone moves the other cells. To ask",
    "which pairs attract, test the points with `null = \"shift\"`."
  )
}
