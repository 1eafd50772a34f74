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
  doubt_annotations(columns[["objectType"]])
  source <- located_source(axes, columns, space)
  source$row_names <- attr(x, "row.names")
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
  if (!space$longlat) {
    doubt_mercator(crs, mean(box[2, ]), what)
    space["units"] <- list(crs$units)
  }
  space
}

doubt_mercator <- function(crs, northing, what) {
  ground <- 1 / cosh(northing / earth_radius)
  is_mercator <- grepl("METHOD[\"Mercator", crs$wkt, fixed = TRUE)
  if (grepl("Pseudo.Mercator", crs$wkt) || (is_mercator && ground < 0.99)) {
    warn(
      what, " are in a Mercator projection, whose metres are not ground ",
      "metres: here one is about ", format_number(ground, 2), " m. Use ",
      "sf::st_transform() to bring them into a local one, such as UTM."
    )
  }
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

# QuPath exports the regions that someone drew along with the cells.
doubt_annotations <- function(types) {
  drawn <- sum(types %in% "annotation")
  if (drawn == 0 || drawn == length(types)) return()
  warn(
    "Column \"objectType\" marks ", count_of(drawn, "annotation"), " among ",
    "the cells. To leave them out, use ",
    "`subset(x, objectType != \"annotation\")`."
  )
}

# `space` is that of the points.
sf_rings <- function(window, name, space) {
  need_package("sf", "read an sf window")
  if (inherits(window, "bbox")) window <- sf::st_as_sfc(window)
  geometry <- sf::st_geometry(window)
  check_polygons(geometry, name)
  crs <- sf::st_crs(geometry)
  if (!is.null(space$crs) && !is.na(crs) && space$crs != crs) {
    abort(
      "The points and `", name, "` have different coordinate reference ",
      "systems. Bring them into one with sf::st_transform()."
    )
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
