# Which columns of a table are the coordinates, the classes and the samples.

longitude_names <- c("lon", "long", "lng", "longitude", "decimallongitude")
latitude_names <- c("lat", "latitude", "decimallatitude")

coordinate_names <- list(
  plain = list("x", "y"),
  grid = list(c("easting", "east"), c("northing", "north")),
  degrees = list(longitude_names, latitude_names)
)

# Gives column numbers in `coords`, `class` and `by`. Classes that came as a
# vector are in `labels`.
find_roles <- function(source, longlat, by) {
  table <- source$table
  names <- names(table)
  roles <- list(coords = find_coords(names, source$coords, isTRUE(longlat)))
  if (!is.null(by)) {
    if (!is_string(by)) {
      abort("`by` must be the name of one column, not ", describe(by), ".")
    }
    roles$by <- find_column(by, names, "by")
  }
  class <- source$class
  if (is.null(class)) {
    roles$class <- guess_class(table, c(roles$coords, roles$by))
  } else if (is_string(class)) {
    roles$class <- find_column(class, names, "class")
  } else if (is.atomic(class) && length(class) == nrow(table)) {
    roles$labels <- class
  } else if (!isFALSE(class)) {
    abort(
      "`class` must be a column's name or have one value for each of the ",
      count_of(nrow(table), "row"), ", not be ", describe(class), "."
    )
  }
  used <- c(roles$coords, roles$class, roles$by)
  if (anyDuplicated(used)) {
    abort(
      "Column ", quoted(names[used[duplicated(used)]]), " is given two roles. ",
      "The coordinates, the class and `by` each need their own column."
    )
  }
  if (is.null(source$coords) && "z" %in% name_key(names[-used])) {
    inform(
      "Column \"z\" is not used as a coordinate. For three dimensions, give ",
      "`coords = c(\"x\", \"y\", \"z\")`."
    )
  }
  settle_longlat(roles, names, longlat)
}

# A name as it is compared: no case, spaces or byte-order mark. The dotted forms
# are what read.csv() makes of the mark and of spaces.
name_key <- function(names) {
  if (made_of(names, "a", "z")) return(names)
  names <- sub(
    "^(X\\.U\\.FEFF\\.|\u00ef(\\.\\.|\u00bb\u00bf)|X\\.+)(?=.)", "",
    tidy_text(names),
    perl = TRUE
  )
  tolower(gsub("^\\.+|\\.+$", "", names))
}

# An exact match wins, so that "x" is found beside the "X" of row names.
matching_columns <- function(wanted, names) {
  exact <- which(names %in% wanted)
  if (length(exact) > 0) exact else which(name_key(names) %in% name_key(wanted))
}

find_column <- function(wanted, names, argument) {
  found <- matching_columns(wanted, names)
  if (length(found) != 1) {
    abort(
      "`", argument, "` needs one column called ", quoted(wanted), ", and ",
      "there are ", length(found), ". The columns are ",
      quoted(tidy_text(names), most = 12), "."
    )
  }
  found
}

guess_coords <- function(names, prefer_degrees) {
  for (pair in coordinate_names[if (prefer_degrees) c(3, 1, 2) else 1:3]) {
    found <- lapply(pair, matching_columns, names)
    if (all(lengths(found) == 1)) return(unlist(found))
  }
  NULL
}

find_coords <- function(names, coords, prefer_degrees) {
  if (is.null(coords)) {
    return(guess_coords(names, prefer_degrees) %||% abort(
      "Cannot tell which columns are the coordinates among ",
      quoted(tidy_text(names), most = 12), ". Name them in `coords`. If those ",
      "are not the table's headings, read the file again with the right ",
      "`sep`, `skip` or `fileEncoding`."
    ))
  }
  if (length(coords) %in% 2:3 && is.character(coords)) {
    return(vapply(coords, find_column, 0L, names, "coords", USE.NAMES = FALSE))
  }
  if (!length(coords) %in% 2:3 || !is.numeric(coords) ||
        !all(coords %in% seq_along(names))) {
    abort(
      "`coords` must be the names or numbers of two or three columns, not ",
      describe(coords), "."
    )
  }
  as.integer(coords)
}

# NULL when the table has nothing but coordinates.
guess_class <- function(table, taken) {
  names <- names(table)
  others <- seq_along(names)[-taken]
  if (length(others) < 2) return(if (length(others) == 1) others)
  named <- others[matching_columns("class", names[others])]
  if (length(named) == 1) return(named)
  kinds <- vapply(.subset(table, others), column_kind, "")
  plausible <- others[kinds == "classes"]
  if (length(plausible) == 0) plausible <- others[kinds == "constant"]
  if (length(plausible) != 1) {
    abort(
      "Cannot tell which column holds the classes: ",
      quoted(tidy_text(names[if (length(plausible)) plausible else others]),
        last = "or"
      ),
      ". Name it in `class`."
    )
  }
  plausible
}

column_kind <- function(values) {
  if (!is.atomic(values) || !is.null(dim(values))) return("other")
  if (!is.numeric(values)) values <- as.character(values)
  values <- values[!is.na(values)]
  if (is.character(values)) values <- values[nzchar(values)]
  distinct <- unique(values)
  # Whole numbers with many values are counts or sizes, not codes.
  most <- if (is.numeric(values)) min(20, length(values) / 2) else Inf
  too_many <- length(distinct) > min(most, length(values) - 1)
  if (too_many || is_measurement(distinct)) return("other")
  if (length(distinct) == 1) "constant" else "classes"
}

# "longitude", "latitude" or "" for each name, by the words in it.
degree_axes <- function(names) {
  vapply(strsplit(name_key(names), "[^a-z]+"), function(words) {
    if (any(words %in% longitude_names)) return("longitude")
    if (any(words %in% latitude_names)) "latitude" else ""
  }, "")
}

# Columns named like degrees are taken as degrees unless the user says not.
settle_longlat <- function(roles, names, longlat) {
  if (!isTRUE(longlat) && identical(names[roles$coords], c("x", "y"))) {
    return(c(roles, longlat = FALSE))
  }
  axes <- degree_axes(names[roles$coords[1:2]])
  swapped <- identical(axes, c("latitude", "longitude"))
  roles$longlat <- longlat %||% setequal(axes, c("longitude", "latitude"))
  if (!roles$longlat) return(roles)
  if (length(roles$coords) == 3) {
    abort(
      "Longitude and latitude cannot take a third coordinate. Project them ",
      "into the units of the third, or leave it out of `coords`."
    )
  }
  if (swapped) roles$coords <- rev(roles$coords)
  if (is.null(longlat)) {
    inform(
      "Columns ", quoted(names[roles$coords]), " are taken as degrees, with ",
      "great-circle distances. Give `longlat = FALSE` if they are planar."
    )
  }
  roles
}
