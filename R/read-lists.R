# Lists of samples and hyperframes, as one table with a column of samples.

is_sample_list <- function(x) {
  is_points <- function(part) {
    inherits(part, c("data.frame", "matrix", "ppp", "pp3", "sfc")) ||
      is_xy_list(part) || is_layer(part)
  }
  is.list(x) && !is.data.frame(x) && length(x) > 0 &&
    all(vapply(x, is_points, NA))
}

# The other columns of a hyperframe describe whole samples.
hyperframe_source <- function(x, coords, class) {
  need_package("spatstat.geom", "read a hyperframe")
  columns <- as.list(x)
  holds_points <- vapply(columns, is_sample_list, NA)
  if (sum(holds_points) != 1) {
    abort(
      "The hyperframe must have one column of point patterns, not ",
      sum(holds_points), "."
    )
  }
  samples <- stats::setNames(columns[[which(holds_points)]], row.names(x))
  list_source(samples, coords, class, Filter(is.atomic, columns))
}

# Adds the name of the column of samples in `by`, and their `windows`.
list_source <- function(x, coords, class, about = list()) {
  if (labels_parts(class, x)) return(parts_source(x, coords, class, about))
  samples <- names(x) %||% character(length(x))
  samples[!nzchar(samples)] <- which(!nzchar(samples))
  parts <- lapply(x, read_source, list(coords = coords, class = class))
  tables <- lapply(parts, `[[`, "table")
  sizes <- vapply(tables, nrow, 0L)
  # A sample with nothing but coordinates takes no column from the others.
  is_bare <- lengths(tables) <= 2 | sizes == 0
  if (all(is_bare)) is_bare <- sizes == 0 & any(sizes > 0)
  first <- parts[!is_bare][[1]]
  shared <- Reduce(intersect, lapply(tables[!is_bare], names))
  if (length(shared) < 2) {
    abort("The samples of a list must have their columns' names in common.")
  }
  if (is.numeric(first$coords)) first$coords <- names(first$table)[first$coords]
  columns <- sapply(shared, function(name) {
    join_columns(lapply(tables, .subset2, name), sizes)
  }, simplify = FALSE)
  sample <- rep(seq_along(x), sizes)
  columns <- c(
    columns, lapply(about, `[`, sample),
    list(sample = new_factor(sample, make.unique(samples)))
  )
  names(columns) <- make.unique(names(columns))
  spaces <- lapply(parts, function(part) part$space %||% new_space())
  list(
    table = new_frame(columns), coords = first$coords, class = first$class,
    space = if (!is.null(first$space)) list_space(spaces),
    own = if (!is.null(first$own)) lapply(columns[first$coords], unclass),
    by = names(columns)[length(columns)], excused = which(is_bare[sample]),
    systems = unique(Filter(length, lapply(spaces, `[[`, "crs"))),
    read = list(id = first$read[["id"]]),
    windows = lapply(spaces, `[[`, "window"),
    row_names = unlist(lapply(parts, `[[`, "row_names"), use.names = FALSE)
  )
}

# Whether `class` has a label for each part of a list, and names no columns.
labels_parts <- function(class, x) {
  if (!is.atomic(class) || length(class) != length(x) || length(x) < 2) {
    return(FALSE)
  }
  if (!is.character(class) || identical(class, names(x))) return(TRUE)
  columns <- names(read_source(x[[1]], list(coords = 1:2))$table)
  all(lengths(lapply(class, matching_columns, columns)) == 0)
}

# The parts are the classes of one map, which has the window that they share.
parts_source <- function(x, coords, labels, about) {
  source <- list_source(x, coords, FALSE, about)
  part <- as.integer(source$table[[source$by]])
  source$table[[source$by]] <- NULL
  if (!is.null(names(x))) {
    labels <- in_row_order(labels, list(row_names = names(x)), "class")
  }
  source$labels <- unname(labels)[part]
  windows <- unique(source$windows)
  if (length(windows) == 1) source$space$window <- windows[[1]]
  if (length(source$systems) > 1) refuse_systems("layers")
  source[!names(source) %in% c("by", "windows", "excused")]
}

# Factors join by their labels. Columns that are no plain vectors are of no use.
join_columns <- function(columns, sizes) {
  is_absent <- vapply(columns, is.null, NA)
  if (!all(vapply(columns[!is_absent], is_plain_column, NA))) {
    return(rep(NA, sum(sizes)))
  }
  like <- columns[!is_absent][[1]]
  columns[is_absent] <- lapply(sizes[is_absent], \(n) like[rep(NA_integer_, n)])
  are_factors <- vapply(columns, is.factor, NA)
  if (!all(are_factors)) {
    columns[are_factors] <- lapply(columns[are_factors], as.character)
  }
  do.call(c, unname(columns))
}

list_space <- function(spaces) {
  for (part in c("longlat", "units")) {
    if (!differ_in(spaces, part)) next
    abort("The samples differ in `", part, "`. Bring them into one system.")
  }
  replace(common_space(spaces), "window", list(NULL))
}

# Each sample's window, from the element of the list that it came from.
sample_windows <- function(points, source) {
  codes <- as.integer(points$sample)
  first <- points$rows[match(seq_len(nlevels(points$sample)), codes)]
  source$windows[as.integer(source$table[[source$by]])[first]]
}
