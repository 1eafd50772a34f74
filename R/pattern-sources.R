# The kinds of object that as_pattern() takes. Each becomes a `table`, with
# whatever it says about coords, class, window, longlat, units and crs.

read_source <- function(x, coords, class, data, window) {
  if (inherits(x, "formula")) {
    # Also as as_pattern(formula, data), the order that lm() teaches.
    return(formula_source(x, data %||% coords, window))
  }
  if (!is.null(data)) abort("`data` goes only with a formula as `x`.")
  source <- if (inherits(x, "nnct_pattern") && !is.null(attr(x, "longlat"))) {
    pattern_source(x, is.null(coords), is.null(class), is.null(window))
  } else if (inherits(x, c("sf", "sfc"))) {
    sf_source(x, is.null(coords), window)
  } else if (inherits(x, c("ppp", "pp3"))) {
    spatstat_source(x)
  } else if (is.data.frame(x)) {
    list(table = x)
  } else if (is.matrix(x)) {
    matrix_source(x, coords, class)
  } else {
    abort(
      "`x` must hold mapped points: a data frame, a matrix, a formula, a ppp, ",
      "a pp3 or sf points, not ", describe(x), ".",
      if (is_string(x)) " Read a file first, for example with read.csv()."
    )
  }
  source$coords <- coords %||% source$coords
  source$class <- class %||% source$class
  source
}

pattern_source <- function(x, same_coords, same_class, same_window) {
  list(
    table = x,
    coords = axis_names(attr(x, "dimensions")),
    class = "class",
    window = attr(x, "window"),
    longlat = attr(x, "longlat"),
    units = attr(x, "units"),
    crs = attr(x, "crs"),
    settled = same_class,
    window_checked = same_coords && same_window
  )
}

matrix_source <- function(x, coords, class) {
  check_limit(nrow(x), limits$points, "points")
  table <- as.data.frame(x, stringsAsFactors = FALSE)
  if (!is.null(coords) || !is.null(guess_coords(names(table), FALSE))) {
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

formula_source <- function(formula, data, window) {
  variables <- if (length(formula) == 3) c(formula[[2]], summands(formula[[3]]))
  if (!length(variables) %in% 3:4) {
    abort(
      "The formula must have the form `class ~ x + y` or `class ~ x + y + z`, ",
      "not `", deparse1(formula), "`."
    )
  }
  source <- if (!is.null(data)) read_source(data, 1:2, NULL, NULL, window)
  columns <- as.list(source$table)
  values <- lapply(variables, function(variable) {
    tryCatch(
      eval(variable, columns, environment(formula)),
      error = function(error) {
        abort(
          "Cannot find or compute `", deparse1(variable), "` of the formula (",
          conditionMessage(error), "). Check its spelling, and give `data`."
        )
      }
    )
  })
  names(values) <- vapply(variables, deparse1, "")
  if (length(unique(c(lengths(values), nrow(source$table)))) > 1) {
    abort(
      "The variables of the formula need one value for each row, but have ",
      "lengths ", enumerate(lengths(values)), "."
    )
  }
  others <- columns[!names(columns) %in% names(values)]
  c(
    list(
      table = new_frame(c(values, others)),
      coords = seq_along(values)[-1],
      class = names(values)[1]
    ),
    source[intersect(names(source), c("window", "longlat", "units", "crs"))]
  )
}

summands <- function(term) {
  if (is.call(term) && identical(term[[1]], quote(`+`)) && length(term) == 3) {
    c(summands(term[[2]]), term[[3]])
  } else {
    list(term)
  }
}
