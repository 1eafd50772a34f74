#' Compare groups of samples
#'
#' Asks whether classes mix differently in some groups of subjects than in
#' others: responders and non-responders, or plots before and after logging. The
#' subject is the unit, so more images or more points of the same subjects add
#' precision, but not replicates.
#'
#' @section What is compared:
#' A cell of the table is one pair of classes. Its *plain quotient* is the
#' observed count over the expected one (see [nulls]). It tells whether the two
#' classes are neighbours more often than chance, but it also changes with how
#' common they are.
#'
#' The *standardised quotient* tells whether they are neighbours more often than
#' each one's abundance and crowding explain. For it, each subject's table is
#' first brought to the study's mean class shares, as rates are standardised for
#' age. One quotient can be above 1 where the other is below, and they can rank
#' the groups differently. **The test is of the standardised quotient**, unless
#' you give `standardise = FALSE`. To plot what was tested, use
#' `as.data.frame(long = TRUE)`.
#'
#' If one class gathers in nests in one group, the others are left with each
#' other, and all their pairs would seem to differ. So if any class's own cell
#' or a planned pair is a finding, the class that best explains the differences
#' is set aside, and the pairs of the others are judged without it. That is
#' repeated until no further class stands out. The column `without` says what
#' was set aside for each pair, and its estimates are without that.
#'
#' Subjects are weighted by their precision. One that lacks a class is left out
#' of its cells. The p-values come from permuting the subjects' groups. The
#' intervals come from leaving out one subject after another, so they are wide
#' for a pair that rests on one or two subjects.
#'
#' Where points are sparser, the `k` nearest lie further off, and classes seem
#' more mixed. So if the groups' distances differ by over 7%, and by more than
#' chance, a finding must also hold within a radius. The print says so.
#'
#' @section Contact:
#' With `measure = "contact"`, the plain quotient is the share of the base class
#' that has such a neighbour, over its share by chance (see [cell_test()]).
#' Shares level off as the neighbour class gets commoner. So the tested value,
#' in the columns `standardised_*`, is the *contact ratio*. It tells how many
#' times as dense the neighbour class would have to be around the base class as
#' around the other points. While shares are small, it is their ratio.
#'
#' A class whose contact with a neighbour differs is set aside for the other
#' pairs with that neighbour. And where the groups differ in the density of some
#' class, a finding must also hold for the links. The print says so.
#'
#' @section Several radii:
#' If you do not know the scale at which the groups may differ, give `radius =
#' "auto"`, or several radii, as in [cell_test()]. A buffer is then by default
#' as wide as the largest radius.
#'
#' @section A table of subjects:
#' Groups, blocks and outcomes are looked up first in `subject_data`. It is
#' matched on the columns of `subject`, or of `by`. If it calls them otherwise,
#' write `subject = c(patient = "ID")`. If it has no such column, its row names
#' are tried. Ids such as "007" and 7 match where no other id is the same
#' number. Subjects that it lacks are left out with a message, and losing more
#' than a fifth of the subjects gives a warning.
#'
#' @section Designs:
#' With `block`, groups are compared only within each of its values, and their
#' means are adjusted for it. If subjects are seen in several groups, as before
#' and after a treatment, each subject is compared with itself.
#'
#' `group = arm ~ age + batch` allows for covariates of the subjects, as a
#' linear model would. Each group's mean is then the one that it would have at
#' the study's mean covariates.
#'
#' @param x Mapped points with a column of samples, a list of samples, or a
#'   hyperframe: see [nnct()]. For the methods, a result of `compare_groups()`.
#' @param by Character: the columns that name each point's sample. A list or a
#'   hyperframe needs none.
#' @param group Character: the columns that name each sample's group. Or a
#'   formula such as `arm ~ age`, with covariates of the subjects on its right.
#' @param subject Character: the columns that name each sample's subject. By
#'   default those of `by`. You must give it if some other column gathers
#'   several samples within one group.
#' @param nsim Integer: the number of permutations.
#' @param ... Other arguments of [nnct()] and [as_pattern()]. Unused by the
#'   methods.
#' @inheritParams nnct
#' @param level Number: the coverage of the confidence intervals.
#' @param standardise Logical: test the standardised quotients? `FALSE` tests
#'   the plain ones, which suits only groups of like abundance.
#' @param block Character: the columns within whose values the groups are
#'   compared, such as batch, hospital or sex.
#' @param adjust String: one of [stats::p.adjust.methods], or `"stepdown"`. That
#'   allows for how the pairs vary together, and is never stricter than Holm's
#'   method.
#' @param subject_data A data frame with a row for each subject.
#' @param pairs The pairs of classes to test, as in [cell_test()]. For
#'   `as.data.frame()`, logical: give the tests of each two groups?
#' @param measure String: `"links"` or `"contact"`, as in [cell_test()].
#' @return A data frame of class `nnct_groups`, with a row for each cell. Here
#'   `g` stands for the name of each group.
#' * `base`, `neighbor`: the classes. `radius`, if there are several.
#' * `quotient_g`: the group's weighted mean of the plain quotient, which is not
#'   the tested value by default.
#' * `statistic`: for two groups, a Z score of the second less the first. For
#'   more, a sum of squares between them, with mean 1 by chance.
#' * `p_value`, `p_adjusted`: `NA` unless two groups have both classes.
#' * `lower_g`, `upper_g`: the interval of `quotient_g`.
#' * `subjects_g`: how many of the group's subjects have a value.
#' * `standardised_g`, `standardised_lower_g`, `standardised_upper_g`: the mean
#'   and interval of the standardised quotient, unless `standardise = FALSE`.
#' * `difference`, `difference_lower`, `difference_upper`, for two groups: the
#'   tested value of the second less that of the first, and its interval, which
#'   is not adjusted for the number of pairs. They are `NA` unless each group
#'   has two subjects with a value.
#' * `share_g`, `share_expected_g`, for contact: the subjects' mean shares.
#' * `without`: the classes that were set aside for this pair, or `""`.
#'
#' `summary()` gives the smallest adjusted `p_value`, `is_paired`, the `groups`
#' with their sizes and neighbour `distance`, and the classes' `shares`.
#'
#' `as.data.frame(long = TRUE)` gives a row for each cell and `group`, with the
#' `estimate`, `lower` and `upper` of the tested values, the number of
#' `subjects`, the cell's test and any `radius`.
#'
#' `as.data.frame(subjects = TRUE)` gives a row for each cell, subject and
#' group, with `observed`, `expected`, `quotient`, its `variance` under random
#' labelling and its `weight`. Then come `standardised`,
#' `standardised_variance` and `standardised_weight`, and any `block` and
#' `radius`.
#'
#' `as.data.frame(pairs = TRUE)` tests each two groups: `first`, `second`, their
#' `difference` with its interval, `statistic`, `p_value` and `p_adjusted`,
#' which allows for all those tests.
#' @references
#' DerSimonian, R. and Laird, N. (1986) Meta-analysis in clinical trials.
#' *Controlled Clinical Trials* 7, 177-188. \doi{10.1016/0197-2456(86)90046-2}
#'
#' Mosteller, F. (1968) Association and estimation in contingency tables.
#' *Journal of the American Statistical Association* 63.
#' \doi{10.1080/01621459.1968.11009219}
#'
#' Westfall, P. H. and Young, S. S. (1993) *Resampling-Based Multiple Testing*.
#' Wiley.
#' @seealso `vignette("groups", package = "nnct")`
#' @concept differential colocalisation
#' @concept differential colocalization
#' @concept confounding
#' @examples
#' # Simulated: the treated patients' cells are the more segregated.
#' set.seed(1)
#' cells <- do.call(rbind, lapply(1:12, function(patient) {
#'   shift <- if (patient > 6) 0.3 else 0.1
#'   image <- sim_segregation(c(tumour = 150, immune = 80), shift)
#'   data.frame(image, patient, arm = if (patient > 6) "treated" else "control")
#' }))
#' result <- compare_groups(cells, by = "patient", group = "arm", radius = 0.1)
#' result
#' plot(result)
#' cells$lab <- cells$patient %% 2
#' compare_groups(cells, "patient", "arm", radius = 0.1, block = "lab")
#' @export
compare_groups <- new_verb(function(
  x, by = NULL, group, subject = NULL, nsim = 9999, ..., level = 0.95,
  standardise = TRUE, block = NULL, adjust = "stepdown", subject_data = NULL,
  pairs = NULL, measure = "links"
) {
  if (missing(group) || is.null(group)) {
    abort("Give `group`, the column that names each sample's group.")
  }
  options <- cohort_options(nsim, level, standardise, adjust, measure)
  group <- split_group(group)
  columns <- list(
    group = group$columns, subject = subject,
    block = block, group_terms = all.vars(group$formula)
  )
  refusing(x, {
    cohort <- read_cohort(
      x, given, "compare_groups", columns, group$formula, subject_data, pairs
    )
    adjusted <- adjust_design(group$formula, cohort)
    design <- check_groups(cohort, adjusted$design)
  })
  study <- cohort$study
  doubt_losses(study$points, design)
  study <- tabulate_cohort(study)
  samples <- study$table
  read <- note_test(samples$read, study$shared, "groups", adjusted$given)
  distances <- unit_distances(samples, design, study$shared)
  info <- cohort_info(
    options, cohort, study$shared, samples, design,
    is_paired = design$is_paired, shares = group_shares(study$points, design),
    groups = describe_groups(design, samples, distances),
    given = adjusted$given, is_revisited = revisits_subjects(samples, design)
  )
  reason <- density_difference(distances, design)
  guard <- if (!is.null(reason)) within_radius(study, distances, design)
  info$guard <- if (!is.null(reason)) guard_line(reason, guard)
  found <- test_units(
    study, design, info, \(values, info) test_groups(values, design, info),
    \(values, info, test) test_pairs(values, design, info, test), guard
  )
  test <- found$tests[[1]]
  info$too_few <- too_few_subjects(design, visits_advice(samples))
  warn_each(info$too_few %||% permutation_caveat(test, info))
  info$pairs <- if (length(found$tests) > 1) found$tests[-1]
  info$unit_values <- c(
    design[c("subject", "group")], unit_fields(found$values, design, info)
  )
  columns <- c(
    group_columns(found$values, test, design, info),
    if (length(info$pairs) == 1) info$pairs[[1]][difference_names]
  )
  new_comparison(columns, "nnct_groups", info, read, found)
})

group_columns <- function(values, test, design, info) {
  named <- function(quotients, prefixes) {
    names <- by_row(outer(prefixes, levels(design$group), paste, sep = "_"))
    means <- mean_columns(quotients, info$level)
    stats::setNames(means[seq_along(names)], names)
  }
  plain <- named(values$plain, c("quotient", "lower", "upper", "subjects"))
  first <- seq_len(nlevels(design$group))
  c(
    plain[first], test, plain[-first],
    if (info$standardise) {
      named(values$tested, paste0("standardised", c("", "_lower", "_upper")))
    },
    do.call(c, lapply(levels(design$group), function(group) {
      mean_shares(values$sums, design$group == group, paste0("_", group))
    }))
  )
}

test_groups <- function(quotients, design, info) {
  found <- quotients$estimates
  test <- permute_cells(cpp_permute_groups, quotients, design, nsim = info$nsim)
  statistic <- test$scores
  if (nlevels(design$group) == 2) {
    statistic <- sqrt(statistic) * sign(found$mean[, 2] - found$mean[, 1])
  }
  if (info$is_revisited) {
    found <- with_estimates(unshared(quotients, design), design)$estimates
  }
  noise <- chi_squared_p(found$noise, found$df)
  guarded_test(statistic, test, noise, info)
}

# For each two groups, their names and the columns of their test. It permutes
# those two alone, so a third that differs has no part in it.
test_pairs <- function(quotients, design, info, overall) {
  groups <- levels(design$group)
  if (length(groups) > limits$paired_groups) return(NULL)
  pairs <- utils::combn(groups, 2, simplify = FALSE)
  lapply(pairs, function(pair) {
    test <- overall
    if (length(pairs) > 1) {
      kept <- design$group %in% pair
      design <- keep_units(design, kept)
      for (part in c("value", "variance", "weight")) {
        quotients[[part]] <- quotients[[part]][, kept, drop = FALSE]
      }
      quotients <- with_estimates(quotients, design)
      test <- test_groups(quotients, design, info)
      test$p_adjusted <- pmax(
        overall$p_adjusted, pmin(1, length(pairs) * test$p_adjusted)
      )
    }
    if (info$is_revisited) quotients <- unshared(quotients, design)
    found <- difference_columns(quotients, design, info$level)
    c(list(first = pair[1], second = pair[2]), found, test)
  })
}

difference_names <- c("difference", "difference_lower", "difference_upper")

# The second of two groups less the first. One subject tells nothing of a group.
difference_columns <- function(quotients, design, level) {
  means <- quotients$estimates$mean
  means[quotients$estimates$subjects < 2] <- NA
  found <- with_engine(
    "Weighing subjects", cpp_difference, quotients, design_codes(design)
  )
  margin <- found$se * stats::qt((1 + level) / 2, pmax(1, found$df))
  ends <- lapply(list(0, -margin, margin), `+`, means[, 2] - means[, 1])
  stats::setNames(lapply(ends, `*`, quotients$scale), difference_names)
}
