# Signs that the rows of one map, or of one sample, are those of several.

# What the checks look at in a sample, by default the largest. That is its
# `size`, some points from all over it in `spread`, and a patch of its middle.
# There each point `from` has its nearest in `to`, at that `distance`.
view_of <- function(points, sample = NULL) {
  at <- seq_along(points$class)
  if (!is.null(points$sample)) {
    codes <- as.integer(points$sample)
    at <- which(codes == sample %||% which.max(tabulate(codes)))
  }
  size <- length(at)
  view <- list(size = size, spread = at[unique(spread_rows(size, 2e4))])
  share <- sqrt(1e4 / size)
  for (axis in points$axes[1:2][share < 1]) {
    some <- axis[at[spread_rows(length(at), 2000)]]
    ends <- stats::quantile(some, (1 + c(-1, 1) * share) / 2, names = FALSE)
    at <- at[abs(axis[at] - mean(ends)) <= diff(ends) / 2]
  }
  if (length(at) < 16) return(NULL)
  settings <- search_settings(1L, "first", NULL, new_space())
  links <- plain_links(lapply(points$axes, `[`, at), settings)
  c(view, list(from = at[links$from], to = at[links$to]), links["distance"])
}

# Gives the `points`, cut by those `columns` that seem to name samples. The
# `grouping` is that of dplyr.
doubt_samples <- function(points, columns, view, grouping) {
  columns <- columns[!speaks_of(names(columns), "classes")]
  columns <- Filter(may_name_groups, columns)
  names <- names(columns)
  is_named <- speaks_of(names, "samples") | names %in% grouping
  is_whole <- is.null(points$sample)
  seen <- character()
  # A further column may divide the samples of the first.
  while (length(sign <- sample_column(points, columns, is_named, view)) > 0) {
    seen <- c(seen, sign)
    labels <- addNA(read_labels(columns[[names(sign)]][points$rows]), TRUE)
    samples <- Filter(length, list(points$sample, labels))
    points$sample <- combine_labels(samples, ":")
    points[c("by", "windows")] <- list(c(points$by, names(sign)), NULL)
    view <- view_of(points)
  }
  if (length(seen) == 0) return(points)
  doubt(
    "The values of column ", quoted(names(seen)[1]), " ", seen[1], ".",
    if (!is_whole) " If each sample is one map, remove that column.",
    readings = c(
      "If they are separate images, sites or censuses" =
        as_argument("by", c(points$named$by, names(seen))),
      "If they are one map" = if (is_whole) "by = FALSE"
    )
  )
  points
}

# The sign of the likeliest column, named by its heading.
sample_column <- function(points, columns, is_named, view) {
  groups <- vapply(columns, function(own) length(unique(sample_values(own))), 0)
  for (i in order(!is_named, -groups)) {
    column <- columns[[i]][points$rows]
    own <- if (is_named[i] && !is.null(points$sample)) {
      view_of(points, most_divided(points$sample, column))
    } else {
      view
    }
    sign <- if (!is.null(own)) sample_sign(column, is_named[i], points, own)
    if (!is.null(sign)) return(stats::setNames(sign, names(columns)[i]))
  }
}

may_name_groups <- function(column) {
  could_be_ids(column) && anyDuplicated(sample_values(column)) > 0
}

# The number of the sample that has the most values of a `column`.
most_divided <- function(sample, column) {
  some <- spread_rows(length(column), 2e4)
  is_new <- !duplicated(combination_ids(list(sample[some], column[some])))
  which.max(tabulate(sample[some][is_new]))
}

# How the groups of a `column` lie, if that shows them to be samples. Those of
# sex or size cover the same ground too, so that takes a heading or more signs.
sample_sign <- function(column, is_named, points, view) {
  axes <- lapply(points$axes[1:2], `[`, view$spread)
  group <- match(column[view$spread], unique(column[view$spread]))
  class <- points$class
  if (!could_be_maps(group, axes, class[view$spread], view$size)) return(NULL)
  own <- match(column[view$from], column[view$from])
  is_same <- own == own[match(view$to, view$from)]
  # Quadrats, or a core and its rim, meet only along their borders.
  alike <- chance_alike(own)
  borders <- 0.25 + 1 / sqrt(1 + alike * length(own))
  if (mean(!is_same) <= borders * (1 - alike)) {
    return(if (lie_apart(axes, group)) "lie apart as islands")
  }
  if (is_named) return("cover the same ground")
  if (have_own_frames(axes, group)) {
    return("fill rectangles of different sizes from one corner")
  }
  if (pass_through(is_same, alike, class, view) && are_wide(axes, group)) {
    "cover the same ground, and come closer to each other than to themselves"
  }
}

# A map has several points, places and classes. These are some of `size` points.
could_be_maps <- function(group, axes, class, size) {
  max(group) > 1 && size * chance_alike(group) >= 8 &&
    !follows_from(axes[[1]], list(group)) &&
    (nlevels(class) == 1 || !follows_from(class, list(group)))
}

# The chance that two of some points have the same code.
chance_alike <- function(codes) {
  sizes <- tabulate(codes)
  sum(sizes / length(codes) * (sizes - 1) / (length(codes) - 1))
}

# Whether most groups have a gap towards the nearest other, wider than their
# points would leave by chance, or by lying on a grid.
lie_apart <- function(axes, group) {
  steps <- vapply(axes, \(axis) stats::median(diff(sort(unique(axis)))), 0)
  places <- split(complex(real = axes[[1]], imaginary = axes[[2]]), group)
  centres <- vapply(places, mean, 0i)
  has_gap <- function(one) {
    other <- order(Mod(centres - centres[one]))[2]
    way <- exp(-1i * Arg(centres[other] - centres[one]))
    turned <- lapply(places[c(one, other)], `*`, way)
    sizes <- vapply(turned, function(own) {
      max(diff(range(Re(own))), diff(range(Im(own))))
    }, 0)
    gap <- min(Re(turned[[2]])) - max(Re(turned[[1]]))
    least <- max(0.1, 10 / lengths(turned)) * mean(sizes)
    gap > max(least, 2.5 * steps[steps < mean(sizes)], na.rm = TRUE)
  }
  mean(vapply(utils::head(order(-lengths(places)), 20), has_gap, NA)) > 0.7
}

# Images count from one origin. A smaller one starts with the others along both
# axes, and then stops dead where they go on.
have_own_frames <- function(axes, group) {
  members <- split(seq_along(group), group)
  members <- utils::head(members[lengths(members) >= 40], 20)
  for (axis in axes) {
    members <- Filter(function(at) {
      own <- axis[at]
      n <- length(at)
      n * mean(axis > max(own)) > 10 && n * mean(axis < min(own)) < 8 &&
        mean(own > max(own) - diff(range(own)) / 5) > 0.12
    }, members)
  }
  sum(lengths(members)) > length(group) / 10
}

# Cells and trees take up room, so the closest pairs of stacked maps hardly ever
# share a group. Maps on one grid share most of their places. But the close
# pairs of stems and outlines, which may be numbered, share their class.
pass_through <- function(is_same, alike, class, view) {
  is_piled <- mean(view$distance == 0) > 0.8
  is_close <- (view$distance == 0) == is_piled &
    (is_piled | view$distance < 0.99 * stats::quantile(view$distance, 0.9))
  close <- which(is_close)[order(view$distance[is_close])]
  expected <- alike * seq_along(close)
  is_rare <- expected > 28 & cumsum(is_same[close]) < expected / 10
  close <- close[seq_len(max(0, which(is_rare)))]
  differs <- mean(class[view$from[close]] != class[view$to[close]])
  length(close) > 0 && (is_piled || differs > 0.05 || nlevels(class) == 1)
}

# As against the rows of an orchard, in which neighbours never share a number.
are_wide <- function(axes, group) {
  all(vapply(axes, function(axis) {
    stats::var(axis - stats::ave(axis, group)) > stats::var(axis) / 4
  }, NA))
}
