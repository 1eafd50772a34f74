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
  if (!fits_degrees(bounds) || extent == 0) return(FALSE)
  hundredths <- 100 * unlist(some)
  min(abs(bounds[3:4])) > 2 * extent && bounds[3] * bounds[4] > 0 &&
    any(abs(hundredths - round(hundredths)) > 1e-6)
}

check_degrees <- function(axes) {
  if (fits_degrees(bounds_of(axes))) return()
  wrong <- which(abs(axes[[1]]) > 360 | abs(axes[[2]]) > 90)
  abort(
    "Longitude must lie within 360 degrees of 0 and latitude within 90, ",
    "unlike in ", name_rows(wrong), ". Check the order of `coords`, or give ",
    "`longlat = FALSE` if they are projected."
  )
}

# Gives `longlat`, and whether latitude came first in `swapped`. `longlat` is
# what the user or the source says, if either does.
settle_longlat <- function(axes, headings, longlat, window) {
  plain <- identical(headings[1:2], c("x", "y"))
  roles <- if (!plain) degree_roles(headings[1:2])
  swapped <- identical(roles, c("latitude", "longitude"))
  if (swapped) axes[1:2] <- axes[2:1]
  if (is.null(longlat)) {
    longlat <- guess_longlat(axes, headings, roles, window)
  }
  if (longlat && length(axes) == 3) {
    abort(
      "Longitude and latitude cannot take a third coordinate. Project them ",
      "into the units of the third, or leave it out of `coords`."
    )
  }
  list(longlat = longlat, swapped = swapped && longlat)
}

guess_longlat <- function(axes, headings, roles, window) {
  words <- unlist(if (!is.null(roles)) heading_words(headings[1:2]))
  longlat <- if (setequal(roles, c("longitude", "latitude"))) {
    all(vapply(degree_words$plain, function(own) any(words %in% own), NA)) ||
      (length(axes) == 2 && fits_degrees(bounds_of(axes)) &&
         (!any(words %in% degree_words$also_sizes) || looks_like_degrees(axes)))
  } else {
    isTRUE(window$longlat) && length(axes) == 2 && fits_degrees(bounds_of(axes))
  }
  if (longlat) {
    inform(
      "Columns ", quoted(headings[1:2]), " are taken as degrees, with ",
      "great-circle distances. Give `longlat = FALSE` if they are planar."
    )
  } else if (length(axes) == 2 && looks_like_degrees(axes)) {
    inform(
      "Columns ", quoted(headings), " look like degrees, but are taken as ",
      "planar. Give `longlat = TRUE` if they are longitude and latitude, or ",
      "`longlat = FALSE` if not."
    )
  }
  longlat
}
