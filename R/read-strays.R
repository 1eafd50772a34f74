# Rows that lie far from the map, as those with a placeholder for coordinates.

# Gives the places `at` which a few locations lie over five times as far from
# the middle as all others, and the `box` of those others, or else NULL.
find_strays <- function(axes) {
  bounds <- bounds_of(axes)
  if (fills_box(axes, bounds)) return(NULL)
  some <- spread_rows(length(axes[[1]]), 400)
  some <- unique(complex(real = axes[[1]][some], imaginary = axes[[2]][some]))
  if (length(some) < 15) return(NULL)
  few <- min(10, max(1, length(some) %/% 15))
  middle <- c(stats::median(Re(some)), stats::median(Im(some)))
  reach <- function(x, y) pmax(abs(x - middle[1]), abs(y - middle[2]))
  usual <- sort(reach(Re(some), Im(some)), TRUE)[few + 1]
  if (max(reach(bounds[1:2], bounds[3:4])) <= 5 * usual) return(NULL)
  reaches <- reach(axes[[1]], axes[[2]])
  outer <- which(reaches >= usual)
  places <- complex(real = axes[[1]][outer], imaginary = axes[[2]][outer])
  widest <- sort(reaches[outer][!duplicated(places)], TRUE)[seq_len(few + 1)]
  gaps <- which(widest[-(few + 1)] > 5 * widest[-1])
  if (length(gaps) == 0) return(NULL)
  at <- which(reaches >= widest[max(gaps)])
  list(at = at, box = bounds_of(lapply(axes, `[`, -at)))
}

# A quick look: do some distinct values, but for four at each end, span
# much of the box?
fills_box <- function(axes, bounds) {
  axis <- 1 + (bounds[4] - bounds[3] > bounds[2] - bounds[1])
  some <- unique(axes[[axis]][spread_rows(length(axes[[1]]), 40)])
  some <- sort.int(some, method = "quick")
  length(some) > 20 &&
    2.5 * (some[length(some) - 4] - some[5]) > diff(bounds[2 * axis - 1:0])
}

# `rows` are those of the points in the user's table.
strays_sentence <- function(strays, axes, rows) {
  first <- format_number(vapply(axes[1:2], `[`, 0, strays$at[1]), 7)
  rows <- unique(rows[strays$at])
  paste0(
    "Far from all other points ", if (length(rows) == 1) "lies " else "lie ",
    name_rows(rows), ", ", if (length(rows) > 1) "the first ", "at (",
    toString(first), "), as if the coordinates were missing or mistyped."
  )
}

# A box a little wider than the rest of the map, in few digits.
dropping_code <- function(strays) {
  box <- strays$box
  step <- 10^floor(log10(max(box[2] - box[1], box[4] - box[3]) / 300))
  box <- step * c(-1, 1) * ceiling(c(-1, 1) * box / step)
  paste0(
    "window = c(", toString(format_number(box, 15)), "), outside = \"drop\""
  )
}

doubt_strays <- function(axes, rows, is_whole = TRUE) {
  strays <- find_strays(axes)
  if (is.null(strays)) return(FALSE)
  fix <- if (is_whole) dropping_code(strays)
  warn(
    strays_sentence(strays, axes, rows), " That can make false findings. ",
    "Correct or remove such rows",
    if (is_whole) paste0(", or give `", fix, "`"), ". If they belong to the ",
    "map, give its outline as `window`.",
    fix = fix
  )
  TRUE
}

# Shifted classes would hardly ever meet.
check_shifted_strays <- function(sample, points) {
  strays <- find_strays(sample$axes)
  if (is.null(strays)) return()
  window <- sample$part %||% sample$window %||% points$space$window
  area <- window$area %||% box_area(bounds_of(sample$axes))
  if (box_area(strays$box) > area / 10) return()
  is_whole <- is.null(points$sample)
  abort(
    strays_sentence(strays, sample$axes, points$rows[sample$at]), " So the ",
    "window is mostly empty, and shifts would mislead. Correct or remove such ",
    "rows",
    if (is_whole) paste0(", or give `", dropping_code(strays), "`"), "."
  )
}
