#' Tests for each cell of the table
#'
#' Shows which pairs of classes are neighbours more or less often than chance
#' would have them. A cell counts the neighbours of one class around the points
#' of another, the base class. A high count of a class around itself means that
#' it is segregated. Any other high count means that the two are associated.
#'
#' Dixon's Z score compares a count with its mean when the labels are shuffled.
#' Version III also allows for how often each class serves as a neighbour.
#'
#' @section Adjusting for many cells:
#' In a rare cell one count can give a Z of 30, which hides real effects.
#' `adjust = "stepdown"` therefore ranks the cells by a deviance score, which is
#' like Z but stays moderate for small counts. It compares each cell with the
#' most extreme cells of simulated tables. Unlike Holm's method, it needs no
#' more simulations for more cells.
#'
#' @section Which pairs attract:
#' To ask whether two clumped species attract or avoid each other, give the
#' points with `null = "shift"`. [nulls] says when that is right, how it allows
#' for habitat, and why two classes alone need the true outline of the map.
#'
#' Attraction and avoidance are then tested apart, so a two-sided p-value is
#' twice the smaller one. A `radius` usually finds more than `k = 1`, and
#' leaving out very rare classes gives the others more power.
#'
#' If all classes favour the same ground, every count is raised. And since each
#' point takes up room, counts at short range are lowered. The test estimates
#' this shared factor, shows it as `common`, and asks whether a pair departs
#' from it.
#'
#' @section How large, and how sure:
#' The `quotient` is the observed count over the expected one. The `odds_ratio`
#' compares the odds that a neighbour is of this class with the odds by chance.
#' Report it for cases and controls, since within a radius it does not change
#' with the number of controls for each case.
#'
#' Around a `fixed` class, such as a source of pollution, the `odds_ratio`
#' compares the exposed with the unexposed. A point is exposed if it is a
#' neighbour of any source. With `strata` or `covariates`, this is Mantel and
#' Haenszel's odds ratio.
#'
#' The intervals come from how the result varies between eight parts of the map,
#' so they allow for clumps. They are two-sided, and are not adjusted for the
#' number of pairs. An interval can hold 1 beside a small p-value, if the whole
#' effect comes from one part of the map.
#'
#' @section Contact:
#' `measure = "contact"` asks what share of the base class has at least one
#' neighbour of the other class. That has a direction: few tumour cells may
#' touch a T cell, while most T cells touch the tumour. The neighbour class
#' stays in place, so its own clumps have no say. Chance is taken from all the
#' points of the other classes, so there must be a third class.
#'
#' On one map this is Fisher's exact test, or with `strata` or `tile` the exact
#' test of Mantel and Haenszel. It needs no simulation, and is adjusted by
#' Holm's method. For the share of cases within reach of any source, give the
#' sources as a `fixed` class.
#'
#' @section Planned pairs:
#' If you decided beforehand which pairs to test, name them, as in
#' `pairs = list(c("beta", "Tc"), c("alpha", "Tc"))`. The p-values are then
#' adjusted only for those, over all their radii. The other classes stay on the
#' map. If there are more than 20 of them, the smallest count as one class,
#' which saves time.
#'
#' @section At what scale:
#' If you do not know the distance at which classes interact, give the points
#' with `radius = "auto"`. It takes five radii, from half to eight times the
#' mean distance to the nearest neighbour. You can also give your own, as in
#' `radius = c(2, 5, 10)`. The p-values are adjusted for all the radii together.
#' A radius at which no point has a neighbour is left out.
#'
#' Each radius takes in the smaller ones. So a pair that meets only at short
#' range can still stand out at wider radii, with a `quotient` that fades
#' towards 1.
#'
#' @section A cohort:
#' With `subject`, the test asks which pairs are together in the typical
#' subject. Each subject counts once, however many samples or points it has, so
#' one unusual patient makes no finding. The `quotient` is then a weighted mean
#' of the subjects' quotients, and its interval comes from how they differ. A
#' pair needs three subjects, and has little power with fewer than ten.
#'
#' Under shifts with three classes or more, the quotients are relative to that
#' of the median pair. That allows for ground which all the classes share.
#'
#' @section Many samples:
#' With `by` alone, each sample gets its own tests. Rows with
#' `sample = "pooled"` follow, which test a cohort with each sample as a
#' subject. For a few plots of one forest, give `subject = FALSE`. The pooled
#' rows then add up the counts, and ask about these very samples.
#'
#' Repeat visits to the same points are not independent, so their pooled rows
#' get no test. If the points were mapped again at each visit, give their `id`
#' to show that.
#'
#' Under shifts, samples that lie side by side each stay within their own box or
#' convex hull. For other shapes, give a list of patterns with their windows.
#'
#' @inheritParams segregation_test
#' @param method String: `"dixon"` or `"III"`.
#' @param alternative String: `"two.sided"`, `"greater"` or `"less"`.
#' @param adjust String: one of [stats::p.adjust.methods], `"stepdown"`, or
#'   `"max"`, which compares each cell with the most extreme Z of every
#'   simulated table. The last two always simulate. The default is `"stepdown"`
#'   for shifts, for several radii, wherever the test would simulate by itself,
#'   for a cohort or pool, and where `nsim` is too small for Holm's method to
#'   find anything. Otherwise it is `"holm"`.
#' @param level Number: the coverage of the intervals.
#' @param pairs The pairs of classes to test: two labels with the base first, a
#'   list of such pairs, or a table of `base` and `neighbor`. Or `"all"`,
#'   `"within"` for each class with itself, or `"between"` for the others.
#' @param subject Character: the columns that name each sample's subject. `by`
#'   is then by default the same. Or `FALSE`: see Many samples.
#' @param measure String: `"links"` counts the neighbours, and `"contact"` the
#'   points that have at least one such neighbour.
#' @return A data frame with a row for each cell.
#' * `base`, `neighbor`: the classes.
#' * `radius`, if there are several. Each cell then has a row for each radius.
#' * `observed`, `expected`: the count, and what `method` compares it with.
#' * `variance`: that of their difference.
#' * `share`, `share_expected`, for contact: those two counts over the size of
#'   the base class.
#' * `z`, `p_value`, `p_asymptotic`, `p_adjusted`: the test, or `NA` for a cell
#'   that cannot vary.
#' * `quotient`: observed over expected, or the colocation quotient. Unlike Z,
#'   it does not grow with the number of points.
#' * `common`, under shifts: the quotient that shared ground alone would give.
#' * `quotient_lower`, `quotient_upper`: the quotient's interval.
#' * `odds_ratio`, `odds_ratio_lower`, `odds_ratio_upper`: the observed odds of
#'   this neighbour over the expected odds. Between a `fixed` class and another,
#'   it is that of the exposed, and is `NA` under shifts with `covariates`. For
#'   contact, it compares the base class with the other points.
#'   Intervals are `NA` for a pair that cannot vary, and for a table without
#'   points, such as a published one.
#' * `quotient_crude`, with `strata`, `tile` or `covariates`: the quotient
#'   without them.
#' * `index`: Dixon's segregation index, the log10 of the odds ratio. It
#'   compares shares of a row, while Z compares counts. Within a radius a class
#'   can have more neighbours of every kind, so the two can point opposite ways,
#'   and the print leaves the index out. It does so too with a `graph`, a buffer
#'   or version III.
#'
#' Within a `radius`, the links from a to b and from b to a are one count. Both
#' have a row, but the pair is one test in the adjustment, and a print lists it
#' once.
#'
#' For many samples it also has `sample` and `note`, and p-values are adjusted
#' within each sample. Pooled rows and those of a cohort have `subjects`, the
#' number that have a value, and `subjects_above`, the number of those that lie
#' above chance. Their `observed` and `expected` are sums. A cohort has no
#' `variance` or odds ratios, and its `z` is a t statistic.
#' @references
#' Ceyhan, E. (2008) *New Tests of Spatial Segregation Based on Nearest Neighbor
#' Contingency Tables*. Technical Report KU-EC-08-6, Koç University.
#'
#' Dixon, P. M. (1994) Testing spatial segregation using a nearest-neighbor
#' contingency table. *Ecology* 75, 1940-1948.
#'
#' Leslie, T. F. and Kronenfeld, B. J. (2011) The colocation quotient: a new
#' measure of spatial association between categorical subsets of points.
#' *Geographical Analysis* 43, 306-326. \doi{10.1111/j.1538-4632.2011.00821.x}
#'
#' Westfall, P. H. and Young, S. S. (1993) *Resampling-Based Multiple Testing*.
#' Wiley.
#' @seealso [plot.nnct_cell_test()], [confint.nnct_frame()],
#'   [class_test()], [segregation_test()]
#' @concept colocalisation
#' @concept colocalization
#' @concept co-localisation
#' @concept co-localization
#' @concept colocation quotient
#' @concept co-occurrence
#' @concept neighbourhood enrichment
#' @concept neighborhood enrichment
#' @concept join counts
#' @concept contact
#' @concept toroidal shift
#' @concept habitat
#' @examples
#' cells <- cell_test(swamp)
#' subset(cells, p_adjusted < 0.001)
#' plot(cells)
#'
#' set.seed(1)
#' cell_test(nnct::leukemia, method = "III", nsim = 9999, adjust = "stepdown")
#' cell_test(swamp, radius = "auto", null = "shift")
#' cell_test(swamp, radius = 1:3, pairs = c("water tupelo", "black gum"))
#' cell_test(swamp, radius = 2, measure = "contact")
#' cell_test(transform(swamp, plot = y %/% 25.1), subject = "plot")
#' @export
cell_test <- new_verb(function(
  x, method = "dixon", alternative = "two.sided", adjust = NULL, nsim = NULL,
  null = "labels", qr_adjust = FALSE, ..., level = 0.95, pairs = NULL,
  subject = NULL, measure = "links"
) {
  method <- check_choice(method, "method", c("dixon", "III"))
  alternative <- check_alternative(alternative)
  choices <- c(stats::p.adjust.methods, joint_adjustments)
  if (!is.null(adjust)) adjust <- check_choice(adjust, "adjust", choices)
  level <- check_probability(level, "level")
  measure <- check_measure(measure)
  check_combination("cell_test", c(measure, check_kind(null)))
  is_sum <- isFALSE(subject)
  tables <- read_tables(
    x, given, "cell_test", null, if (!is_sum) subject, pairs
  )
  x <- tables$table
  if (is_sum && !has_samples(x)) {
    abort("`subject = FALSE` pools samples, so it needs `by`.")
  }
  is_joint <- any(adjust %in% joint_adjustments)
  asked <- c("cells_iii", "joint", "lone_draws")[c(
    method == "III", is_joint, !has_samples(x) & (is_joint | isTRUE(nsim > 0))
  )]
  options <- test_options(
    "cell_test", tables, nsim, null, qr_adjust, c(asked, measure),
    method = method, alternative = alternative, level = level,
    measure = measure, pooled_adjust = adjust %||% "stepdown"
  )
  options <- with_pairs(options, x, pairs)
  if (!is.null(tables$subjects)) {
    return(cohort_cell_test(x, cohort_members(x, tables$subjects), options))
  }
  options <- with_adjustment(options, x, adjust)
  if (!has_samples(x)) {
    return(lone_cell_test(x, test_cells(x, options), options))
  }
  columns <- test_and_pool_cells(x, options, is_sum)
  new_cell_test(x, columns, options, cells_title(x, columns, options))
})

with_pairs <- function(options, x, pairs) {
  pairs <- read_pairs(pairs, classes_of(x))
  check_shifted_pairs(pairs, options$null)
  if (is_contact(options)) check_contact(x, pairs)
  is_mutual <- is_one_count(tables_of(x), options)
  planned <- planned_cells(pairs, classes_of(x), is_mutual)
  replace(options, c("pairs", "planned"), list(pairs, planned))
}

#' @rdname cell_test
#' @param subjects Logical, for a cohort: give each subject's `observed`,
#'   `expected`, `quotient` and `weight` in place of the tests?
#' @export
as.data.frame.nnct_cell_test <- function(x, ..., subjects = FALSE) {
  check_frame_arguments(...)
  if (!check_flag(subjects, "subjects")) return(plain_frame(x))
  if (isTRUE(info_of(x)$is_cohort)) return(subject_rows(x))
  abort("This test has no subjects. Run cell_test() with `subject`.")
}

classes_of <- function(x) if (has_samples(x)) x$classes else names(x$sizes)

# Whether a to b and b to a are one test.
is_one_count <- function(tables, options) {
  options$method == "dixon" && !is_contact(options) && has_mutual_links(tables)
}

test_cells <- function(x, options) {
  untested <- missing_row(c("base", "neighbor"), c(
    if (has_several_radii(x)) "radius", "observed", "expected", "variance", "z",
    "p_value", "p_asymptotic", "p_adjusted", "quotient"
  ))
  if (!is_contact(options)) {
    return(
      test_family(x, options, "cells", table_columns, cell_caveats, untested)
    )
  }
  columns_of <- function(x, ...) contact_columns(x, options)
  if (has_samples(x)) return(test_samples(x, options, untested, columns_of))
  lone_columns(x, uncomputed_test, options, columns_of)
}

cell_caveats <- function(x, test, options) {
  c(
    approximation_caveat(test, !is.null(x$graph)),
    reach = reach_caveat(
      test$most, options$adjust, count_tests(test$z, test$mutual),
      "`adjust = \"stepdown\"`", cell_sides(options)
    )
  )
}

# The planned rows, if the table has any.
table_columns <- function(x, test, options) {
  columns <- cell_columns(x, test, options)
  kept <- is_planned(columns, options$pairs, rownames(options$planned))
  if (!any(kept)) return(NULL)
  parts <- table_parts(x, test, options)
  if (all(kept)) return(c(columns, list(facts = parts)))
  c(lapply(columns, `[`, kept), list(facts = lapply(parts, `[`, kept)))
}

# The parts of the intervals, for each row of the `columns`. A sample that
# failed has one row.
stack_parts <- function(columns) {
  unknown <- do.call(new_parts, as.list(rep(NA_real_, 9)))
  facts <- attr(columns, "facts")
  if (length(facts) == 1) return(facts[[1]] %||% unknown)
  stack_columns(lapply(facts, `%||%`, unknown))
}

cell_columns <- function(x, test, options) {
  q <- length(x$sizes)
  row_by_row <- mirror_cells(q, length(test$z))
  long <- function(cells) cells[row_by_row]
  counts <- lapply(test[c("observed", "expected", "variance", "z")], long)
  z <- counts$z
  p <- p_columns(normal_p(z, options$alternative), long(test$p_simulated))
  p$p_adjusted <- long(test$p_joint) %||%
    adjust_cells(p$p_value, adjustment_after(test$nsim, options), test$mutual)
  if (is_shift(options$null)) {
    p$p_asymptotic[] <- NA
    p$p_value <- beyond_mean(p$p_value, z)
    p$p_adjusted <- pmax(p$p_value, beyond_mean(p$p_adjusted, z))
    counts[2:3] <- lapply(counts[2:3], replace, is.na(z), NA)
  }
  c(
    cell_labels(names(x$sizes), radii_of(x)),
    counts, p, list(quotient = quotient_of(counts)),
    if (!is.null(test$common)) list(common = long(test$common))
  )
}

quotient_of <- function(cells) {
  ifelse(cells$expected > 0, cells$observed / cells$expected, NA_real_)
}

# Where shifts seldom bring the classes together at all, a count that the common
# factor has brought to its mean would still beat most of them.
beyond_mean <- function(p, z) {
  small <- which(p < 0.2)
  replace(p, small, pmax(p, normal_p(4 * z, "two.sided"))[small])
}

# How far each of a result's rows departs, and which way.
scores_of <- function(rows, info) {
  if (has_cell_columns(rows)) return(deviance_scores(rows, null_of(info)))
  rows[["statistic"]] %||%
    (sign(rows$lower + rows$upper - 2) * exp(pmin(clearance(rows), 10)))
}

# The deviance scores of some rows. Under shifts they are those of the counts
# that `z` stands for, after its allowances. A cohort's rows have only `z`.
deviance_scores <- function(cells, null) {
  if (is.null(cells[["variance"]])) return(cells$z)
  counts <- cells$observed
  if (is_shift(null)) {
    counts <- pmax(0, cells$expected + cells$z * sqrt(cells$variance))
  }
  scores <-
    cpp_deviance_scores(counts, cells$expected, cells$variance, is_shift(null))
  ifelse(is.na(cells$variance), cells$z, scores)
}
