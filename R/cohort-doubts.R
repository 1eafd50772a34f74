# Signs that a comparison of groups or subjects would mislead.

# The table's other columns that describe whole samples, with a value for each
# unit.
unit_columns <- function(points, design) {
  some <- spread_rows(length(points$rows), 10000)
  codes <- as.integer(points$sample)
  own_first <- match(codes[some], codes)
  at <- function(column, places) column[points$rows[places]]
  is_constant <- function(column) {
    is_plain_column(column) &&
      identical(c(at(column, some)), c(at(column, own_first)))
  }
  lapply(Filter(is_constant, points$others), at, design$point)
}

# Images of one patient are alike, and would pass for so many patients. `group`
# is what the images of one patient would share.
doubt_subjects <- function(cohort, design, group) {
  by <- cohort$study$points$by
  columns <- cohort$columns
  about <- unit_columns(cohort$study$points, design)
  factors <- c(about[names(about) %in% columns$group], list(group))
  others <- about[!names(about) %in% unlist(columns)]
  # A measurement or a time hardly ever repeats but within a subject.
  is_fine <- is.null(columns$group) && nlevels(group) > 2
  nested <- Filter(function(column) {
    any(vapply(factors, is_nested, NA, column, is_fine))
  }, others)
  # What helps to name the samples needs no such evidence.
  named <- Filter(function(column) {
    length(unique(column)) > 1 && anyDuplicated(data.frame(column, group)) > 0
  }, others[intersect(by, names(others))])
  finest <- order(-lengths(lapply(nested, unique)), !names(nested) %in% by)
  name <- c(names(nested)[finest], names(named))[1]
  if (length(name) == 0 || is.na(name)) return()
  doubt(
    "Column ", quoted(name), " gathers several samples, yet each sample would ",
    "count as a subject, which gives false findings.", readings = c(
      "If they share a subject" = as_argument("subject", name),
      "If they are independent" = as_argument("subject", by)
    )
  )
}

# Whether the samples that share a value also share their group, more often than
# ties in a covariate would by chance. A mere alias of the group does not count,
# unless that `is_fine` enough to name subjects.
is_nested <- function(group, column, is_fine) {
  known <- !is.na(column)
  group <- match(group[known], unique(group[known]))
  first <- match(column[known], column[known])
  values <- length(unique(first))
  chance <- sum(proportions(tabulate(group))^2)^(length(first) - values)
  values + is_fine > max(group, 0) && all(group == group[first]) &&
    chance < 0.05
}

doubt_measurement <- function(cohort, design) {
  columns <- listed_columns(cohort$listing, "group", design$subject)
  if (is.null(columns)) {
    columns <- unit_columns(cohort$study$points, design)
    columns <- columns[names(columns) %in% cohort$columns$group]
  }
  most <- min(limits$paired_groups, length(design$group) / 2)
  for (name in names(columns)) {
    values <- columns[[name]]
    distinct <- length(unique(values))
    if (!is.numeric(with_value_labels(values)) || distinct <= max(2, most)) next
    doubt(
      "`group` column ", quoted(name), " looks like a measurement, with ",
      distinct, " values. Give it to compare_subjects() as `",
      as_argument("outcome", name), "`. If the values are groups, make the ",
      "column a factor()."
    )
  }
}

# Each cage may number its mice from 1.
announce_pairing <- function(columns) {
  fix <- paste("subject =", deparse1(unname(c(columns$group, columns$subject))))
  inform(
    "Subjects recur in several groups, so the design is taken as paired. If ",
    "they only share their names, give `", fix, "`.",
    fix = fix
  )
}

# Groups of the same sizes in every block can swap names without a change in the
# statistic.
too_few_subjects <- function(design, advice) {
  sizes <- table(design$block, design$group)
  alike <- table(apply(sizes, 2, paste, collapse = " "))
  log_ways <- sum(lfactorial(rowSums(sizes))) - sum(lfactorial(sizes)) -
    sum(lfactorial(alike))
  if (exp(log_ways) >= 20 - 1e-6) return(NULL)
  paste0(
    "With ", enumerate(colSums(sizes)), " subjects in the groups, no ",
    "p-value can be below ", format_number(exp(-log_ways), 2), " but for ",
    "simulation error. That is too few for any result to be significant.",
    if (!design$is_paired) sprintf(" %s", advice)
  )
}
