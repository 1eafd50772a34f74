# Lists of samples and hyperframes, as one table with a column of samples.

is_sample_list <- function(x) {
  is_points <- function(part) {
    is.data.frame(part) || is.matrix(part) || inherits(part, c("ppp", "pp3"))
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
  names <- names(x) %||% character(length(x))
  names[!nzchar(names)] <- which(!nzchar(names))
  names <- make.unique(names)
  parts <- lapply(x, read_source, coords, class, NULL)
  tables <- lapply(parts, `[[`, "table")
  shared <- Reduce(intersect, lapply(tables, names))
  first <- parts[[1]]
  if (is.numeric(first$coords)) first$coords <- names(first$table)[first$coords]
  if (length(shared) < 2) {
    abort("The samples of a list must have their columns' names in common.")
  }
  columns <- sapply(shared, function(name) {
    join_columns(lapply(tables, .subset2, name))
  }, simplify = FALSE)
  # Marks are the classes, whatever else a hyperframe tells.
  if (length(shared) == length(first$coords) + 1) {
    first$class <- first$class %||% setdiff(shared, first$coords)
  }
  sample <- rep(seq_along(x), vapply(tables, nrow, 0L))
  columns <- c(
    columns, lapply(about, `[`, sample),
    list(sample = new_factor(sample, names))
  )
  names(columns) <- make.unique(names(columns))
  spaces <- lapply(parts, function(part) part$space %||% new_space())
  list(
    table = new_frame(columns), coords = first$coords, class = first$class,
    space = if (!is.null(first$space)) list_space(spaces),
    own = if (!is.null(first$own)) lapply(columns[first$coords], unclass),
    by = names(columns)[length(columns)],
    windows = lapply(spaces, `[[`, "window")
  )
}

# Factors join by their labels. Columns that are no plain vectors are of no use.
join_columns <- function(columns) {
  if (!all(vapply(columns, function(x) is.atomic(x) && is.null(dim(x)), NA))) {
    return(rep(NA, sum(vapply(columns, NROW, 0L))))
  }
  are_factors <- vapply(columns, is.factor, NA)
  if (!all(are_factors)) {
    columns[are_factors] <- lapply(columns[are_factors], as.character)
  }
  do.call(c, unname(columns))
}

list_space <- function(spaces) {
  for (part in c("longlat", "units")) {
    values <- unique(unlist(lapply(spaces, `[[`, part)))
    if (length(values) > 1) {
      abort(
        "The samples differ in `", part, "`: ", quoted(values),
        ". Bring them into one system first."
      )
    }
  }
  replace(common_space(spaces), "window", list(NULL))
}

# Each sample's window, from the element of the list that it came from.
sample_windows <- function(points, source) {
  codes <- as.integer(points$sample)
  first <- points$rows[match(seq_len(nlevels(points$sample)), codes)]
  source$windows[as.integer(source$table[[source$by]])[first]]
}
