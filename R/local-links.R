#' Each point's neighbours, by id
#'
#' Lists who is whose neighbour, as [nnct()] finds them. You can filter or weigh
#' the links, and give them back as `graph`.
#'
#' @param x Mapped points, in any form that [as_pattern()] takes. They need no
#'   classes.
#' @param ... Other arguments of [nnct()] and [as_pattern()].
#' @inheritParams nnct
#' @return A data frame with a row for each link, in the order of the points and
#'   then of the distance.
#' * `from`, `to`: the points' ids, or without ids their rows in `x`.
#' * `distance`: in the units of the coordinates, or in metres for longitude and
#'   latitude.
#' * `weight`: 1, or a share where neighbours are tied.
#' * `from_row`, `to_row`, if some ids are missing or repeated: the rows in `x`,
#'   which `graph` then goes by.
#' * `sample`, if there are several.
#' @concept neighbor graph
#' @concept neighbour graph
#' @concept edge list
#' @examples
#' links <- neighbor_links(swamp, k = 3)
#' head(links)
#' nnct(swamp, graph = subset(links, distance < 4))
#' @export
neighbor_links <- new_verb(function(x, ...) {
  given$ignores_class <- is.null(class)
  study <- read_study(x, given, "neighbor_links")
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
  ids <- if (!is.null(points$naming)) ids_of(points)
  are_whole <- is.null(ids) ||
    !anyNA(ids) && !anyDuplicated(object_codes(points))
  # A column that only held the names of `class` may not tell the points apart.
  if (!are_whole && is.null(points$naming$id)) ids <- NULL
  joined <- function(pick) {
    if (length(parts) == 1) return(pick(parts[[1]]))
    do.call(c, unname(lapply(parts, pick)))
  }
  ends <- function(names) {
    lapply(c(from = "from", to = "to"), function(end) {
      joined(function(part) names[part$at][part[[end]]])
    })
  }
  columns <- c(ends(ids %||% points$rows), list(
    distance = joined(function(part) part$distance),
    weight = joined(function(part) part$weight)
  ))
  if (!are_whole && !is.null(ids)) {
    columns[c("from_row", "to_row")] <- ends(points$rows)
  }
  columns$sample <- rep(names(parts), vapply(parts, `[[`, 0, "count"))
  new_frame(columns)
}, takes = c("reading", "samples", "search"), explains = "null")
