# The columns of subjects that a formula names, in `group` or `outcome`. That
# `argument` is named in messages.

# Gives the `columns` of the group, and a `formula` of any covariates.
split_group <- function(group) {
  if (!inherits(group, "formula") || length(group) != 3) {
    return(list(columns = group))
  }
  left <- group[[2]]
  if (!all(all.names(left) %in% c(all.vars(left), "+", ":"))) {
    abort(
      "Left of the tilde, `group` takes a column's name, as in `arm ~ age`, ",
      "not `", deparse1(left), "`. Add that to the table as a column."
    )
  }
  check_plain_terms(group, "group", "block")
  list(
    columns = if (is.character(left)) left else all.vars(left),
    formula = if (length(all.vars(group[[3]])) > 0) group[-2]
  )
}

# Gives the model `frame`, and the `design` of the subjects that lack no value.
read_terms <- function(formula, cohort, design, argument) {
  data <- formula_columns(formula, cohort, design, argument)
  frame <- subjects_frame(formula, data, argument)
  frame[[1]] <- settle_status(frame[[1]], formula, cohort$listing, design)
  is_known <- stats::complete.cases(frame)
  lacking <- names(data)[vapply(data, anyNA, NA)]
  kept <- leave_out(design$subject, !is_known, paste(
    quoted(if (length(lacking) > 0) lacking else names(frame), last = "or"),
    "is missing"
  ))
  list(
    frame = droplevels(frame[kept, , drop = FALSE]),
    design = keep_units(design, kept)
  )
}

# Gives the matrix of `covariates`, and the terms that were `given`.
subject_covariates <- function(frame, argument) {
  terms <- attr(frame, "terms")
  is_single <- vapply(frame, function(x) NROW(unique(x)) == 1, NA)
  if (any(is_single)) {
    abort(
      "Covariate ", quoted(names(frame)[is_single]), " is the same for all ",
      "subjects. Leave it out of `", argument, "`."
    )
  }
  columns <- stats::model.matrix(terms, frame)
  list(
    covariates = columns[, attr(columns, "assign") > 0, drop = FALSE],
    given = attr(terms, "term.labels")
  )
}

# Gives the `design` with the covariates of a `formula`, and their names as
# `given`.
adjust_design <- function(formula, cohort) {
  if (is.null(formula)) return(cohort["design"])
  read <- read_terms(formula, cohort, cohort$design, "group")
  terms <- subject_covariates(read$frame, "group")
  list(
    design = replace(read$design, "covariates", terms["covariates"]),
    given = terms$given
  )
}

# Fewer subjects have too few orders for a p-value of 0.05 to mean much.
least_subjects <- 5

check_terms <- function(covariates, design, argument, response = NULL) {
  is_finite <- is.finite(rowSums(cbind(response, covariates)))
  if (!all(is_finite)) {
    abort(
      "`", argument, "` has an infinite value for subject ",
      quoted(design$subject[!is_finite]), "."
    )
  }
  # The blocks may already account for a covariate.
  fitted <- fit_within(covariates, is_finite, as.integer(design$block))$rank +
    nlevels(design$block) - 1 + max(0, nlevels(design$group) - 2)
  if (length(design$subject) < least_subjects + fitted) {
    abort(
      "Too few subjects: ", length(design$subject), " (",
      quoted(design$subject), "), where `", argument, "` needs ",
      least_subjects + fitted,
      if (fitted > 0) " with these covariates and blocks", "."
    )
  }
}

# Every difference between groups must outlast the covariates and blocks.
check_adjustable <- function(design) {
  covariates <- design$covariates
  if (ncol(covariates) == 0) return(design)
  check_terms(covariates, design, "group")
  groups <- stats::model.matrix(~ design$group)[, -1, drop = FALSE]
  rank_of <- function(terms) {
    fit_within(terms, groups[, 1], as.integer(design$block))$rank
  }
  if (rank_of(cbind(covariates, groups)) < rank_of(covariates) + ncol(groups)) {
    abort(
      "The covariates tell some groups apart by themselves, so a difference ",
      "between those groups cannot be told from their effect. Leave out any ",
      "covariate that follows the group, such as a batch for each arm."
    )
  }
  design
}

# A row for each unit, from `subject_data` or else from the points' table.
formula_columns <- function(formula, cohort, design, argument) {
  role <- paste0(argument, "_terms")
  listed <- listed_columns(cohort$listing, role, design$subject)
  points <- cohort$study$points
  computed <- computed_with(formula)
  # A value for each subject would be taken in an order that the user never saw.
  is_constant <- function(name) {
    !name %in% c(names(listed), names(points$others)) &&
      length(get(name, environment(formula))) != length(design$subject)
  }
  constants <- Filter(is_constant, outside_values(formula))
  columns <- sapply(setdiff(all.vars(formula), constants), function(name) {
    values <- listed[[name]] %||% unit_column(name, points, design, argument)
    if (!is.character(values)) return(without_blanks(values))
    read_text_values(values, name, name %in% computed, argument)
  }, simplify = FALSE)
  structure(
    columns, row.names = seq_along(design$subject), class = "data.frame"
  )
}

# The names that a formula computes with and that the user has defined, such as
# the cut-off in `I(age > cutoff)`. They need not be columns.
outside_values <- function(formula) {
  if (is.null(formula) || "." %in% all.vars(formula)) return(NULL)
  terms <- as.list(attr(stats::terms(formula), "variables"))[-1]
  Filter(function(name) {
    value <- get0(name, environment(formula))
    !is.null(value) && is.atomic(value)
  }, unlist(lapply(Filter(is.call, terms), all.vars)))
}

# The variables of the response, and those in terms such as log(dose).
computed_with <- function(formula) {
  terms <- as.list(attr(stats::terms(formula), "variables"))[-1]
  calls <- Filter(\(term) is.call(term) && !grepl('"', deparse1(term)), terms)
  unlist(lapply(c(if (length(formula) == 3) formula[[2]], calls), all.vars))
}

without_blanks <- function(values) {
  values <- without_missing_codes(values)
  if (is.factor(values)) {
    levels(values)[is.na(tidy_text(levels(values)))] <- NA
  }
  if (!is.character(values)) return(values)
  coded <- code_values(values)
  tidy_text(coded$distinct)[coded$codes]
}

# Some of a subject's points may lack the value, but none may have another.
unit_column <- function(name, points, design, argument) {
  values <- points$others[[find_column(name, names(points$others), argument)]]
  values <- without_blanks(check_column(values, name)[points$rows])
  unit <- unit_of_samples(design, points)[points$sample]
  unit[is.na(values)] <- NA
  own <- values[match(seq_along(design$subject), unit)]
  varies <- unique(unit[which(values != own[unit])])
  if (length(varies) > 0) {
    abort(
      "Column ", quoted(name), " varies within subject ",
      quoted(design$subject[sort(varies)]), ". `", argument, "` needs one ",
      "value of it for each subject."
    )
  }
  own
}

# Text is a factor, as in lm(), unless it is plainly a measurement of which one
# "N/A" has made text. A few numbers are codes, unless they are `is_computed`
# with. So are numbers among other text, as in stages "1", "2" and "2b".
read_text_values <- function(text, name, is_computed, argument) {
  text <- tidy_text(text)
  distinct <- unique(text[!is.na(text)])
  is_number <- grepl("^[-+]?[0-9.,]+$", distinct)
  is_level <- length(distinct) <= 10 &&
    any(grepl("[0-9]", distinct[!is_number]))
  if (is_level || !isTRUE(mean(is_number) > 0.5)) return(read_labels(text))
  is_few <- sum(is_number) <= min(20, max(3, length(text) / 2))
  if (!is_computed && (is_few || any(grepl("^0[0-9]+$", distinct)))) {
    return(read_labels(replace(text, is_missing_mark(text), NA)))
  }
  numbers <- parse_numbers(text, name, sprintf("The `%s`", argument))
  inform(
    "Column ", quoted(name), " holds text, and is read as numbers. Convert it ",
    "with as.numeric() to confirm that, or with factor() if those are codes."
  )
  numbers
}

subjects_frame <- function(formula, data, argument) {
  tryCatch(
    stats::model.frame(
      formula, data, na.action = stats::na.pass, drop.unused.levels = TRUE
    ),
    error = function(error) {
      abort("`", argument, "` cannot be worked out: ", conditionMessage(error))
    }
  )
}
