# Which subject and group each sample belongs to.

# Gives the `subject` and the `group` of each unit, which is what one subject
# has in one group, its `samples`, and whether the design `is_paired`.
read_design <- function(points, samples) {
  filled <- which(lengths(lapply(samples, `[[`, "at")) > 0)
  first <- vapply(samples[filled], function(sample) sample$at[1], 0L)
  places <- match(as.integer(points$sample), filled)
  of_samples <- function(values, role) {
    own <- values[first]
    varies <- as.integer(values) != as.integer(own)[places]
    if (any(varies)) {
      abort(
        "`", role, "` varies within sample ",
        quoted(unique(as.character(points$sample[varies]))),
        ". A sample needs ",
        "one ", role,
        ". If these are different samples, add that column to `by`."
      )
    }
    droplevels(own)
  }
  group <- of_samples(points$group, "group")
  subject <- of_samples(points$subject %||% points$sample, "subject")
  if (nlevels(group) < 2) {
    abort("There is only one group, ", quoted(levels(group)), ". It takes two.")
  }
  unit <- cross_codes(as.integer(subject), as.integer(group))
  first <- match(seq_len(max(unit)), unit)
  design <- list(
    subject = subject[first], group = group[first],
    samples = split(filled, unit)
  )
  c(design, is_paired = check_pairing(design))
}

check_pairing <- function(design) {
  seen <- class_sizes(design$subject)
  if (all(seen == 1)) return(FALSE)
  partial <- names(seen)[seen < nlevels(design$group)]
  if (length(partial) > 0) {
    abort(
      "The design is partly paired: subject ", quoted(names(seen)[seen > 1], 3),
      " is in several groups, but ", quoted(partial, 3),
      " is not in all. Keep ",
      "the subjects seen in every group, or one group for each. If the groups ",
      "only reuse the same numbers, add the group's column to `subject`."
    )
  }
  TRUE
}

# Dealing the same subjects to groups of equal size gives the same statistic.
warn_if_few_subjects <- function(design, nsim) {
  sizes <- class_sizes(design$group)
  log_ways <- if (design$is_paired) {
    (sizes[[1]] - 1) * lfactorial(length(sizes))
  } else {
    lfactorial(sum(sizes)) - sum(lfactorial(sizes)) - sum(
      lfactorial(table(sizes))
    )
  }
  if (exp(log_ways) < 20 - 1e-6) {
    warn(
      "With ", enumerate(sizes), " subjects in the groups, no p-value can be ",
      "below ", format_number(exp(-log_ways), 2), " but for simulation error. ",
      "That is too few for any result to be significant."
    )
  } else {
    warn_each(reach_caveat(nsim, "stepdown", 1))
  }
}
