# The covariates of points: from a formula or columns to numbers and codes.

# Covariates that are no headings become columns: those of a formula, a table, a
# list or a map. Gives the `source` and `named`.
attach_terms <- function(source, named, input) {
  given <- named$covariates
  if (is.null(given) || is.atomic(given) && NCOL(given) == 1) {
    return(list(source = source, named = named))
  }
  delayedAssign("places", row_places(source, input))
  values <- each_said_once(covariate_values(given, source))
  values <- do.call(c, unname(Map(function(value, name) {
    if (is_map(value)) value <- layer_columns(value, name, places)
    if (is.data.frame(value)) return(as.list(value))
    stats::setNames(list(check_term(value, name, nrow(source$table))), name)
  }, values, names(values))))
  columns <- as.list(source$table)
  is_new <- !mapply(identical, values, columns[names(values)])
  names <- make.unique(c(names(columns), names(values)[is_new]))
  names(values)[is_new] <- names[-seq_along(columns)]
  if (any(is_new)) source$table <- new_frame(c(columns, values[is_new]))
  named$covariates <- names(values)
  list(source = source, named = named)
}

# A named list of maps, and of vectors in the order of the rows.
covariate_values <- function(given, source) {
  if (inherits(given, "formula")) {
    return(evaluate_terms(covariate_terms(given), source, environment(given)))
  }
  if (is_map(given)) return(list(covariate = given))
  if (is.matrix(given)) given <- as.data.frame(given)
  if (!is.list(given)) {
    abort(
      "`covariates` must be a formula, the names of columns, a table, an ",
      "image or a raster, not ", describe(given), "."
    )
  }
  names <- methods::allNames(given)
  names[!nzchar(names)] <- "covariate"
  has_ids <- is.data.frame(given) && .row_names_info(given) > 0
  stats::setNames(nm = names, lapply(given, function(value) {
    if (has_ids) names(value) <- row.names(given)
    if (is_map(value)) value else in_row_order(value, source, "covariates")
  }))
}

check_term <- function(values, name, rows) {
  if (NCOL(values) > 1) {
    abort(
      "Covariate ", quoted(name), " has several columns. Curves and products ",
      "are always allowed for, so give the plain variable."
    )
  }
  if (NROW(values) != rows) {
    abort(
      "Covariate ", quoted(name), " needs one value for each of the ",
      count_of(rows, "row"), ", but has ", format_count(NROW(values)), "."
    )
  }
  values
}

# Products and curves are always allowed for, so only the variables matter.
covariate_terms <- function(formula) {
  terms <- if (length(formula) == 2 && !"." %in% all.vars(formula)) {
    stats::terms(formula)
  }
  if (length(attr(terms, "factors")) == 0) {
    abort(
      "`covariates` must name its columns after the tilde, as in ",
      "`~ age + sex`, not `", deparse1(formula), "`."
    )
  }
  check_plain_terms(formula, "covariates", "strata")
  as.list(attr(terms, "variables"))[-1][rowSums(attr(terms, "factors")) > 0]
}

# These mean something to other packages' models. Here they would quietly be
# fitted as the numbers that they return.
check_plain_terms <- function(formula, argument, instead) {
  functions <- setdiff(all.names(formula), all.vars(formula))
  special <- grep(
    "^(strata|cluster|offset|frailty.*|ridge|pspline|tt|Error|[|]+)$",
    functions, value = TRUE
  )
  if (length(special) > 0) {
    abort(
      "`", argument, "` takes plain covariates, and no ", quoted(special),
      ". To compare within the values of a column, give it as `", instead, "`."
    )
  }
}

# Doubles for what has an order, and integer codes for labels. The codes follow
# the labels' spelling, so that the order of a factor's levels has no say.
read_covariate <- function(values, name) {
  values <- with_value_labels(values)
  if (is.character(values)) {
    values <- read_text_values(values, name, FALSE, "covariates")
  }
  if (!is.factor(values) || is.ordered(values)) return(as.double(values))
  labels <- read_labels(values, name)
  match(levels(labels), sort(levels(labels), method = "radix"))[labels]
}

# Under shifts, the strata join the covariates.
check_covariates <- function(points, null) {
  if (is_shift(null) && !is.null(null$strata)) {
    strata <- stats::setNames(list(points$stratum), toString(null$strata))
    points$covariates <- c(points$covariates, strata)
    points["stratum"] <- list(NULL)
  }
  if (length(points$covariates) == 0) return(points)
  if (is_shift(null)) check_of_ground(points)
  is_free <- !(levels(points$class) %in% null$fixed)[points$class]
  widths <- unlist(Map(
    function(values, name) {
      check_covariate(values[is_free], name, points, is_free, null)
      count_terms(values)
    },
    points$covariates, names(points$covariates)
  ))
  straight <- pmax(1, widths * vapply(points$covariates, is.integer, NA))
  check_limit(
    sum(widths) + (sum(straight)^2 - sum(straight^2)) / 2, limits$terms,
    "terms in `covariates`", paste0(
      "A number has 10, a factor has one for each label, and each two have ",
      "their products. Leave some out, or merge rare labels",
      if (!is_shift(null)) ", or give a factor as `strata`", "."
    )
  )
  points
}

# Shifts read the covariates of the empty ground off the nearest point.
check_of_ground <- function(points) {
  place <- combination_ids(c(points$axes, if (!is.null(points$sample)) {
    list(points$sample)
  }))
  if (!anyDuplicated(place)) return()
  for (name in names(points$covariates)) {
    known <- which(!is.na(points$covariates[[name]]))
    values <- as.double(points$covariates[[name]][known])
    first <- match(place[known], place[known])
    gaps <- abs(values - values[first])
    at <- which(gaps > 1e-12 * abs(values))[1]
    if (is.na(at)) next
    abort(
      "Covariate ", quoted(name), " differs between ",
      name_rows(points$rows[known[c(first[at], at)]]), ", which share a ",
      "location. Shifts allow only for the ground, such as its soil or slope. ",
      "Leave the covariate out, or give each location one value. For a trait ",
      "of the points themselves, use `null = \"labels\"`."
    )
  }
}

count_terms <- function(values) {
  if (!is.integer(values)) values <- sample_values(values)
  count <- length(unique(values))
  if (count <= 2) 1 else if (is.integer(values)) count else min(10, count - 1)
}

# `values` are those of the points that are `is_free` to move.
check_covariate <- function(values, name, points, is_free, null) {
  subject <- paste("Covariate", quoted(name))
  class <- as.integer(points$class)[is_free]
  sample <- as.integer(points$sample %||% rep(1L, length(class)))
  if (!is.null(points$sample)) sample <- sample[is_free]
  if (follows_from(values, list(sample), TRUE)) {
    abort(
      subject, " does not vary", if (max(sample) > 1) " within any sample",
      ", so it cannot be allowed for. Leave it out of `covariates`.",
      if (max(sample) > 1) {
        " A subject's covariate goes into the formula of `group` or `outcome`."
      }
    )
  }
  if (is.integer(values) && length(unique(values)) == max(30, length(values))) {
    abort(
      subject, " seems to be an id, as each point has a label of its own. ",
      "Leave it out of `covariates`."
    )
  }
  if (follows_from(values, list(class), TRUE) &&
        (is_shift(null) || follows_from(class, list(values), TRUE))) {
    abort(
      subject, " follows from the class, so allowing for it would explain the ",
      "pattern by itself. Leave it out of `covariates`."
    )
  }
}
