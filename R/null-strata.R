# Restricted relabelling: which points may swap their labels.

# The ranks of the distinct values, so that row order has no say in the codes.
dense_codes <- function(values) match(values, sort(unique(values)))

cross_codes <- function(codes, others) {
  if (is.null(codes)) return(dense_codes(others))
  others <- dense_codes(others)
  dense_codes(as.double(codes) * max(others, na.rm = TRUE) + others)
}

# Adds the `restriction` to the points, unless there is none. A fixed class
# becomes a stratum of its own.
restrict_points <- function(points, tile, fixed) {
  strata <- points$named$strata
  if (is.null(strata) && is.null(tile) && is.null(fixed)) return(points)
  if (!is.null(tile)) {
    check_planar(new_space(longlat = points$space$longlat), "`tile`")
    tile <- check_positive(in_units(tile, "tile", points$space), "tile")
  }
  if (!is.null(fixed)) {
    classes <- levels(points$class)
    fixed <- unique(check_classes(fixed, "fixed", classes))
    own <- match(classes, sort(fixed), 0L)[points$class]
    points$stratum <- cross_codes(points$stratum, own)
  }
  points$restriction <- list(strata = strata, tile = tile, fixed = fixed)
  points
}

# Gives the `codes` of a sample's strata, or NULL if it has only one, and how
# many points are `movable`.
find_strata <- function(sample, restriction, window) {
  codes <- if (!is.null(sample$stratum)) dense_codes(sample$stratum)
  for (i in seq_along(sample$axes)[!is.null(restriction$tile)]) {
    axis <- sample$axes[[i]]
    ends <- range(axis, list(window$xrange, window$yrange, NULL)[[i]])
    codes <- cross_codes(codes, tile_numbers(axis, ends, restriction$tile))
  }
  class <- as.integer(sample$class)
  if (max(codes, 1) == 1) return(list(movable = length(class)))
  some_class <- integer(max(codes))
  some_class[codes] <- class
  is_mixed <- tabulate(codes[class != some_class[codes]], max(codes)) > 0
  if (!any(is_mixed)) {
    abort(
      "No label can move: every stratum holds only one class. Use coarser ",
      "`strata`, a larger `tile`, or fewer classes in `fixed`."
    )
  }
  list(codes = codes, movable = sum(is_mixed[codes]))
}

# Tiles start at the lower end. The upper end belongs to the last tile, and
# rounding does not move a point that lies on a border.
tile_numbers <- function(axis, ends, tile) {
  last <- max(0, ceiling(diff(ends) / tile - 1e-9) - 1)
  pmin(floor((axis - ends[1]) / tile + 1e-9), last)
}

# Adds the null to the record of what was read.
note_restriction <- function(read, points, movable_share) {
  restriction <- points$restriction
  if (is.null(restriction)) return(read)
  within <- c(
    if (!is.null(restriction$strata)) paste0("\"", restriction$strata, "\""),
    if (!is.null(restriction$tile)) {
      side <- with_units(format_number(restriction$tile), points$space$units)
      paste("tiles of side", side)
    }
  )
  read$null <- paste0(
    "Null: labels are shuffled",
    if (length(within) > 0) paste(" within", enumerate(within)),
    if (!is.null(restriction$fixed)) {
      paste(", with", quoted(restriction$fixed), "fixed")
    },
    ". ", format_percent(movable_share, 1), " of the points can change label."
  )
  read
}

# Whether the user asked for a restriction, and whether it came to one.
has_restriction <- function(x) !is.null(x$read$null)

is_restricted <- function(x) {
  any(vapply(tables_of(x), function(table) !is.null(table$pilot), NA))
}

check_unrestricted <- function(x, what, advice = NULL) {
  if (is_restricted(x)) {
    abort(
      what, " needs the plain null, without `strata`, `tile`, `fixed` or ",
      "shifts.", if (!is.null(advice)) " ", advice
    )
  }
}

refuse_restricted_csr <- function() {
  abort(
    "`null = \"csr\"` draws new points, which have no strata. Use ",
    "`null = \"labels\"` with `strata`, `tile` or `fixed`."
  )
}
