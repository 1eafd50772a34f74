# To and from sf's classes.

sf_source <- function(x, default_coords) {
  need_package("sf", "read sf points")
  geometry <- sf::st_geometry(x)
  if (length(geometry) == 0) abort("Too few points: the data have no rows.")
  space <- sf_space(geometry, "The points")
  coordinates <- sf::st_coordinates(point_geometry(geometry))
  has_height <- "Z" %in% colnames(coordinates)
  if (has_height && !space$longlat) space$dimensions <- 3L
  if (has_height && default_coords) {
    inform(if (space$longlat) {
      "The points' Z is not used beside longitude and latitude."
    } else {
      "The points' Z is a third coordinate. `coords = 1:2` leaves it out."
    })
  }
  order <- c(axis_order(space), 3)[seq_len(space$dimensions)]
  axes <- lapply(order, function(i) unname(coordinates[, i]))
  columns <- if (is.data.frame(x)) as.list(sf::st_drop_geometry(x))
  source <- located_source(axes, columns, space)
  source$row_names <- attr(x, "row.names")
  source$systems <- Filter(length, space["crs"])
  # Without a CRS, nothing is known but the dimensions.
  if (is.na(sf::st_crs(geometry))) source$space$longlat <- NULL
  source
}

sf_space <- function(geometry, what) {
  crs <- sf::st_crs(geometry)
  if (is.na(crs)) return(new_space())
  space <- new_space(longlat = isTRUE(crs$IsGeographic), crs = crs)
  box <- matrix(sf::st_bbox(geometry), 2)[axis_order(space), ]
  bounds <- c(t(box))
  if (anyNA(bounds)) return(space)
  # Latitude and longitude in the wrong order get their own error.
  if (space$longlat && !fits_degrees(bounds) &&
        !looks_like_degrees(list(box[2, ], box[1, ]))) {
    inform(
      what, " are labelled as degrees, as GeoJSON always is, but reach ",
      format_number(max(abs(bounds))), ". They are taken as planar."
    )
    return(new_space())
  }
  if (!space$longlat) space["units"] <- list(crs$units)
  space
}

# The `space` that some `axes` came with, once the user has had a say in
# `longlat`. Layers that are read for the first time have their `systems`.
settle_crs <- function(space, axes, longlat, systems) {
  if (length(systems) == 0 && is.null(space$crs)) return(space)
  bounds <- bounds_of(axes)
  is_open <- is.null(longlat)
  is_new_globe <- isTRUE(space$longlat) & length(systems) > 0
  if (is_open && is_new_globe) doubt_pixels(bounds)
  wkt <- unlist(lapply(c(systems, space["crs"]), `[[`, "wkt"))
  ground <- 1 / cosh(max(abs(bounds[3:4])) / earth_radius)
  if (ground < 0.99 && any(grepl("Pseudo.Mercator|METHOD..Mercator", wkt))) {
    if (is_open) doubt_mercator(ground)
    space[c("units", "crs")] <- list(NULL)
  }
  # A user who denies the degrees denies the CRS too.
  if (isTRUE(longlat != space$longlat)) space["crs"] <- list(NULL)
  space
}

doubt_mercator <- function(ground) {
  doubt(
    "The points are in a Mercator projection, whose metre is about ",
    format_number(ground, 2), " m on the ground here. Use sf::st_transform() ",
    "to bring them into a local one, such as UTM.",
    readings = c("To take them as they are, with no unit" = "longlat = FALSE")
  )
}

# An image starts at its origin, which on the globe is in the open sea.
doubt_pixels <- function(bounds) {
  starts <- bounds[c(1, 3)] / (bounds[c(2, 4)] - bounds[c(1, 3)])
  if (!isTRUE(all(abs(starts) < 0.15))) return()
  doubt(
    "The points are labelled as degrees, as GeoJSON always is, but start at 0 ",
    "as the pixels of an image do.", readings = c(
      "If they are planar" = "longlat = FALSE",
      "If they are longitude and latitude" = "longlat = TRUE"
    )
  )
}

refuse_systems <- function(what) {
  abort(
    "The ", what, " have different coordinate reference systems. Bring them ",
    "into one with sf::st_transform()."
  )
}

# On request, sf follows the authorities in putting latitude first.
axis_order <- function(space) {
  if (space$longlat && sf::st_axis_order() && isTRUE(space$crs$yx)) 2:1 else 1:2
}

point_geometry <- function(geometry) {
  if (inherits(geometry, "sfc_POINT")) return(geometry)
  types <- as.character(sf::st_geometry_type(geometry))
  refused <- setdiff(types, c("POINT", "POLYGON", "MULTIPOLYGON"))
  if (length(refused) > 0) {
    abort(
      "`x` must hold POINT or POLYGON geometries, not ", enumerate(refused),
      ". sf::st_centroid() gives one point for each."
    )
  }
  if (any(types != "POINT")) {
    inform(
      "The centroids of ", count_of(sum(types != "POINT"), "polygon"),
      " are taken as the points."
    )
  }
  # On the sphere, outlines in pixels would wrap around the globe.
  sf::st_centroid(sf::st_set_crs(geometry, NA))
}

# `space` is that of the points.
sf_rings <- function(window, name, space) {
  need_package("sf", "read an sf window")
  if (inherits(window, "bbox")) window <- sf::st_as_sfc(window)
  geometry <- sf::st_geometry(window)
  check_polygons(geometry, name)
  crs <- sf::st_crs(geometry)
  if (!is.null(space$crs) && !is.na(crs) && space$crs != crs) {
    refuse_systems(paste0("points and `", name, "`"))
  }
  if (is.null(space$crs)) {
    space <- sf_space(geometry, paste0("The corners of `", name, "`"))
  }
  geometry <- merge_polygons(sf::st_set_crs(geometry, NA), name)
  parts <- unclass(sf::st_cast(geometry, "MULTIPOLYGON")[[1]])
  order <- axis_order(new_space(longlat = is_geographic(space), crs = crs))
  is_valid <- isTRUE(sf::st_is_valid(geometry))
  structure(
    lapply(unlist(parts, recursive = FALSE), function(ring) {
      list(x = ring[, order[1]], y = ring[, order[2]])
    }),
    is_hole = if (is_valid) sequence(lengths(parts)) > 1,
    longlat = if (is_geographic(space)) TRUE
  )
}

check_polygons <- function(geometry, name) {
  types <- as.character(sf::st_geometry_type(geometry))
  if (length(types) == 0 || !all(types %in% c("POLYGON", "MULTIPOLYGON")) ||
        all(sf::st_is_empty(geometry))) {
    abort("An sf `", name, "` must hold polygons, and not be empty.")
  }
}

is_geographic <- function(space) isTRUE(space$crs$IsGeographic)

# Borders between neighbouring districts are no edge of the study region.
merge_polygons <- function(geometry, name) {
  if (length(geometry) == 1) return(geometry)
  tryCatch(sf::st_union(geometry), error = function(error) {
    abort(
      "Cannot merge the polygons of `", name, "`, which may have crossing ",
      "edges. Try sf::st_make_valid()."
    )
  })
}

#' @rdname pattern-conversion
#' @exportS3Method sf::st_as_sf
st_as_sf.nnct_pattern <- function(x, ..., crs = NULL) { # nolint: object_name.
  points <- reread(x)
  space <- points$space
  crs <- sf::st_crs(crs %||% space$crs %||% if (space$longlat) 4326 else NA)
  if (!is.null(space$crs) && crs != space$crs) {
    abort("The pattern has another `crs`. Use sf::st_transform() afterwards.")
  }
  given <- list(coords = axis_names(space$dimensions), crs = crs)
  do.call(sf::st_as_sf, c(
    list(plain_frame(pattern_of(points))), utils::modifyList(given, list(...))
  ))
}
