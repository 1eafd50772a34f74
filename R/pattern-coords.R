# Which columns of a table are the coordinates.

# The headings of a pair differ in one of these, and in nothing else.
axis_swaps <- c(
  x = "y", east = "north", utme = "utmn", rechts = "hoch", col = "row"
)

# What is left of a heading ranks its pair. The first match counts.
stem_ranks <- c(
  "^$" = 6, "^(min|max)|(min|max)(imum)?$" = -1,
  "global|slide|world|absolute|^g$" = 5,
  "local|fov|^[lq]$" = 1, "cent|pos|loc|coord|point|utm|map|gps|^p$" = 4,
  "nad|etrs|wgs|lambert|^(lv|rd|cell|tree|plot|s|[ukcm]?m|px)\\d*$" = 3, . = 2
)

# The pairs of columns that could be coordinates by their headings, best first.
# Each has its `columns`, its first `axis`, its `stem` and its `rank`.
coordinate_pairs <- function(names) {
  keys <- squeezed_heading(names, "[^[:alnum:]]")
  pairs <- list()
  add <- function(x, y, axis, stem) {
    rank <- stem_ranks[[Position(\(it) grepl(it, stem), names(stem_ranks))]]
    # merge() gives ".x" and ".y" to columns of any kind.
    if (rank == 2 && grepl("[.]x$", names[x])) rank <- 0
    pair <- list(columns = c(x, y), axis = axis, stem = stem, rank = rank)
    pairs <<- c(pairs, list(pair))
  }
  for (axis in names(axis_swaps)) {
    for (x in grep(axis, keys, fixed = TRUE)) {
      at <- gregexpr(axis, keys[x], fixed = TRUE)[[1]]
      before <- substring(keys[x], 1, at - 1)
      after <- substring(keys[x], at + nchar(axis))
      twin <- match(keys, paste0(before, axis_swaps[[axis]], after))
      stems <- paste0(before, sub("^(ings?|wert)", "", after))
      for (y in which(!is.na(twin))) add(x, y, axis, stems[twin[y]])
    }
  }
  degrees <- match(c("longitude", "latitude"), degree_roles(names))
  if (!anyNA(degrees)) add(degrees[1], degrees[2], "degrees", "")
  of_pairs <- function(part) unlist(lapply(pairs, `[[`, part))
  pairs[order(-as.double(of_pairs("rank")), nchar(of_pairs("stem")))]
}

likely_pairs <- function(pairs) Filter(function(pair) pair$rank > 0, pairs)

# By the headings alone, or NULL.
likeliest_pair <- function(names) {
  pairs <- likely_pairs(coordinate_pairs(as.character(names)))
  if (length(pairs) > 0) pairs[[1]]
}

has_coordinates <- function(names) !is.null(likeliest_pair(names))

# Gives the `table`, which may have gained columns, the `coords` in it, and the
# `positions`: all the columns that are coordinates of some kind.
find_coords <- function(table, coords, input) {
  names <- names(table)
  plain <- match(c("x", "y"), names)
  if (is.null(coords) && length(names) <= 3 && !anyNA(plain)) coords <- plain
  if (!is.null(coords)) {
    return(list(table = table, coords = check_coords(coords, names)))
  }
  pairs <- Filter(\(pair) fits_pair(pair, table), coordinate_pairs(names))
  found <- list(
    table = table, positions = unlist(lapply(pairs, `[[`, "columns"))
  )
  if (length(likely_pairs(pairs)) == 0) return(box_centres(found, pairs))
  c(found, list(coords = choose_pair(likely_pairs(pairs), table, input)))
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

# Coordinates are numbers that vary, though they may come as text. Bare headings
# pass anyway, so that the faults in their values get named.
fits_pair <- function(pair, table) {
  if (pair$stem == "") return(TRUE)
  columns <- .subset(table, pair$columns)
  if (!all(vapply(columns, is_plain_column, NA))) return(FALSE)
  values <- lapply(columns, sample_values)
  are_numbers <- function(own) is.numeric(own) || any(grepl("^\\W*\\d", own))
  all(vapply(values, are_numbers, NA)) &&
    max(lengths(lapply(values, unique))) > 1
}

preference_for <- function(pair, table, longlat) {
  # write.csv() adds row numbers, which read.csv() calls "X".
  first <- .subset(table, pair$columns[1])[["X"]]
  numbers_rows <- is.integer(first) &&
    isFALSE(is.unsorted(first, strictly = TRUE))
  4 * (isTRUE(longlat) && pair$axis == "degrees") - 2 * numbers_rows +
    identical(names(table)[pair$columns], c("x", "y"))
}

choose_pair <- function(pairs, table, input) {
  pairs <- pairs[order(-vapply(pairs, preference_for, 0, table, input$longlat))]
  whole <- Position(function(pair) pair$rank == 5, pairs)
  if (!is.na(whole) && pairs[[1]]$axis == "x" && is.null(input$window) &&
        is_unfolded(table, pairs[[1]]$columns, pairs[[whole]]$columns)) {
    pairs <- c(pairs[whole], pairs[-whole])
  }
  is_rival <- function(pair) !any(pair$columns %in% pairs[[1]]$columns)
  pairs <- c(pairs[1], Filter(is_rival, pairs))
  headings <- lapply(pairs, function(pair) names(table)[pair$columns])
  if (length(pairs) > 1 || pairs[[1]]$rank == 2) {
    inform(
      "Columns ", quoted(headings[[1]]), " are taken as the coordinates",
      if (length(pairs) > 1) paste(", not", quoted(headings[[2]])),
      ". Give `coords` to choose."
    )
  }
  pairs[[1]]$columns
}

# Fields that lie on top of each other in one pair and side by side in another
# make two different maps, where a change of origin or unit makes the same one.
is_unfolded <- function(table, one, other) {
  values <- vapply(.subset(table, c(one, other)), function(column) {
    rows <- spread_rows(nrow(table), 1500)
    suppressWarnings(as.double(as.character(column[rows])))
  }, numeric(min(nrow(table), 1500)))
  values <- stats::na.omit(matrix(values, ncol = 4))
  fit <- suppressWarnings(diag(stats::cor(values[, 1:2], values[, 3:4])))
  places <- c(nrow(unique(values[, 1:2])), nrow(unique(values[, 3:4])))
  isTRUE(min(abs(fit)) < 0.999) && places[2] >= places[1] / 2
}

# Some exports give only a box around each cell.
box_centres <- function(found, pairs) {
  stems <- sub("imum", "", vapply(pairs, `[[`, "", "stem"), fixed = TRUE)
  low <- grep("min", stems)[1]
  high <- match(sub("min", "max", stems[low]), stems)
  names <- names(found$table)
  if (is.na(high)) {
    abort(
      "Cannot tell which columns are the coordinates among ",
      quoted(tidy_text(union(names[found$positions], names)), most = 12),
      ". Name them in `coords`. If those are not the table's headings, read ",
      "the file again with the right `sep`, `skip` or `fileEncoding`."
    )
  }
  columns <- as.list(found$table)
  for (ends in Map(c, pairs[[low]]$columns, pairs[[high]]$columns)) {
    sides <- Map(read_coordinate, columns[ends], names[ends])
    columns[[paste(names[ends], collapse = "/")]] <- Reduce(`+`, sides) / 2
  }
  found$coords <- length(names) + 1:2
  inform(
    "The coordinates are the midpoints of ",
    quoted(names(columns)[found$coords]), ". Give `coords` to choose others."
  )
  replace(found, "table", list(new_frame(columns)))
}
