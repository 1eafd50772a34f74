# Reading an outcome.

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
  check_plain_terms(outcome, "outcome", "block")
  if ("Surv" %in% setdiff(all.names(outcome), all.vars(outcome))) {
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
  read <- read_terms(formula, cohort, design, "outcome")
  model <- read_response(read$frame[[1]], deparse1(formula[[2]]))
  model <- c(model, subject_covariates(read$frame, "outcome"))
  check_outcome(model, read$design)
  list(design = read$design, model = model)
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
      "The outcome ", quoted(name), " has ", nlevels(distinct), " labels. ",
      "Give it to compare_groups() as `group`. If the labels have an order, ",
      "you can code them as numbers, as in `as.integer(", name, ") ~ 1`."
    )
  }
  list(name = name, kind = "measurement", response = as.double(values))
}

least_events <- 3

check_outcome <- function(model, design) {
  check_terms(model$covariates, design, "outcome", model$response)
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
