# The ground that each sample's classes are shifted over.

# Gives each sample that shares a window the `part` of it that is its own,
# unless that is all of it. One that cannot have a part gets its `problem`.
add_parts <- function(samples, points) {
  if (is.null(points$sample)) return(samples)
  is_own <- length(points$by) == 1 & lengths(points$windows %||% list(NULL)) > 0
  some <- spread_rows(length(points$sample), 5000)
  others <- lapply(points$axes, function(axis) {
    centres <- tapply(axis, points$sample, mean)
    list(point = axis[some], centre = c(centres)[points$sample[some]])
  })
  Map(function(sample, is_own) {
    window <- sample$window %||% points$space$window
    if (is_own) return(sample)
    if (lie_in_line(sample$axes)) {
      sample$problem <-
        "Its points lie in a line, so it has no ground to be shifted over."
    } else if (!is.null(window) && is.null(fit_of(window))) {
      sample$part <- own_part(sample$axes, window, others)
    }
    sample
  }, samples, is_own)
}

# Up to the rounding of coordinates that were written with six digits.
lie_in_line <- function(axes) {
  if (length(axes[[1]]) < 3) return(TRUE)
  hull <- hull_corners(axes)
  abs(sum(fan_areas(hull))) <= 1e-5 * max(Mod(hull - hull[1]))^2
}

# `others` has, along each axis, some points of all samples and the centres of
# their samples. Samples that lie on top of each other each reach over most of
# the window, and around all those centres.
own_part <- function(axes, window, others) {
  whole <- c(window$xrange, window$yrange)
  box <- likely_box(axes)
  box <- ifelse((box - whole) * c(-1, 1) > 0, whole, box)
  if (box_area(box) <= 0) return(NULL)
  hull <- or_reason(hull_window(axes))
  if (is.character(hull)) return(as_window(box))
  lies_beside <- function(at) {
    !is_inside(lapply(others, function(axis) axis$centre[at]), hull)
  }
  if (box_area(box) > box_area(whole) / 2 && !any(lies_beside(TRUE))) {
    return(NULL)
  }
  # A hull shrinks around clumps, so it takes a reason: the box has empty
  # corners, or holds points of a sample beside this one.
  in_box <- Reduce(`&`, Map(function(axis, own) {
    axis$point > min(own) & axis$point < max(own)
  }, others, axes))
  is_cut <- empty_share(axes) > 0 || (any(in_box) && any(lies_beside(in_box)))
  if (is_cut) hull else as_window(box)
}

# Uniform points stop short of each side by their mean spacing. Over many small
# samples, that would add up to avoidance.
likely_box <- function(axes) {
  box <- bounds_of(axes)
  spacing <- diff(box)[c(1, 1, 3, 3)] / (length(axes[[1]]) - 1)
  box + c(-1, 1) * spacing
}

box_area <- function(box) (box[2] - box[1]) * (box[4] - box[3])

# A long walk back into the window breaks up clumps.
check_ground <- function(samples, points) {
  samples <- Filter(function(sample) is.null(sample$problem), samples)
  steps <- vapply(samples, function(sample) {
    window <- sample$window %||% points$space$window
    is_plain <- is.null(window) || window$is_rectangle || isTRUE(window$is_hull)
    if (is_plain || length(sample$at) == 0) return(1)
    sample$window <- window
    # Ground that is too thin is refused where its own sample is shifted.
    tryCatch(
      with_engine("Checking the window", cpp_mean_steps, sample),
      nnct_error = function(error) 1
    )
  }, 0)
  # Up to this many, the level was measured to hold.
  if (all(steps <= 6)) return()
  abort(
    "The window fills only 1 part in ", format_count(max(steps)), " of its ",
    "box. Shifts would break up clumps, and give false findings. Cut it into ",
    "compact pieces, and give a column that names them as `by`."
  )
}

# With three classes or more, the common factor of a table allows for ground
# that is empty. One of many samples that lacks classes must show such ground.
shifts_need_outline <- function(points, samples) {
  if (!lacks_window(points)) return(FALSE)
  q <- nlevels(points$class)
  # A pool compares a pair with the median one, which takes three.
  pairs <- choose(q, 2) - choose(length(points$null$fixed), 2)
  pairs < 2 + !is.null(points$sample) || any(vapply(samples, function(sample) {
    sum(class_sizes(sample$class) > 0) == 2 && length(sample$at) >= 10 &&
      is.null(sample$window) && empty_share(sample$axes) > 0
  }, NA))
}

# The share of the points' box outside their convex hull, or 0 if chance or
# clumping explains it. The hull of n uniform points misses (8 / 3) log(n) / n.
empty_share <- function(axes) {
  box <- bounds_of(axes)
  x <- (axes[[1]] - box[1]) / (box[2] - box[1])
  y <- (axes[[2]] - box[3]) / (box[4] - box[3])
  if (anyNA(c(x[1], y[1]))) return(0)
  area <- abs(sum(fan_areas(hull_corners(list(x, y)))))
  # Squares of about four points each show how patchy the hull is within.
  n <- length(x)
  side <- min(20, ceiling(sqrt(n / 4)))
  square <- function(values) pmin(floor(side * values), side - 1)
  held <- length(unique(square(x) * side + square(y))) / side^2
  patchy <- max(0, 1 - held / area)
  if (1 - area > 0.05 + 4 * log(n) / n + 2 * patchy) 1 - area else 0
}
