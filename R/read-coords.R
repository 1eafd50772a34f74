# Which columns of a table are the coordinates.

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
  positions <- unlist(lapply(pairs, `[[`, "columns"))
  pairs <- c(likely_pairs(pairs), box_pair(pairs))
  if (length(pairs) == 0) {
    abort(
      "Cannot tell which columns are the coordinates among ",
      quoted(tidy_text(union(names[positions], names)), most = 12),
      ". Name them in `coords`. If those are not the table's headings, read ",
      "the file again with the right `sep`, `skip` or `fileEncoding`. For ",
      "text such as \"POINT (1 2)\", use `sf::st_as_sf(x, wkt = )`."
    )
  }
  pairs <- order_pairs(pairs, table, input)
  found <- list(table = table, positions = positions)
  if (!is.null(pairs[[1]]$maxima)) return(box_centres(found, pairs[[1]]))
  announce_pair(pairs, table)
  c(found, list(coords = pairs[[1]]$columns))
}

check_coords <- function(coords, names) {
  if (length(coords) %in% 2:3 && is.character(coords)) {
    return(find_columns(coords, names, "coords"))
  }
  if (!length(coords) %in% 2:3 || !is.numeric(coords) ||
        !all(coords %in% seq_along(names))) {
    abort(
      "`coords` must be the names or numbers of two or three columns, not ",
      describe(coords), ". For text such as \"POINT (1 2)\", use ",
      "`sf::st_as_sf(x, wkt = )`."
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

# Some exports give only a box around each cell. Its minima stand for it.
box_pair <- function(pairs) {
  pairs <- Filter(function(pair) pair$rank == rank_of("box"), pairs)
  stems <- sub("imum", "", vapply(pairs, `[[`, "", "stem"), fixed = TRUE)
  low <- grep("min", stems)[1]
  high <- match(sub("min", "max", stems[low]), stems)
  if (is.na(high)) return(NULL)
  box <- c(pairs[[low]], list(maxima = pairs[[high]]$columns))
  list(replace(box, "rank", rank_of("indirect")))
}

# Some rows of the columns of these pairs, as a matrix of numbers.
pair_values <- function(table, ...) {
  rows <- spread_rows(nrow(table), 1500)
  columns <- .subset(table, unlist(lapply(list(...), `[[`, "columns")))
  values <- do.call(cbind, lapply(columns, function(column) {
    own <- column[rows]
    if (!is.numeric(own)) own <- chartr(",", ".", tidy_text(as.character(own)))
    suppressWarnings(as.double(own))
  }))
  values[is.finite(rowSums(values)), , drop = FALSE]
}

# The chosen pair comes first.
order_pairs <- function(pairs, table, input) {
  if (length(pairs) == 1) return(pairs)
  preferences <- vapply(pairs, preference_for, 0, table, input$longlat)
  pairs <- pairs[order(-preferences)]
  best <- 1
  for (i in seq_along(pairs)[-1]) {
    # The user's arguments are meant for the obvious pair.
    is_meant <- switch(pairs[[best]]$axis,
      x = !is.null(input$window) && is.null(pairs[[best]]$maxima),
      degrees = isTRUE(input$longlat) && pairs[[i]]$axis != "degrees"
    )
    if (isTRUE(is_meant)) next
    if (gives_way(pairs[[best]], pairs[[i]], table)) best <- i
  }
  c(pairs[best], pairs[-best])
}

preference_for <- function(pair, table, longlat) {
  # write.csv() adds row numbers, which read.csv() calls "X".
  first <- .subset(table, pair$columns[1])[["X"]]
  numbers_rows <- is.integer(first) &&
    isFALSE(is.unsorted(first, strictly = TRUE))
  strong <- 4 * (isTRUE(longlat) && pair$axis == "degrees") - 2 * numbers_rows +
    identical(names(table)[pair$columns], c("x", "y"))
  # Either sign puts an unknown pair below a local one.
  signs <- if (pair$rank == rank_of("unknown")) signs_of_no_map(table, pair)
  strong * length(pair_ranks) + pair$rank - any(signs) - sum(signs) / 3
}

# Embeddings lie around 0, and measurements crowd around their usual value.
signs_of_no_map <- function(table, pair) {
  values <- pair_values(table, pair)
  if (nrow(values) == 0) return(c(TRUE, TRUE))
  is_peaked <- function(axis) stats::IQR(axis) < diff(range(axis)) / 3
  c(min(values) < 0 && max(values) > 0, any(apply(values, 2, is_peaked)))
}

# Whether the values speak for the `other` pair, whose headings rank lower.
gives_way <- function(pair, other, table) {
  values <- pair_values(table, pair, other)
  if (nrow(values) < 4) return(FALSE)
  one <- values[, 1:2]
  two <- values[, 3:4]
  is_wider <- diff(range(two[, 1])) > diff(range(one[, 1]))
  if (pair$rank == rank_of("local")) return(is_wider && other$rank > pair$rank)
  places <- nrow(unique(two)) / nrow(unique(one))
  distinct <- apply(values, 2, function(axis) length(unique(axis)))
  # Quadrats and clinics repeat, where a map places each row.
  is_finer <- min(distinct[3:4]) >= 4 * max(distinct[1:2]) & places > 1.1 &
    other$rank > rank_of("local")
  is_same_map <- unexplained(one, two) < 0.2
  if (is_same_map && is_sounder(other, pair, table, two, one)) return(TRUE)
  if (pair$rank == rank_of("indirect")) {
    detail <- max(distinct[3:4]) / max(distinct[1:2])
    needed <- if (other$rank == pair$rank) 4 else 0.5
    return(any(is_finer, is_same_map & detail >= needed))
  }
  any(
    is_finer & (is_same_map | other$rank > rank_of("indirect")),
    # Fields that lie on top of each other in one pair lie side by side in a
    # global one. A change of origin or unit would give the same map.
    other$is_global & !pair$is_global & pair$axis == "x" & places >= 0.5 &
      isTRUE(min(abs(suppressWarnings(diag(stats::cor(one, two))))) < 0.999)
  )
}

# Of two pairs that give one map, numbers go before text with decimal commas,
# and lengths before the indices of a grid, which need not be square.
is_sounder <- function(pair, other, table, values, other_values) {
  has_commas <- function(own) {
    first <- .subset2(table, own$columns[1])
    !is.numeric(first) && any(grepl(",", sample_values(first), useBytes = TRUE))
  }
  are_indices <- function(values) {
    all(values == round(values)) &&
      length(unique(values[, 1])) > 0.8 * diff(range(values[, 1]))
  }
  (has_commas(other) && !has_commas(pair)) || (
    pair$rank == other$rank && other$axis == "col" &&
      are_indices(other_values) && !are_indices(values)
  )
}

# The share of the variance of `one` that no linear map of `two` gives.
unexplained <- function(one, two) {
  one <- scale(one, scale = FALSE)
  left <- qr.resid(qr(scale(two, scale = FALSE)), one)
  if (any(one != 0)) sum(left^2) / sum(one^2) else 1
}

# Whether `other` is another map, and as likely to be the right one.
is_open_choice <- function(other, pair, table) {
  steps <- rank_of(c("unknown", "qualified", "global", "bare"))
  standing <- function(own) {
    is_vague <- own$rank %in% steps[1:2] && any(signs_of_no_map(table, own))
    is_plain <- identical(names(table)[own$columns], c("x", "y"))
    findInterval(own$rank, steps) + is_plain - 1.5 * is_vague
  }
  values <- pair_values(table, pair, other)
  distinct <- apply(values, 2, function(axis) length(unique(axis)))
  standing(other) >= standing(pair) && other$is_global >= pair$is_global &&
    4 * min(distinct[3:4]) > min(distinct[1:2]) &&
    nrow(values) > 3 && unexplained(values[, 1:2], values[, 3:4]) >= 0.2
}

announce_pair <- function(pairs, table) {
  names <- names(table)
  rivals <- Filter(function(pair) {
    is.null(pair$maxima) && !any(pair$columns %in% pairs[[1]]$columns)
  }, pairs)
  open <- Filter(\(other) is_open_choice(other, pairs[[1]], table), rivals)
  if (length(open) > 0) {
    return(doubt(
      "Several pairs of columns could be the coordinates, and they give ",
      "different maps.",
      readings = vapply(c(pairs[1], open), function(pair) {
        as_argument("coords", names[pair$columns])
      }, "")
    ))
  }
  rival <- if (length(rivals) > 0) rivals[[1]]
  is_doubtful <- pairs[[1]]$rank == rank_of("unknown") ||
    (pairs[[1]]$axis == "col" && pairs[[1]]$stem != "")
  if (is.null(rival) && !is_doubtful) return()
  inform(
    "Columns ", quoted(names[pairs[[1]]$columns]), " are taken as the ",
    "coordinates",
    if (!is.null(rival)) paste(", not", quoted(names[rival$columns])),
    ". Give `coords` to choose."
  )
}

box_centres <- function(found, box) {
  names <- names(found$table)
  columns <- as.list(found$table)
  for (ends in Map(c, box$columns, box$maxima)) {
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
