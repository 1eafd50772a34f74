# Signs that a table means something other than one map of distinct points.

# `columns` are those of the table that have no role. Where only the order of
# the rows says that a column names samples, the doubt is a mere message.
doubt_samples <- function(points, columns, by, signal) {
  if (length(columns) == 0) return()
  is_named <- speaks_of(names(columns), "samples")
  layouts <- Map(sample_layout, columns, is_named, list(points))
  groups <- vapply(layouts, function(layout) layout$groups %||% 0L, 0L)
  if (max(groups) == 0) return()
  best <- which.max(groups)
  name <- names(columns)[best]
  fix <- paste("by =", deparse1(c(by, name)))
  if (!any(is_named[groups > 0])) signal <- inform
  signal(
    "The values of column ", quoted(name), " ", layouts[[best]]$lie, ", and ",
    "are read as one map. If they are separate images, cores, plots or ",
    "censuses, give the tests `", fix, "`.",
    if (is.null(by)) " If not, give `by = FALSE`.",
    fix = fix
  )
}

# The columns of dplyr::group_by() that have no role. Says whether it warned.
doubt_grouping <- function(grouping, columns, by) {
  unused <- intersect(grouping, names(columns))
  if (length(unused) == 0) return(FALSE)
  fix <- paste("by =", deparse1(c(by, unused)))
  warn(
    "The table is grouped by ", quoted(unused), ", but its groups are read as ",
    "one map. To test each, give the tests `", fix, "`. If not, ungroup() it.",
    fix = fix
  )
  TRUE
}

# If a column seems to name samples, its number of `groups` and how they `lie`.
# Its values each fill a run or two of rows, unless its heading speaks for it,
# and it does not follow from the class.
sample_layout <- function(column, is_named, points) {
  if (!may_name_samples(column, is_named)) return(NULL)
  column <- column[points$rows]
  within <- list(points$sample)[!is.null(points$sample)]
  if (follows_from(column, c(list(points$class), within))) return(NULL)
  # Groups that each lie at one place are no maps.
  if (follows_from(points$axes[[1]], list(column))) return(NULL)
  ids <- combination_ids(c(list(column), within))
  first <- unique(ids)
  if (!is_named && sum(diff(ids) != 0) >= 2 * length(first)) return(NULL)
  own <- first
  if (length(within) > 0) {
    # The sample with the most groups speaks for all.
    samples <- as.integer(points$sample[first])
    own <- first[samples == which.max(tabulate(samples))]
  }
  lie <- how_groups_lie(points$axes, ids, own)
  if (!is.null(lie)) list(groups = length(first), lie = lie)
}

may_name_samples <- function(column, is_named) {
  is_plain_column(column) &&
    (is_named || (comes_in_runs(column) && !has_order(column)))
}

# NULL for groups that tile one map.
how_groups_lie <- function(axes, ids, own) {
  group <- match(ids, own)
  sizes <- tabulate(group, length(own))
  largest <- utils::head(order(-sizes), min(20, sum(sizes >= 8)))
  if (length(largest) < 2) return(NULL)
  if (groups_mix(axes, group, largest)) return("cover the same ground")
  if (groups_lie_apart(axes, group, largest)) "lie apart as islands"
}

# Rows may be sorted by a date, a grade or a band from cut(), on one map.
has_order <- function(column) {
  is.ordered(column) || inherits(column, c("Date", "POSIXt", "difftime")) ||
    grepl("^[[(].*,.*[])]$|^\\d{4}-\\d\\d-\\d\\d", sample_values(column)[1])
}

# A quick look at some rows: is nearly every one like the next?
comes_in_runs <- function(column) {
  some <- spread_rows(length(column) - 1, 300)
  isTRUE(mean(column[some] == column[some + 1], na.rm = TRUE) > 0.8) &&
    !is_measurement(unique(column[some]))
}

# Whether points that lie side by side are in different groups nearly as often
# as any two are. Quadrats, or a core and its rim, meet only along borders.
groups_mix <- function(axes, ids, largest) {
  rows <- which(ids %in% largest)
  rows <- rows[spread_rows(length(rows), 2000)]
  strip <- rank(axes[[1]][rows], ties.method = "min") %/% sqrt(2 * length(rows))
  path <- order(strip, axes[[2]][rows], golden_fractions(length(rows)))
  along <- ids[rows[path]]
  mean(diff(along) != 0) > 0.6 * (1 - sum(proportions(table(along))^2))
}

# Whether most groups have a gap towards the nearest other, wider than their
# points would leave by chance.
groups_lie_apart <- function(axes, ids, largest) {
  rows <- spread_rows(length(ids), 50000)
  places <- split(complex(
    real = axes[[1]][rows], imaginary = axes[[2]][rows]
  ), ids[rows])
  centres <- vapply(places, mean, 0i)
  has_gap <- function(one) {
    other <- order(Mod(centres - centres[one]))[2]
    way <- Conj(centres[other] - centres[one])
    along <- lapply(places[c(one, other)], function(own) range(Re(own * way)))
    least <- max(0.1, 10 / lengths(places[c(one, other)]))
    along[[2]][1] - along[[1]][2] > least * mean(vapply(along, diff, 0))
  }
  tried <- which(names(places) %in% largest)
  length(tried) > 1 && mean(vapply(tried, has_gap, NA)) > 0.7
}

# A census keeps the rows of stems that have died. A patient's fate is the same
# throughout a sample, and classes that tell the dead apart need no word.
doubt_dead <- function(points, columns) {
  for (i in seq_along(columns)) {
    column <- columns[[i]]
    is_text <- is.character(column) || is.factor(column)
    if (!is_text || !is_plain_column(column)) next
    if (length(dead_values(unique(sample_values(column)))) == 0) next
    values <- as.character(column[points$rows])
    dead <- dead_values(unique(values))
    within <- Filter(length, points[c("class", "sample")])
    if (length(dead) == 0 || follows_from(values, within)) next
    return(inform(
      "Column ", quoted(names(columns)[i]), " marks ",
      count_of(sum(values %in% dead), "point"), " as dead, and the dead ",
      "count like the rest. Pick among its values with subset(): ",
      quoted(unique(values)), ". To keep all, test the result of as_pattern()."
    ))
  }
}

# The word, or short codes with a D among others for the living, as in "A",
# "DS" and "S;D". With a C as well, the letters are grades or blocks.
dead_values <- function(distinct) {
  if (length(distinct) > 50) return(NULL)
  has <- function(words) {
    pattern <- paste0("(^|[^[:alnum:]])(", words, ")($|[^[:alnum:]])")
    grepl(pattern, toupper(tidy_text(distinct)), perl = TRUE)
  }
  are_codes <- any(has("A|L|AL")) && !any(has("C|[A-Z]{3,}"))
  distinct[has(if (are_codes) "D[A-Z]?|[A-Z]D" else "DEAD")]
}

# Markers are on or off, and a cell with two is still one cell.
doubt_markers <- function(counts, source) {
  if (length(counts) < 2 || is.null(source$count)) return()
  if (max(vapply(counts, max, 0)) > 1) return()
  overlaps <- sum(Reduce(`+`, counts) > 1)
  if (overlaps == 0) return()
  fix <- if (isTRUE(source$is_formula)) {
    terms <- sapply(lapply(names(counts), as.name), deparse, backtick = TRUE)
    paste0("write `", paste(terms, collapse = " + "), " ~ ...`")
  } else {
    paste0("give `class = ", deparse1(names(counts)), "` in place of `count`")
  }
  warn(
    "The counts in ", quoted(names(counts)), " are all 0 or 1, and overlap in ",
    count_of(overlaps, "row"), ". Each such row becomes several points at one ",
    "place, which look like attraction. For markers of one cell, ", fix,
    ". For distinct people, give `duplicates = \"keep\"`."
  )
}

# `heading` is that of the column that was guessed to be the classes.
doubt_tiles <- function(points, heading) {
  if (length(heading) != 1 || name_key(heading) %in% "class") return()
  is_only_choice <- length(points$others) == length(points$by)
  if (is_only_choice && speaks_of(heading, "classes")) return()
  if (speaks_of(heading, "samples") || !classes_tile(points)) return()
  warn(
    "Column ", quoted(heading), " is taken as the classes, but its values ",
    "tile the map, as subplots do. Name the right column in `class`, even if ",
    "it is this one."
  )
}

# Whether the outlines of the largest classes hold next to no other points.
classes_tile <- function(points) {
  rows <- seq_along(points$class)
  if (!is.null(points$sample)) {
    codes <- as.integer(points$sample)
    rows <- which(codes == which.max(tabulate(codes)))
  }
  rows <- rows[spread_rows(length(rows), 5000)]
  class <- .subset(points$class, rows)
  places <- complex(
    real = points$axes[[1]][rows], imaginary = points$axes[[2]][rows]
  )
  sizes <- tabulate(class)
  largest <- utils::head(order(-sizes), min(10, sum(sizes >= 8)))
  for (one in largest) {
    inside <- count_in_hull(places[class != one], places[class == one])
    if (inside > 0.02 * sizes[one]) return(FALSE)
  }
  length(largest) > 1
}

# Points in a line have no outline, and count as holding all.
count_in_hull <- function(places, around) {
  corners <- around[grDevices::chull(Re(around), Im(around))]
  if (length(corners) < 3) return(Inf)
  sides <- c(corners[-1], corners[1]) - corners
  for (i in seq_along(corners)) {
    places <- places[Im((places - corners[i]) * Conj(sides[i])) < 0]
  }
  length(places)
}

# `heading` is that of the class column.
doubt_classes <- function(points, heading, is_formula) {
  warn_of_similar_labels(levels(points$class))
  if (length(points$others) == 0) return()
  genus <- grep("^genus", names(points$others), TRUE, value = TRUE)[1]
  if (is.na(genus) || !isTRUE(grepl("^sp|epithet", heading, TRUE))) return()
  genera <- points$others[[genus]][points$rows]
  if (follows_from(genera, list(points$class))) return()
  fix <- paste("class =", deparse1(c(genus, heading)))
  if (isTRUE(is_formula)) fix <- paste(genus, "+", heading, "~ ...")
  warn(
    "A label in ", quoted(heading), " spans several values of ", quoted(genus),
    ", as epithets do. Give `", fix, "` to tell those species apart.",
    fix = fix
  )
}

# Tries the likeliest class column, so that one error can name every argument
# that the table needs.
advise_on_class <- function(error, attempt) {
  if (is.null(error$likely_class)) return()
  fixes <- c(class = paste("class =", deparse1(error$likely_class)))
  collect <- function(condition) {
    for (fix in condition$fix) fixes[[sub(" =.*", "", fix)]] <<- fix
    tryInvokeRestart("muffleWarning")
    tryInvokeRestart("muffleMessage")
  }
  tryCatch(
    withCallingHandlers(
      attempt(error$likely_class),
      nnct_warning = collect, nnct_message = collect
    ),
    nnct_error = function(error) NULL
  )
  abort(conditionMessage(error), " Try `", toString(fixes), "`.")
}
