# Points that share a location, and whether they look like repeated rows.

# The `piles` of points at one location, their `points`, how many of those are
# `alike` in class, and how many would be by `chance`, among `n` in all. The
# same follow as `rarer_piles` and so on, for all but the largest class.
take_census <- function(axes, class) {
  sizes <- class_sizes(class)
  with_engine("Finding shared locations", cpp_census, axes, class, sizes)
}

census_of <- function(samples) {
  Reduce(`+`, lapply(samples, function(sample) {
    if (length(sample$at) > 0) take_census(sample$axes, sample$class) else 0
  }))
}

census_fields <- c("piles", "points", "alike", "chance", "n")

# Stems of one tree and repeated rows always share their class, where people at
# one address seldom do.
doubt_piles <- function(points, census) {
  is_settled <- !is.null(points$read$duplicates)
  if (is_settled || !isTRUE(census["points"] > 0)) return()
  keep <- c("If that is meant" = "duplicates = \"keep\"")
  places <- census[["n"]] - census[["points"]] + census[["piles"]]
  rarer <- census[paste0("rarer_", census_fields)]
  names(rarer) <- census_fields
  pile <- odd_pile(points)
  if (places <= min(50, census[["n"]] / 10)) {
    doubt(
      "The ", count_of(census[["n"]], "point"), " have only ",
      count_of(places, "location"), ", as stems do that carry their plot's ",
      "centre. A test would only compare the make-up of those places. Give ",
      "each point's own coordinates.", readings = keep
    )
  } else if (!is.null(pile)) {
    doubt(
      "One location holds ", count_of(length(pile), "point"), " (",
      name_rows(points$rows[pile]), "), far more than any other, and their ",
      "classes are unlike the rest. Addresses that were not found often get ",
      "such a place. Correct or remove those rows.", readings = keep
    )
  } else if (looks_repeated(census) || looks_repeated(rarer)) {
    doubt(
      count_of(census[["points"]], "point"), " share a location, and with ",
      "their own class far beyond chance. Stems of one tree and repeated rows ",
      "would look like segregation.", readings = duplicate_readings
    )
  }
}

# The points of a pile that dwarfs the others and differs in its classes.
odd_pile <- function(points) {
  some <- unique(spread_rows(length(points$class), 5e4))
  keys <- lapply(c(points$axes, Filter(length, points["sample"])), unclass)
  sizes <- tabulate(combination_ids(lapply(keys, `[`, some)))
  largest <- which.max(sizes)
  if (sizes[largest] < max(10, 4 * sizes[-largest])) return(NULL)
  is_same <- lapply(keys, function(key) key == key[some[largest]])
  is_in <- Reduce(`&`, is_same)
  is_beside <- is_same[["sample"]] %||% TRUE
  counts <- table(is_in[is_beside], droplevels(points$class[is_beside]))
  if (min(dim(counts)) < 2) return(NULL)
  test <- suppressWarnings(stats::chisq.test(counts))
  if (test$p.value < 0.002) which(is_in)
}

looks_repeated <- function(count) {
  if (count[["points"]] == 0) return(FALSE)
  alike <- count[["alike"]] / count[["points"]]
  chance <- count[["chance"]] / count[["points"]]
  surprise <- stats::pbinom(
    round(alike * count[["piles"]]) - 1, count[["piles"]], min(1, chance),
    lower.tail = FALSE
  )
  # Where classes are segregated, points at one place are often alike too.
  surprise < 0.001 && (alike - chance) / (1 - chance) > 0.85
}
