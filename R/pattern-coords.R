# Which columns of a table are the coordinates.

# Words that go with an x or a y in the heading of a position, and how much each
# speaks for that pair of columns. Any other word counts against it.
position_words <- c(
  global = 4, g = 4, slide = 4, world = 4, absolute = 4,
  centroid = 1, center = 1, centre = 1, position = 1, pos = 1, location = 1,
  loc = 1, coordinate = 1, coord = 1, coords = 1, point = 1, p = 1, utm = 1,
  map = 1, gps = 1, nad = 1, etrs = 1, wgs = 1, lambert = 1, lv = 1, rd = 1,
  decimal = 1, cell = 0.1, tree = 0, plot = 0, zone = 0, n = 0, s = 0, m = 0.1,
  km = 0, cm = 0, mm = 0, um = 0.1, px = 0, pixels = 0, microns = 0.1, dd = 0,
  deg = 0, area = -0.1, shape = 0, local = -2, l = -2, q = -2, fov = -2
)

axis_words <- c(
  x = "x", y = "y", east = "grid x", easting = "grid x", eastings = "grid x",
  north = "grid y", northing = "grid y", northings = "grid y",
  rechtswert = "grid x", hochwert = "grid y"
)

# Parts words such as "gx", "xcoord" and "utmn".
unglue <- function(words) {
  around <- "coord(?:inate)?s?|pos(?:ition)?|utm|centroid|cent(?:er|re)|min|max"
  words <- sub(
    paste0("^([gpql]|", around, ")([xy])$"), "\\1 \\2", words, perl = TRUE
  )
  words <- sub(paste0("^([xy])(", around, ")$"), "\\1 \\2", words, perl = TRUE)
  words <- sub("^utm ?e$", "utm east", sub("^utm ?n$", "utm north", words))
  words <- sub(degree_words$longitude, "longitude", words)
  sub(degree_words$latitude, "latitude", words)
}

# For each heading, its `axis` such as "grid x", and its other words in `stem`.
parse_axes <- function(names) {
  words <- heading_words(names)
  owner <- factor(rep(seq_along(words), lengths(words)), seq_along(words))
  text <- vapply(split(unglue(unlist(words)), owner), paste, "", collapse = " ")
  text <- sub("^utm e$", "utm east", sub("^utm n$", "utm north", text))
  axes <- c(longitude = "degrees x", latitude = "degrees y", rev(axis_words))
  parts <- lapply(strsplit(text, " ", fixed = TRUE), function(own) {
    found <- which(names(axes) %in% own)[1]
    c(axes[found], paste(own[!own %in% names(axes)], collapse = " "))
  })
  list(
    axis = vapply(parts, `[[`, "", 1, USE.NAMES = FALSE),
    stem = vapply(parts, `[[`, "", 2, USE.NAMES = FALSE)
  )
}

# The pairs of columns that differ only in their axis, best first. Each has its
# `columns`, `kind`, `stem`, and whether its words make it `likely`.
coordinate_pairs <- function(names, prefer_degrees = FALSE) {
  parsed <- parse_axes(names)
  keys <- paste(parsed$axis, parsed$stem, gsub("[^0-9]", "", tidy_text(names)))
  pairs <- list()
  for (x in which(endsWith(parsed$axis, "x"))) {
    for (y in which(keys == sub("\\bx\\b", "y", keys[x]))) {
      pair <- list(
        columns = c(x, y), kind = sub(" ?x$", "", parsed$axis[x]),
        stem = parsed$stem[x]
      )
      pairs <- c(pairs, list(rate_pair(pair, names, prefer_degrees)))
    }
  }
  pairs[order(-vapply(pairs, `[[`, 0, "score"))]
}

rate_pair <- function(pair, names, prefer_degrees) {
  words <- strsplit(pair$stem, " ", fixed = TRUE)[[1]]
  weights <- position_words[words]
  headings <- names[pair$columns]
  pair$likely <- !any(c("min", "max", "minimum", "maximum") %in% words) &&
    (pair$kind != "" || !anyNA(weights) || any(weights >= 1, na.rm = TRUE))
  pair$score <- if (pair$stem %in% c("", "decimal")) {
    # Bare names beat all but global ones, and lower case beats upper.
    c(3, 2.8, 2.6)[match(pair$kind, c("", "grid", "degrees"))] +
      0.05 * sum(headings == tolower(tidy_text(headings)))
  } else {
    min(2, sum(weights, na.rm = TRUE)) - sum(is.na(weights)) +
      2 * any(weights > 2, na.rm = TRUE)
  }
  pair$score <- pair$score + 10 * (prefer_degrees && pair$kind == "degrees")
  pair
}

has_coordinates <- function(names) {
  any(vapply(coordinate_pairs(as.character(names)), `[[`, NA, "likely"))
}

# Gives the `table`, which may have gained columns, the `coords` in it, and the
# `positions`: all the columns that are coordinates of some kind.
find_coords <- function(table, coords, prefer_degrees, has_window) {
  names <- names(table)
  if (!is.null(coords)) {
    coords <- check_coords(coords, names)
    return(list(table = table, coords = coords, positions = coords))
  }
  plain <- match(c("x", "y"), names)
  if (length(names) <= 3 && !anyNA(plain)) {
    return(list(table = table, coords = plain, positions = plain))
  }
  pairs <- coordinate_pairs(names, prefer_degrees)
  positions <- unlist(lapply(pairs, `[[`, "columns"))
  likely <- Filter(function(pair) pair$likely, pairs)
  if (length(likely) == 0) return(box_centres(table, pairs, positions))
  coords <- choose_pair(likely, table, has_window)
  list(table = table, coords = coords, positions = positions)
}

check_coords <- function(coords, names) {
  if (length(coords) %in% 2:3 && is.character(coords)) {
    return(find_columns(coords, names, "coords"))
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

choose_pair <- function(pairs, table, has_window) {
  # write.csv() adds row numbers, which read.csv() calls "X".
  numbers_rows <- function(column) {
    values <- .subset2(table, column)
    names(table)[column] == "X" && is.integer(values) &&
      !is.unsorted(values, strictly = TRUE)
  }
  real <- Filter(function(pair) !isTRUE(numbers_rows(pair$columns[1])), pairs)
  if (length(real) > 0) pairs <- real
  # A window was drawn for the obvious pair. Eastings and degrees are global.
  bare <- Filter(function(pair) pair$stem == "", pairs)
  obvious <- length(bare) > 0 && pairs[[1]]$kind != "degrees" &&
    (has_window || bare[[1]]$kind != "")
  best <- (if (obvious) bare else pairs)[[1]]$columns
  others <- Filter(function(pair) !identical(pair$columns, best), pairs)
  if (length(others) > 0) {
    inform(
      "Columns ", quoted(names(table)[best]), " are taken as the coordinates, ",
      "not ", quoted(names(table)[others[[1]]$columns]),
      ". Give `coords` to choose."
    )
  }
  best
}

# Some exports give only a box around each cell.
box_centres <- function(table, pairs, positions) {
  stems <- sub("imum", "", vapply(pairs, `[[`, "", "stem"), fixed = TRUE)
  low <- grep("\\bmin\\b", stems)[1]
  high <- match(sub("\\bmin\\b", "max", stems[low]), stems)
  names <- names(table)
  if (is.na(high)) {
    abort(
      "Cannot tell which columns are the coordinates among ",
      quoted(tidy_text(names[union(positions, seq_along(names))]), most = 12),
      ". Name them in `coords`. If those are not the table's headings, read ",
      "the file again with the right `sep`, `skip` or `fileEncoding`."
    )
  }
  sides <- Map(c, pairs[[low]]$columns, pairs[[high]]$columns)
  centres <- lapply(sides, function(ends) {
    Reduce(`+`, Map(read_coordinate, .subset(table, ends), names[ends])) / 2
  })
  names(centres) <- vapply(sides, function(ends) {
    paste(names[ends], collapse = "/")
  }, "")
  inform(
    "The coordinates are the midpoints of ", quoted(names(centres)),
    ". Give `coords` to choose others."
  )
  list(
    table = new_frame(c(as.list(table), centres)), coords = length(names) + 1:2,
    positions = positions
  )
}
