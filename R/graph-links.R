# The user's own graph, as links between points.

# Gives `from` and `to` as numbers of points, and `weight`.
read_links <- function(graph, points) {
  if (anyDuplicated(points$rows)) {
    abort("`graph` links rows, so each must be one point. Leave out `count`.")
  }
  graphs <- sample_graphs(graph, points)
  links <- if (is.null(graphs)) {
    graph_links(graph, seq_len(points$size), points$row_names)
  } else {
    rows <- split(seq_len(points$size), points$row_samples)[names(graphs)]
    parts <- Map(graph_links, graphs, rows, list(points$row_names))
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
  by <- columns_if_any(points$by, as.character(colnames(graph)))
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
  from <- points$row_samples[links[[link_columns(links)[1]]]]
  if (identical(paste(from), paste(own))) NULL else split(links, own)
}

# The links of a graph among these `rows` of the table, as their numbers.
graph_links <- function(graph, rows, row_names) {
  if (inherits(graph, "knn")) graph <- asplit(graph$nn, 1)
  if (inherits(graph, "kNN")) graph <- asplit(graph$id, 1)
  if (inherits(graph, "frNN")) graph <- graph$id
  size <- length(rows)
  links <- if (inherits(graph, "listw")) {
    list_links(graph$neighbours, size, graph$weights)
  } else if (length(dim(graph)) == 2 && !inherits(graph, "sgbp")) {
    rectangle_links(graph, size)
  } else if (is.list(graph) || is.numeric(graph)) {
    list_links(graph, size)
  } else {
    abort(
      "`graph` must be a table of `from` and `to`, a matrix, or a list of ",
      "each point's neighbours, not ", describe(graph), "."
    )
  }
  weight <- links$weight %||% rep(1, length(links$from))
  check_weights(weight, length(links$from))
  c(end_rows(links, rows, row_names), list(weight = weight))
}

check_graph_size <- function(size, rows) {
  if (all(size == rows)) return()
  abort(
    "`graph` is for ", count_of(size[size != rows][1], "point"), ", but the ",
    "data have ", count_of(rows, "row"), "."
  )
}

# A 0 or an NA stands for no neighbour.
list_links <- function(neighbors, size, weights = NULL) {
  check_graph_size(length(neighbors), size)
  to <- unlist(neighbors, use.names = FALSE)
  from <- rep(seq_len(size), lengths(unclass(neighbors)))
  kept <- !to %in% c(0, NA)
  list(from = from[kept], to = to[kept], weight = unlist(weights))
}

# A matrix of weights, a row of neighbours for each point, or a table of links.
rectangle_links <- function(graph, size) {
  if (inherits(graph, "Matrix")) {
    check_graph_size(dim(graph), size)
    # A symmetric matrix stores only one triangle.
    all <- Matrix::mat2triplet(methods::as(graph, "generalMatrix"))
    return(list(from = all$i, to = all$j, weight = all$x))
  }
  if (is.matrix(graph) && all(dim(graph) == size)) {
    at <- which(is.na(graph) | graph != 0, arr.ind = TRUE)
    return(list(from = at[, 1], to = at[, 2], weight = graph[at]))
  }
  headings <- unique(gsub("\\d", "", colnames(graph)))
  if (nrow(graph) != size || length(headings) > 1) return(table_links(graph))
  if (ncol(graph) != 2) return(list_links(asplit(as.matrix(graph), 1), size))
  if (isFALSE(is.unsorted(as.matrix(graph)[, 1]))) return(table_links(graph))
  abort(
    "`graph` has two columns and a row for each point. If they are links, ",
    "name them `from` and `to`. If they are each point's two neighbours, give ",
    "`asplit(graph, 1)`."
  )
}

link_columns <- function(graph) {
  columns <- match(c("from", "to"), name_key(names(graph)))
  if (!anyNA(columns)) return(columns)
  if (ncol(graph) == 2) return(1:2)
  abort(
    "A table in `graph` needs columns `from` and `to`, and may have `weight`."
  )
}

table_links <- function(graph) {
  graph <- as.data.frame(graph)
  ends <- link_columns(graph)
  others <- graph[-ends]
  weight <- which(name_key(names(others)) %in% c("weight", "weights"))[1]
  unused <- names(Filter(is.numeric, others))
  if (is.na(weight) && length(unused) > 0) {
    inform(
      "Column ", quoted(unused), " of `graph` is not used. To weigh the links ",
      "by a column, call it `weight`."
    )
  }
  list(
    from = graph[[ends[1]]], to = graph[[ends[2]]],
    weight = if (!is.na(weight)) others[[weight]]
  )
}

end_rows <- function(links, rows, row_names) {
  ends <- lapply(links[c("from", "to")], function(end) {
    known <- if (is.numeric(end)) seq_along(rows) else row_names[rows]
    rows[match(end, known)]
  })
  wrong <- which(is.na(ends$from) | is.na(ends$to))[1]
  if (is.na(wrong)) return(ends)
  abort(
    "`graph` must link row names, or row numbers from 1 to ",
    format_count(length(rows)), ", unlike its link ", wrong, ", from ",
    links$from[wrong], " to ", links$to[wrong], ". For the values of an ID ",
    "column, give their match() in that column."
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
