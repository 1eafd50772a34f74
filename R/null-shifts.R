# Independence of the classes, by shifts within the window.

is_shift <- function(null) is_string(null) && isTRUE(pmatch(null, "shift") == 1)

is_shifted <- function(read) isTRUE(read$is_shifted)

# The table or tables of `x`, with their moments under shifts. Each holds its
# points in `shift`, so they must never reach the user.
shifted_tables <- function(x, ..., fixed = NULL, graph = NULL, strata = NULL,
                           tile = NULL) {
  if (inherits(x, c("nnct", "nnct_samples"))) refuse_table(x)
  if (!is.null(graph)) {
    abort(
      "`null = \"shift\"` finds the neighbours again after each shift, which ",
      "`graph` cannot tell. Use `k` or `radius`."
    )
  }
  study <- read_study(x, ..., several_radii = TRUE)
  points <- study$points <- allow_shifts(study$points, strata, tile, fixed)
  x <- tabulate_study(study)
  study <- as_tabulated(study, x)
  if (lacks_window(points) && !needs_window(study$shared$settings)) {
    announce_bounding_box()
  }
  samples <- add_parts(study$samples, points)
  doubt_ground(samples, points, most_classes = 2)
  tables <- Map(function(table, sample) {
    if (is.null(table)) return(NULL)
    table$read <- x$read
    or_reason(add_shifts(table, sample, study$shared, points$shift$fixed))
  }, if (has_samples(x)) x$tables else list(x), samples)
  failed <- vapply(tables, is.character, NA)
  if (any(failed) && !any(vapply(tables, is.list, NA))) {
    abort(tables[failed][[1]])
  }
  if (!has_samples(x)) return(tables[[1]])
  x$notes[failed] <- as.character(tables[failed])
  x$tables <- replace(tables, failed, list(NULL))
  x
}

check_shift_options <- function(x, options) {
  if (!is_shifted(x$read)) {
    abort(
      "`null = \"shift\"` tests only the cells between classes. Give the ",
      "points to cell_test() or segregation_test() for that."
    )
  }
  require_simulation(x, options, "`null = \"shift\"`")
}

refuse_table <- function(x) {
  table <- first_table(x)
  settings <- c(
    if (isTRUE(table$k > 1)) paste("k =", table$k),
    if (!is.null(table$radius)) paste("radius =", table$radius),
    if (has_samples(x)) paste("by =", deparse1(x$by)), "null = \"shift\""
  )
  abort(
    "`null = \"shift\"` moves the points, and a table keeps no coordinates. ",
    "Give the test the points themselves, as in `cell_test(points, ",
    toString(settings), ")`."
  )
}

# Adds `shift` to the points, with the classes that are `fixed`.
allow_shifts <- function(points, strata, tile, fixed) {
  if (!is.null(strata) || !is.null(tile)) {
    abort(
      "`null = \"shift\"` moves whole classes, which no `strata` or `tile` ",
      "can hold. If each stratum is one compact piece, give its column as ",
      "`by`. Otherwise use `null = \"labels\"`."
    )
  }
  check_planar(points$space, "`null = \"shift\"`")
  classes <- levels(points$class)
  if (!is.null(fixed)) fixed <- unique(check_classes(fixed, "fixed", classes))
  if (all(classes %in% fixed)) {
    abort("No class can be shifted. Name fewer classes in `fixed`.")
  }
  points$shift <- list(fixed = fixed)
  points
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

# Only the cells between two classes that move apart are tested. A shift cuts
# clumps at the seam, so it does not leave the diagonal as it was.
add_shifts <- function(table, sample, shared, fixed) {
  if (!is.null(sample$problem)) abort(sample$problem)
  job <- prepare_sample(sample, shared)
  window <- job$shared$window %||% job$settings$window %||% bounding_window(
    if (isTRUE(sample$is_part)) likely_box(job$axes) else job$bounds
  )
  check_inside(job$axes, window)
  job$settings$tolerance <- table$tolerance
  if (!identical(table$ties, "first")) job <- in_shifting_order(job, window)
  stays <- names(job$sizes) %in% fixed
  table$shift <- c(
    list(name = "shift", fixed = stays, window = window, part = sample$part),
    job[c("axes", "class", "sizes", "settings")]
  )
  table$as_published <- FALSE
  table$sizes[] <- job$sizes
  moments <- with_engine(
    "Shifting classes", cpp_shifted_moments, table, table$shift
  )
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
  replace(job, "class", list(job$class[rows]))
}

note_shifts <- function(read, points) {
  if (is.null(points$shift)) return(read)
  fixed <- points$shift$fixed
  read$is_shifted <- TRUE
  read$null <- paste0(
    "Null: the classes are independent. Each is shifted as a whole",
    if (!is.null(fixed)) paste(", but for", quoted(fixed)), "."
  )
  read
}

# What the scores of `x` do and do not allow for. `cells` are its columns of
# cell tests, pooled over any samples.
allowance_notes <- function(x, cells = pooled_columns(x)) {
  tables <- tables_of(x)
  if (length(tables) == 0) return(NULL)
  is_pair <- vapply(tables, function(table) length(table$sizes) == 2, NA)
  radii <- cells[["radius"]]
  if (!is.null(radii)) cells <- lapply(cells, `[`, radii == max(radii))
  c(
    common_note(cells, has_several_radii(x)),
    rarity_note(cells, pooled_sizes(x)),
    if (any(is_pair)) {
      paste(
        if (all(is_pair)) "With" else "In a sample of", "two classes, ground",
        "that both avoid counts as attraction. If the map has holes or a",
        "ragged edge, give its outline as `window`: a polygon, or \"hull\"."
      )
    }
  )
}

pooled_columns <- function(x) {
  request <- table_request("cells", list(null = "shift", qr_adjust = FALSE))
  sizes <- pooled_sizes(x)
  cells <- pooled_test(new_pool(tables_of(x), names(sizes)), request)
  spec <- request["alternative"]
  cell_columns(list(sizes = sizes), cells, spec, radii_of(first_table(x)))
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

# For cell tests that are not of shifts. Cases and controls are labels of one
# population, which it makes no sense to slide apart.
clumping_note <- function(x, cells) {
  own <- cells$base == cells$neighbor & cells$z > 0 & cells$p_adjusted <= 0.05
  if (!any(own, na.rm = TRUE)) return(NULL)
  table <- first_table(x)
  can_shift <- !is.null(table$graph) && is_planar(space_of(table)) &&
    !is.null(table$k %||% table$radius) &&
    is.null(table$restriction$strata %||% table$restriction$tile)
  if (!can_shift || !is.null(named_case(x$classes %||% names(x$sizes)))) {
    return(NULL)
  }
  paste(
    "Classes keep to themselves, and that alone moves the other cells. To ask",
    "which pairs attract, test the points with `null = \"shift\"`."
  )
}
