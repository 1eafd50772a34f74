# Samples that are repeat visits to the same points, as censuses of a plot are.

# A matrix with a row for each two such samples, by name, or NULL. A few points
# of each sample show cheaply which samples share their places.
find_visits <- function(study) {
  points <- study$points
  each <- max(12, min(100, 5000 %/% length(study$samples)))
  probes <- unlist(use.names = FALSE, lapply(study$samples, function(sample) {
    sample$at[unique(spread_rows(length(sample$at), each))]
  }))
  axes <- points$axes
  rows <- which(axes[[1]] %in% axes[[1]][probes])
  if (!anyDuplicated(axes[[1]][rows])) return(NULL)
  place <- combination_ids(lapply(c(axes, list(points$class)), `[`, rows))
  sample <- as.integer(points$sample[rows])
  is_new <- !duplicated(combination_ids(list(place, sample)))
  at <- match(probes, rows)
  twins <- split(sample[is_new], factor(place[is_new], unique(place[at])))
  twins <- twins[match(place[at], unique(place[at]))]
  pairs <- cbind(rep(sample[at], lengths(twins)), unlist(twins, FALSE, FALSE))
  pairs <- pairs[pairs[, 1] != pairs[, 2], , drop = FALSE]
  pair <- combination_ids(list(pairs[, 1], pairs[, 2]))
  is_likely <- tabulate(pair, nrow(pairs)) >=
    pmax(3, tabulate(sample[at])[pairs[, 1]] / 4)
  pairs <- pairs[is_likely, , drop = FALSE]
  if (nrow(pairs) == 0) return(NULL)
  pairs <- utils::head(unique(t(apply(pairs, 1, sort))), 200)
  is_visit <- apply(pairs, 1, function(two) {
    is_revisit(study$samples[[two[1]]], study$samples[[two[2]]])
  })
  if (any(is_visit)) matrix(names(study$samples)[pairs[is_visit, ]], ncol = 2)
}

# Slides on one grid share their places too. But a spot is no more like its twin
# there than like its own neighbour, where a tree keeps its species.
is_revisit <- function(first, second) {
  places <- lapply(list(first, second), function(sample) {
    complex(real = sample$axes[[1]], imaginary = sample$axes[[2]])
  })
  twin <- match(places[[1]], places[[2]])
  shared <- which(!is.na(twin) & !duplicated(places[[1]]))
  class <- as.integer(first$class)
  changes <- sum(class[shared] != as.integer(second$class)[twin[shared]])
  if (changes > length(shared) / 3) return(FALSE)
  some <- shared[unique(spread_rows(length(shared), 200))]
  differs <- vapply(some, function(i) {
    gaps <- Mod(places[[1]] - places[[1]][i])
    class[which.min(replace(gaps, gaps == 0, Inf))] != class[i]
  }, NA)
  changes < length(shared) * mean(differs) / 2 &&
    stats::pbinom(changes, length(shared), mean(differs)) < 1e-4
}

# Two of the samples of `x` that are repeat visits, or NULL.
visits_among <- function(x) {
  if (!has_samples(x) || is.null(x$visits)) return(NULL)
  tested <- names(tables_of(x))
  both <- which(x$visits[, 1] %in% tested & x$visits[, 2] %in% tested)
  if (length(both) > 0) x$visits[both[1], ]
}

visits_note <- function(x) {
  two <- visits_among(x)
  if (is.null(two)) return(NULL)
  paste0(
    "Samples ", quoted(two), " hold the same points, as repeat visits do. So ",
    "the pooled rows are not tested. Go by one visit, or compare the visits ",
    "with compare_groups()."
  )
}

# Whether a subject's points come back in another group.
revisits_subjects <- function(x, design) {
  if (!design$is_paired || is.null(x$visits)) return(FALSE)
  units <- rep(seq_along(design$samples), lengths(design$samples))
  at <- match(match(x$visits, names(x$tables)), unlist(design$samples))
  unit <- matrix(units[at], ncol = 2)
  subject <- matrix(as.integer(design$subject)[unit], ncol = 2)
  any(subject[, 1] == subject[, 2] & unit[, 1] != unit[, 2], na.rm = TRUE)
}

# The points that two visits share bring the same noise to both, where it
# cancels. What is left is about the difference of their variances.
unshared <- function(quotients, design) {
  subject <- as.integer(design$subject)
  variance <- t(replace(quotients$variance, quotients$weight == 0, 0))
  usual <- rowsum(variance, subject) / tabulate(subject)
  usual <- usual[subject, , drop = FALSE]
  replace(quotients, "variance", list(t(abs(variance - usual) + usual / 100)))
}
