# From whatever the user gives to the points that every analysis starts from.

# Takes the arguments of as_pattern(), the columns of `by` and `strata`, and in
# `design` those of `group`, `subject` and `block`. Gives
# * `axes`, `class`, `sample`, `stratum` and those three, for each point;
# * `rows`, each point's row among the table's `size` rows;
# * `space`, and for a list of samples their `windows`;
# * the `others` of the table's columns, and a record of what was `read`.
read_points <- function(x, coords = NULL, class = NULL, window = NULL,
                        longlat = NULL, na = "fail", data = NULL, units = NULL,
                        count = NULL, duplicates = NULL, outside = "fail", ...,
                        by = NULL, strata = NULL, design = NULL,
                        on_stacking = warn) {
  check_no_more(...)
  if (inherits(x, c("nnct", "nnct_samples"))) {
    abort("`x` is a table, and this function needs the points themselves.")
  }
  if (!is.null(units) && !is_string(units)) {
    abort("`units` must be one string, not ", describe(units), ".")
  }
  given <- list(
    window = window, units = units, by = by, strata = strata,
    design = design, on_stacking = on_stacking,
    longlat = if (!is.null(longlat)) check_flag(longlat, "longlat"),
    na = check_choice(na, "na", c("fail", "drop")),
    outside = check_choice(outside, "outside", c("fail", "drop")),
    duplicates = if (!is.null(duplicates)) {
      check_choice(duplicates, "duplicates", c("keep", "merge"))
    }
  )
  source <- read_source(x, coords, class, data, count)
  if (check_limit(nrow(source$table), limits$points, "points") == 0) {
    abort("Too few points: the data have no rows.")
  }
  given$by <- c(source$by, by[!by %in% source$by])
  attempt <- function(class) {
    source$class <- class
    given$na <- "drop"
    note_own_piles(points_from(source, given))
  }
  withCallingHandlers(
    points_from(source, given),
    nnct_error = function(error) advise_on_class(error, attempt)
  )
}

points_from <- function(source, given) {
  roles <- find_roles(source, given)
  table <- in_one_unit(roles$table, roles$coords)
  points <- read_values(table, roles, given$na)
  if (!isTRUE(source$settled)) warn_of_similar_labels(levels(points$class))
  points <- place_points(points, table, roles, source, given)
  points <- keep_inside(points, source, given)
  if (identical(given$duplicates, "merge")) points <- merge_duplicates(points)
  points <- expand_counts(points)
  if (identical(given$window, "hull")) {
    points$space$window <- hull_window(points$axes)
  }

  if (!is.null(source$by) && is.null(given$window)) {
    points$windows <- sample_windows(points, source)
  }
  others <- .subset(table, -c(roles$coords, roles$class, roles$count))
  doubt_stacking(
    others[!names(others) %in% names(table)[c(roles$by, roles$strata)]], points,
    given$by, given$on_stacking
  )
  if (!is_pattern(source$table)) doubt_status(others, points$rows)
  points$read <- new_reading(points, names(table), roles, source, given)
  c(points, list(
    others = others, size = nrow(table), by = given$by,
    shares_memory = isTRUE(source$shares_memory)
  ))
}

# Gives the `table` and the numbers of the columns in each role.
find_roles <- function(source, given) {
  roles <- find_coords(
    source$table, source$coords, isTRUE(given$longlat), !is.null(given$window)
  )
  names <- names(roles$table)
  named <- c(given[c("by", "strata")], given$design)
  for (role in names(Filter(Negate(is.null), named))) {
    roles[[role]] <- find_columns(named[[role]], names, role)
  }
  roles <- c(roles, find_classes(
    roles$table, source$class, source$count,
    unlist(roles[c("coords", names(named))]), roles$positions
  ))
  used <- c(roles$coords, roles$class, roles$count, roles$by)
  if (anyDuplicated(used)) {
    abort(
      "Column ", quoted(names[used[duplicated(used)]]), " is given two roles. ",
      "The coordinates, the class, `count` and `by` each need their own column."
    )
  }
  if (is.null(source$coords) && "z" %in% name_key(names[-used])) {
    inform(
      "Column \"z\" is not used as a coordinate. For three dimensions, give ",
      "`coords = c(\"x\", \"y\", \"z\")`."
    )
  }
  roles
}

# Coordinates with units all take those of the first.
in_one_unit <- function(table, coords) {
  unit <- unit_of(.subset2(table, coords[1]))
  if (is.null(unit)) return(table)
  columns <- as.list(table)
  for (column in coords[-1]) {
    if (!inherits(columns[[column]], "units")) next
    what <- paste("column", quoted(names(table)[column]))
    columns[[column]] <- convert_units(columns[[column]], unit, what)
  }
  new_frame(columns)
}

# Adds the `space`, and whether the coordinates are the source's own.
place_points <- function(points, table, roles, source, given) {
  headings <- names(table)[roles$coords]
  columns <- .subset(table, roles$coords)
  is_own <- !is.null(source$own) &&
    identical(lapply(unname(columns[1:2]), unclass), unname(source$own[1:2]))
  # A user who denies the degrees denies the CRS too.
  inherited <- if (is_own) source$space
  if (isTRUE(given$longlat != inherited$longlat)) inherited$crs <- NULL
  unit <- unit_of(columns[[1]])
  in_degrees <- if (isTRUE(unit %in% c("\u00b0", "degree", "degrees"))) TRUE

  space <- new_space(
    length(columns),
    units = given$units %||% inherited$units %||% unit %||%
      heading_units(headings),
    crs = inherited$crs
  )
  window <- if (!identical(given$window, "hull")) {
    as_window(given$window, space = space) %||% inherited$window
  }
  degrees <- settle_longlat(
    points$axes, headings, given$longlat %||% inherited$longlat %||% in_degrees,
    window
  )
  if (degrees$swapped) points$axes <- rev(points$axes)
  if (degrees$longlat) check_degrees(points$axes)
  space$longlat <- degrees$longlat
  space["window"] <- list(window)
  points$space <- space
  points$is_own <- is_own
  points
}

keep_inside <- function(points, source, given) {
  window <- points$space$window
  if (is.null(window)) return(points)
  if (given$outside == "drop") return(drop_outside(points, window))
  # A pattern's own window is checked when it is used.
  is_checked <- is.null(given$window) && is_pattern(source$table)
  if (!points$space$longlat && !is_checked) {
    check_inside(points$axes, window, points$rows)
  }
  points
}

new_reading <- function(points, headings, roles, source, given) {
  earlier <- source$read
  read <- list(coords = headings[roles$coords])
  if (points$is_own && length(earlier$coords) == length(read$coords)) {
    read$coords <- earlier$coords
  }
  if (!is.null(roles$class)) {
    read$class <- earlier$class %||% headings[roles$class]
  }
  read$count <- earlier$count
  if (!is.null(roles$count)) read$count <- headings[roles$count]
  # People who were counted at one address are distinct.
  is_counted <- !is.null(roles$count) || !is.null(roles$times)
  read$duplicates <- if (is_counted || !is.null(given$duplicates)) {
    "keep"
  } else {
    earlier$duplicates
  }
  read$space <- describe_space(points$space)
  read
}

# For the functions that take one sample of points.
read_sample <- function(x, ...) {
  points <- read_points(x, ...)
  if (!is.null(points$sample)) {
    abort(
      "Many samples, from `by` or a list, go only to the tests and curves. ",
      "Use lapply() here."
    )
  }
  points
}
