# Covariates that come as maps: spatstat's images and terra's rasters.

is_map <- function(value) inherits(value, c("im", "SpatRaster"))

# The coordinates of each row of the `source`, before any row is dropped.
row_places <- function(source, input) {
  roles <- suppressMessages(find_coords(source$table, source$coords, input))
  columns <- .subset(roles$table, roles$coords[1:2])
  if (identical(degree_roles(names(columns)), c("latitude", "longitude"))) {
    columns <- rev(columns)
  }
  is_own <- identical(lapply(unname(columns), unclass), unname(source$own[1:2]))
  list(
    xy = do.call(cbind, Map(read_coordinate, columns, names(columns))),
    crs = if (is_own) source$space$crs$wkt
  )
}

# A data frame with a column for each layer of the `map`. A lone layer takes the
# `name` of its covariate, if the user gave one.
layer_columns <- function(map, name, places) {
  columns <- map_values(map, places)
  if (ncol(columns) == 1 && name != "covariate") names(columns) <- name
  if (all(is.na(columns))) {
    abort(
      "No point lies on the map of ", quoted(names(columns)), ". Give the ",
      "points and the map in the same coordinates."
    )
  }
  columns
}

map_values <- function(map, places) {
  if (inherits(map, "im")) {
    return(new_frame(list(image = image_values(map, places$xy))))
  }
  need_package("terra", "read a raster")
  xy <- places$xy
  if (is_string(places$crs) && nzchar(terra::crs(map))) {
    xy <- terra::project(xy, places$crs, terra::crs(map))
  }
  terra::extract(map, xy)
}

# A point by the edge of a window can lie in a pixel whose centre is outside.
image_values <- function(image, xy) {
  need_package("spatstat.geom", "read an image")
  at <- function(rows, step = c(0, 0)) {
    x <- xy[rows, 1] + step[1] * image$xstep
    image[list(x = x, y = xy[rows, 2] + step[2] * image$ystep), drop = FALSE]
  }
  known <- which(stats::complete.cases(xy))
  values <- at(known)[match(seq_len(nrow(xy)), known)]
  steps <- cbind(c(1, -1, 0, 0, 1, 1, -1, -1), c(0, 0, 1, -1, 1, -1, 1, -1))
  for (step in asplit(steps, 1)) {
    rows <- known[is.na(values[known])]
    if (length(rows) > 0) values[rows] <- at(rows, step)
  }
  values
}
