#' Each point's neighbours, by id
#'
#' Lists who is whose neighbour, as [nnct()] finds them. You can filter or weigh
#' the links, and give them back as `graph`.
#'
#' @param x Mapped points, in any form that [as_pattern()] takes. They need no
#'   classes.
#' @param ... Passed to [nnct()], such as `k`, `radius`, `by` and `id`.
#' @return A data frame with a row for each link, in the order of the points and
#'   then of the distance.
#' * `from`, `to`: the points' ids, or without ids their rows in `x`.
#' * `distance`: in the units of the coordinates, or in metres for longitude and
#'   latitude.
#' * `weight`: 1, or a share where neighbours are tied.
#' * `sample`, if there are several.
#' @concept neighbor graph
#' @concept neighbour graph
#' @concept edge list
#' @examples
#' links <- neighbor_links(swamp, k = 3)
#' head(links)
#' nnct(swamp, graph = subset(links, distance < 4))
#' @export
neighbor_links <- function(x, ...) {
  study <- read_study(x, ..., verb = "neighbor_links")
  points <- study$points
  room <- limits$edges
  parts <- lapply(study$samples, function(sample) {
    job <- or_reason(prepare_untested(sample, study$shared))
    if (is.character(job)) return(job)
    links <- with_engine("Finding neighbours", cpp_links, job, room)
    check_limit(
      limits$edges - room + links$count, limits$edges, "links",
      "Use a smaller `k` or `radius`."
    )
    room <<- room - links$count
    c(links, list(at = sample$at))
  })
  parts <- drop_failures(parts, fate = "has no links")
  ids <- ids_of(points) %||% points$rows
  # A column that only held the names of `class` may not tell the points apart.
  is_found <- is.null(points$naming$id) && !is.null(points[["id"]])
  if (is_found && anyDuplicated(object_codes(points))) ids <- points$rows
  joined <- function(pick) {
    if (length(parts) == 1) return(pick(parts[[1]]))
    do.call(c, unname(lapply(parts, pick)))
  }
  columns <- list(
    from = joined(function(part) ids[part$at][part$from]),
    to = joined(function(part) ids[part$at][part$to]),
    distance = joined(function(part) part$distance),
    weight = joined(function(part) part$weight)
  )
  columns$sample <- rep(names(parts), vapply(parts, `[[`, 0, "count"))
  new_frame(columns)
}
