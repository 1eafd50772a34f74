# Merging the rows of one object into one point.

# One point for each object, at the mean of its distinct locations. Objects are
# told by their id if that is known, and by their class and place if `within` is
# a distance or there is no id. Any `kinds` are columns that also part them.
merge_objects <- function(points, within, kinds) {
  keys <- c(points[c("class", "sample")], lapply(kinds, `[`, points$rows))
  keys <- Filter(length, keys)
  object <- if (!is.null(points$naming$id)) {
    object_codes(points)
  } else {
    combination_ids(c(points$axes, keys))
  }
  if (is.numeric(within)) {
    object <- join_close(object, points, combination_ids(keys), within)
  }
  is_first <- object == seq_along(object)
  if (all(is_first)) return(points)
  points <- agree_within(points, object)
  counted <- !duplicated(combination_ids(c(list(object), points$axes)))
  sizes <- rowsum(as.double(counted), object)
  means <- lapply(points$axes, function(axis) {
    gaps <- axis - axis[object]
    if (points$space$longlat) gaps <- gaps - 360 * round(gaps / 360)
    axis[is_first] + c(rowsum(gaps * counted, object) / sizes)
  })
  inform(
    "Merged ", count_of(length(object), "row"), " into ",
    count_of(sum(is_first), "point"), "."
  )
  replace(take_points(points, is_first), "axes", list(means))
}

# `object` has the first point of each point's object. Objects of one `kind`
# join if they come `within` that distance, directly or through others.
join_close <- function(object, points, kind, within) {
  settings <- search_settings(1L, "split", NULL, points$space)
  settings$radius <- within
  axes <- search_axes(points$axes, points$space$longlat)
  ends <- do.call(rbind, lapply(split(seq_along(kind), kind), function(at) {
    links <- if (length(at) > 1) plain_links(lapply(axes, `[`, at), settings)
    cbind(at[links$from], at[links$to])
  }))
  repeat {
    links <- matrix(object[ends], ncol = 2)
    links <- links[links[, 1] > links[, 2], , drop = FALSE]
    if (nrow(links) == 0) return(object)
    object[links[, 1]] <- links[, 2]
    while (any(object != object[object])) object <- object[object]
  }
}

# An object has one value of each column in use, and NA in any other where its
# rows differ.
agree_within <- function(points, object) {
  again <- which(object != seq_along(object))
  differing <- function(values) {
    same <- values[again] == values[object[again]]
    is_lost <- is.na(values[again]) != is.na(values[object[again]])
    unique(object[again][is_lost | same %in% FALSE])
  }
  used <- c(
    points[c("class", "group", "subject", "block")],
    list(strata = points$stratum), points$covariates
  )
  for (name in names(Filter(length, used))) {
    at <- differing(used[[name]])
    if (length(at) == 0) next
    abort(
      "Cannot merge ", name_rows(points$rows[object == at[1]]), ", which ",
      "differ in ", quoted(points$named[[name]] %||% name), ". Give each ",
      "object one value of it",
      if (name == "class") ", or `by` if the ids start again in each image", "."
    )
  }
  points$others <- lapply(points$others, function(column) {
    if (!is_plain_column(column)) return(column)
    replace(column, points$rows[differing(column[points$rows])], NA)
  })
  points
}
