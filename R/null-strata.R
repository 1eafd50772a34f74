# Restricted relabelling: which points may swap their labels.

# The ranks of the distinct values, so that row order has no say in the codes.
dense_codes <- function(values) match(values, sort(unique(values)))

cross_codes <- function(codes, others) {
  if (is.null(codes)) return(dense_codes(others))
  others <- dense_codes(others)
  dense_codes(as.double(codes) * max(others, na.rm = TRUE) + others)
}

# A fixed class is not shifted, or else it becomes a stratum of its own.
fix_classes <- function(points, null) {
  if (is.null(null$fixed)) return(points)
  classes <- levels(points$class)
  if (!is_shift(null)) {
    own <- match(classes, sort(null$fixed), 0L)[points$class]
    # The fixed may lack a stratum.
    if (!is.null(points$stratum)) points$stratum[own > 0] <- 0L
    points$stratum <- cross_codes(points$stratum, own)
  } else if (all(classes %in% null$fixed)) {
    abort("No class can be shifted. Name fewer classes in `fixed`.")
  }
  points
}

# Smaller sets leave the labels too little room, and larger ones are less alike.
least_in_set <- 8L

# Gives the `codes` of a sample's strata, if it `is_restricted` to several, and
# how many points are `movable`. Degrees need the `axes` of search_axes().
find_strata <- function(sample, restriction, window, axes = sample$axes) {
  codes <- if (!is.null(sample$stratum)) dense_codes(sample$stratum)
  for (i in seq_along(sample$axes)[!is.null(restriction$tile)]) {
    axis <- sample$axes[[i]]
    ends <- range(axis, list(window$xrange, window$yrange, NULL)[[i]])
    codes <- cross_codes(codes, tile_numbers(axis, ends, restriction$tile))
  }
  class <- as.integer(sample$class)
  if (!is.null(restriction$covariates)) {
    codes <- with_engine(
      "Matching points", cpp_matched_sets, sample$covariates, axes, class,
      codes, least_in_set
    )
  }
  if (max(codes, 1) == 1) return(list(movable = length(class)))
  some_class <- integer(max(codes))
  some_class[codes] <- class
  is_mixed <- tabulate(codes[class != some_class[codes]], max(codes)) > 0
  if (!any(is_mixed)) {
    abort(
      "No label can move: every stratum holds only one class. Use coarser ",
      "`strata`, a larger `tile`, or fewer classes in `fixed`. A measurement ",
      "goes into `covariates`, unless it decides the class."
    )
  }
  list(codes = codes, movable = sum(is_mixed[codes]), is_restricted = TRUE)
}

# Tiles start at the lower end. The upper end belongs to the last tile, and
# rounding does not move a point that lies on a border.
tile_numbers <- function(axis, ends, tile) {
  last <- max(0, ceiling(diff(ends) / tile - 1e-9) - 1)
  pmin(floor((axis - ends[1]) / tile + 1e-9), last)
}

# Were every label free, the points outside the largest class could all move.
doubt_freedom <- function(points, movable) {
  null <- points$null
  if (is.null(c(null$strata, null$covariates)) || is_shift(null)) return()
  sizes <- class_sizes(points$class)
  sizes <- sizes[!names(sizes) %in% null$fixed]
  if (movable >= min(sum(sizes) - max(sizes, 0), sum(sizes) / 2)) return()
  warn(
    "Only ", count_of(movable, "point"), " of ", format_count(sum(sizes)),
    " can change label, so a test can find little. ",
    if (is.null(null$strata)) {
      "The `covariates` nearly decide the class. Leave out any that define it."
    } else {
      paste(
        "`strata` must match exactly. To shuffle among points that are only",
        "alike, give those columns as `covariates`."
      )
    }
  )
}
