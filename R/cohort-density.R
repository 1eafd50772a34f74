# With `k`, a difference in density can pass for one in mixing. Within a radius
# it cannot, so a finding then has to hold there too.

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

# Beyond this ratio of the groups' mean neighbour distances, `k` alone gives
# over 7% of false findings. The calibration's "density" designs check it.
most_distance_ratio <- 1.07

# Says how the groups differ in density, or gives NULL. It can differ around
# some classes alone, so each is judged besides the whole. Permutation itself
# allows for a difference that chance could give.
density_difference <- function(distances, design) {
  if (is.null(distances)) return(NULL)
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
  if (is.na(column)) return(NULL)
  paste0(
    "The groups differ in density",
    if (column > 1) paste(" around", quoted(colnames(distances)[column]))
  )
}

# The same study's tables within a radius. In a random pattern like the sparsest
# group's, that holds about three more neighbours than k.
within_radius <- function(study, distances, design) {
  usual <- max(group_distances(distances[, 1], design$group), na.rm = TRUE)
  radius <- signif(usual * sqrt(1 + 3 / study$shared$k), 2)
  study <- with_radii(study, min(radius, study$shared$radius))
  without_caveats(tabulate_study(study))
}

# Within a radius, only a buffer keeps links from being mutual.
guard_options <- function(info, study) {
  replace(info, "is_mutual", study$shared$edge != "buffer" & !is_contact(info))
}

# The larger p-values of a test and of the `other` one at a radius, and 1 where
# that has none, or points the other way.
held_by <- function(test, other) {
  is_opposed <- test$statistic * other$statistic < 0
  for (p in c("p_value", "p_adjusted")) {
    fails <- which(is.na(other[[p]]) | is_opposed)
    test[[p]] <- pmax(test[[p]], replace(other[[p]], fails, 1))
  }
  test
}

guard_line <- function(reason, study) {
  paste0(
    reason, ", so the p-values also have to hold at ",
    describe_neighborhood(study$shared), "."
  )
}
