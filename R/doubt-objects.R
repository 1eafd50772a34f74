# Signs that several rows are one object, as a tree's stems or an outline's
# corners are.

# Gives the `points`, which count as distinct from here on if they were doubted.
# Unless their id is known, any of the `columns` may show the objects.
doubt_objects <- function(points, columns, view) {
  name <- points$naming$id %||% object_column(points, columns, view)
  if (is.null(name)) return(points)
  object <- object_codes(replace(points, "id", name))
  if (!anyDuplicated(object)) return(points)
  clash <- which(object %in% object[points$class != points$class[object]][1])
  readings <- duplicate_readings
  if (length(clash) > 0) {
    # Without the id, rows at one place can still be merged.
    if (!is.null(points$naming$id)) readings <- readings[-1]
  } else if (is.null(points$naming$id)) {
    readings[1] <- paste0(as_argument("id", name), ", ", readings[1])
  }
  doubt(
    "Column ", quoted(name), " has the same id in several rows, as stems and ",
    "the corners of outlines do. They would look like segregation.",
    if (length(clash) > 0) paste0(
      " But ", name_rows(points$rows[clash]), " share an id and differ in ",
      "class. To merge by id, correct that, or give `by` if the ids start ",
      "again in each image."
    ),
    readings = readings
  )
  points$read$duplicates <- "keep"
  points
}

duplicate_readings <- c(
  "To count each object once" = "duplicates = \"merge\"",
  "If the rows are distinct" = "duplicates = \"keep\""
)

object_column <- function(points, columns, view) {
  if (length(columns) == 0) return(NULL)
  is_id <- speaks_of(names(columns), "ids")
  for (i in order(!is_id)) {
    if (!could_be_ids(columns[[i]]) || is.null(view)) next
    ids <- columns[[i]][points$rows[view$from]]
    if (are_objects(ids, is_id[i], points, view)) return(names(columns)[i])
  }
}

# Whether the rows of an id lie far closer than the ids do, and share their
# class beyond chance. One of the two will do if the heading says that this
# `is_id`, since the outlines of cells take up all the room between them.
are_objects <- function(ids, is_id, points, view) {
  first <- match(ids, ids, incomparables = NA)
  again <- which(first != seq_along(first))
  count <- length(ids) - length(again)
  if (length(again) < 3 || count <= 20) return(FALSE)
  class <- as.integer(points$class[view$from])
  mixed <- (1 - chance_alike(class)) * length(unique(first[again]))
  axes <- lapply(points$axes[1:2], `[`, view$from)
  gaps <- lapply(axes, function(axis) (axis[again] - axis[first[again]])^2)
  gap <- stats::median(gaps[[1]] + gaps[[2]])
  room <- box_area(bounds_of(axes)) / count
  gap < room && sum(class[again] != class[first[again]]) <= mixed / 20 &&
    (gap < room / 25) + (mixed > 7) + is_id >= 2
}
