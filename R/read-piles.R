# Points that share a location, and whether they look like repeated rows.

# The `piles` of points at one location, their `points`, how many of those are
# `alike` in class, and how many would be by `chance`, among `n` in all. The
# same follow as `rarer_piles` and so on, for all but the largest class.
take_census <- function(axes, class) {
  sizes <- class_sizes(class)
  census <- with_engine(
    "Finding shared locations", cpp_census, axes, class, sizes
  )
  add_chance(census, sizes)
}

census_fields <- c("piles", "points", "alike", "chance", "n")

add_chance <- function(census, sizes) {
  share <- function(own) {
    sum(own / max(1, sum(own)) * (own - 1) / max(1, sum(sizes) - 1))
  }
  rarer <- sizes[-which.max(sizes)]
  c(
    census, chance = census[["points"]] * share(sizes), n = sum(sizes),
    rarer_chance = census[["rarer_points"]] * share(rarer),
    rarer_n = sum(rarer)
  )
}

# Completes the record of what was read. Stems of one tree and repeated rows
# always share their class, where people at one address seldom do.
note_piles <- function(read, census) {
  read$shared <- if (length(census) > 1) census[["points"]] else 0
  if (read$shared == 0 || !is.null(read$duplicates)) return(read)
  places <- census[["n"]] - census[["points"]] + census[["piles"]]
  if (places <= min(50, census[["n"]] / 10)) {
    warn(
      "The ", count_of(census[["n"]], "point"), " have only ",
      count_of(places, "location"), ", as stems do that carry their plot's ",
      "centre. So a test only compares the make-up of those places. Give each ",
      "point's own coordinates, or `duplicates = \"keep\"` if that is meant."
    )
    return(read)
  }
  rarer <- census[paste0("rarer_", census_fields)]
  counts <- list(census, stats::setNames(rarer, census_fields))
  best <- Position(looks_repeated, counts)
  if (is.na(best)) return(read)
  own <- counts[[best]]
  shares <- format_percent(own[c("alike", "chance")] / own[["points"]])
  warn(
    count_of(own[["points"]], "point"),
    if (best == 2) " outside the largest class",
    " share a location, and with their own class far beyond chance (",
    shares[1], " against ", shares[2], "). Stems of one tree and repeated ",
    "rows look like segregation. Give `duplicates = \"merge\"` to count them ",
    "once, or `duplicates = \"keep\"` if they are distinct.",
    fix = "duplicates = \"merge\""
  )
  read
}

looks_repeated <- function(count) {
  if (count[["points"]] == 0) return(FALSE)
  alike <- count[["alike"]] / count[["points"]]
  chance <- count[["chance"]] / count[["points"]]
  surprise <- stats::pbinom(
    round(alike * count[["piles"]]) - 1, count[["piles"]], min(1, chance),
    lower.tail = FALSE
  )
  # Where classes are segregated, the few points that rounding brings together
  # are often alike too.
  is_few <- count[["points"]] < 0.02 * count[["n"]]
  surprise < 0.001 && (alike - chance) / (1 - chance) > if (is_few) 0.9 else 0.5
}

note_own_piles <- function(points) {
  note_piles(points$read, take_census(points$axes, points$class))
}
