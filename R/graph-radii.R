# Several radii: choosing them, and the layers that they give a table. The table
# is that of the widest, and holds the others in `inner`.

radii_of <- function(x) c(x$settings$inner_radii, x$radius)

is_auto <- function(radius) identical(radius, "auto")

asked_by_radius <- function(radius) {
  if (is_auto(radius) || length(radius) > 1) "radii"
}

has_several_radii <- function(x) length(radii_of(first_table(x))) > 1

# Gives rising radii, or "auto".
check_radii <- function(radii) {
  if (is_auto(radii)) return(radii)
  if (!is.numeric(radii) || length(radii) == 0) {
    abort("`radius` must be numbers or \"auto\", not ", describe(radii), ".")
  }
  radii <- sort(unique(vapply(radii, check_length, 0, "radius")))
  check_limit(length(radii), limits$radii, "radii")
  radii
}

# The same study with the points within these radii for neighbours.
with_radii <- function(study, radii) {
  shared <- study$shared
  shared$settings[c("k", "ties")] <- list(1L, "split")
  shared[c("k", "ties")] <- shared$settings$reach <- NULL
  shared$radius <- shared$settings$radius <- max(radii)
  shared$settings$inner_radii <- if (length(radii) > 1) radii[-length(radii)]
  replace(study, "shared", list(shared))
}

# `radius` is as the user gave it. A comparison has its `design`.
settle_radii <- function(study, radius, design = NULL) {
  if (is_auto(radius)) radius <- automatic_radii(study, design)
  if (length(radius) > 1) {
    check_limit(
      nlevels(study$points$class)^2 * length(radius), limits$radius_cells,
      "pairs of classes times radii", "Merge rare classes, or use fewer radii."
    )
  }
  study <- with_radii(study, radius)
  # The search of one sample keeps to the limit by itself.
  if (length(study$samples) > 1) {
    check_limit(
      link_count(study), limits$edges,
      "neighbours (about so many links over all samples)",
      "Use a smaller `radius`."
    )
  }
  study
}

# The distance from a location to the nearest other, in the median subject or
# sample among those that can be tested.
usual_spacing <- function(study, design = NULL) {
  problems <- lapply(study$samples, function(sample) {
    sizes <- class_sizes(sample$class)
    size_problem(sizes[sizes > 0], 1)
  })
  subjects <- as.list(seq_along(problems))
  if (!is.null(design)) {
    subjects <- lapply(split(design$samples, design$subject), unlist)
  }
  subjects <- lapply(subjects, function(own) own[lengths(problems[own]) == 0])
  if (all(lengths(subjects) == 0)) abort(unlist(problems)[[1]])
  spacings <- vapply(subjects[lengths(subjects) > 0], function(own) {
    totals <- Reduce(`+`, lapply(study$samples[own], function(sample) {
      axes <- search_axes(sample$axes, study$shared$longlat)
      with_engine("Measuring distances", cpp_spacing, axes)
    }))
    totals[1] / totals[2]
  }, 0)
  usual <- stats::median(spacings, na.rm = TRUE)
  if (is.na(usual)) {
    abort(
      "There is no distance to choose a radius by, since all the points of a ",
      "sample share one location. Give `radius` as a number."
    )
  }
  usual
}

# In a random pattern the widest disc holds about 50 points.
automatic_radii <- function(study, design) {
  radii <- signif(usual_spacing(study, design) * 2^(-1:3), 2)
  count <- length(radii)
  fits <- function(radius) {
    # The count itself gives up past the limit.
    links <- or_reason(link_count(with_radii(study, radius)))
    is.numeric(links) && links <= 0.9 * limits$edges
  }
  while (count > 1 && !fits(radii[count])) count <- count - 1
  kept <- seq_len(count)
  fix <- paste("radius =", deparse1(radii[kept]))
  inform(
    "Using `", fix, "`, from half to ",
    c("half", "once", "twice", "four times", "eight times")[count],
    " the mean distance to the nearest neighbour.",
    if (count < length(radii)) " A wider radius would have too many links.",
    fix = fix
  )
  radii[kept]
}

# The study's radii at which some point of some table has a neighbour.
linked_radii <- function(study, tables) {
  radii <- radii_of(study$shared)
  if (length(radii) < 2) return(radii)
  tables <- Filter(is.list, tables)
  if (length(tables) == 0) return(radii)
  is_linked <- Reduce(`|`, lapply(tables, has_links))
  if (!all(is_linked)) {
    inform(
      "Left out ", radius_phrase(radii[!is_linked], study$shared$units),
      ", where no point",
      if (study$shared$edge == "buffer") " outside the buffer",
      " has a neighbour."
    )
  }
  radii[is_linked]
}

# For each layer.
has_links <- function(x) {
  vapply(c(x$inner, list(x)), function(layer) layer$sums[["S"]] > 0, NA)
}

radius_phrase <- function(radii, units) {
  noun <- if (length(radii) > 1) "radii" else "radius"
  with_units(paste(noun, enumerate(format_number(radii))), units)
}

# A table for each radius. Their graph is still that of all the layers.
layers_of <- function(x) {
  if (is.null(x$inner)) return(list(x))
  radii <- radii_of(x)
  layers <- c(lapply(x$inner, Filter, f = length), list(NULL))
  x$inner <- x$settings$inner_radii <- NULL
  Map(function(layer, radius) {
    replace(x, c(names(layer), "radius"), c(layer, radius))
  }, layers, radii)
}

# The cells of all the layers as one family, with their matrices side by side.
# Only those that were `planned` have a Z.
stack_cells <- function(layers, planned = NULL) {
  for (i in seq_along(layers)[!is.null(planned)]) layers[[i]]$z[!planned] <- NA
  cells <- layers[[1]]
  if (length(layers) == 1) return(cells)
  for (name in names(Filter(is.matrix, cells))) {
    cells[[name]] <- do.call(cbind, lapply(layers, `[[`, name))
  }
  doubts <- vapply(layers, `[[`, "", "doubt")
  replace(cells, "doubt", c(doubts[nzchar(doubts)], "")[1])
}

# The layer that has the cell furthest from its mean.
strongest_layer <- function(x) {
  layers <- layers_of(x)
  if (length(layers) == 1) return(x)
  strengths <- vapply(layers, function(layer) {
    cells <- compute_tests(layer, "cells", new_options())$cells
    max(0, abs(deviance_scores(cells, null_of(x))), na.rm = TRUE)
  }, 0)
  layers[[which.max(strengths)]]
}
