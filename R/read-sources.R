# The kinds of object that as_pattern() takes. Each becomes a `table`, with any
# default `coords` and `class`. A source that knows its `space` has the axes
# that go with it in `own`.

read_source <- function(x, input) {
  if (inherits(x, "formula")) return(formula_source(x, input))
  if (!is.null(input$data)) abort("`data` goes only with a formula as `x`.")
  if (is.data.frame(x)) x <- current(x)
  source <- source_of(x, input$coords, input$class)
  if (!is.null(input$class)) source$read$class <- NULL
  source$settled <- is.null(input$class) && is_pattern(x)
  source$coords <- input$coords %||% source$coords
  if (length(input$count) > 1 && is.character(input$count)) source$class <- NULL
  source$class <- source$labels %||% input$class %||% source$class
  source$count <- input$count
  source$row_names <- source$row_names %||% attr(source$table, "row.names")
  with_id(source, input[["id"]])
}

# The `id` is a heading, or FALSE for none. A pattern may bring its own.
with_id <- function(source, id) {
  names <- names(source$table)
  source$is_id_given <- is_string(id)
  if (is_string(id)) {
    id <- names[find_column(id, names, "id")]
    check_column(source$table[[id]], id)
  }
  own <- intersect(source$read[["id"]], names)
  source[["id"]] <- id %||% if (length(own) == 1) own
  source
}

source_of <- function(x, coords, class) {
  if (isS4(x)) return(s4_source(x, coords, class))
  if (is_pattern(x)) return(pattern_source(x))
  if (inherits(x, c("sf", "sfc"))) return(sf_source(x, is.null(coords)))
  if (inherits(x, c("ppp", "pp3"))) return(spatstat_source(x))
  if (is.data.frame(x)) return(frame_source(x))
  if (is.matrix(x)) return(matrix_source(x, coords, class))
  if (is_xy_list(x)) return(xy_source(x))
  collection_source(x, coords, class)
}

s4_source <- function(x, coords, class) {
  if (class(x)[1] == "Seurat") return(seurat_source(x))
  if (is.data.frame(x)) return(frame_source(x))
  if (methods::is(x, "SingleCellExperiment")) {
    return(experiment_source(x, is.null(coords)))
  }
  if (methods::is(x, "DataFrame")) {
    columns <- Filter(is.atomic, as.list(x))
    return(list(table = new_frame(columns), row_names = rownames(x)))
  }
  if (!is_layer(x)) {
    return(collection_source(x, coords, class))
  }
  need_package("sf", "read sp's or terra's points")
  sf_source(sf::st_as_sf(x), is.null(coords))
}

is_layer <- function(x) {
  isS4(x) && (methods::is(x, "SpatialPoints") || methods::is(x, "SpatVector"))
}

# list(x, y), as locator() and splancs have points.
is_xy_list <- function(x) {
  if (!is.list(x) || inherits(x, c("hyperframe", "owin", "im"))) return(FALSE)
  axes <- if (is.null(names(x))) unclass(x) else .subset(x, c("x", "y"))
  length(axes) == 2 && length(axes[[1]]) == length(axes[[2]]) &&
    all(vapply(axes, \(axis) is.numeric(axis) && is.null(dim(axis)), NA))
}

# Its other vectors are columns if they are as long.
xy_source <- function(x) {
  columns <- stats::setNames(unclass(x), names(x) %||% c("x", "y"))
  is_column <- vapply(columns, is_plain_column, NA) &
    lengths(columns) == length(columns[["x"]])
  list(table = new_frame(columns[is_column]), row_names = names(columns[["x"]]))
}

# The objects that can hold many samples, and the refusal of anything else.
collection_source <- function(x, coords, class) {
  if (inherits(x, "lpp")) {
    abort(
      "These points lie on a network, and distances along a network are not ",
      "used. To go by straight lines, give `spatstat.geom::as.ppp(x)`."
    )
  }
  if (inherits(x, "hyperframe")) return(hyperframe_source(x, coords, class))
  if (is_sample_list(x)) return(list_source(x, coords, class))
  abort(
    "`x` must hold mapped points: a data frame, a matrix, a formula, a ppp, ",
    "sf features or a list of samples, not ", describe(x), ".",
    if (is_string(x)) " Read a file first, for example with read.csv()."
  )
}

is_pattern <- function(x) {
  inherits(x, "nnct_pattern") && !is.null(attr(x, "longlat")) &&
    all(c("x", "y") %in% names(x))
}

pattern_source <- function(x) {
  space <- space_of(x)
  list(
    table = x, coords = axis_names(space$dimensions),
    class = if ("class" %in% names(x)) "class",
    space = space, own = pattern_axes(x), read = attr(x, "read")
  )
}

frame_source <- function(x) {
  source <- list(table = x, shares_memory = inherits(x, "data.table"))
  if (inherits(x, "grouped_df")) source$grouping <- names(attr(x, "groups"))
  axes <- .subset(x, c("x", "y"))
  if (all(vapply(axes, inherits, NA, "nnct_degrees"))) {
    source$space <- new_space(longlat = TRUE)
    source$own <- lapply(axes, unclass)
  }
  source
}

# A source whose `axes` are not among its `columns`. The user's own x and y keep
# their names.
located_source <- function(axes, columns, space) {
  own <- names(axes) %||% axis_names(length(axes))
  names(axes) <- utils::tail(make.unique(c(names(columns), own)), length(axes))
  list(
    table = new_frame(c(axes, columns)), coords = seq_along(axes),
    space = space, own = axes, read = list(coords = own)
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

formula_source <- function(formula, input) {
  places <- if (length(formula) == 3) summands(formula[[3]])
  axes <- vapply(places, deparse1, "")
  if (!is.null(input$class) || !identical(input$coords %||% axes, axes)) {
    abort("The formula names the columns. Leave out `coords` and `class`.")
  }
  if (!length(places) %in% 2:3) {
    abort(
      "The formula must have the form `class ~ x + y` or `class ~ x + y + z`, ",
      "not `", deparse1(formula), "`."
    )
  }
  left <- formula[[2]]
  are_counts <- is.call(left) && identical(left[[1]], quote(cbind))
  marks <- if (are_counts) as.list(left)[-1] else summands(left)
  source <- formula_data(input)
  values <- evaluate_terms(c(marks, places), source, environment(formula))
  if (length(unique(c(lengths(values), nrow(source$table)))) > 1) {
    abort(
      "The variables of the formula need one value for each row, but have ",
      "lengths ", enumerate(lengths(values)), "."
    )
  }
  headings <- names(values)[seq_along(marks)]
  if (is.null(input$coords)) doubt_third_axis(axes)
  columns <- as.list(source$table)
  carried <- c(
    "space", "own", "shares_memory", "by", "windows", "row_names", "id",
    "is_id_given", "grouping", "excused", "systems"
  )
  c(source[intersect(carried, names(source))], list(
    table = new_frame(c(values, columns[!names(columns) %in% names(values)])),
    coords = length(marks) + seq_along(places),
    class = if (are_counts) FALSE else headings,
    count = if (are_counts) headings else input$count,
    read = source$read[c("duplicates", "is_one_map")], is_formula = TRUE
  ))
}

formula_data <- function(input) {
  id <- input[["id"]]
  if (!is.null(input$data)) {
    return(read_source(input$data, list(coords = 1:2, id = id)))
  }
  if (is_string(id)) {
    abort("`id` names a column of `data`. Give `data`, or leave out `id`.")
  }
}

evaluate_terms <- function(terms, source, environment) {
  table <- source$table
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
  # Variables from outside the table may come in an order of their own.
  source <- source %||% list(row_names = names(values[[length(values)]]))
  for (i in seq_along(terms)[length(source$row_names) > 0]) {
    if (is_map(values[[i]])) next
    if (any(all.vars(terms[[i]]) %in% names(columns))) next
    values[[i]] <- in_row_order(values[[i]], source, names(values)[i])
  }
  values
}

# In a model formula, a third term would be a covariate.
doubt_third_axis <- function(axes) {
  if (length(axes) == 2) return()
  is_next <- chartr("yY2", "zZ3", axes[2]) == axes[3]
  if (is_next || "z" %in% unlist(heading_words(axes[3]))) return()
  doubt(
    "The formula makes ", quoted(axes[3]), " a third coordinate. To allow for ",
    "it, take it out of the formula and give it as `covariates`.",
    readings = c("If it is a coordinate" = as_argument("coords", axes))
  )
}

summands <- function(term) {
  if (is.call(term) && identical(term[[1]], quote(`+`)) && length(term) == 3) {
    c(summands(term[[2]]), term[[3]])
  } else {
    list(term)
  }
}
