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
    } else if (!is.null(window) && !isTRUE(window$is_hull)) {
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

# `most_classes` is the most that a sample can have and still be misled by an
# empty corner.
doubt_ground <- function(samples, points, most_classes = Inf) {
  samples <- Filter(function(sample) is.null(sample$problem), samples)
  for (sample in samples) check_shifted_strays(sample, points)
  doubt_filling(samples, points, most_classes)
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
  warn(
    "The window fills only 1 part in ", format_count(max(steps)), " of its ",
    "box. Shifts then break up clumps, and classes that clump give false ",
    "findings. Cut it into compact pieces, and give a column that names them ",
    "as `by`."
  )
}

# With three classes or more, the common factor of a table allows for ground
# that is empty. Curves have none.
doubt_filling <- function(samples, points, most_classes) {
  if (!is.null(points$space$window)) return()
  empty <- vapply(samples, function(sample) {
    is_exposed <- is.null(sample$window) && length(sample$at) >= 10 &&
      sum(class_sizes(sample$class) > 0) <= most_classes
    if (is_exposed) empty_share(sample$axes) else 0
  }, 0)
  if (all(empty == 0)) return()
  warn(
    "The points",
    if (length(samples) > 1) {
      paste(" of sample", quoted(names(samples)[empty > 0], 3))
    },
    " leave ", if (sum(empty > 0) > 1) "up to ", format_percent(max(empty)),
    " of their rectangle empty, as a round core or a tilted plot does. Shifts ",
    "into that part make the classes seem to attract. Give the outline as ",
    "`window`, or `window = \"hull\"` to estimate it.",
    fix = "window = \"hull\""
  )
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
