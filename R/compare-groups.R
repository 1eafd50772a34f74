#' Compare groups of samples
#'
#' Asks whether classes mix differently in some groups of subjects than in
#' others: responders and non-responders, or plots before and after logging. The
#' subject is the unit, so more images or more points of the same subjects add
#' precision, but not replicates.
#'
#' Each subject has a quotient for each cell: its observed count over its
#' expected one, both added up over its samples. Under random labelling that
#' averages 1 at any abundance and image size. Subjects are weighted by their
#' precision, allowing for the variation among them. One that lacks a class has
#' no say in its cells.
#'
#' The p-values come from permuting the subjects' groups, with a step-down
#' adjustment over the cells. Subjects that are seen in every group are permuted
#' within subject. A p-value is never smaller than labelling noise alone allows,
#' which keeps its level when the groups differ in abundance or image size.
#'
#' Where classes do attract, a common class cannot reach as high a quotient as a
#' rare one. So read a difference beside the class shares that the print shows.
#'
#' @param x Mapped points with a column of samples, a list of samples, or a
#'   hyperframe: see [nnct()]. For the methods, a result of `compare_groups()`.
#' @param by Character: the columns that name each point's sample. A list or a
#'   hyperframe needs none.
#' @param group Character: the columns that name each sample's group.
#' @param subject Character: the columns that name each sample's subject. By
#'   default each sample is a subject of its own.
#' @param nsim Integer: the number of permutations.
#' @param ... Passed to [nnct()], such as `k`, `radius` and `strata`, and on to
#'   [as_pattern()]. Unused by the methods.
#' @param level Number: the coverage of the confidence intervals.
#' @return A data frame of class `nnct_groups`, with a row for each cell. Here
#'   `g` stands for the name of each group.
#' * `base`, `neighbor`: the classes.
#' * `quotient_g`: the group's weighted mean quotient.
#' * `statistic`: for two groups, the second's quotient less the first's, over
#'   its standard error. For more, the weighted sum of squares between them.
#' * `p_value`, `p_adjusted`: `NA` unless two groups have a say in the cell.
#' * `lower_g`, `upper_g`: the confidence interval, from two subjects on.
#' * `subjects_g`: how many of the group's subjects have a say.
#'
#' `summary()` gives a list of the overall `p_value`, which is the smallest
#' adjusted one, `is_paired`, the `groups` with their numbers of subjects and
#' samples, and the `shares` of the classes in each group.
#'
#' `as.data.frame(subjects = TRUE)` gives a row for each cell, subject and
#' group, with `observed`, `expected`, `quotient`, its labelling `variance` and
#' its `weight`, for a model with covariates.
#' @references DerSimonian, R. and Laird, N. (1986) Meta-analysis in clinical
#'   trials. *Controlled Clinical Trials* 7, 177-188.
#' @seealso `vignette("groups", package = "nnct")`
#' @examples
#' # Simulated: the treated patients' cells are the more segregated.
#' set.seed(1)
#' cells <- do.call(rbind, lapply(1:12, function(patient) {
#'   shift <- if (patient > 6) 0.3 else 0.1
#'   image <- sim_segregation(c(tumour = 150, immune = 80), shift)
#'   data.frame(image, patient, arm = if (patient > 6) "treated" else "control")
#' }))
#' result <- compare_groups(cells, by = "patient", group = "arm")
#' result
#' plot(result)
#' plot(result, base = "immune", neighbor = "tumour")
#' @export
compare_groups <- function(x, by = NULL, group, subject = by, nsim = 9999, ...,
                           level = 0.95) {
  if (missing(group) || is.null(group)) {
    abort("Give `group`, the column that names each sample's group.")
  }
  nsim <- check_whole(nsim, "nsim", 1, limits$nsim)
  level <- check_probability(level, "level")
  columns <- list(group = group, subject = if (!missing(subject)) subject)
  study <- read_study(x, by = by, ..., design = columns)
  if (is.null(study$points$sample)) {
    abort("Give `by`, the column that names each point's sample.")
  }
  design <- read_design(study$points, study$samples)
  samples <- tabulate_samples(study)
  warn_of_failures(
    samples$notes[vapply(samples$tables, is.null, NA)], samples$notes
  )
  warn_if_few_subjects(design, nsim)

  sums <- unit_sums(samples, design)
  has_say <- sums$variance > 0 & sums$expected > 0
  units <- list(
    group = as.integer(design$group) - 1L, groups = nlevels(design$group),
    is_paired = design$is_paired,
    quotients = ifelse(has_say, sums$observed / sums$expected, 0),
    variances = ifelse(has_say, sums$variance / sums$expected^2, 0)
  )
  found <- with_engine(
    "Permuting subjects", cpp_compare_groups, units, new_simulations(nsim)
  )
  columns <- group_columns(samples$classes, levels(design$group), found, level)
  info <- list(
    p_value = sort(columns$p_adjusted, na.last = TRUE)[1],
    is_paired = design$is_paired,
    groups = group_sizes(design),
    shares = unclass(proportions(
      table(group = droplevels(study$points$group), class = study$points$class),
      1
    )),
    nsim = nsim, level = level, classes = samples$classes,
    neighborhood = describe_neighborhood(study$shared),
    units = c(
      design[c("subject", "group")], sums[c("observed", "expected")],
      list(variance = units$variances, weight = found$weights)
    )
  )
  new_result(columns, "nnct_groups", info, samples$read)
}

# Matrices of cells, row by row, by units.
unit_sums <- function(samples, design) {
  q <- length(samples$classes)
  request <- table_request("cells", list(qr_adjust = FALSE))
  pooled <- lapply(design$samples, function(own) {
    tables <- Filter(Negate(is.null), samples$tables[own])
    with_cpp_errors(cpp_pool_cells(new_pool(tables, samples$classes), request))
  })
  sapply(c("observed", "expected", "variance"), function(name) {
    vapply(
      pooled, function(unit) by_row(unit$cells[[name]]), numeric(q^2),
      USE.NAMES = FALSE
    )
  }, simplify = FALSE)
}

group_columns <- function(classes, groups, found, level) {
  by_group <- function(prefix, values) {
    stats::setNames(split(c(values), col(values)), paste0(prefix, "_", groups))
  }
  test <- found$simulated$cells
  statistic <- test$scores
  if (length(groups) == 2) {
    statistic <- sqrt(statistic) * sign(
      found$quotient[, 2] - found$quotient[, 1]
    )
  }
  noise <- chi_squared_p(found$noise, found$df)
  margin <- found$se * stats::qt((1 + level) / 2, pmax(1, found$subjects - 1))
  c(
    cell_labels(list(sizes = stats::setNames(classes, classes))),
    by_group("quotient", found$quotient),
    list(
      statistic = statistic, p_value = pmax(test$p_simulated, noise),
      p_adjusted = pmax(test$p_joint, stats::p.adjust(noise, "holm"))
    ),
    by_group("lower", pmax(found$quotient - margin, 0)),
    by_group("upper", found$quotient + margin),
    by_group("subjects", found$subjects)
  )
}

group_sizes <- function(design) {
  new_frame(list(
    group = levels(design$group), subjects = unname(class_sizes(design$group)),
    samples = c(rowsum(lengths(design$samples), design$group))
  ))
}

#' @rdname compare_groups
#' @param object A result of `compare_groups()`.
#' @export
summary.nnct_groups <- function(object, ...) {
  attr(object, "info")[c("p_value", "is_paired", "groups", "shares")]
}

#' @rdname compare_groups
#' @param subjects Logical: give the subjects' values in place of the tests?
#' @export
as.data.frame.nnct_groups <- function(x, ..., subjects = FALSE) {
  if (!check_flag(subjects, "subjects")) return(plain_frame(x))
  info <- attr(x, "info")
  units <- info$units
  cell <- cell_numbers(x, info$classes)
  at <- which(t(units$weight[cell, , drop = FALSE]) > 0, arr.ind = TRUE)
  values <- lapply(units[-(1:2)], `[`, cbind(cell[at[, 2]], at[, 1]))
  new_frame(c(
    list(base = x$base[at[, 2]], neighbor = x$neighbor[at[, 2]]),
    lapply(units[1:2], `[`, at[, 1]), values[1:2],
    list(quotient = quotient_of(values)), values[3:4]
  ))
}

cell_numbers <- function(cells, classes) {
  row <- match(cells$base, classes)
  (row - 1) * length(classes) + match(cells$neighbor, classes)
}

#' @export
print.nnct_groups <- function(x, ...) {
  info <- attr(x, "info")
  say(
    "Comparison of groups (", info$neighborhood, "), with p-values from ",
    count_of(info$nsim, "permutation"),
    if (info$is_paired) " within subjects" else " of the subjects"
  )
  say_reading(info$read)
  largest <- sort(utils::head(order(-colSums(info$shares)), 5))
  shares <- lapply(largest, function(a) format_percent(info$shares[, a]))
  names(shares) <- shorten(info$classes[largest], 10)
  print_rows(new_frame(c(info$groups, shares)))
  cat("\n")
  rows <- plain_frame(x)
  rows <- rows[!grepl("^(lower|upper|subjects)_", names(rows))]
  if (nrow(rows) > 16) {
    say("The strongest 10 of ", count_of(nrow(rows), "cell"), ":")
    rows <- rows[order(rows$p_adjusted, -abs(rows$statistic))[1:10], ]
  }
  print_rows(rows)
  say(
    "Overall: ", if (is.na(info$p_value)) "no test" else p_phrase(info$p_value),
    ". as.data.frame() adds confidence intervals and numbers of subjects."
  )
  if (anyNA(x$statistic)) {
    say_notes(
      "NA marks a cell that the subjects of fewer than two groups inform."
    )
  }
  invisible(x)
}
