#' Each subject's mixing, and its outcome
#'
#' Gives one value for each subject and pair of classes, and asks whether those
#' go with survival, a measurement, or a yes or no. The values, their weights,
#' several radii, `subject_data` and the classes that are set aside are as in
#' [compare_groups()]. Without an outcome it only describes the cohort. To test
#' which pairs are together, give [cell_test()] the `subject`.
#'
#' @section Outcomes:
#' | `outcome` | kind | `effect` |
#' | --- | --- | --- |
#' | `NULL` | none: the cohort's means | |
#' | `"score"`, `score ~ age` | a measurement | slope, as by `lm()` |
#' | `"relapsed"` | two values; the later is yes | odds ratio, as by `glm()` |
#' | `Surv(days, dead) ~ stage` | survival | hazard ratio, as by `coxph()` |
#'
#' A formula names columns of `subject_data` or of `x`. The test needs 3 events,
#' and 5 more subjects than there are covariate terms and blocks. Subjects with
#' a missing value are left out with a message. A covariate that is held as text
#' is a factor, even if its labels are a few numbers. Text with many different
#' numbers is read as a measurement, and a message says so.
#'
#' `effect` is for one standard deviation of the subjects' values, from the
#' model with the covariates and blocks. As in the test, a subject's value is
#' first shrunk towards the mean, the more so the less precise it is. So the
#' effect points the same way as `statistic`. Its interval is **not adjusted**
#' for the many cells, so go by `p_adjusted`. Blocks are strata for survival,
#' and otherwise a factor. In blocks as small as matched pairs, that makes an
#' odds ratio lie too far from 1, as it does in `glm()`. The p-value is not
#' affected.
#'
#' @section Neighbours:
#' With neither `k` nor `radius`, the radius is twice a typical subject's mean
#' distance to the nearest neighbour, and a message says so. With `k`, sparser
#' tissue would seem more mixed, so a finding must also hold at such a radius.
#'
#' @inheritParams compare_groups
#' @param x Mapped points with a column of samples, a list of samples, or a
#'   hyperframe: see [nnct()]. For the methods, a result.
#' @param outcome String or formula: see Outcomes.
#' @param pairs The pairs of classes to test, as in [cell_test()].
#' @param block Character: the columns within whose values the subjects are
#'   compared, such as batch or hospital.
#' @return A data frame of class `nnct_subjects`, with a row for each cell.
#' * `base`, `neighbor`: the classes. `radius`, if there are several.
#' * `standardised`, `lower`, `upper`: the cohort's weighted mean and its
#'   interval. 1 is random mixing. With `standardise = FALSE` the first is
#'   called `quotient`.
#' * `subjects`: how many have a value in the cell.
#' * `statistic`: a Z score, positive if higher values go with a higher
#'   measurement, a yes, or an earlier event.
#' * `p_value`, `p_adjusted`: `NA` where the values do not vary.
#' * `effect`, `effect_lower`, `effect_upper`: `NA` where the model has no
#'   finite estimate, or one that points against `statistic`. That can happen
#'   to a weak effect on a yes or no, given covariates.
#' * `quotient`, `quotient_lower`, `quotient_upper`: the mean of the plain
#'   quotient, and its interval. [compare_groups()] explains the two quotients.
#' * `share`, `share_expected`, for contact: the means of the subjects' shares.
#' * `without`: the classes that were set aside for this pair, or `""`.
#'
#' `summary()` gives the smallest adjusted `p_value`, the `outcome`, its `kind`
#' and `covariates`, the numbers of `subjects`, `samples` and `events`, those
#' `left_out`, and any `radius`. `as.data.frame(subjects = TRUE)` gives each
#' subject's values.
#' @inherit compare_groups references
#' @seealso [plot.nnct_subjects()], `vignette("groups", package = "nnct")`
#' @concept survival
#' @concept hazard ratio
#' @examples
#' plots <- transform(swamp, plot = y %/% 25.1)
#' soil <- data.frame(plot = 0:7, depth = c(31, 25, 40, 22, 35, 28, 33, 26))
#' cohort <- compare_subjects(plots, by = "plot")
#' as.data.frame(cohort, subjects = TRUE, wide = TRUE)[1:4]
#'
#' # The depths are made up.
#' compare_subjects(plots, "plot", "depth", radius = 5, subject_data = soil)
#' @export
compare_subjects <- new_verb(function(
  x, by = NULL, outcome = NULL, subject = NULL, nsim = 9999, ..., level = 0.95,
  standardise = TRUE, block = NULL, adjust = "stepdown", subject_data = NULL,
  pairs = NULL, measure = "links"
) {
  options <- cohort_options(nsim, level, standardise, adjust, measure)
  # A bare Surv() would be looked for among the user's objects.
  written <- substitute(outcome)
  if (is.call(written) && endsWith(deparse1(written[[1]]), "Surv")) {
    outcome <- stats::as.formula(call("~", written, 1), parent.frame())
  }
  formula <- as_outcome(outcome)
  columns <- list(
    subject = subject, block = block,
    outcome_terms = all.vars(formula)
  )
  cohort <- read_cohort(
    x, given, "compare_subjects", columns, formula, subject_data, pairs
  )
  study <- cohort$study
  design <- cohort$design
  if (!any(c("k", "ties", "radius", "graph") %in% names(given))) {
    study <- with_own_radius(study, design)
  }
  study <- tabulate_cohort(study)
  samples <- study$table
  design <- keep_units(design, tested_samples(samples, design) > 0)
  read <- if (!is.null(formula)) read_outcome(formula, cohort, design)
  design <- read$design %||% design
  doubt_losses(study$points, design)
  if (is.null(cohort$columns$subject)) {
    doubt_subjects(cohort, design, outcome_groups(read$model, design))
  }
  subjects <- levels(study$points$subject %||% study$points$sample)
  info <- cohort_info(
    options, cohort, study$shared, samples, design,
    outcome = read$model[c("name", "kind", "response", "levels", "given")],
    samples = sum(tested_samples(samples, design)),
    left_out = setdiff(subjects, design$subject)
  )
  compare_values(study, design, read$model, info)
})

with_own_radius <- function(study, design) {
  doubt_study(study, is_auto = TRUE)
  study <- with_radii(study, signif(2 * usual_spacing(study, design), 2))
  fix <- paste("radius =", study$shared$radius)
  inform(
    "Using `", fix, "`, twice the mean distance to the nearest neighbour. ",
    "Give one `radius`, several, or \"auto\", to choose the scale.",
    fix = fix
  )
  study
}

compare_values <- function(study, design, model, info) {
  if (is.null(model)) {
    values <- unit_values(unit_sums(study$table, design, info), design, info)
    cells <- nrow(values$plain$value)
    found <- list(values = values, without = character(cells))
  } else {
    model$residuals <- outcome_residuals(model, design$block)
    distances <- unit_distances(study$table, design, study$shared)
    guard <- if (!is.null(distances)) within_radius(study, distances, design)
    info$guard <- if (!is.null(guard)) {
      guard_line("With `k`, density can pass for mixing", guard)
    }
    test_of <- function(own, info) test_outcome(own, design, model, info)
    found <- test_units(study, design, info, test_of, guard = guard)
    values <- found$values
  }
  info$unit_values <- c(design["subject"], unit_fields(values, design, info))
  columns <- stats::setNames(
    mean_columns(values$tested, info$level),
    c(tested_quotient(info)$value, "lower", "upper", "subjects")
  )
  plain <- c("quotient", "quotient_lower", "quotient_upper")
  columns[plain] <- mean_columns(values$plain, info$level)[1:3]
  columns <- c(columns, mean_shares(values$sums))
  read <- note_test(
    study$table$read, study$shared, if (!is.null(model)) "outcome", model$given
  )
  for (test in found$tests) {
    effects <- effect_columns(test$evidence, values$tested, design, model, info)
    # The model weighs the subjects otherwise than the test, where covariates
    # make some outcomes nearly certain.
    side <- effects$effect - (model$kind != "measurement")
    effects <- lapply(effects, replace, which(side * test$statistic < 0), NA)
    warn_each(permutation_caveat(test, info))
    columns <- c(columns, test[names(test) != "evidence"], effects)
  }
  new_comparison(columns, "nnct_subjects", info, read, found)
}

# Gives the columns of the test, and the `evidence` that it rests on.
test_outcome <- function(quotients, design, model, options) {
  test <- permute_cells(
    cpp_permute_outcome, quotients, design, model, nsim = options$nsim
  )
  noise <- normal_p(test$noise, "two.sided")
  # The subjects with a value may all have the same outcome.
  noise[is.na(noise)] <- 1
  c(guarded_test(test$z, test$permuted, noise, options), test["evidence"])
}

# The test's `evidence` is each subject's weighted residual, so Z is the score
# of a model of it. Its unit is one sd of the weighted values, before any
# covariates take their part of them.
effect_columns <- function(evidence, quotients, design, model, options) {
  weights <- replace(quotients$weight, quotients$weight == 0, NA)
  means <- rowSums(weights * quotients$value, TRUE) / rowSums(weights, TRUE)
  units <- apply(weights * (quotients$value - means), 1, stats::sd, TRUE)
  units[rowSums(!is.na(weights)) < 3] <- NA
  plain <- replace(evidence / weights, is.na(weights), 0)
  cells <- Map(cbind, asplit(evidence / units, 1), asplit(plain, 1))
  effects <- do.call(rbind, spread(
    cells, "Fitting models", outcome_effect, model, design$block, options$level,
    workers = 0
  ))
  list(
    effect = effects[, 1], effect_lower = effects[, 2],
    effect_upper = effects[, 3]
  )
}

# Samples of one subject share their outcome, as they would share a group.
outcome_groups <- function(model, design) {
  if (is.null(model)) return(design$group)
  factor(combination_ids(asplit(as.matrix(model$response), 2)))
}
