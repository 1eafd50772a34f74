# From whatever the user gives to the points that every analysis starts from.

# The arguments of as_pattern() as one checked value.
new_input <- function(coords = NULL, class = NULL, window = NULL,
                      longlat = NULL, na = "fail", data = NULL, units = NULL,
                      count = NULL, duplicates = NULL, outside = "fail",
                      id = NULL, ...) {
  check_no_more(...)
  if (!is.null(id) && !is_string(id) && !isFALSE(id)) {
    abort("`id` must be the name of one column, not ", describe(id), ".")
  }
  if (!is.null(units) && !is_string(units)) {
    abort("`units` must be one string, not ", describe(units), ".")
  }
  list(
    coords = coords, class = class, window = window, data = data, units = units,
    count = count, id = id,
    longlat = if (!is.null(longlat)) check_flag(longlat, "longlat"),
    na = check_choice(na, "na", c("fail", "drop")),
    outside = check_choice(outside, "outside", c("fail", "drop")),
    duplicates = if (!is.null(duplicates)) {
      check_choice(duplicates, "duplicates", c("keep", "merge"))
    }
  )
}

# `named` has the columns for `by`, `strata`, `covariates`, `group`, `subject`
# and `block`. `on_doubt` signals that the rows seem to be samples.
read_points <- function(x, input = new_input(), named = list(),
                        on_doubt = warn) {
  if (inherits(x, c("nnct", "nnct_samples"))) {
    abort("`x` is a table, and this function needs the points themselves.")
  }
  if (isFALSE(named$by)) named$by <- on_doubt <- NULL
  matches <- list()
  attached <- withCallingHandlers(
    attach_all(x, input, named),
    nnct_match = function(match) matches[[match$argument]] <<- match$column
  )
  source <- c(attached$source, list(matches = matches))
  named <- attached$named
  named$by <- c(source$by, named$by[!named$by %in% source$by])
  attempt <- function(class) {
    source$class <- class
    input$na <- "drop"
    note_own_piles(points_from(source, input, named, on_doubt))
  }
  withCallingHandlers(
    points_from(source, input, named, on_doubt),
    nnct_error = function(error) advise_on_class(error, attempt)
  )
}

# Gives the `source` with every vector and term in its place, and `named`.
attach_all <- function(x, input, named) {
  source <- read_source(x, input)
  if (check_limit(nrow(source$table), limits$points, "points") == 0) {
    abort("Too few points: the data have no rows.")
  }
  attached <- attach_terms(source, named)
  attach_values(attached$source, attached$named)
}

points_from <- function(source, input, named, on_doubt) {
  roles <- find_roles(source, input, named)
  table <- roles$table
  points <- read_values(roles, source, input$na, input$fixed)
  points <- place_points(points, roles, source, input)
  if (is.null(source$coords) && !points$space$longlat) announce_unused_z(roles)
  points$others <- .subset(table, -c(roles$coords, roles$class, roles$count))
  points <- settle_ids(points, source, input)
  if (identical(input$duplicates, "merge") && !is_string(source[["id"]])) {
    points <- merge_duplicates(points, .subset(table, roles$unused_class))
  }
  if (is.null(input$duplicates)) doubt_markers(points$counts, source)
  points <- expand_counts(points)
  if (identical(input$window, "hull")) {
    points$space$window <- hull_window(points$axes)
  }
  if (!is.null(source$by) && is.null(input$window)) {
    points$windows <- sample_windows(points, source)
  }
  points$may_stray <- is.null(input$window) & !isTRUE(source$settled)
  doubt_points(points, roles, source, named, on_doubt)
  points$read <- new_reading(points, roles, source, input)
  replace(points, c("named", "by"), list(named, named$by))
}

doubt_points <- function(points, roles, source, named, on_doubt) {
  used <- c("coords", "class", "count", "unused_class", "id", names(named))
  spare <- .subset(roles$table, -unlist(roles[used]))
  spare[points[["id"]]] <- NULL
  heading <- names(roles$table)[roles$class]
  if (!isTRUE(source$settled)) {
    doubt_classes(points, heading, source$is_formula)
    doubt_dead(points, spare)
    if (is.null(source$class)) doubt_tiles(points, heading)
  }
  # Those of samples are looked for once they are split.
  if (points$may_stray && is.null(points$sample)) {
    doubt_strays(points$axes, points$rows)
  }
  if (!is.null(on_doubt) && !doubt_grouping(source$grouping, spare, named$by)) {
    doubt_samples(points, spare, named$by, on_doubt)
  }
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

announce_unused_z <- function(roles) {
  names <- names(roles$table)
  free <- seq_along(names)[-unlist(roles[c("coords", "class", "count", "by")])]
  if (length(free) == 0) return()
  for (key in c(third_heading(names[roles$coords]), "z")) {
    z <- names[free][name_key(names[free]) %in% key]
    z <- names(Filter(varies, .subset(roles$table, z)))
    if (length(z) == 0) next
    axes <- c(names[roles$coords], z[1])
    return(inform(
      "Column ", quoted(z[1]), " is not used as a coordinate. For three ",
      "dimensions, give `coords = ", deparse1(axes), "`."
    ))
  }
}

varies <- function(column) {
  is_plain_column(column) && length(unique(sample_values(column))) > 1
}

# Adds the `space`, and whether the coordinates are the source's own.
place_points <- function(points, roles, source, input) {
  columns <- .subset(roles$table, roles$coords)
  points$is_own <- !is.null(source$own) &&
    identical(lapply(unname(columns[1:2]), unclass), unname(source$own[1:2]))
  inherited <- if (points$is_own) source$space
  # A user who denies the degrees denies the CRS too.
  if (isTRUE(input$longlat != inherited$longlat)) inherited$crs <- NULL
  unit <- input$units %||% inherited$units %||% unit_of(columns[[1]]) %||%
    heading_units(names(columns))
  points$space <- new_space(length(columns), units = unit, crs = inherited$crs)
  window <- if (!identical(input$window, "hull")) {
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
  read_points(pattern, new_input(..., id = FALSE), on_doubt = NULL)
}
