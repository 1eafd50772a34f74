# Windows that are fitted to the points: their bounding box, and their hull.

# For a `window` as the user gave it.
is_fitted <- function(window) is_string(window) && window %in% c("box", "hull")

# "box", "hull", or NULL for a window that was mapped.
fit_of <- function(window) {
  if (isTRUE(window$is_hull)) "hull" else if (isTRUE(window$is_box)) "box"
}

fitted_window <- function(fit, axes) {
  if (fit == "hull") return(hull_window(axes))
  replace(bounding_window(bounds_of(axes)), "is_box", TRUE)
}

# What a table may keep of its window. A box is made of the outermost points.
kept_window <- function(window) {
  if (!isTRUE(window$is_box)) return(window)
  box <- rounded_bounds(c(window$xrange, window$yrange), NULL)
  replace(as_window(box), "is_box", TRUE)
}

# The convex hull of n uniform points, m of them on it, misses about m / n of
# the region. So it is enlarged by that much (Ripley and Rasson 1977).
hull_window <- function(axes) {
  hull <- hull_corners(axes)
  n <- length(axes[[1]])
  if (length(hull) < 3 || length(hull) == n) {
    abort(
      "`window = \"hull\"` needs points that span an area, and some inside ",
      "their hull. Give the mapped region as `window`."
    )
  }
  areas <- fan_areas(hull)
  centroids <- (hull[1] + hull + c(hull[-1], hull[1])) / 3
  centre <- hull[1] + sum(areas * (centroids - hull[1])) / sum(areas)
  hull <- centre + (hull - centre) / sqrt(1 - length(hull) / n)
  window <- as_window(list(x = Re(hull), y = Im(hull)))
  window$is_hull <- TRUE
  window
}

bounding_window <- function(bounds) {
  if (bounds[1] == bounds[2] || bounds[3] == bounds[4]) {
    abort(
      "The points' bounding box has no area. Give the mapped region as ",
      "`window`."
    )
  }
  as_window(bounds)
}

announce_bounding_box <- function(can_estimate = TRUE) {
  inform(
    "No window was given, so the points' bounding box stands in for it. ",
    "With the points, give the mapped region as `window`",
    if (can_estimate) ", or `window = \"hull\"` to estimate it", "."
  )
}

# The window for a method that depends on it.
window_for <- function(points) {
  window <- points$space$window
  axes <- points$axes
  if (is.null(window)) {
    window <- bounding_window(bounds_of(axes))
    announce_bounding_box()
  } else {
    # The coordinates may have been edited since the pattern was made.
    check_inside(axes, window)
  }
  window
}

# For a method that uses the window of these `samples`. A box may stand in for
# it, unless the answer `hangs` on its shape. With `is_boxed` no hull will do.
settle_window <- function(points, samples, hangs = FALSE, is_boxed = FALSE) {
  if (doubt_strays(points, samples) || !lacks_window(points)) return()
  if (!hangs) return(announce_bounding_box(!is_boxed))
  readings <- c(
    "If the points fill a rectangle" = "window = \"box\"",
    "If the points fill a convex shape" = if (!is_boxed) "window = \"hull\""
  )
  largest <- samples[[which.max(lengths(lapply(samples, `[[`, "at")))]]
  is_round <- length(largest$at) >= 10 && empty_share(largest$axes) > 0
  doubt(
    "The answer depends on the region that was mapped, since empty ground ",
    "looks like clustering. Give its outline, with any holes, as `window`.",
    readings = if (is_round) rev(readings) else readings
  )
}

# Doubts the `samples` without a mapped window, if more than this `share` of
# them has rows that lie far off. Says whether it did.
doubt_strays <- function(points, samples, share = 0) {
  strays <- lapply(samples, function(sample) {
    window <- sample$window %||% points$space$window
    if (!is.null(window) && is.null(fit_of(window))) return(NULL)
    find_strays(sample$axes, points$space$longlat)
  })
  if (mean(lengths(strays) > 0) <= share) return(FALSE)
  first <- which(lengths(strays) > 0)[1]
  axes <- samples[[first]]$axes[1:2]
  at <- strays[[first]]
  # A box a little wider than the rest of the map, in few digits.
  box <- bounds_of(lapply(axes, `[`, -at))
  step <- 10^floor(log10(max(box[2] - box[1], box[4] - box[3]) / 300))
  box <- format_number(step * c(-1, 1) * ceiling(c(-1, 1) * box / step), 15)
  doubt(
    "The points' box is nearly empty, because of ",
    name_rows(unique(points$rows[samples[[first]]$at[at]])), ", far off at (",
    toString(format_number(vapply(axes, `[`, 0, at[1]), 7)), "). Correct any ",
    "rows that are mistyped, or in another system of coordinates. If they ",
    "belong to the map, give its outline as `window`.",
    readings = if (is.null(points$sample) && step > 0) c(
      "To leave them out" =
        paste0("window = c(", toString(box), "), outside = \"drop\"")
    )
  )
  TRUE
}

# The places of the points that wide gaps part from most others, if those gaps
# take up three quarters of the box.
find_strays <- function(axes, longlat = FALSE) {
  if (length(axes[[1]]) < 15) return(NULL)
  if (longlat && diff(range(axes[[1]] %% 360)) < 180) {
    axes[[1]] <- axes[[1]] %% 360
  }
  blocks <- lapply(axes[1:2], main_block)
  is_near <- blocks[[1]]$is_in & blocks[[2]]$is_in
  if (blocks[[1]]$filled * blocks[[2]]$filled >= 0.25 || !any(is_near)) {
    return(NULL)
  }
  # Other strays may lie nearer.
  further <- find_strays(lapply(axes, `[`, is_near))
  sort(c(which(!is_near), which(is_near)[further]))
}

# The share of an axis that is `filled`, but for gaps of a quarter or more. Each
# point `is_in` the fullest stretch between those, or not.
main_block <- function(axis) {
  ends <- cpp_range(axis)
  if (ends[1] == ends[2]) return(list(filled = 1, is_in = TRUE))
  bin <- 1L + as.integer((axis - ends[1]) / (ends[2] - ends[1]) * 63.999)
  counts <- tabulate(bin, 64)
  runs <- rle(counts == 0)
  is_gap <- rep(runs$values & runs$lengths >= 16, runs$lengths)
  if (!any(is_gap)) return(list(filled = 1, is_in = TRUE))
  block <- cumsum(is_gap)
  is_in <- block[bin] == which.max(rowsum(counts, block)) - 1
  list(filled = mean(!is_gap), is_in = is_in)
}
