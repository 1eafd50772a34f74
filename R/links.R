# The user's own graph, as links between points.

# Gives `from` and `to` as numbers of points, and `weight`.
read_links <- function(graph, points) {
  if (anyDuplicated(points$rows)) {
    abort("`graph` links rows, so each must be one point. Leave out `count`.")
  }
  links <- graph_links(graph, points$size)
  check_links(links, points$size)
  links <- drop_links(links, links$weight == 0)
  links <- drop_links(links, links$from == links$to, "from a point to itself")
  point_of <- match(seq_len(points$size), points$rows)
  links[c("from", "to")] <- list(point_of[links$from], point_of[links$to])
  links <- drop_links(
    links, is.na(links$from) | is.na(links$to), "of rows that were left out"
  )
  samples <- as.integer(points$sample)
  across <- which(samples[links$from] != samples[links$to])
  if (length(across) > 0) {
    ends <- c(links$from[across[1]], links$to[across[1]])
    abort(
      "`graph` has ", count_of(length(across), "link"), " between samples, as ",
      "from row ", points$rows[ends[1]], " to row ", points$rows[ends[2]],
      ". Remove them, or leave out `by`."
    )
  }
  links
}

graph_links <- function(graph, rows) {
  if (inherits(graph, "listw")) {
    return(list_links(graph$neighbours, rows, graph$weights))
  }
  if (inherits(graph, "nb")) return(list_links(graph, rows))
  if (inherits(graph, "Matrix")) return(matrix_links(graph, rows))
  if (is.matrix(graph) && all(dim(graph) == rows)) {
    at <- which(is.na(graph) | graph != 0, arr.ind = TRUE)
    return(new_links(at[, 1], at[, 2], graph[at]))
  }
  if (is.matrix(graph) || is.data.frame(graph)) return(table_links(graph))
  abort(
    "`graph` must be a table of `from` and `to`, a sparse matrix, or spdep's ",
    "nb or listw, not ", describe(graph), "."
  )
}

new_links <- function(from, to, weight = NULL) {
  list(from = from, to = to, weight = weight %||% rep(1, length(from)))
}

check_graph_size <- function(size, rows) {
  if (any(size != rows)) {
    abort(
      "`graph` is for ", count_of(size[size != rows][1], "point"), ", but the ",
      "data have ", count_of(rows, "row"), "."
    )
  }
}

# spdep lists a lone 0 for a point without neighbours.
list_links <- function(neighbors, rows, weights = NULL) {
  check_graph_size(length(neighbors), rows)
  to <- unlist(neighbors)
  from <- rep(seq_len(rows), lengths(unclass(neighbors)))
  new_links(from[to != 0], to[to != 0], unlist(weights))
}

matrix_links <- function(graph, rows) {
  need_package("Matrix", "read a sparse matrix")
  check_graph_size(dim(graph), rows)
  # A symmetric matrix stores only one triangle.
  entries <- Matrix::mat2triplet(methods::as(graph, "generalMatrix"))
  new_links(entries$i, entries$j, if (!is.null(entries$x)) entries$x + 0)
}

table_links <- function(graph) {
  names <- name_key(colnames(graph) %||% character())
  graph <- as.data.frame(graph)
  columns <- match(c("from", "to"), names)
  if (anyNA(columns) && ncol(graph) == 2) columns <- 1:2
  if (anyNA(columns)) {
    abort(
      "A table in `graph` needs columns `from` and `to`, and may have `weight`."
    )
  }
  weights <- which(names %in% c("weight", "weights"))
  new_links(
    graph[[columns[1]]], graph[[columns[2]]],
    if (length(weights) > 0) graph[[weights[1]]]
  )
}

check_links <- function(links, rows) {
  check_limit(length(links$from), limits$edges, "links in `graph`")
  is_row <- function(ends) {
    if (!is.numeric(ends)) return(rep(FALSE, length(ends)))
    !is.na(ends) & ends >= 1 & ends <= rows & ends == floor(ends)
  }
  wrong <- which(!is_row(links$from) | !is_row(links$to))
  if (length(wrong) > 0) {
    abort(
      "`graph` must link row numbers from 1 to ", format_count(rows),
      ", unlike its link ", wrong[1], ", from ", links$from[wrong[1]], " to ",
      links$to[wrong[1]], "."
    )
  }
  weight <- links$weight
  valid <- (is.numeric(weight) || is.logical(weight)) &
    is.finite(weight) & weight >= 0
  if (length(weight) != length(links$from) || !all(valid)) {
    abort(
      "The weights of `graph` must be numbers, none negative or missing, ",
      "unlike that of its link ", which.min(valid), "."
    )
  }
  if (any(weight > 0) && abs(log10(max(weight))) > 50) {
    abort("The weights of `graph` are too extreme to square. Rescale them.")
  }
}

drop_links <- function(links, dropped, why = NULL) {
  if (!any(dropped)) return(links)
  if (!is.null(why)) {
    inform("Dropped ", count_of(sum(dropped), "link"), " ", why, ".")
  }
  lapply(links, `[`, !dropped)
}

# For each sample, its links as C++ takes them, from 0 within the sample.
# `members` holds each sample's points.
split_links <- function(links, members) {
  place <- sample <- integer(sum(lengths(members)))
  all <- unlist(members, use.names = FALSE)
  place[all] <- sequence(lengths(members)) - 1L
  sample[all] <- rep(seq_along(members), lengths(members))
  by_sample <- new_factor(sample[links$from], as.character(seq_along(members)))
  lapply(split(seq_along(links$from), by_sample), function(own) {
    list(
      from = place[links$from[own]], to = place[links$to[own]],
      weight = as.double(links$weight[own])
    )
  })
}
