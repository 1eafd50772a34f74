# Reading an outcome and its covariates.

as_outcome <- function(outcome) {
  if (is.null(outcome)) return(NULL)
  if (is_string(outcome) && nzchar(outcome)) {
    outcome <- stats::as.formula(call("~", as.name(outcome), 1), baseenv())
  }
  if (!inherits(outcome, "formula") || length(outcome) != 3) {
    abort(
      "`outcome` must be a column's name, or a formula such as `score ~ age` ",
      "or `Surv(days, dead) ~ 1`, not ", describe(outcome), "."
    )
  }
  functions <- setdiff(all.names(outcome), all.vars(outcome))
  unknown <- intersect(functions, c("strata", "cluster", "offset", "|"))
  if (length(unknown) > 0) {
    abort(
      "`outcome` takes plain covariates, and no ", quoted(unknown),
      ". To compare within the values of a column, give it as `block`."
    )
  }
  if ("Surv" %in% functions) {
    need_package("survival", "test survival times")
    environment(outcome) <- list2env(
      list(Surv = survival::Surv), parent = environment(outcome)
    )
  }
  outcome
}

# Gives the `design` without the subjects that lack a value, and the outcome's
# `model`: its `name`, `kind`, `response` and matrix of `covariates`.
read_outcome <- function(formula, cohort, design) {
  data <- outcome_columns(formula, cohort, design)
  frame <- outcome_frame(formula, data)
  frame[[1]] <- settle_status(frame[[1]], formula, cohort$listing, design)
  is_known <- stats::complete.cases(frame)
  lacking <- names(data)[vapply(data, anyNA, NA)]
  kept <- leave_out(design$subject, !is_known, paste(
    quoted(if (length(lacking) > 0) lacking else names(frame), last = "or"),
    "is missing"
  ))
  design <- keep_units(design, kept)
  frame <- droplevels(frame[kept, , drop = FALSE])
  model <- read_response(frame[[1]], deparse1(formula[[2]]))
  is_single <- vapply(frame[-1], function(x) NROW(unique(x)) == 1, NA)
  if (any(is_single)) {
    abort(
      "Covariate ", quoted(names(frame)[-1][is_single]), " is the same for ",
      "all subjects. Leave it out of `outcome`."
    )
  }
  terms <- stats::model.matrix(attr(frame, "terms"), frame)
  model$covariates <- terms[, attr(terms, "assign") > 0, drop = FALSE]
  model$given <- attr(attr(frame, "terms"), "term.labels")
  check_outcome(model, design)
  list(design = design, model = model)
}

# Surv() takes a status of 1 for the event unless it sees a 2, and the only 2s
# may belong to subjects that are left out.
settle_status <- function(response, formula, listing, design) {
  if (!inherits(response, "Surv") || any(response[, 2] == 0, na.rm = TRUE)) {
    return(response)
  }
  if (!all(all.vars(formula[[2]]) %in% names(listing$table))) return(response)
  whole <- tryCatch(
    eval(formula[[2]], listing$table, environment(formula)),
    condition = function(condition) NULL
  )
  if (is.null(whole)) return(response)
  whole[match(as.character(design$subject), listing$labels)]
}

# A row for each unit, from `subject_data` or else from the points' table.
outcome_columns <- function(formula, cohort, design) {
  listed <- listed_columns(cohort$listing, "outcome", design$subject)
  points <- cohort$study$points
  computed <- computed_with(formula)
  columns <- sapply(all.vars(formula), function(name) {
    values <- listed[[name]] %||% unit_column(name, points, design)
    if (!is.character(values)) return(without_blanks(values))
    read_text_values(values, name, name %in% computed)
  }, simplify = FALSE)
  structure(
    columns, row.names = seq_along(design$subject), class = "data.frame"
  )
}

# The variables of the response, and those in terms such as log(dose).
computed_with <- function(formula) {
  terms <- as.list(attr(stats::terms(formula), "variables"))[-(1:2)]
  calls <- Filter(\(term) is.call(term) && !grepl('"', deparse1(term)), terms)
  unlist(lapply(c(formula[[2]], calls), all.vars))
}

without_blanks <- function(values) {
  if (is.factor(values)) {
    levels(values)[is.na(tidy_text(levels(values)))] <- NA
  }
  if (!is.character(values)) return(values)
  coded <- code_values(values)
  tidy_text(coded$distinct)[coded$codes]
}

# Some of a subject's points may lack the value, but none may have another.
unit_column <- function(name, points, design) {
  values <- points$others[[find_column(name, names(points$others), "outcome")]]
  values <- without_blanks(check_column(values, name)[points$rows])
  unit <- unit_of_samples(design, points)[points$sample]
  unit[is.na(values)] <- NA
  own <- values[match(seq_along(design$subject), unit)]
  varies <- unique(unit[which(values != own[unit])])
  if (length(varies) > 0) {
    abort(
      "Column ", quoted(name), " varies within subject ",
      quoted(design$subject[sort(varies)]), ". `outcome` needs one value of ",
      "it for each subject."
    )
  }
  own
}

# Text is a factor, as in lm(), unless it is plainly a measurement of which one
# "N/A" has made text. A few numbers are codes, unless they are `is_computed`
# with. So are numbers among other text, as in stages "1", "2" and "2b".
read_text_values <- function(text, name, is_computed) {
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
  numbers <- parse_numbers(text, name, "The `outcome`")
  inform(
    "Column ", quoted(name), " holds text, and is read as numbers. Convert it ",
    "with as.numeric() to confirm that, or with factor() if those are codes."
  )
  numbers
}

outcome_frame <- function(formula, data) {
  tryCatch(
    stats::model.frame(
      formula, data, na.action = stats::na.pass, drop.unused.levels = TRUE
    ),
    error = function(error) {
      abort("`outcome` cannot be worked out: ", conditionMessage(error))
    }
  )
}

read_response <- function(values, name) {
  if (inherits(values, "Surv")) {
    if (attr(values, "type") != "right") {
      abort(
        "`outcome` takes one time and whether it ended in the event, as in ",
        "`Surv(days, status == \"dead\")`."
      )
    }
    # Times that differ only by rounding are tied, as in coxph().
    response <- matrix(unclass(survival::aeqSurv(values)), ncol = 2)
    return(list(name = name, kind = "survival", response = response))
  }
  distinct <- read_labels(check_column(values, name), name)
  if (nlevels(distinct) == 1) {
    abort("The outcome ", quoted(name), " is the same for all subjects.")
  }
  if (nlevels(distinct) == 2) {
    return(list(
      name = name, kind = "binary", response = as.integer(distinct) - 1,
      levels = levels(distinct)
    ))
  }
  if (is.factor(values) || is.character(values)) {
    abort(
      "The outcome ", quoted(name), " has ", nlevels(distinct), " labels, in ",
      "no order. Give it to compare_groups() as `group`, or code it as numbers."
    )
  }
  list(name = name, kind = "measurement", response = as.double(values))
}

# Fewer subjects have too few orders for a p-value of 0.05 to mean much.
least_subjects <- 5
least_events <- 3

check_outcome <- function(model, design) {
  is_finite <- is.finite(rowSums(cbind(model$response, model$covariates)))
  if (!all(is_finite)) {
    abort(
      "`outcome` has an infinite value for subject ",
      quoted(design$subject[!is_finite]), "."
    )
  }
  fitted <- ncol(model$covariates) + nlevels(design$block) - 1
  if (length(design$subject) < least_subjects + fitted) {
    abort(
      "Too few subjects: ", length(design$subject), " (",
      quoted(design$subject), "), where `outcome` needs ",
      least_subjects + fitted,
      if (fitted > 0) " with these covariates and blocks", "."
    )
  }
  events <- count_events(model)
  if (model$kind == "binary") events <- min(events, sum(model$response == 0))
  if (isTRUE(events < least_events)) {
    abort(
      "Too few events in ", quoted(model$name), ": ", events,
      if (model$kind == "binary") " of the rarer kind", ", where it takes ",
      least_events, "."
    )
  }
}

count_events <- function(model) {
  switch(model$kind,
    survival = sum(model$response[, 2]),
    binary = sum(model$response)
  )
}
