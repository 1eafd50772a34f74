# The usual models of an outcome: linear, logistic and Cox's.

# A term that runs off to infinity needs many steps to show it.
most_steps <- 100

# The model with any `values` as its last term. Blocks are strata for survival,
# and otherwise each has an intercept.
fit_outcome <- function(model, block, kind, values = NULL) {
  block <- dense_codes(as.integer(block))
  terms <- cbind(model$covariates, values)
  if (kind == "measurement") return(fit_within(terms, model$response, block))
  if (kind == "binary") return(fit_logistic(terms, model$response, block))
  # A model of no terms has another form, which a constant one avoids.
  fit <- survival::coxph.fit(
    if (ncol(terms) > 0) terms else matrix(0, length(block)),
    model$response, block, NULL, NULL,
    survival::coxph.control(iter.max = most_steps), NULL, "efron", NULL,
    resid = is.null(values)
  )
  c(fit, list(is_unsettled = fit$iter >= most_steps))
}

# Least squares. Taking out the blocks' means gives the same fit as a column for
# each block, whose cost would grow with the cube of the number of matched sets.
fit_within <- function(terms, response, block, weights = rep(1, nrow(terms))) {
  both <- cbind(response, terms)
  means <- rowsum(weights * both, block) / c(rowsum(weights, block))
  rest <- both - means[block, , drop = FALSE]
  # What the blocks leave of a term may be only rounding error.
  rest[, colSums(weights * rest^2) <= 1e-14 * colSums(weights * both^2)] <- 0
  fit <- stats::lm.wfit(rest[, -1, drop = FALSE], rest[, 1], weights)
  fit$df.residual <- fit$df.residual - nrow(means)
  fit
}

# By reweighted least squares, from the start and to the precision of glm().
fit_logistic <- function(terms, response, block) {
  family <- stats::binomial()
  predictor <- family$linkfun((response + 0.5) / 2)
  deviance <- Inf
  for (step in seq_len(most_steps)) {
    weights <- family$mu.eta(predictor)
    target <- predictor + (response - family$linkinv(predictor)) / weights
    fit <- fit_within(terms, target, block, weights)
    predictor <- target - fit$residuals
    before <- deviance
    deviance <- sum(family$dev.resids(response, family$linkinv(predictor), 1))
    if (abs(deviance - before) < 1e-8 * (deviance + 0.1)) return(fit)
  }
  c(fit, list(is_unsettled = TRUE))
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

# The effect of one unit of a cell's weighted values, and its interval. `values`
# has those and the plain ones. All are NA where the model cannot tell.
outcome_effect <- function(values, model, block, level) {
  term <- finite_term(values[, 1], model, block)
  # Where the plain values part the yeses from the noes, or order the deaths,
  # the weights alone would decide how huge the ratio is.
  is_large <- model$kind != "measurement" && abs(term$estimate %||% 0) > 1
  if (is_large && is.null(finite_term(scale(values[, 2]), model, block))) {
    term <- NULL
  }
  if (is.null(term)) return(rep(NA_real_, 3))
  ends <- term$estimate +
    c(0, -1, 1) * term$se * stats::qt((1 + level) / 2, term$df)
  if (model$kind == "measurement") ends else exp(ends)
}

finite_term <- function(values, model, block) {
  fit <- if (all(is.finite(values))) {
    tryCatch(
      suppressWarnings(fit_outcome(model, block, model$kind, c(values))),
      error = function(error) NULL
    )
  }
  term <- last_term(fit, model$kind)
  # A fit that runs off to infinity can stop with a huge standard error.
  most <- if (model$kind == "measurement") Inf else 100
  if (isTRUE(term$se > 0 && term$se < most)) term
}

# Its `estimate`, `se` and `df`, or NULL if the fit had to drop it or did not
# converge. Among the terms that a fit keeps, the last stays last.
last_term <- function(fit, kind) {
  last <- length(fit$coefficients)
  if (last == 0 || is.na(fit$coefficients[last])) return(NULL)
  if (isTRUE(fit$is_unsettled)) return(NULL)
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
