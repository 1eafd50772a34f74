# The space that some coordinates lie in. Its parts describe those coordinates
# and no others, so they are read, kept and dropped together.

new_space <- function(dimensions = 2L, longlat = FALSE, window = NULL,
                      units = NULL, crs = NULL) {
  list(
    window = window, dimensions = dimensions, longlat = longlat, units = units,
    crs = crs
  )
}

# A pattern stores its space as attributes, which scripts may read and set. A
# table stores it as fields.
space_of <- function(x) {
  parts <- if (is.data.frame(x)) attributes(x) else x
  new_space(
    parts[["dimensions"]] %||% 2L, isTRUE(parts[["longlat"]]),
    parts[["window"]], parts[["units"]], parts[["crs"]]
  )
}

with_space <- function(frame, space) {
  for (part in names(space)) attr(frame, part) <- space[[part]]
  frame
}

# What several spaces agree on.
common_space <- function(spaces) {
  agreed <- lapply(names(spaces[[1]]), function(part) {
    values <- unique(lapply(spaces, `[[`, part))
    if (length(values) == 1) stats::setNames(values, part)
  })
  do.call(new_space, as.list(unlist(agreed, recursive = FALSE)))
}

# Among the spaces that have this part.
differ_in <- function(spaces, part) {
  length(unique(Filter(Negate(is.null), lapply(spaces, `[[`, part)))) > 1
}

is_planar <- function(space) !space$longlat && space$dimensions == 2

check_planar <- function(space, what) {
  if (space$longlat) {
    abort(
      what, " needs projected coordinates, not longitude and latitude. ",
      "Project them first, for example with sf::st_transform()."
    )
  }
  if (space$dimensions == 3) {
    abort(
      what, " is planar, and these points have three dimensions. ",
      "To analyse them as seen from above, give the points with only two ",
      "`coords`, or a formula with two."
    )
  }
}

distance_units <- function(space) if (space$longlat) "m" else space$units

describe_space <- function(space) {
  if (space$longlat) return("degrees of longitude and latitude")
  shape <- if (space$dimensions == 3) "3D" else "planar"
  axis_label(shape, space$units %||% "no unit")
}

# A length with units, as a plain number in the units of `space`.
in_units <- function(length, name, space) {
  if (!inherits(length, "units")) return(length)
  units <- distance_units(space)
  if (is.null(units)) {
    abort(
      "`", name, "` is in ", unit_of(length), ", but the unit of the ",
      "coordinates is unknown. Give it as `units`, or give a plain number."
    )
  }
  # PROJ's names for a CRS's unit are not all known to the package units.
  if (identical(units, space$crs$units)) units <- unit_of(space$crs$ud_unit)
  convert_units(length, units, paste0("`", name, "`"))
}

unit_of <- function(values) {
  if (!inherits(values, "units")) return(NULL)
  need_package("units", "read numbers with units")
  as.character(units(values))
}

# `to` may have a multiplier, as in "100 metres".
convert_units <- function(values, to, what) {
  from <- unit_of(values)
  parts <- split_units(to)
  converted <- tryCatch(
    units::set_units(values, parts$name, mode = "standard"),
    error = function(error) {
      abort("Cannot convert ", what, " from ", from, " to ", to, ".")
    }
  )
  as.double(converted) / parts$multiplier
}

split_units <- function(units) {
  multiplier <- suppressWarnings(as.double(sub(" .*", "", units)))
  if (is.na(multiplier)) return(list(name = units, multiplier = 1))
  list(name = sub("^\\S+ ", "", units), multiplier = multiplier)
}
