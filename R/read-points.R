# From whatever the user gives to the points that every analysis starts from.

# The settings that were `given`, with those of as_pattern() checked.
new_input <- function(given = list()) {
  id <- given[["id"]]
  if (!is.null(id) && !is_string(id) && !isFALSE(id)) {
    abort("`id` must be the name of one column, not ", describe(id), ".")
  }
  if (!is.null(given$units) && !is_string(given$units)) {
    abort("`units` must be one string, not ", describe(given$units), ".")
  }
  if (!is.null(given$longlat)) check_flag(given$longlat, "longlat")
  for (name in c("na", "outside")) {
    given[[name]] <-
      check_choice(given[[name]] %||% "fail", name, c("fail", "drop"))
  }
  if (!is.numeric(given$duplicates %||% 0)) {
    given$duplicates <-
      check_choice(given$duplicates, "duplicates", c("keep", "merge"))
  }
  given
}

# `named` has the columns for `by`, `strata`, `covariates`, `group`, `subject`
# and `block`. Only an analysis `doubts_rows`, which a pattern may yet lose.
read_points <- function(x, given, named = list(), doubts_rows = TRUE) {
  input <- new_input(given)
  if (inherits(x, c("nnct", "nnct_samples"))) {
    abort("`x` is a table, and this function needs the points themselves.")
  }
  input$is_one_map <- isFALSE(named$by)
  if (input$is_one_map) named$by <- NULL
  refusing(x, {
    matches <- list()
    attached <- withCallingHandlers(
      attach_all(x, input, named),
      nnct_match = function(match) matches[[match$argument]] <<- match$column
    )
    source <- c(attached$source, list(matches = matches))
    points_from(source, input, attached$named, doubts_rows)
  })
}

# Gives the `source` with every vector and term in its place, and `named`.
attach_all <- function(x, input, named) {
  source <- read_source(x, input)
  if (check_limit(nrow(source$table), limits$points, "points") == 0) {
    abort("Too few points: the data have no rows.")
  }
  attached <- attach_terms(source, named, input)
  attach_values(attached$source, attached$named)
}

points_from <- function(source, input, named, doubts_rows) {
  all_named <- replace(named, "by", list(union(source$by, named$by)))
  roles <- find_roles(source, input, all_named)
  table <- roles$table
  points <- read_values(roles, source, input$na, input$fixed)
  points <- place_points(points, roles, source, input)
  points[c("named", "by")] <- list(named, all_named$by)
  points$others <- .subset(table, -c(roles$coords, roles$class, roles$count))
  points <- settle_ids(points, source)
  within <- input$duplicates
  count <- length(points$rows)
  if (is.null(within)) {
    doubt_markers(points$counts, isTRUE(source$is_formula))
  } else if (!identical(within, "keep") && !points$is_counted) {
    if (is.numeric(within)) {
      within <- in_units(within, "duplicates", points$space)
      within <- check_length(within, "duplicates")
    }
    points <- merge_objects(points, within, .subset(table, roles$unused_class))
  }
  # A merge that finds nothing leaves the stems that lie a little apart.
  is_idle <- identical(within, "merge") && length(points$rows) == count
  points <- expand_counts(points)
  if (is_fitted(input$window)) {
    points$space$window <- fitted_window(input$window, points$axes)
  }
  if (!is.null(source$by) && is.null(input$window)) {
    points$windows <- sample_windows(points, source)
  }
  points$read <- new_reading(points, roles, source, input)
  if (!isTRUE(source$settled)) {
    doubt_epithets(points, names(table)[roles$class], isTRUE(source$is_formula))
  }
  if (!doubts_rows) return(points)
  used <- c("unused_class", "id", "positions", names(all_named))
  spare <- !names(points$others) %in% names(table)[unlist(roles[used])]
  doubt_rows(points, points$others[spare], source$grouping, is_idle)
}

# `columns` are those that have no role.
doubt_rows <- function(points, columns, grouping, is_open,
                       view = view_of(points)) {
  if (length(columns) > 0 && is.null(points$read$is_one_map)) {
    points <- doubt_samples(points, columns, view, grouping)
    if (has_doubts()) view <- view_of(points)
  }
  is_open <- is_open || is.null(points$read$duplicates)
  if (!is_open || points$is_counted || is.null(points$naming)) return(points)
  doubt_objects(points, columns, view)
}

# Gives the `table` and the numbers of the columns in each role.
find_roles <- function(source, input, named) {
  roles <- find_coords(source$table, source$coords, input)
  names <- names(roles$table)
  for (role in names(named)[lengths(named) > 0]) {
    argument <- sub("_terms$", "", role)
    roles[[role]] <- find_columns(named[[role]], names, argument)
  }
  if (is_string(source[["id"]])) roles$id <- match(source[["id"]], names)
  taken <- unlist(roles[c("coords", "id", names(named))])
  roles <- c(roles, find_classes(roles, source, taken, input$ignores_class))
  used <- c(roles$coords, roles$class, roles$count, roles$by)
  used <- c(used, setdiff(roles[["id"]], roles$by))
  if (anyDuplicated(used)) {
    abort(
      "Column ", quoted(names[used[duplicated(used)]]), " is given two roles. ",
      "The coordinates, the class, `count`, `by` and `id` each need their own ",
      "column."
    )
  }
  roles
}

# Adds the `space`, and whether the coordinates are the source's own.
place_points <- function(points, roles, source, input) {
  columns <- .subset(roles$table, roles$coords)
  points$is_own <- !is.null(source$own) &&
    identical(lapply(unname(columns[1:2]), unclass), unname(source$own[1:2]))
  inherited <- if (points$is_own) source$space
  if (!is.null(inherited)) {
    inherited <-
      settle_crs(inherited, points$axes, input$longlat, source$systems)
  }
  unit <- input$units %||% inherited$units %||% unit_of(columns[[1]]) %||%
    heading_units(names(columns))
  points$space <- new_space(length(columns), units = unit, crs = inherited$crs)
  window <- if (!is_fitted(input$window)) {
    as_window(input$window, space = points$space) %||% inherited$window
  }
  points$space["window"] <- list(window)
  points <- settle_longlat(
    points, names(columns), input$longlat %||% inherited$longlat, input$units
  )
  if (is.null(window)) return(points)
  if (input$outside == "drop") return(drop_outside(points, window))
  # A pattern's own window is checked when it is used.
  if (!is.null(input$window) || !is_pattern(source$table)) {
    check_inside(points$axes, window, points$rows)
  }
  points
}

new_reading <- function(points, roles, source, input) {
  heading <- function(role) if (!is.null(role)) names(roles$table)[role]
  earlier <- source$read
  read <- list(coords = heading(roles$coords))
  if (points$is_own && length(earlier$coords) == length(read$coords)) {
    read$coords <- earlier$coords
  }
  if (!is.null(roles$class)) {
    read$class <- earlier$class %||% heading(roles$class)
  }
  read$count <- heading(roles$count) %||% earlier$count
  # People who were counted at one address are distinct.
  is_settled <- points$is_counted || !is.null(input$duplicates)
  read$duplicates <- if (is_settled) "keep" else earlier$duplicates
  read$is_one_map <- if (isTRUE(input$is_one_map)) TRUE else earlier$is_one_map
  read$space <- describe_space(points$space)
  read$id <- points$naming$id
  read
}

# For the functions that take one sample of points.
check_one_sample <- function(points) {
  if (!is.null(points$sample)) {
    abort(
      "Many samples, from `by` or a list, go only to the tests and curves. ",
      "Use lapply() here."
    )
  }
  points
}

# For showing or converting a pattern, where doubts about its analysis are moot.
reread <- function(pattern, ...) {
  given <- check_settings(list(..., id = FALSE), "reading")
  read_points(pattern, given, doubts_rows = FALSE)
}
