#' Compare groups of samples
#'
#' Asks whether classes mix differently in some groups of subjects than in
#' others: responders and non-responders, or plots before and after logging. The
#' subject is the unit, so more images or more points of the same subjects add
#' precision, but not replicates.
#'
#' @section What is compared:
#' A cell's plain quotient, observed over expected, follows abundance: a class
#' that keeps to itself cannot pass 1 over its share. So each subject's table is
#' first brought to the study's mean class shares, as rates are standardised for
#' age. That keeps its odds ratios, and 1 still means random mixing. The cells
#' of such a table are tied together, so a change in one shows in others too.
#'
#' Subjects are weighted by their precision, allowing for the variation among
#' them. One that lacks a class has no say in its cells. The p-values come from
#' permuting the subjects' groups, and are never smaller than labelling noise
#' alone allows.
#'
#' Standardising does not allow for density. Where points are sparser the
#' nearest neighbours lie further off, and classes seem more mixed. So with `k`,
#' the print shows each group's mean distance to the k-th neighbour. If those
#' differ by over 7% and by more than chance, for all points or around one
#' class, a warning suggests a `radius`.
#'
#' @section Designs:
#' With `block`, groups are permuted and compared only within its values, and
#' their means are adjusted for it. A subject that is seen in several groups, as
#' before and after a treatment, is a block by itself. A block that holds only
#' one group, such as a patient without a second biopsy, is left out with a
#' message.
#'
#' Groups that differ partly within subjects and partly between them, as in arm
#' by time, are not offered. Neither is a trend in a measurement such as age.
#' For both, fit a model to `as.data.frame(subjects = TRUE)`.
#'
#' @param x Mapped points with a column of samples, a list of samples, or a
#'   hyperframe: see [nnct()]. For the methods, a result of `compare_groups()`.
#' @param by Character: the columns that name each point's sample. A list or a
#'   hyperframe needs none.
#' @param group Character: the columns that name each sample's group.
#' @param subject Character: the columns that name each sample's subject. By
#'   default each sample is a subject of its own, with a warning if some column
#'   gathers several samples within one group.
#' @param nsim Integer: the number of permutations.
#' @param ... Passed to [nnct()], such as `k`, `radius`, `graph` and `strata`,
#'   and on to [as_pattern()]. Unused by the methods.
#' @param level Number: the coverage of the confidence intervals.
#' @param standardise Logical: test the standardised quotients? `FALSE` tests
#'   the plain ones, which suits only groups of like abundance.
#' @param block Character: the columns within whose values the groups are
#'   compared, such as batch, hospital or sex.
#' @param adjust String: `"stepdown"`, as in [cell_test()], or one of
#'   [stats::p.adjust.methods].
#' @return A data frame of class `nnct_groups`, with a row for each cell. Here
#'   `g` stands for the name of each group.
#' * `base`, `neighbor`: the classes.
#' * `quotient_g`: the group's weighted mean of the plain quotient.
#' * `statistic`: for two groups, a Z score of the second less the first. For
#'   more, the weighted sum of squares between them, over its mean under
#'   permutation.
#' * `p_value`, `p_adjusted`: `NA` unless two groups have a say in the cell.
#' * `lower_g`, `upper_g`: the interval of `quotient_g`, from two subjects on.
#' * `subjects_g`: how many of the group's subjects have a say in it.
#' * `standardised_g`, `standardised_lower_g`, `standardised_upper_g`: the mean
#'   and interval of the standardised quotient, unless `standardise = FALSE`.
#'
#' `summary()` gives a list of the overall `p_value`, which is the smallest
#' adjusted one, `is_paired`, the `groups` with their numbers of subjects and
#' samples and with `k` their mean neighbour `distance`, and the `shares` of the
#' classes in each group.
#'
#' `as.data.frame(subjects = TRUE)` gives a row for each cell, subject and
#' group, with `observed`, `expected`, `quotient`, its labelling `variance` and
#' its `weight`. Then come `standardised`, `standardised_variance` and
#' `standardised_weight`, and any `block`.
#'
#' `as.data.frame(pairs = TRUE)` gives a row for each cell and each two of up to
#' 10 groups: `first`, `second`, the `difference` of the second less the first
#' in what was tested, its `statistic`, `p_value` and `p_adjusted`. That is
#' adjusted for the pairs too, and is no smaller than the cell's among all
#' groups.
#' @references DerSimonian, R. and Laird, N. (1986) Meta-analysis in clinical
#'   trials. *Controlled Clinical Trials* 7, 177-188.
#'
#'   Mosteller, F. (1968) Association and estimation in contingency tables.
#'   *Journal of the American Statistical Association* 63, 1-28.
#' @seealso `vignette("groups", package = "nnct")`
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
#' plot(result, base = "immune", neighbor = "tumour")
#' @export
compare_groups <- function(x, by = NULL, group, subject = by, nsim = 9999, ...,
                           level = 0.95, standardise = TRUE, block = NULL,
                           adjust = "stepdown") {
  if (missing(group) || is.null(group)) {
    abort("Give `group`, the column that names each sample's group.")
  }
  options <- list(
    nsim = check_whole(nsim, "nsim", 1, limits$nsim),
    level = check_probability(level, "level"),
    standardise = check_flag(standardise, "standardise"),
    adjust = check_choice(
      adjust, "adjust", c("stepdown", stats::p.adjust.methods)
    )
  )
  columns <- list(
    group = group, subject = if (!missing(subject)) subject, block = block
  )
  study <- read_study(x, by = by, ..., design = columns)
  if (is.null(study$points$sample)) {
    abort("Give `by`, the column that names each point's sample.")
  }
  design <- read_design(study$points, study$samples, columns)
  # The comparison holds each subject's cells several times over.
  check_cell_count(4 * length(design$group) * nlevels(study$points$class)^2)
  samples <- tabulate_samples(study)
  warn_of_failures(
    samples$notes[vapply(samples$tables, is.null, NA)], samples$notes
  )
  distances <- unit_distances(samples, design, study$shared)
  if (!is.null(distances)) doubt_density(distances, design, study$shared)

  info <- c(options, list(
    is_paired = design$is_paired, block = block, classes = samples$classes,
    groups = describe_groups(design, distances),
    shares = group_shares(study$points, design),
    neighborhood = describe_neighborhood(study$shared),
    distance_units = study$shared$units, is_mutual = has_mutual_links(samples)
  ))
  compare_units(unit_sums(samples, design), design, info, samples$read)
}

compare_units <- function(sums, design, info, read) {
  plain <- unit_quotients(sums, design, standardise = FALSE)
  tested <- if (info$standardise) unit_quotients(sums, design, TRUE) else plain
  test <- test_groups(tested, design, info)
  warn_of_reach(design, info, sum(!is.na(test$p_value)))

  of_plain <- c("quotient", "lower", "upper", "subjects")
  of_plain <- group_columns(plain, design, info$level, of_plain)
  first <- seq_len(nlevels(design$group))
  columns <- c(
    cell_labels(list(sizes = stats::setNames(nm = info$classes))),
    of_plain[first], test, of_plain[-first],
    if (info$standardise) {
      prefixes <- paste0("standardised", c("", "_lower", "_upper"))
      group_columns(tested, design, info$level, prefixes)
    }
  )
  info$p_value <- sort(test$p_adjusted, na.last = TRUE)[1]
  info$pairs <- test_pairs(tested, design, info, test)
  info$units <- c(
    design[c("subject", "group")], sums[c("observed", "expected")],
    plain[c("variance", "weight")],
    if (info$standardise) shown_quotients(tested),
    if (!is.null(info$block)) list(block = design$given_block)
  )
  new_result(columns, "nnct_groups", info, read)
}

# Matrices of cells, row by row, by units.
unit_sums <- function(samples, design) {
  q <- length(samples$classes)
  request <- table_request("cells", list(qr_adjust = FALSE))
  pooled <- lapply(design$samples, function(own) {
    tables <- Filter(Negate(is.null), samples$tables[own])
    pool_sums(new_pool(tables, samples$classes), request)
  })
  sums <- sapply(c("observed", "expected", "variance"), function(name) {
    vapply(
      pooled, function(unit) by_row(unit[[name]]), numeric(q^2),
      USE.NAMES = FALSE
    )
  }, simplify = FALSE)
  c(sums, classes = q)
}

# Each unit's `value`, `variance` and `weight` in each cell, and the `estimates`
# of the groups. A cell's values times its `scale` are 1 under random mixing.
unit_quotients <- function(sums, design, standardise) {
  quotients <- with_engine(
    "Weighing subjects", cpp_quotients, sums, design_codes(design), standardise
  )
  with_estimates(quotients, design)
}

with_estimates <- function(quotients, design) {
  quotients$scale <- c(quotients$scale)
  quotients$estimates <- with_engine(
    "Weighing subjects", cpp_estimate_groups, quotients, design_codes(design)
  )
  quotients
}

shown_quotients <- function(quotients) {
  has_say <- quotients$weight > 0
  square <- quotients$scale^2
  list(
    standardised = ifelse(has_say, quotients$value * quotients$scale, NA_real_),
    standardised_variance = ifelse(
      has_say, quotients$variance * square, NA_real_
    ),
    standardised_weight = ifelse(has_say, quotients$weight / square, 0)
  )
}

# The groups' means, the ends of their intervals and their numbers of subjects,
# as far as there are `prefixes` to name them.
group_columns <- function(quotients, design, level, prefixes) {
  found <- quotients$estimates
  margin <- found$se * stats::qt((1 + level) / 2, pmax(1, found$subjects - 1))
  means <- cbind(found$mean, found$mean - margin, found$mean + margin)
  # Allowing for blocks can take even a mean below 0.
  values <- cbind(pmax(means * quotients$scale, 0), found$subjects)
  names <- by_row(outer(prefixes, levels(design$group), paste, sep = "_"))
  stats::setNames(split(c(values), col(values))[seq_along(names)], names)
}

test_groups <- function(quotients, design, options) {
  found <- quotients$estimates
  test <- with_engine(
    "Permuting subjects", cpp_permute_groups, quotients, design_codes(design),
    new_simulations(options$nsim)
  )
  statistic <- test$scores
  if (nlevels(design$group) == 2) {
    statistic <- sqrt(statistic) * sign(found$mean[, 2] - found$mean[, 1])
  }
  noise <- chi_squared_p(found$noise, found$df)
  noise[is.na(statistic)] <- NA
  p_value <- pmax(test$p_simulated, noise)
  p_adjusted <- if (options$adjust == "stepdown") {
    pmax(test$p_joint, stats::p.adjust(noise, "holm"))
  } else {
    stats::p.adjust(p_value, options$adjust)
  }
  list(statistic = statistic, p_value = p_value, p_adjusted = p_adjusted)
}

# For each two groups, their names and the columns of their test. It permutes
# those two alone, so a third that differs has no part in it.
test_pairs <- function(quotients, design, options, overall) {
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
      test <- test_groups(quotients, design, options)
      test$p_adjusted <- pmax(
        overall$p_adjusted, pmin(1, length(pairs) * test$p_adjusted)
      )
    }
    means <- quotients$estimates$mean * quotients$scale
    c(
      list(first = pair[1], second = pair[2]),
      list(difference = means[, 2] - means[, 1]), test
    )
  })
}
