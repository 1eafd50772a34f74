# Which subject, group and block each sample belongs to.

# The value that each sample has in this `role`.
of_samples <- function(points, role) {
  values <- points[[role]]
  if (is.null(values)) return(NULL)
  sample <- as.integer(points$sample)
  own <- values[match(seq_len(nlevels(points$sample)), sample)]
  varies <- as.integer(values) != as.integer(own)[sample]
  if (any(varies)) {
    abort(
      "`", role, "` varies within sample ",
      quoted(unique(as.character(points$sample[varies]))), ". A sample needs ",
      "one ", role, ". If these are different samples, add that column to `by`."
    )
  }
  own
}

read_design <- function(points, listing) {
  first <- match(seq_len(nlevels(points$sample)), as.integer(points$sample))
  kept <- which(!is.na(first))
  points$subject <- points$subject %||% points$sample
  labels <- list(subject = of_samples(points, "subject"))
  keep <- function(is_out, reason) {
    kept[leave_out(labels$subject[kept], is_out[kept], reason)]
  }
  if (!is.null(listing)) {
    kept <- keep(!labels$subject %in% listing$labels, "not in `subject_data`")
  }
  for (role in c("group", "block")) {
    listed <- listed_columns(listing, role, labels$subject)
    own <- Filter(length, list(own = of_samples(points, role)))
    labels[[role]] <- listed_labels(c(listed, own))
    if (is.null(listed)) next
    reason <- paste(quoted(names(listed), last = "or"), "is missing")
    kept <- keep(is.na(labels[[role]]), reason)
  }
  labels <- lapply(labels, function(own) droplevels(own[kept]))
  group <- labels$group %||% unmarked(length(kept))
  join_samples(labels$subject, group, labels$block, kept, first[kept])
}

check_groups <- function(cohort, design) {
  if (nlevels(design$group) < 2) {
    abort(
      "There is only one group, ", quoted(levels(design$group)), ". It takes ",
      "two. For one cohort, use compare_subjects()."
    )
  }
  if (is.null(cohort$columns$subject)) {
    doubt_subjects(cohort, design, design$group)
  }
  doubt_measurement(cohort, design)
  check_comparable(design)
  if (design$is_paired) announce_pairing(cohort$columns)
  check_adjustable(drop_lone_groups(design))
}

# The design of some `samples`. The other arguments have a value for each.
join_samples <- function(subject, group, block, samples, point) {
  unit <- cross_codes(as.integer(subject), as.integer(group))
  first <- match(seq_len(max(unit)), unit)
  varies <- block != block[first][unit]
  if (any(varies)) {
    abort(
      "`block` varies within subject ", quoted(unique(subject[varies]), 3),
      ". The samples of one subject and group are added up, so they need one ",
      "block. Leave out `block`, or keep the samples of one block for each."
    )
  }
  subject <- subject[first]
  is_paired <- anyDuplicated(subject) > 0
  blocks <- list(if (is_paired) subject, block[first])
  new_design(
    subject = subject, group = group[first], given_block = block[first],
    block = combine_labels(blocks[lengths(blocks) > 0], ":") %||%
      unmarked(length(first)),
    samples = split(samples, unit), point = point[first], is_paired = is_paired,
    covariates = matrix(0, length(first), 0)
  )
}

keep_units <- function(design, kept) {
  design$covariates <- design$covariates[kept, , drop = FALSE]
  for (part in setdiff(names(design), c("is_paired", "covariates"))) {
    values <- design[[part]][kept]
    design[[part]] <- if (is.factor(values)) droplevels(values) else values
  }
  design
}

design_codes <- function(design) {
  parts <- design[c("group", "subject", "block")]
  c(lapply(parts, function(x) as.integer(x) - 1L), design["covariates"])
}

# Every group must be linked to the first by blocks that hold several.
check_comparable <- function(design) {
  linked <- design$group[1]
  repeat {
    blocks <- design$block[design$group %in% linked]
    reached <- unique(design$group[design$block %in% blocks])
    if (length(reached) == length(linked)) break
    linked <- reached
  }
  apart <- setdiff(levels(design$group), linked)
  if (length(apart) == 0) return()
  sides <- paste("both", quoted(c(as.character(design$group[1]), apart[1])))
  if (design$is_paired && nlevels(design$block) == nlevels(design$subject)) {
    abort(
      "This design is not offered: some groups differ within subjects and ",
      "others between them, as in arm by time. No subject is in ", sides,
      ". Use subset() and `group` to compare the times within one arm, or the ",
      "arms at one time. For a difference in change, compare the times and ",
      "model as.data.frame(subjects = TRUE)."
    )
  }
  abort(
    "No block", if (design$is_paired) " of one subject", " holds ", sides,
    ", so a difference between the groups cannot be told from one between the ",
    "blocks. Use a coarser `block`, or none."
  )
}

# A block with one group has nothing to compare it with.
drop_lone_groups <- function(design) {
  first <- design$group[match(design$block, design$block)]
  kept <- design$block %in% design$block[design$group != first]
  if (all(kept)) return(design)
  inform(
    "Left out subject ", quoted(unique(design$subject[!kept])), ": groups are ",
    "compared within ", if (design$is_paired) "subjects" else "blocks",
    ", and there is only one group to see there."
  )
  keep_units(design, kept)
}

describe_groups <- function(design, samples, distances) {
  tested <- tested_samples(samples, design)
  groups <- list(
    group = levels(design$group),
    subjects = unname(class_sizes(design$group[tested > 0])),
    samples = c(rowsum(tested, design$group))
  )
  if (!is.null(distances)) {
    groups$distance <- group_distances(distances[, 1], design$group)
  }
  new_frame(groups)
}

# NA for a sample that is left out.
unit_of_samples <- function(design, points) {
  units <- rep(NA_integer_, nlevels(points$sample))
  samples <- design$samples
  replace(units, unlist(samples), rep(seq_along(samples), lengths(samples)))
}

group_shares <- function(points, design) {
  of_sample <- design$group[unit_of_samples(design, points)]
  counts <- table(group = of_sample[points$sample], class = points$class)
  unclass(proportions(counts, 1))
}
