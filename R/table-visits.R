# Samples that are repeat visits to the same points, as censuses of a plot are.

# A matrix with a row for each two such samples, by name, or NULL. A point comes
# back at the same place, or with the same id at about that place.
find_visits <- function(study) {
  points <- study$points
  visits <- visits_by(study, points$axes)
  if (!is.null(visits) || is.null(points$naming$id)) return(visits)
  roughly <- lapply(points$axes, function(axis) {
    floor(30 * (axis - min(axis)) / max(diff(range(axis)), 1e-300))
  })
  ids <- ids_of(points)
  ids <- match(ids, ids, incomparables = NA)
  ids[is.na(ids)] <- which(is.na(ids))
  visits_by(study, list(ids, combination_ids(roughly)))
}

# Points are twins if they agree in all the `keys`. A few of each sample show
# cheaply which samples have twins.
visits_by <- function(study, keys) {
  points <- study$points
  each <- max(12, min(100, 5000 %/% length(study$samples)))
  probes <- unique(unlist(use.names = FALSE, lapply(study$samples, \(sample) {
    sample$at[spread_rows(length(sample$at), each)]
  })))
  both <- keys[[1]] + pi * keys[[2]]
  rows <- cpp_maybe_among(both, both[probes])
  place <- combination_ids(lapply(c(keys, list(points$class)), `[`, rows))
  if (!anyDuplicated(place)) return(NULL)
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
    is_revisit(study$samples[[two[1]]], study$samples[[two[2]]], keys)
  })
  if (any(is_visit)) matrix(names(study$samples)[pairs[is_visit, ]], ncol = 2)
}

# Slides on one grid share their places too. But a spot is no more like its twin
# there than like its own neighbour, where a tree keeps its species.
is_revisit <- function(first, second, keys) {
  own <- lapply(list(first, second), function(sample) {
    complex(real = keys[[1]][sample$at], imaginary = keys[[2]][sample$at])
  })
  twin <- match(own[[1]], own[[2]])
  shared <- which(!is.na(twin) & !duplicated(own[[1]]))
  places <- complex(real = first$axes[[1]], imaginary = first$axes[[2]])
  class <- as.integer(first$class)
  changes <- sum(class[shared] != as.integer(second$class)[twin[shared]])
  if (changes > length(shared) / 3) return(FALSE)
  some <- shared[unique(spread_rows(length(shared), 200))]
  differs <- vapply(some, function(i) {
    gaps <- Mod(places - places[i])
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
    "the pooled rows are not tested. ", visits_advice(x)
  )
}

# One plot is one subject, and a comparison needs many.
visits_advice <- function(x) {
  if (is.null(x$visits)) return(NULL)
  if (length(x$by) > 1) {
    return("To compare the visits, give them to compare_groups() as `group`.")
  }
  paste0(
    "To compare the visits, cut the map into ten squares or more, and name ",
    "them in a column `quadrat`. Then give compare_groups() `",
    as_argument("by", c("quadrat", x$by)), ", ", as_argument("group", x$by),
    ", subject = \"quadrat\"`."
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
