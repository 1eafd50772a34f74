# Signs that a table means something other than one map of distinct points.

# At most `most` rows, spread over the table without a regular step, which could
# keep time with a column that repeats.
spread_rows <- function(n, most) {
  if (n <= most) return(seq_len(n))
  unique(1 + floor(n * golden_fractions(most)))
}

golden_fractions <- function(count) (seq_len(count) * 0.6180339887498949) %% 1

# `columns` have a value for each of the table's rows, and `values` are the
# points read from it.
doubt_stacking <- function(columns, values, by, signal) {
  if (length(columns) == 0) return()
  columns <- columns[names_samples(names(columns))]
  if (length(columns) == 0) return()
  some <- spread_rows(length(values$rows), 10000)
  axes <- cbind(values$axes[[1]][some], values$axes[[2]][some])
  within <- as.integer(values$sample[some] %||% rep(1, length(some)))
  stacked <- vapply(columns, function(column) {
    is.atomic(column) && is.null(dim(column)) &&
      groups_overlap(axes, column[values$rows[some]], within)
  }, NA)
  if (!any(stacked)) return()
  names <- names(columns)[stacked]
  fix <- paste("by =", deparse1(c(by, names)))
  signal(
    "The values of column ", quoted(names), " cover the same ground, and are ",
    "read as one map. If they are separate images, plots or censuses, give ",
    "the tests `", fix, "`.",
    fix = fix
  )
}

# Whether many groups have their centre well inside another's extent. Spreads
# stand in for extents, so that a stray point or a tilted quadrat does no harm.
groups_overlap <- function(axes, groups, within) {
  ids <- combination_ids(list(groups, within))
  axes <- sweep(axes, 2, axes[1, ])
  sums <- rowsum(cbind(1, within, axes, axes^2), ids)
  largest <- utils::head(order(-sums[, 1]), 300)
  sums <- sums[largest[sums[largest, 1] >= 4], , drop = FALSE]
  if (nrow(sums) < 2) return(FALSE)
  means <- sums / sums[, 1]
  inside <- outer(means[, 2], means[, 2], "==")
  for (axis in 3:4) {
    reach <- 1.5 * sqrt(pmax(0, means[, axis + 2] - means[, axis]^2))
    inside <- inside & abs(outer(means[, axis], means[, axis], "-")) < reach
  }
  diag(inside) <- FALSE
  mean(colSums(inside) > 0 | rowSums(inside) > 0) > 0.3
}

# A forest census keeps the rows of stems that have died.
doubt_status <- function(columns, rows) {
  if (length(columns) == 0) return()
  for (name in names(columns)[grepl("status$", names(columns), TRUE)]) {
    values <- columns[[name]][rows]
    dead <- grep("\\bdead\\b", unique(values), ignore.case = TRUE, value = TRUE)
    if (length(dead) == 0 || all(values %in% dead)) next
    return(inform(
      "Column ", quoted(name), " marks ",
      count_of(sum(values %in% dead), "point"),
      " as dead, and they count like the rest. Use subset() to leave them out."
    ))
  }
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
  fixes <- paste("class =", deparse1(error$likely_class))
  collect <- function(condition) {
    fixes <<- c(fixes, condition$fix)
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

# One line on the columns, the space and the shared locations.
describe_reading <- function(read) {
  if (is.null(read)) return(NULL)
  paste0(
    "Read ",
    if (!is.null(read$count)) paste0("counts ", quoted(read$count), " "),
    if (length(read$class) > 0) {
      paste0(if (!is.null(read$count)) "of ", quoted(read$class), " ")
    },
    "at ", toString(paste0("\"", read$coords, "\"")), ": ", read$space, "; ",
    if (read$shared == 0) "no" else format_count(read$shared),
    " points share a location."
  )
}

say_reading <- function(read) {
  for (line in c(describe_reading(read), read$null)) say(line)
}
