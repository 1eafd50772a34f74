# To and from sf's classes.

sf_source <- function(x, default_coords, window) {
  need_package("sf", "read sf points")
  geometry <- point_geometry(x)
  crs <- sf::st_crs(geometry)
  check_same_crs(crs, window)
  longlat <- isTRUE(sf::st_is_longlat(geometry))
  coordinates <- sf::st_coordinates(geometry)
  has_height <- "Z" %in% colnames(coordinates)
  dimensions <- if (has_height && !longlat) 3 else 2
  if (has_height && default_coords) {
    inform(if (longlat) {
      "The points' Z is not used beside longitude and latitude."
    } else {
      "The points' Z is a third coordinate. `coords = 1:2` leaves it out."
    })
  }
  axes <- lapply(seq_len(dimensions), function(i) unname(coordinates[, i]))
  columns <- c(axes, if (is.data.frame(x)) as.list(sf::st_drop_geometry(x)))
  names(columns)[seq_along(axes)] <- axis_names(dimensions)
  names(columns) <- make.unique(names(columns))
  source <- list(table = new_frame(columns), coords = seq_along(axes))
  if (is.na(crs)) return(source)
  c(source, list(longlat = longlat, crs = crs, units = crs$units))
}

point_geometry <- function(x) {
  geometry <- sf::st_geometry(x)
  if (length(geometry) == 0) abort("Too few points: the data have no rows.")
  if (inherits(geometry, "sfc_POINT")) return(geometry)
  types <- unique(as.character(sf::st_geometry_type(geometry)))
  if (any(types != "POINT")) {
    abort(
      "`x` must hold POINT geometries, not ", enumerate(types), ". Convert ",
      "them with sf::st_centroid() or sf::st_cast()."
    )
  }
  sf::st_cast(geometry, "POINT")
}

check_same_crs <- function(crs, window) {
  if (!inherits(window, c("sf", "sfc", "bbox"))) return()
  other <- sf::st_crs(window)
  if (!is.na(crs) && !is.na(other) && crs != other) {
    abort(
      "The points and `window` have different coordinate reference systems. ",
      "Bring them into one with sf::st_transform()."
    )
  }
}

sf_rings <- function(window, name) {
  need_package("sf", "read an sf window")
  geometry <- sf::st_set_crs(sf::st_geometry(window), NA)
  types <- as.character(sf::st_geometry_type(geometry))
  if (length(types) == 0 || !all(types %in% c("POLYGON", "MULTIPOLYGON")) ||
        all(sf::st_is_empty(geometry))) {
    abort("An sf `", name, "` must hold polygons, and not be empty.")
  }
  # Borders between neighbouring districts are no edge of the study region.
  if (length(geometry) > 1) {
    geometry <- tryCatch(sf::st_union(geometry), error = function(error) {
      abort(
        "Cannot merge the polygons of `", name, "`, which may have crossing ",
        "edges. Try sf::st_make_valid()."
      )
    })
  }
  parts <- unclass(sf::st_cast(geometry, "MULTIPOLYGON")[[1]])
  lapply(unlist(parts, recursive = FALSE), function(ring) {
    list(x = ring[, 1], y = ring[, 2])
  })
}

#' @rdname pattern-conversion
#' @exportS3Method sf::st_as_sf
st_as_sf.nnct_pattern <- function(x, ...) { # nolint: object_name.
  pattern <- as_pattern(x)
  default_crs <- if (attr(pattern, "longlat")) 4326 else NA
  sf::st_as_sf(
    plain_frame(pattern),
    coords = names(pattern_axes(pattern)),
    crs = attr(pattern, "crs") %||% sf::st_crs(default_crs)
  )
}
