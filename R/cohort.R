# What the comparisons of groups and of subjects share: from points to each
# subject's values, and from permutations to p-values.

cohort_options <- function(nsim, level, standardise, adjust, measure) {
  new_options(
    measure = check_measure(measure),
    nsim = check_whole(nsim, "nsim", 1, limits$nsim),
    level = check_probability(level, "level"),
    standardise = check_flag(standardise, "standardise"),
    adjust = check_choice(
      adjust, "adjust", c("stepdown", stats::p.adjust.methods)
    )
  )
}

# `columns` are those that the user named as `group`, `subject` and `block`, and
# those in a formula as `group_terms` or `outcome_terms`. Gives the `study`, its
# `design`, the `listing` of any `subject_data`, the `columns` with the
# subject's as the points call them, and any planned `pairs`.
read_cohort <- function(x, given, verb, columns, formula, subject_data,
                        pairs) {
  listing <- new_listing(subject_data, columns)
  if (!is.null(listing)) columns$subject <- listing$subject
  own <- columns
  for (role in names(Filter(length, listing$columns))) {
    own[role] <- list(setdiff(own[[role]], listing$columns[[role]]))
  }
  for (role in intersect(c("group_terms", "outcome_terms"), names(own))) {
    own[role] <- list(setdiff(own[[role]], outside_values(formula)))
  }
  study <- withCallingHandlers(
    read_study(x, given, verb, roles = own),
    nnct_error = function(error) add_listing_advice(error, listing)
  )
  # A vector of values has become a column.
  is_new <- !mapply(identical, own, study$points$named[names(own)])
  columns[is_new] <- study$points$named[names(own)][is_new]
  if (is.null(study$points$sample)) {
    abort("Give `by`, the column that names each point's sample.")
  }
  subject <- if (is.null(columns$subject)) gathered_samples(study$points)
  if (!is.null(subject)) {
    study$points$subject <- subject
    columns$subject <- study$points$named$by
  }
  if (!is.null(listing)) {
    listing <- match_listing(listing, study$points, columns$subject)
  }
  design <- read_design(study$points, listing)
  if (isTRUE(study$is_auto)) study <- settle_radii(study, "auto", design)
  # The subjects' values at all radii are of the same points.
  settings <- study$shared$settings
  if (settings$edge == "buffer" && !is.null(settings$inner_radii)) {
    study$shared$settings$buffer_width <-
      settings$buffer_width %||% settings$radius
  }
  # A comparison holds each subject's cells several times over.
  check_cell_count(
    4 * length(design$group) * nlevels(study$points$class)^2 *
      length(radii_of(study$shared) %||% 1)
  )
  list(
    study = study, design = design, listing = listing, columns = columns,
    pairs = read_pairs(pairs, levels(study$points$class))
  )
}

# A list or a Seurat object has samples of its own. Where `by` gathers those, it
# names the subjects.
gathered_samples <- function(points) {
  by <- setdiff(points$named$by, points$by[1])
  if (length(by) == 0 || points$by[1] %in% points$named$by) return(NULL)
  columns <- points$others[columns_if_any(points$by, names(points$others))]
  columns <- lapply(columns, `[`, points$rows)
  subject <- listed_labels(columns[-1])
  if (follows_from(subject, columns[1])) subject
}

tabulate_cohort <- function(study) {
  study <- tabulate_study(study)
  drop_failures(Map(`%||%`, study$table$tables, study$table$notes))
  study
}

# How many of each unit's samples have a table.
tested_samples <- function(samples, design) {
  is_tested <- lengths(samples$tables) > 0
  unname(vapply(design$samples, function(own) sum(is_tested[own]), 0L))
}

# `x` has the samples' tables, and `...` the fields of one kind of comparison.
cohort_info <- function(options, cohort, shared, x, design, ...) {
  if (is_contact(options)) check_contact(x, cohort$pairs)
  new_info(
    planned = cohort$pairs, measure = options$measure,
    nsim = options$nsim, level = options$level, adjust = options$adjust,
    standardise = options$standardise, keys = subject_keys(cohort, design),
    block = cohort$columns$block, classes = x$classes,
    neighborhood = describe_neighborhood(shared), units = shared$units,
    is_mutual = is_one_count(tables_of(x), options), radii = radii_of(shared),
    has_one_scale = length(c(shared$k, radii_of(shared))) == 1, ...
  )
}

# The number of classes if a to b and b to a are one test, and otherwise NULL.
mutual_classes <- function(info) if (info$is_mutual) length(info$classes)

# The units' `sums`, and their `plain` and `tested` quotients. All are matrices
# of cells by units, with the cells row by row and one radius after another.
unit_values <- function(sums, design, info) {
  plain <- unit_quotients(sums, design, FALSE)
  tested <- if (info$standardise) unit_quotients(sums, design, TRUE) else plain
  sums <- stack_layers(lapply(sums, function(layer) {
    c(layer[1:2], if (is_contact(info)) share_columns(layer))
  }))
  list(sums = sums, plain = plain, tested = tested)
}

unit_quotients <- function(sums, design, standardise) {
  with_estimates(design = design, stack_layers(lapply(sums, function(layer) {
    with_engine(
      "Weighing subjects", cpp_quotients, layer, design_codes(design),
      standardise
    )
  })))
}

# Calls a `binding` on the cells that have any weight. The others get NA.
permute_cells <- function(binding, quotients, design, ..., nsim) {
  cells <- seq_len(nrow(quotients$weight))
  kept <- cells[rowSums(quotients$weight) > 0 | cells == 1]
  found <- with_engine(
    "Permuting subjects", binding,
    lapply(quotients[c("value", "variance", "weight")], take_rows, kept),
    design_codes(design), ..., new_simulations(nsim)
  )
  rapply(found, take_rows, how = "replace", rows = match(cells, kept))
}

stack_layers <- function(layers) do.call(Map, c(list(rbind), unname(layers)))

# For each layer. Beside the cells, each unit has the usual `jump` that a link
# adds to a count, and the share of its links that are `mutual`.
unit_sums <- function(samples, design, info) {
  q <- length(samples$classes)
  request <- bank_request(samples, TRUE, new_options(measure = info$measure))
  kept <- c("observed", "expected", "variance", if (is_contact(info)) "bases")
  cells <- draw_banks(samples, design$samples, request)[kept]
  lapply(seq_len(nrow(cells$observed) / q^2), function(layer) {
    sums <- vapply(design$samples, function(own) {
      Reduce(`+`, lapply(Filter(length, samples$tables[own]), function(table) {
        c(table$inner, list(table))[[layer]]$sums[c("S", "A", "R")]
      }), rep(1e-300, 3))
    }, numeric(3))
    c(lapply(cells, take_rows, (layer - 1) * q^2 + seq_len(q^2)), list(
      classes = q, jump = sums[2, ] / sums[1, ], mutual = sums[3, ] / sums[2, ]
    ))
  })
}

# Quotients have each unit's `value`, `variance` and `weight` in each cell, and
# the `estimates` of the groups. A cell's values times its `scale` are 1 under
# random mixing.
with_estimates <- function(quotients, design) {
  quotients$scale <- c(quotients$scale)
  quotients$estimates <- with_engine(
    "Weighing subjects", cpp_estimate_groups, quotients, design_codes(design)
  )
  quotients
}

# The groups' means, the ends of their intervals and their numbers of subjects,
# as columns that run through the groups for each of those.
mean_columns <- function(quotients, level) {
  found <- quotients$estimates
  margin <- found$se * stats::qt((1 + level) / 2, found$se_df)
  means <- cbind(found$mean, found$mean - margin, found$mean + margin)
  # Allowing for blocks can take even a mean below 0.
  values <- cbind(pmax(means * quotients$scale, 0), found$subjects)
  unname(split(c(values), col(values)))
}

# What as.data.frame(subjects = TRUE) is made from, after the units' labels.
unit_fields <- function(values, design, info) {
  c(
    values$sums,
    values$plain[c("variance", "weight")],
    if (info$standardise) shown_quotients(values$tested),
    if (!is.null(info$block)) list(block = design$given_block)
  )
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

permutation_caveat <- function(test, info) {
  tests <- count_tests(test$p_value, mutual_classes(info))
  reach_caveat(info$nsim, info$adjust, tests, "`adjust = \"stepdown\"`")
}

# A finding must stand out from the `permuted` ones, and from labelling `noise`.
guarded_test <- function(statistic, permuted, noise, info) {
  q <- mutual_classes(info)
  noise[is.na(statistic)] <- NA
  p_value <- pmax(permuted$p_simulated, noise)
  p_adjusted <- if (info$adjust == "stepdown") {
    # Holm's bound serves for the cells that are too weak for the step-down.
    holm <- adjust_cells(permuted$p_simulated, "holm", q)
    pmax(pmin(permuted$p_joint, holm), adjust_cells(noise, "holm", q))
  } else {
    adjust_cells(p_value, info$adjust, q)
  }
  list(statistic = statistic, p_value = p_value, p_adjusted = p_adjusted)
}

new_comparison <- function(columns, class, info, read, found = NULL) {
  columns$without <- found$without
  info$guard <- c(info$guard, found$guard)
  read <- with_measure(read, info)
  read$tested$aside <- if (length(found$aside) > 0) found$aside
  labels <- cell_labels(info$classes, info$radii)
  kept <- is_planned(labels, info$planned, info$classes)
  labels <- lapply(labels, `[`, kept)
  columns <- lapply(columns, `[`, kept)
  if (!is.null(columns$p_adjusted)) {
    info$p_value <- sort(columns$p_adjusted, na.last = TRUE)[1]
  }
  info$columns <- c(names(labels), names(columns))
  new_result(c(labels, columns), class, info, read)
}
