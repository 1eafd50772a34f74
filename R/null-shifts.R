# Independence of the classes, by shifts within the window.

# The `table` of a study, and for each sample the `shifts` that C++ is to draw
# from. Only a sample's own test `needs_moments`, of any planned `pairs`.
with_shifts <- function(study, needs_moments, pairs = NULL) {
  points <- study$points
  x <- study$table
  samples <- add_parts(study$samples, points)
  check_ground(samples, points)
  found <- Map(function(table, sample, job) {
    if (is.null(table)) return(NULL)
    or_reason({
      shift <- new_shift(job, sample, table$tolerance, points$null$fixed)
      table$as_published <- FALSE
      table$sizes[] <- shift$sizes
      shift$wanted <- if (needs_moments) wanted_cells(pairs, table)
      if (needs_moments) table <- with_shifted_moments(table, shift)
      list(table = table, shift = shift)
    })
  }, if (has_samples(x)) x$tables else list(x), samples, study$jobs)
  failed <- vapply(found, is.character, NA)
  if (any(failed) && !any(vapply(found, is.list, NA))) abort(found[failed][[1]])
  tables <- lapply(found, function(own) if (is.list(own)) own$table else own)
  if (has_samples(x)) x <- with_failures(replace(x, "tables", list(tables)))
  list(
    table = if (has_samples(x)) x else tables[[1]],
    shifts = lapply(found, function(own) if (is.list(own)) own$shift)
  )
}

# How to ask for shifts, for one who gave a table.
shift_example <- function(x) {
  table <- first_table(x)
  settings <- c(
    if (isTRUE(table$k > 1)) paste("k =", table$k),
    if (!is.null(table$radius)) paste("radius =", table$radius),
    if (has_samples(x)) paste("by =", deparse1(x$by)), "null = \"shift\""
  )
  paste0(
    "Give the test the points themselves, as in `cell_test(points, ",
    toString(settings), ")`."
  )
}

check_shifted_panels <- function(panels, fixed) {
  for (panel in panels) {
    if (!identical(panel$from, panel$to) && !all(panel %in% fixed)) next
    abort(
      "`null = \"shift\"` needs curves between two classes, not both `fixed`. ",
      "Give `from` and `to`, or `pairs = \"between\"` in their place."
    )
  }
}

new_shift <- function(job, sample, tolerance, fixed) {
  if (!is.null(sample$problem)) abort(sample$problem)
  window <- job$shared$window %||% job$settings$window
  is_box <- is.null(window) || isTRUE(window$is_box)
  if (is_box && is.null(job$settings$window)) {
    is_part <- isTRUE(sample$is_part)
    window <- bounding_window(if (is_part) likely_box(job$axes) else job$bounds)
  }
  check_inside(job$axes, window)
  job$settings$tolerance <- tolerance
  job$covariates <- sample$covariates
  if (!identical(job$shared$ties, "first")) {
    job <- in_shifting_order(job, window)
  }
  c(job[c("axes", "class", "sizes", "settings")], list(
    name = "shift", fixed = names(job$sizes) %in% fixed, window = window,
    part = sample$part, covariates = job$covariates
  ))
}

# The cells that most shifts need to count, or NULL for all. With few classes or
# points, the common factor is so uncertain that every shift must have its own.
wanted_cells <- function(pairs, table) {
  classes <- names(table$sizes)
  is_large <- length(classes) >= 6 && table$n >= 5000
  if (!isTRUE(pairs$are_named) || !is_large) return(NULL)
  is_there <- pairs$base %in% classes & pairs$neighbor %in% classes
  pairs <- lapply(pairs[c("base", "neighbor")], `[`, is_there)
  wanted <- planned_cells(pairs, classes, is.null(table$k))
  share <- sum(table$sizes[rowSums(wanted) > 0]) / table$n
  if (share > 0 && share < 0.6) wanted
}

# The cells that are not wanted only make the common factor, for which a few
# shifts are enough.
shifted_moments <- function(table, shift) {
  pilot <- function(shift, most) {
    with_engine("Shifting classes", cpp_shifted_moments, table, shift, most)
  }
  moments <- pilot(shift, limits$nsim)
  if (is.null(shift$wanted)) return(moments)
  rough <- pilot(shift[names(shift) != "wanted"], 24)
  with_rows(rough, moments, shift$wanted)
}

# Only the cells between two classes that move apart are tested.
with_shifted_moments <- function(table, shift) {
  moments <- shifted_moments(table, shift)
  stays <- shift$fixed
  is_untested <- outer(stays, stays, "&") | diag(length(stays)) == 1
  with_pilot <- function(layer, own) {
    own$variances[is_untested] <- 0
    layer$pilot <- c(own[names(own) != "means"], diagonal = 0)
    with_means(layer, own$means)
  }
  for (i in seq_along(table$inner)) {
    table$inner[[i]] <- with_pilot(table$inner[[i]], moments[[i]])
  }
  with_pilot(table, moments[[length(moments)]])
}

# Points that move together, and lie together, are quickest to read together.
in_shifting_order <- function(job, window) {
  band <- floor(32 * (job$axes[[2]] - window$yrange[1]) / diff(window$yrange))
  rows <- order(job$class, band, job$axes[[1]], method = "radix")
  job$axes <- lapply(job$axes, `[`, rows)
  job$covariates <- lapply(job$covariates, `[`, rows)
  replace(job, "class", list(job$class[rows]))
}

# What the scores of `x` do and do not allow for.
allowance_notes <- function(x) {
  if (length(tables_of(x)) == 0) return(NULL)
  cells <- summed_cells(x)
  cells$quotient[is.na(cells$z)] <- NA
  cells$common <- cells$common %||% common_of(cells)
  radii <- cells[["radius"]]
  if (!is.null(radii)) cells <- lapply(cells, `[`, radii == max(radii))
  c(
    common_note(cells, has_several_radii(x)),
    rarity_note(cells, pooled_sizes(x))
  )
}

pooled_sizes <- function(x) {
  sizes <- unlist(unname(lapply(tables_of(x), `[[`, "sizes")))
  classes <- factor(names(sizes), x$classes %||% names(sizes))
  tapply(sizes, classes, sum, default = 0)
}

# A class that expects under 5 neighbours of each other class can show little,
# and its cells still raise the bar for all.
rarity_note <- function(cells, sizes) {
  base <- factor(replace(cells$base, is.na(cells$z), NA), names(sizes))
  means <- tapply(cells$expected, base, mean)
  most <- max(0, sizes[which(means < 5)])
  rare <- sum(sizes <= most)
  if (rare < max(5, length(sizes) / 4) || sum(sizes > most) < 2) return(NULL)
  paste0(
    rare, " classes are too rare to show much, with at most ",
    count_of(most, "point"), " each. Leaving them out gives the others more ",
    "power."
  )
}

# It takes a twentieth, and a standard deviation, in most of the pairs.
common_note <- function(cells, is_widest) {
  excess <- cells$common - 1
  usual <- stats::median(excess, na.rm = TRUE)
  z <- stats::median(excess * cells$expected / sqrt(cells$variance), TRUE)
  if (!isTRUE(abs(usual) >= 0.05 && abs(z) >= 1)) return(NULL)
  paste0(
    if (is_widest) "At the widest radius all" else "All", " classes ",
    if (usual > 0) "lie together, " else "keep apart, with ",
    format_percent(abs(usual)), if (usual > 0) " more" else " fewer neighbours",
    " than if independent. Pairs are judged beyond that."
  )
}

# For cell tests of the `cells` that are not of shifts. Cases and controls are
# labels of one population, which it makes no sense to slide apart.
clumping_note <- function(x, cells) {
  is_own <- cells$base == cells$neighbor
  is_cases <- !is.null(named_case(classes_of(x)))
  if (is_cases || all(is_own, na.rm = TRUE)) return(NULL)
  is_clumped <- is_own & cells$z > 0 & cells$p_adjusted <= 0.05
  if (!any(is_own, na.rm = TRUE)) {
    cells <- summed_cells(x)
    is_own <- cells$base == cells$neighbor
    is_clumped <- is_own &
      deviance_scores(cells, null_of(x)) > -stats::qnorm(0.025 / sum(is_own))
  }
  if (!any(is_clumped, na.rm = TRUE)) return(NULL)
  table <- first_table(x)
  asked <- c(
    asked_by_null(replace(null_of(x), "kind", "shift")), asked_by_table(table)
  )
  can_shift <- is_planar(space_of(table)) &&
    !any(asked %in% names(combinations$shift$not_with))
  paste(c(
    "Classes keep to themselves, and that alone moves the other pairs.",
    if (can_shift) c(
      "To ask which pairs attract, use `null = \"shift\"` if each class took",
      "its own places, as species do. It is wrong for labels that came later,",
      "like death."
    )
  ), collapse = " ")
}
