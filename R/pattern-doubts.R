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

# If a column seems to name samples, its number of `groups` and how they `lie`.
# Its values each fill a run or two of rows, unless its heading speaks for it,
# and it does not follow from the class.
sample_layout <- function(column, is_named, points) {
  if (!is_plain_column(column)) return(NULL)
  if (!is_named && !comes_in_runs(column)) return(NULL)
  column <- column[points$rows]
  within <- list(points$sample)[!is.null(points$sample)]
  if (follows_from(column, c(list(points$class), within))) return(NULL)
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

# NULL for groups that tile one map.
how_groups_lie <- function(axes, ids, own) {
  group <- match(ids, own)
  sizes <- tabulate(group, length(own))
  largest <- utils::head(order(-sizes), min(20, sum(sizes >= 8)))
  if (length(largest) < 2) return(NULL)
  if (groups_mix(axes, group, largest)) return("cover the same ground")
  if (groups_lie_apart(axes, group, largest)) "lie apart as islands"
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
# throughout a sample.
doubt_dead <- function(points, columns) {
  for (name in grep("status$", names(columns), TRUE, value = TRUE)) {
    values <- columns[[name]][points$rows]
    dead <- grep("\\bdead\\b", unique(values), ignore.case = TRUE, value = TRUE)
    within <- list(points$sample %||% integer(length(values)))
    if (length(dead) == 0 || follows_from(values, within)) next
    inform(
      "Column ", quoted(name), " marks ",
      count_of(sum(values %in% dead), "point"), " as dead, and the dead ",
      "count like the rest. Pick among its values with subset(): ",
      quoted(unique(values)), ". To keep all, test the result of as_pattern()."
    )
  }
}

# `heading` is that of the class column.
doubt_classes <- function(points, heading, is_formula) {
  warn_of_similar_labels(levels(points$class))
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

# The `piles` of points at one location, their `points`, how many of those are
# `alike` in class, and how many would be by `chance`, among `n` in all.
take_census <- function(axes, class) {
  census <- with_engine(
    "Finding shared locations", cpp_census, axes, class, nlevels(class)
  )
  add_chance(census, class_sizes(class))
}

empty_census <- c(piles = 0, points = 0, alike = 0, chance = 0, n = 0)

add_chance <- function(census, sizes) {
  n <- sum(sizes)
  share <- if (n > 1) sum(sizes / n * (sizes - 1) / (n - 1)) else 1
  c(census, chance = census[["points"]] * share, n = n)
}

# Completes the record of what was read. Stems of one tree and repeated rows
# always share their class, where people at one address seldom do.
note_piles <- function(read, census) {
  read$shared <- census[["points"]]
  if (read$shared == 0 || !is.null(read$duplicates)) return(read)
  alike <- census[["alike"]] / read$shared
  chance <- census[["chance"]] / read$shared
  surprise <- stats::pbinom(
    round(alike * census[["piles"]]) - 1, census[["piles"]], min(1, chance),
    lower.tail = FALSE
  )
  # Where classes are segregated, the few points that rounding brings together
  # are often alike too.
  is_few <- read$shared < 0.02 * census[["n"]]
  excess <- (alike - chance) / (1 - chance)
  if (surprise < 0.001 && excess > if (is_few) 0.9 else 0.5) {
    warn(
      count_of(read$shared, "point"), " share a location, and with their own ",
      "class far beyond chance (", format_percent(alike), " against ",
      format_percent(chance), "). Stems of one tree and repeated rows look ",
      "like segregation. Give `duplicates = \"merge\"` to count them once, or ",
      "`duplicates = \"keep\"` if they are distinct.",
      fix = "duplicates = \"merge\""
    )
  }
  read
}

note_own_piles <- function(points) {
  note_piles(points$read, take_census(points$axes, points$class))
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
