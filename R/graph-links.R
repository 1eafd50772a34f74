# The user's own graph, as links between points.

# Gives `from` and `to` as numbers of points, and `weight`.
read_links <- function(graph, points) {
  if (anyDuplicated(points$rows)) {
    abort("`graph` links rows, so each must be one point. Leave out `count`.")
  }
  if (is.data.frame(graph) && all(c("from_row", "to_row") %in% names(graph))) {
    graph[c("from", "to")] <- graph[c("from_row", "to_row")]
    graph <- graph[intersect(c("from", "to", "weight"), names(graph))]
    points["naming"] <- list(NULL)
  }
  graph <- as_plain_graph(graph)
  graphs <- sample_graphs(graph, points)
  links <- if (is.null(graphs)) {
    graph_links(graph, seq_len(points$size), points)
  } else {
    rows <- split(seq_len(points$size), points$row_samples)[names(graphs)]
    parts <- each_said_once(Map(graph_links, graphs, rows, list(points)))
    do.call(Map, c(c, unname(parts)))
  }
  check_limit(length(links$from), limits$edges, "links in `graph`")
  links <- drop_links(links, links$weight == 0)
  links <- drop_links(links, links$from == links$to, "from a point to itself")
  point_of <- match(seq_len(points$size), points$rows)
  links[c("from", "to")] <- list(point_of[links$from], point_of[links$to])
  links <- drop_links(
    links, is.na(links$from) | is.na(links$to), "of rows that were left out"
  )
  doubt_weights(links, points$axes)
  doubt_direction(links, length(points$class))
  samples <- as.integer(points$sample)
  across <- which(samples[links$from] != samples[links$to])
  if (length(across) > 0) {
    ends <- points$rows[c(links$from[across[1]], links$to[across[1]])]
    abort(
      "`graph` has ", count_of(length(across), "link"), " between samples, as ",
      "from row ", ends[1], " to row ", ends[2], ". Remove them, or give a ",
      "list with a graph for each sample."
    )
  }
  links
}

# A graph for each sample, by name, or NULL for one graph of all the rows.
sample_graphs <- function(graph, points) {
  samples <- levels(points$row_samples)
  headings <- as.character(colnames(graph))
  by <- columns_if_any(points$by, headings) %||%
    if (!is.null(samples)) columns_if_any("sample", headings)
  if (!is.null(by)) graph <- split_by_sample(as.data.frame(graph), by, points)
  if (!is_graph_list(graph)) return(NULL)
  if (is.null(names(graph)) && length(graph) == length(samples)) {
    names(graph) <- samples
  }
  if (length(names(graph)) == 0 || !all(names(graph) %in% samples)) {
    abort(
      "A list in `graph` needs a graph for each sample of `by`, by name or in ",
      "order", if (!is.null(samples)) paste(":", quoted(samples)), "."
    )
  }
  graph
}

is_graph_list <- function(graph) {
  is_graph <- function(part) is.list(part) || !is.null(dim(part))
  class(graph)[1] == "list" && all(vapply(graph, is_graph, NA))
}

# The links name their samples, but their numbers may still run through all.
split_by_sample <- function(links, by, points) {
  own <- combine_labels(lapply(links[by], read_labels), ":")
  links <- links[-by]
  from <- links[[link_columns(links)[1]]]
  are_rows <- is.numeric(from) && is.null(points$naming$id) &&
    identical(paste(points$row_samples[from]), paste(own))
  if (are_rows) NULL else split(links, own)
}

# The links of a graph among these `rows` of the table, as their numbers. An end
# is NA if it names a point that is not there.
graph_links <- function(graph, rows, points) {
  links <- form_links(as_plain_graph(graph), length(rows))
  weight <- links$weight %||% rep(1, length(links$from))
  check_weights(weight, length(links$from))
  ids <- graph_ids(points, rows)
  ends <- links[c("from", "to")]
  if (is.null(links$size)) {
    places <- named_ends(ends, ids, length(rows), links$are_ids)
  } else {
    # Rows without names may still name their neighbours.
    if (isTRUE(links$are_named)) {
      ends$to <- named_ends(ends["to"], ids, length(rows), TRUE)$to
    }
    places <- lapply(ends, check_ends, links$size, ends)
    if (!is.null(links$names) && !is.null(ids)) {
      nodes <- node_places(links$names, ids, length(rows))
      places <- lapply(places, function(at) nodes[at])
    } else {
      check_graph_size(links$size, length(rows))
    }
  }
  c(lapply(places, function(at) rows[at]), list(weight = weight))
}

# Only ids that tell the rows apart can be a graph's.
graph_ids <- function(points, rows) {
  if (is.null(points$naming)) return(NULL)
  ids <- id_candidates(
    points$others, points$row_names, points$naming$id, points$naming$are_given
  )
  ids$columns <- lapply(ids$columns, `[`, rows)
  if (!isTRUE(ids$is_guess)) {
    # Rows that were merged into a point leave their id to it.
    own <- ids$columns[[1]]
    is_kept <- rows %in% points$rows
    ids$columns[[1]][!is_kept & own %in% own[is_kept]] <- NA
  }
  ids$row_names <- ids$row_names[rows]
  if (isTRUE(ids$is_guess)) {
    ids$columns <- Filter(function(own) !anyDuplicated(own), ids$columns)
  }
  ids
}

# Each name's place among the rows.
places_in <- function(reading, count) {
  if (anyDuplicated(reading$at, incomparables = NA)) {
    abort(
      "`graph` names points by ", reading_phrase(reading), ", in which ids ",
      "repeat. Give a graph for each sample, or add the column of `by` to its ",
      "links."
    )
  }
  match(seq_len(count), reading$at)
}

# For a matrix or list that has `names`.
node_places <- function(names, ids, size) {
  is_numbered <- identical(names, as.character(seq_len(size)))
  nodes <- stats::setNames(seq_along(names), names)
  if (length(names) == size && is_in_place(nodes, ids)) return(nodes)
  reading <- match_names(
    names, ids, "graph", if (is_numbered) seq_len(size), first = "position"
  )
  if (!is.null(reading)) return(places_in(reading, length(names)))
  check_graph_size(length(names), size)
  unmatched(nodes, size, "graph")
}

# For a table of links. Its numbers are those of rows, unless its headings say
# that they `are_ids`.
named_ends <- function(ends, ids, size, are_ids) {
  ends <- lapply(ends, function(end) if (is.factor(end)) paste(end) else end)
  names <- unique(unlist(ends, use.names = FALSE))
  reading <- if (!is.null(ids) && length(names) > 0) {
    match_ends(names, ids, size, are_ids)
  }
  if (is.null(reading)) return(lapply(ends, check_ends, size, ends))
  places <- places_in(reading, length(names))
  lapply(ends, function(end) places[match(end, names)])
}

# NULL unless every end is found.
match_ends <- function(names, ids, size, are_ids) {
  are_rows <- is.numeric(names) & all(names %in% seq_len(size))
  if (is.numeric(names)) ids$row_names <- NULL
  reading <- match_names(
    names, ids, "graph", if (are_rows) match(seq_len(size), names),
    first = if (are_ids) "column" else "position"
  )
  if (!isTRUE(ids$is_guess)) return(reading)
  if (!isTRUE(reading$found >= length(names))) return(NULL)
  if (!is.null(reading$column) && !are_rows) {
    inform("Matched the links of `graph` to ", reading_phrase(reading), ".")
  }
  reading
}

check_ends <- function(end, size, ends) {
  wrong <- which(!is.numeric(end) | !end %in% seq_len(size))[1]
  if (is.na(wrong)) return(end)
  abort(
    "`graph` must link ids, row names, or row numbers from 1 to ",
    format_count(size), ", unlike its link ", wrong, ", from ",
    ends$from[wrong], " to ", ends$to[wrong], ". For the values of a column, ",
    "give it as `id`."
  )
}

check_graph_size <- function(size, rows) {
  if (all(size == rows)) return()
  abort(
    "`graph` is for ", count_of(size[size != rows][1], "point"), ", but the ",
    "data have ", count_of(rows, "row"), "."
  )
}

# Weights that grow with the distance count the farthest points most.
doubt_weights <- function(links, axes) {
  some <- spread_rows(length(links$from), 500)
  weight <- links$weight[some]
  if (length(unique(weight)) < 10) return()
  squares <- Reduce(`+`, lapply(axes, function(axis) {
    (axis[links$from[some]] - axis[links$to[some]])^2
  }))
  if (stats::sd(squares) == 0) return()
  if (stats::cor(weight, squares, method = "spearman") < 0.9) return()
  doubt(
    "The weights of `graph` look like distances, so the farthest points would ",
    "count most. Leave out `graph` and give `radius`, or make every weight 1."
  )
}

# Links that all run down the table are mutual ones that were listed once. Their
# direction would then come from how the rows are sorted. A chain or a river has
# fewer links than points.
doubt_direction <- function(links, points) {
  is_rising <- links$from < links$to
  if (length(is_rising) < max(20, points) || length(unique(is_rising)) > 1) {
    return()
  }
  doubt(
    "Every link in `graph` runs the same way through the rows, and none has ",
    "one back. List each link in both directions."
  )
}

check_weights <- function(weight, links) {
  valid <- (is.numeric(weight) || is.logical(weight)) &
    is.finite(weight) & weight >= 0
  if (length(weight) != links || !all(valid)) {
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
