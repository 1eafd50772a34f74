# An outcome and its covariates: reading them, and the usual models of them.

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
  data <- outcome_columns(all.vars(formula), cohort, design)
  frame <- outcome_frame(formula, data)
  is_known <- stats::complete.cases(frame)
  lacking <- names(data)[vapply(data, anyNA, NA)]
  kept <- leave_out(design$subject, !is_known, paste(
    quoted(if (length(lacking) > 0) lacking else names(frame), last = "or"),
    "is missing"
  ))
  design <- keep_units(design, kept)
  frame <- outcome_frame(formula, data[kept, , drop = FALSE])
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

# A row for each unit, from `subject_data` or else from the points' table.
outcome_columns <- function(names, cohort, design) {
  listed <- listed_columns(cohort$listing, "outcome", design$subject)
  points <- cohort$study$points
  columns <- sapply(names, function(name) {
    values <- listed[[name]] %||% unit_column(name, points, design)
    if (is.character(values)) read_text_values(values, name) else values
  }, simplify = FALSE)
  structure(
    columns, row.names = seq_along(design$subject), class = "data.frame"
  )
}

# Some of a subject's points may lack the value, but none may have another.
unit_column <- function(name, points, design) {
  values <- points$others[[find_column(name, names(points$others), "outcome")]]
  values <- check_column(values, name)[points$rows]
  if (is.character(values)) values[!nzchar(values)] <- NA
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

# One "N/A" makes text of a column of numbers. A few numbers among other text
# are levels, as in stages "1", "2" and "2b".
read_text_values <- function(text, name) {
  text <- tidy_text(text)
  distinct <- unique(text[!is.na(text)])
  is_number <- grepl("^[-+]?[0-9.,]+$", distinct)
  is_level <- length(distinct) <= 10 &&
    any(grepl("[0-9]", distinct[!is_number]))
  if (is_level || !isTRUE(mean(is_number) > 0.5)) return(read_labels(text))
  parse_numbers(text, name, "The `outcome`")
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
    response <- matrix(unclass(values), ncol = 2)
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

# The usual model, with any `values` as its last term. Blocks are strata for
# survival, and otherwise a factor.
fit_outcome <- function(model, block, kind, values = NULL) {
  block <- as.integer(block)
  terms <- cbind(model$covariates, values)
  if (kind == "survival") {
    # A model of no terms has another form, which a constant one avoids.
    return(survival::coxph.fit(
      if (ncol(terms) > 0) terms else matrix(0, length(block)),
      model$response, block, NULL, NULL, survival::coxph.control(), NULL,
      "efron", NULL, resid = is.null(values)
    ))
  }
  terms <- cbind(outer(block, unique(block), "==") + 0, terms)
  if (kind == "measurement") return(stats::lm.fit(terms, model$response))
  stats::glm.fit(terms, model$response, family = stats::binomial())
}

# What the covariates and blocks leave of the outcome.
outcome_residuals <- function(model, block) {
  kind <- if (model$kind == "survival") "survival" else "measurement"
  residuals <- suppressWarnings(fit_outcome(model, block, kind))$residuals
  size <- if (kind == "survival") 1 else stats::sd(model$response)
  if (stats::sd(residuals) <= 1e-7 * size) {
    abort(
      "The covariates and blocks leave nothing of ", quoted(model$name),
      " to explain. Give fewer."
    )
  }
  matrix(residuals)
}

# The effect of one unit of a cell's `values`, and its interval. All are NA
# where the model cannot tell, as when the values part the yeses from the noes.
outcome_effect <- function(values, model, block, level) {
  fit <- if (all(is.finite(values))) {
    tryCatch(
      suppressWarnings(fit_outcome(model, block, model$kind, c(values))),
      error = function(error) NULL
    )
  }
  term <- last_term(fit, model$kind)
  # A fit that runs off to infinity stops with a huge standard error.
  most <- if (model$kind == "measurement") Inf else 100
  if (!isTRUE(term$se > 0 && term$se < most)) return(rep(NA_real_, 3))
  ends <- term$estimate +
    c(0, -1, 1) * term$se * stats::qt((1 + level) / 2, term$df)
  if (model$kind == "measurement") ends else exp(ends)
}

# Its `estimate`, `se` and `df`, or NULL if the fit had to drop it. Among the
# terms that a fit keeps, the last stays last.
last_term <- function(fit, kind) {
  last <- length(fit$coefficients)
  if (last == 0 || is.na(fit$coefficients[last])) return(NULL)
  term <- list(estimate = fit$coefficients[[last]], df = Inf)
  term$se <- if (kind == "survival") {
    sqrt(fit$var[last, last])
  } else {
    1 / abs(fit$qr$qr[fit$rank, fit$rank])
  }
  if (kind == "measurement") {
    term$df <- fit$df.residual
    term$se <- term$se * sqrt(sum(fit$residuals^2) / term$df)
  }
  term
}
