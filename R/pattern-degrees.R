# Whether coordinates are degrees of longitude and latitude.

fits_degrees <- function(bounds) {
  max(abs(bounds[1:2])) <= 360 && max(abs(bounds[3:4])) <= 90
}

# Plots and images start near 0, or run to large numbers. A map in degrees lies
# far from 0 for its size, and needs many decimals.
looks_like_degrees <- function(axes) {
  some <- lapply(axes[1:2], `[`, spread_rows(length(axes[[1]]), 200))
  bounds <- bounds_of(some)
  extent <- max(bounds[2] - bounds[1], bounds[4] - bounds[3])
  is_far <- min(abs(bounds[3:4])) > 2 * extent && bounds[3] * bounds[4] > 0
  if (!is_far || !fits_degrees(bounds) || extent == 0) return(FALSE)
  hundredths <- 100 * unlist(some)
  any(abs(hundredths - round(hundredths)) > 1e-6)
}

# Sets the space's `longlat`, and puts longitude first. `longlat` is what the
# user or the source says, if either does, and `units` what the user does.
settle_longlat <- function(points, headings, longlat, units) {
  is_plain <- identical(headings[1:2], c("x", "y"))
  roles <- if (!is_plain) degree_roles(headings[1:2])
  axes <- points$axes
  if (identical(roles, c("latitude", "longitude"))) axes[1:2] <- axes[2:1]
  if (are_degrees(points$space$units)) longlat <- longlat %||% TRUE
  longlat <- longlat %||% guess_longlat(axes, headings, roles, points$space)
  if (!longlat) return(points)
  check_degrees(axes, units)
  points$axes <- axes
  points$space$longlat <- TRUE
  points
}

are_degrees <- function(units) {
  !is.null(units) && grepl("^(decimal.)?(\u00b0|degrees?)$", units[1], TRUE)
}

check_degrees <- function(axes, units) {
  if (length(axes) == 3) {
    abort(
      "Longitude and latitude cannot take a third coordinate. Project them ",
      "into the units of the third, or leave it out of `coords`."
    )
  }
  if (!all(grepl("^(m$|met|deg|\u00b0)", units)) && !are_degrees(units)) {
    abort("Between degrees, distances are in metres. Leave out `units`.")
  }
  if (fits_degrees(bounds_of(axes))) return()
  wrong <- which(abs(axes[[1]]) > 360 | abs(axes[[2]]) > 90)
  abort(
    "Longitude must lie within 360 degrees of 0 and latitude within 90, ",
    "unlike in ", name_rows(wrong), ". Check the order of `coords`, or give ",
    "`longlat = FALSE` if they are projected."
  )
}

guess_longlat <- function(axes, headings, roles, space) {
  fits <- function() length(axes) == 2 && fits_degrees(bounds_of(axes))
  longlat <- if (setequal(roles, names(degree_words))) {
    words <- unlist(heading_words(headings[1:2]))
    # In several languages, the bare words are also a thing's length and width.
    is_size <- any(grepl("^(br\\w+e|s[iz]\\w+)$", words))
    any(words %in% c("lat", "latitude", "decimallatitude")) ||
      (fits() && (!is_size || looks_like_degrees(axes)))
  } else {
    isTRUE(space$window$longlat) && fits()
  }
  if (longlat) {
    inform(
      "Columns ", quoted(headings[1:2]), " are taken as degrees, with ",
      "great-circle distances. Give `longlat = FALSE` if they are planar."
    )
  } else if (is.null(space$units) && length(axes) == 2) {
    doubt_degrees(axes, headings)
  }
  longlat
}

# Near the equator, a degree is as long in both directions.
asks_for_degrees <- function(axes) {
  looks_like_degrees(axes) && any(cospi(axes[[2]] / 180) <= 0.99)
}

doubt_degrees <- function(axes, headings) {
  if (!asks_for_degrees(axes)) return()
  doubt(
    "Columns ", quoted(headings), " look like degrees.", readings = c(
      "If they are longitude and latitude" = "longlat = TRUE",
      "If they are planar" = "longlat = FALSE"
    )
  )
}
