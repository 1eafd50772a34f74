# Which subject, group and block each sample belongs to.

# Gives the `subject`, `group` and `block` of each unit, which is what one
# subject has in one group, its `samples`, and whether the design `is_paired`.
# `columns` are those that the user named for each role.
read_design <- function(points, samples, columns) {
  filled <- which(lengths(lapply(samples, `[[`, "at")) > 0)
  first <- vapply(samples[filled], function(sample) sample$at[1], 0L)
  places <- match(as.integer(points$sample), filled)
  of_samples <- function(values, role) {
    if (is.null(values)) return(NULL)
    own <- values[first]
    varies <- as.integer(values) != as.integer(own)[places]
    if (any(varies)) {
      abort(
        "`", role, "` varies within sample ",
        quoted(unique(as.character(points$sample[varies]))), ". A sample ",
        "needs one ", role, ". If these are different samples, add that ",
        "column to `by`."
      )
    }
    droplevels(own)
  }
  group <- of_samples(points$group, "group")
  subject <- of_samples(points$subject %||% points$sample, "subject")
  if (nlevels(group) < 2) {
    abort("There is only one group, ", quoted(levels(group)), ". It takes two.")
  }
  block <- of_samples(points$block, "block")
  design <- new_design(subject, group, block, filled)
  about <- sample_columns(points, first[places], first)
  if (is.null(columns$subject)) doubt_subjects(about, group, points$by, columns)
  doubt_measurement(about[names(about) %in% columns$group], design)
  check_comparable(design)
  drop_lone_groups(design)
}

# The arguments have a value for each of the `samples`.
new_design <- function(subject, group, block, samples) {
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
  list(
    subject = subject, group = group[first], given_block = block[first],
    block = combine_labels(blocks[lengths(blocks) > 0], ":") %||%
      unmarked(length(first)),
    samples = split(samples, unit), is_paired = is_paired
  )
}

keep_units <- function(design, kept) {
  for (part in setdiff(names(design), "is_paired")) {
    values <- design[[part]][kept]
    design[[part]] <- if (is.factor(values)) droplevels(values) else values
  }
  design
}

design_codes <- function(design) {
  lapply(design[c("group", "subject", "block")], function(x) as.integer(x) - 1L)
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

# With `k`, each unit's mean distance to the k-th neighbour: a matrix with a
# column for all its points, and then one for each class.
unit_distances <- function(samples, design, shared) {
  if (is.null(shared$k)) return(NULL)
  t(vapply(design$samples, function(own) {
    sums <- sizes <- vapply(samples$classes, function(class) 0, 0)
    for (table in Filter(Negate(is.null), samples$tables[own])) {
      size <- table$graph$sizes
      sizes[names(size)] <- sizes[names(size)] + size
      sums[names(size)] <- sums[names(size)] + size * table$class_distance
    }
    c(sum(sums), sums) / c(sum(sizes), sizes)
  }, numeric(1 + length(samples$classes))))
}

group_distances <- function(distances, group) {
  means <- as.vector(tapply(distances, group, mean, na.rm = TRUE))
  replace(means, is.nan(means), NA)
}

describe_groups <- function(design, distances) {
  groups <- list(
    group = levels(design$group), subjects = unname(class_sizes(design$group)),
    samples = c(rowsum(lengths(design$samples), design$group))
  )
  if (!is.null(distances)) {
    groups$distance <- group_distances(distances[, 1], design$group)
  }
  new_frame(groups)
}

group_shares <- function(points, design) {
  of_sample <- design$group[rep(NA_integer_, nlevels(points$sample))]
  samples <- design$samples
  of_sample[unlist(samples)] <- rep(design$group, lengths(samples))
  counts <- table(group = of_sample[points$sample], class = points$class)
  unclass(proportions(counts, 1))
}
