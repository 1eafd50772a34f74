# Signs that a comparison of groups would mislead.

# The table's other columns that describe whole samples, with a value for each.
# `own_first` is the first point of each point's sample, and `first` that of
# each sample.
sample_columns <- function(points, own_first, first) {
  some <- spread_rows(length(own_first), 10000)
  at <- function(column, places) column[points$rows[places]]
  is_constant <- function(column) {
    is_plain_column(column) &&
      identical(c(at(column, some)), c(at(column, own_first[some])))
  }
  lapply(Filter(is_constant, points$others), at, first)
}

# Images of one patient are alike, and would pass for so many patients.
doubt_subjects <- function(about, group, by, columns) {
  factors <- c(about[names(about) %in% columns$group], list(group))
  others <- about[!names(about) %in% c(columns$group, columns$block)]
  nested <- Filter(function(column) {
    any(vapply(factors, is_nested, NA, column))
  }, others)
  # What helps to name the samples needs no such evidence.
  named <- Filter(function(column) {
    length(unique(column)) > 1 && anyDuplicated(data.frame(column, group)) > 0
  }, others[intersect(by, names(others))])
  finest <- order(-lengths(lapply(nested, unique)), !names(nested) %in% by)
  name <- c(names(nested)[finest], names(named))[1]
  if (length(name) == 0 || is.na(name)) return()
  fix <- paste("subject =", deparse1(name))
  warn(
    "Column ", quoted(name), " gathers several samples within one group, yet ",
    "each sample counts as a subject, which gives false findings. If they ",
    "share a subject, give `", fix, "`. If they are independent, give ",
    "`subject = ", deparse1(by), "`.",
    fix = fix
  )
}

# Whether the samples that share a value also share their group, more often than
# ties in a covariate would by chance. A mere alias of the group does not count.
is_nested <- function(group, column) {
  known <- !is.na(column)
  group <- match(group[known], unique(group[known]))
  first <- match(column[known], column[known])
  values <- length(unique(first))
  chance <- sum(proportions(tabulate(group))^2)^(length(first) - values)
  values > max(group, 0) && all(group == group[first]) && chance < 0.05
}

doubt_measurement <- function(columns, design) {
  most <- min(limits$paired_groups, length(design$group) / 2)
  for (name in names(columns)) {
    values <- columns[[name]]
    distinct <- length(unique(values))
    if (!is.numeric(values) || distinct <= max(2, most)) next
    warn(
      "`group` column ", quoted(name), " looks like a measurement: each of ",
      "its ", distinct, " values is taken as a group, in no order. Make a few ",
      "groups with cut(), or model as.data.frame(subjects = TRUE) on it. If ",
      "the values are groups, make the column a factor()."
    )
  }
}

# The ratio of the groups' mean neighbour distances at which the level starts to
# fail: see vignette("power").
most_distance_ratio <- 1.07

# Density can differ around some classes alone, so each is judged besides the
# whole. Permutation itself allows for a difference that chance could give.
doubt_density <- function(distances, design, shared) {
  means <- apply(distances, 2, group_distances, design$group)
  levels <- 0.05 / c(1, rep(ncol(distances) - 1, ncol(distances) - 1))
  differs <- function(column) {
    ends <- sort(means[, column])
    if (!isTRUE(rev(ends)[1] > most_distance_ratio * ends[1])) return(FALSE)
    known <- !is.na(distances[, column])
    own <- distances[known, column]
    gaps <- own - stats::ave(own, design$block[known])
    test <- stats::kruskal.test(gaps, design$group[known])
    isTRUE(test$p.value <= levels[column])
  }
  column <- Position(differs, seq_len(ncol(distances)))
  if (is.na(column)) return()
  ends <- format_number(range(means[, column], na.rm = TRUE), 3)
  # In a random pattern, this holds about three more neighbours than k.
  radius <- max(means[, 1], na.rm = TRUE) * sqrt(1 + 3 / shared$k)
  fix <- paste("radius =", signif(radius, 2))
  warn(
    "The groups differ in density",
    if (column > 1) paste(" around", quoted(colnames(distances)[column])),
    ": their mean neighbour distances run from ", ends[1], " to ",
    with_units(ends[2], shared$units), ". With `k`, that alone can pass for a ",
    "difference in mixing. Give `", fix, "` or the like.",
    fix = fix
  )
}

# Groups of the same sizes in every block can swap names without a change in the
# statistic.
warn_of_reach <- function(design, options, tests) {
  sizes <- table(design$block, design$group)
  alike <- table(apply(sizes, 2, paste, collapse = " "))
  log_ways <- sum(lfactorial(rowSums(sizes))) - sum(lfactorial(sizes)) -
    sum(lfactorial(alike))
  if (exp(log_ways) < 20 - 1e-6) {
    warn(
      "With ", enumerate(colSums(sizes)), " subjects in the groups, no ",
      "p-value can be below ", format_number(exp(-log_ways), 2), " but for ",
      "simulation error. That is too few for any result to be significant."
    )
  } else {
    warn_each(reach_caveat(
      options$nsim, options$adjust, tests, "`adjust = \"stepdown\"`"
    ))
  }
}
