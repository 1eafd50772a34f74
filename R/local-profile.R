#' Each point's own neighbours
#'
#' Gives for each point how many neighbours of each class it has, and how far it
#' is from the nearest of each. You can cluster the rows into niches, or use
#' them in a model.
#'
#' The neighbours are those of [nnct()], so ties can make the counts fractional.
#' Distances get no edge correction.
#'
#' @param x Mapped points, in any form that [as_pattern()] takes. For `plot()`,
#'   a profile.
#' @param neighbor The labels of the classes that get columns, by default all.
#'   For `plot()`, give one label to see each class's distances to that class.
#' @inheritParams local_test
#' @param distance Logical: find the distances?
#' @return The pattern in its own row order, with further columns, and with the
#'   points' ids as row names if those are unique. Here `g`
#'   stands for each class's label, so some names need backticks.
#' * `data_row`: the point's row in `x`, counting any that were dropped.
#' * `count_g`: its neighbours of class `g`.
#' * `distance_g`: the distance to the nearest other point of `g` in its sample,
#'   or `NA`. Longitude and latitude give metres.
#' * `in_buffer`, with a buffer: such points count no neighbours.
#'
#' `summary()` has a row for each `sample`, `base` and `neighbor`. It gives the
#' base class's size `n`, its `mean_count` outside any buffer, and the quartiles
#' `distance_25`, `distance_50` and `distance_75`. Missing values are left out
#' of those.
#' @concept niche
#' @concept cellular neighbourhood
#' @concept cellular neighborhood
#' @concept mingling
#' @examples
#' near <- neighbor_profile(swamp, radius = 5)
#' summary(near)
#' plot(near, "count_other")
#' plot(near, neighbor = "bald cypress")
#' @export
neighbor_profile <- new_verb(function(
  x, neighbor = NULL, ..., distance = TRUE
) {
  distance <- check_flag(distance, "distance")
  study <- read_study(x, given, "neighbor_profile")
  points <- study$points
  classes <- levels(points$class)
  neighbor <- unique(check_classes(neighbor %||% classes, "neighbor", classes))
  size <- length(points$class)
  check_limit(
    as.double(size) * length(neighbor) * (1 + distance), limits$profile,
    "values (points times columns)", "Name fewer classes in `neighbor`."
  )
  parts <- drop_failures(fate = "gets NA", spread(
    study$samples, "Counting neighbours", profile_part, study$shared, neighbor,
    distance
  ))
  read <- finish_reading(points, parts)
  columns <- list(data_row = points$rows)
  for (name in names(parts[[1]]$columns)) {
    columns[[name]] <- gather_column(parts, \(part) part$columns[[name]], size)
  }
  info <- new_info(
    neighbor = neighbor, by = points$by, read = note_test(read, study$shared),
    neighborhood = describe_neighborhood(study$shared),
    units = study$shared$units
  )
  new_point_result(points, read, columns, "nnct_profile", info)
}, takes = c("reading", "samples", "search"), explains = "null")

# One class, or one point, is too little for a test but not for a description.
prepare_untested <- function(sample, shared) {
  prepare_sample(sample, shared, \(sizes, k) k_problem(sizes, shared$k %||% 0))
}

profile_part <- function(sample, shared, neighbor, distance) {
  or_reason({
    job <- prepare_untested(sample, shared)
    wanted <- match(neighbor, names(job$sizes), 0L)
    found <- with_engine(
      "Finding neighbours", cpp_profile, job, wanted, distance
    )
    columns <- stats::setNames(found$counts, paste0("count_", neighbor))
    if (distance) columns[paste0("distance_", neighbor)] <- found$distances
    columns$in_buffer <- found$in_buffer
    list(columns = columns, at = sample$at, census = found$census)
  })
}

# The classes that still have a column of this `kind`.
profiled <- function(x, kind) {
  neighbor <- info_of(x)$neighbor
  names <- paste0(kind, "_", neighbor)
  neighbor[names %in% own_columns(x, names)]
}

is_profile <- function(x) {
  length(c(profiled(x, "count"), profiled(x, "distance"))) > 0
}

#' @export
print.nnct_profile <- function(x, ...) {
  if (!is_profile(x)) return(NextMethod())
  info <- info_of(x)
  say(
    "Neighbours (", info$neighborhood, ") of ", count_of(nrow(x), "point"),
    ", in ", count_of(length(info$neighbor), "class", "classes")
  )
  say_reading(info$read)
  own <- own_columns(x, outer(c("count_", "distance_"), info$neighbor, paste0))
  by <- names(x)[columns_if_any(info$by, names(x))]
  columns <- intersect(c(by, "class", own), names(x))
  rows <- utils::head(plain_frame(x)[columns], 6)
  rows[] <- lapply(rows, function(column) {
    if (is.double(column)) signif(column, 3) else shorten(paste(column), 20)
  })
  names(rows) <- shorten(columns, 24)
  shown <- seq_len(columns_that_fit(rows))
  print(rows[shown])
  say(
    "... of ", count_of(nrow(x), "row"), " and ", ncol(x), " columns. ",
    "summary() has the means and quartiles."
  )
  say_notes(c(
    if (anyNA(.subset(x, intersect(own, columns)), recursive = TRUE)) {
      "NA marks a class with no other point in the sample, or a failed sample."
    },
    if (isTRUE(any(own_column(x, "in_buffer")))) {
      "Points `in_buffer` count no neighbours."
    }
  ))
  invisible(x)
}

#' @rdname neighbor_profile
#' @param object A profile.
#' @export
summary.nnct_profile <- function(object, ...) {
  if (!is_profile(object)) return(NextMethod())
  check_no_more(...)
  info <- info_of(object)
  neighbor <- union(profiled(object, "count"), profiled(object, "distance"))
  keys <- list(sample = samples_of_points(object), base = factor(object$class))
  keys <- Filter(length, keys)
  group <- Reduce(cross_codes, lapply(keys, as.integer), NULL)
  sizes <- tabulate(group)
  counts <- !(own_column(object, "in_buffer") %||% FALSE) %in% TRUE
  counts <- rep_len(counts, length(group))
  values <- lapply(neighbor, function(label) {
    own <- \(kind) own_column(object, paste0(kind, label)) %||% (NA * group)
    bases <- tabulate(group[counts & !is.na(own("count_"))], length(sizes))
    totals <- c(rowsum(own("count_"), group, na.rm = TRUE))
    means <- totals / replace(bases, bases == 0, NA)
    c(list(mean_count = means), group_quartiles(own("distance_"), group, sizes))
  })
  each <- function(column) rep(column, each = length(neighbor))
  first <- match(seq_along(sizes), group)
  columns <- c(
    lapply(keys, function(key) each(as.character(key[first]))),
    list(neighbor = rep(neighbor, length(sizes)), n = each(sizes)),
    sapply(names(values[[1]]), function(name) {
      c(do.call(rbind, lapply(values, `[[`, name)))
    }, simplify = FALSE)
  )
  title <- paste0(
    "Mean counts of neighbours (", info$neighborhood, "), and quartiles of ",
    axis_label("the distance to the nearest", info$units)
  )
  new_result(columns, "nnct_profile_summary", new_info(title), info$read)
}

# As quantile(na.rm = TRUE) gives them, from one sort.
group_quartiles <- function(values, group, sizes) {
  sorted <- values[order(group, values, method = "radix")]
  before <- cumsum(sizes) - sizes
  # The missing come last in their group, and a group of them alone gives NA.
  sizes <- pmax(1, tabulate(group[!is.na(values)], length(sizes)))
  shares <- c(distance_25 = 0.25, distance_50 = 0.5, distance_75 = 0.75)
  lapply(shares, function(share) {
    at <- 1 + share * (sizes - 1)
    low <- sorted[before + floor(at)]
    low + at %% 1 * (sorted[before + ceiling(at)] - low)
  })
}

#' @export
print.nnct_profile_summary <- function(x, ...) {
  say(info_of(x)$title)
  say_each(describe_test(info_of(x)$read))
  rows <- plain_frame(x)
  rows[] <- lapply(rows, \(own) if (is.double(own)) signif(own, 3) else own)
  if (!is.null(rows$mean_count)) rows$mean_count <- round(x$mean_count, 2)
  short <- c(
    mean_count = "count", distance_25 = "25%", distance_50 = "50%",
    distance_75 = "75%"
  )
  known <- names(rows) %in% names(short)
  names(rows)[known] <- short[names(rows)[known]]
  print_head(rows)
  invisible(x)
}
