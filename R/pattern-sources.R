# The kinds of object that as_pattern() takes. Each becomes a `table`, with any
# default `coords` and `class`. A source that knows its `space` has the axes
# that go with it in `own`.

read_source <- function(x, coords, class, data, count = NULL) {
  if (inherits(x, "formula")) {
    # Also as as_pattern(formula, data), the order that lm() teaches.
    return(formula_source(x, data %||% coords, count))
  }
  if (!is.null(data)) abort("`data` goes only with a formula as `x`.")
  source <- source_of(x, coords, class)
  if (!is.null(class)) source$read$class <- NULL
  source$settled <- is.null(class) && is_pattern(x)
  source$coords <- coords %||% source$coords
  if (length(count) < 2 || !is.character(count)) {
    class <- class %||% source$class
  }
  source$class <- class
  source$count <- count
  source
}

source_of <- function(x, coords, class) {
  if (is_pattern(x)) return(pattern_source(x))
  if (inherits(x, c("sf", "sfc"))) return(sf_source(x, is.null(coords)))
  if (inherits(x, c("ppp", "pp3"))) return(spatstat_source(x))
  if (is.data.frame(x)) return(frame_source(x))
  if (is.matrix(x)) return(matrix_source(x, coords, class))
  collection_source(x, coords, class)
}

# The objects that can hold many samples, and the refusal of anything else.
collection_source <- function(x, coords, class) {
  if (inherits(x, "hyperframe")) return(hyperframe_source(x, coords, class))
  if (is_sample_list(x)) return(list_source(x, coords, class))
  if (isS4(x) && methods::is(x, "SingleCellExperiment")) {
    return(experiment_source(x, is.null(coords)))
  }
  abort(
    "`x` must hold mapped points: a data frame, a matrix, a formula, a ppp, ",
    "sf features or a list of samples, not ", describe(x), ".",
    if (is_string(x)) " Read a file first, for example with read.csv()."
  )
}

is_pattern <- function(x) {
  inherits(x, "nnct_pattern") && !is.null(attr(x, "longlat"))
}

pattern_source <- function(x) {
  check_format(attr(x, "format"))
  space <- space_of(x)
  list(
    table = x, coords = axis_names(space$dimensions), class = "class",
    space = space, own = pattern_axes(x), read = attr(x, "read")
  )
}

# A source whose `axes` are not among its `columns`. The user's own x and y keep
# their names.
located_source <- function(axes, columns, space) {
  names <- make.unique(c(names(columns), axis_names(length(axes))))
  names(axes) <- utils::tail(names, length(axes))
  list(
    table = new_frame(c(axes, columns)), coords = seq_along(axes),
    space = space, own = axes, read = list(coords = axis_names(length(axes)))
  )
}

matrix_source <- function(x, coords, class) {
  check_limit(nrow(x), limits$points, "points")
  table <- as.data.frame(x, stringsAsFactors = FALSE)
  if (!is.null(coords) || has_coordinates(colnames(x))) {
    return(list(table = table))
  }
  if (ncol(x) != 2 && (ncol(x) != 3 || length(class) > 1)) {
    abort(
      "Cannot tell which of the matrix's ", count_of(ncol(x), "column"),
      " are coordinates. Give `coords`, such as `coords = 1:2`."
    )
  }
  list(table = table, coords = 1:2)
}

formula_source <- function(formula, data, count) {
  places <- if (length(formula) == 3) summands(formula[[3]])
  if (!length(places) %in% 2:3) {
    abort(
      "The formula must have the form `class ~ x + y` or `class ~ x + y + z`, ",
      "not `", deparse1(formula), "`."
    )
  }
  left <- formula[[2]]
  are_counts <- is.call(left) && identical(left[[1]], quote(cbind))
  marks <- if (are_counts) as.list(left)[-1] else summands(left)
  source <- if (!is.null(data)) read_source(data, 1:2, NULL, NULL)
  values <- evaluate_terms(c(marks, places), source$table, environment(formula))
  headings <- names(values)[seq_along(marks)]
  if (length(places) == 3) announce_third_axis(names(values)[length(values)])
  columns <- as.list(source$table)
  list(
    table = new_frame(c(values, columns[!names(columns) %in% names(values)])),
    coords = length(marks) + seq_along(places),
    class = if (are_counts) FALSE else headings,
    count = if (are_counts) headings else count,
    space = source$space, own = source$own,
    shares_memory = source$shares_memory,
    read = source$read["duplicates"], by = source$by, windows = source$windows
  )
}

evaluate_terms <- function(terms, table, environment) {
  columns <- as.list(table)
  # A heading as the file shows it may have gained dots since.
  for (name in setdiff(unlist(lapply(terms, all.vars)), names(columns))) {
    found <- if (!exists(name, environment)) {
      matching_columns(name, names(table))
    }
    if (length(found) == 1) columns[[name]] <- columns[[found]]
  }
  values <- lapply(terms, function(term) {
    tryCatch(eval(term, columns, environment), error = function(error) {
      abort(
        "Cannot find or compute `", deparse1(term), "` of the formula (",
        conditionMessage(error), "). Check its spelling, and give `data`."
      )
    })
  })
  given <- names(terms) %||% character(length(terms))
  names(values) <- ifelse(nzchar(given), given, vapply(terms, deparse1, ""))
  if (length(unique(c(lengths(values), nrow(table)))) > 1) {
    abort(
      "The variables of the formula need one value for each row, but have ",
      "lengths ", enumerate(lengths(values)), "."
    )
  }
  values
}

# In a model formula, a third term would be a covariate.
announce_third_axis <- function(name) {
  words <- unlist(heading_words(name))
  if (any(words == "z")) return()
  inform(
    "Column ", quoted(name), " is a third coordinate, not a covariate. For a ",
    "flat map, leave it out of the formula."
  )
}

summands <- function(term) {
  if (is.call(term) && identical(term[[1]], quote(`+`)) && length(term) == 3) {
    c(summands(term[[2]]), term[[3]])
  } else {
    list(term)
  }
}
