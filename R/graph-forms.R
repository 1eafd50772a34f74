# The forms that `graph` takes. Each gives links with `from`, `to` and any
# `weight`. If these number the nodes of a matrix or list, they come with its
# `size` and any `names`.

# Other packages' results, as a matrix, a list or a table.
as_plain_graph <- function(graph) {
  if (inherits(graph, "dist")) {
    abort(
      "`graph` holds distances, and not neighbours. Leave it out and give ",
      "`radius`, or give a matrix of which pairs are near, such as ",
      "`as.matrix(d) < 5`."
    )
  }
  if (isS4(graph) && methods::is(graph, "SelfHits")) {
    need_package("S4Vectors", "read pairs of cells")
    links <- table_links(S4Vectors::as.data.frame(graph))
    return(as_numbered(links, S4Vectors::nnode(graph)))
  }
  is_plain <- !is.list(graph) || inherits(graph, c("data.frame", "nnct_links"))
  if (is_plain) graph else search_result(graph)
}

# Any other list stays as it is.
search_result <- function(graph) {
  if (inherits(graph, "frNN")) return(graph$id)
  # The searches for k neighbours give a matrix of their rows.
  index <- intersect(c("nn.idx", "nn.index", "index", "nn", "id"), names(graph))
  if (length(index) == 1 && is.matrix(graph[[index]])) {
    return(as_numbered(matrix_links(graph[[index]]), nrow(graph[[index]])))
  }
  is_pairs <- identical(names(graph)[1:2], c("i", "j"))
  if (!is_pairs) return(graph)
  as_numbered(list(from = graph$i, to = graph$j), NA)
}

as_numbered <- function(links, size) {
  links$size <- size
  structure(links, class = "nnct_links")
}

# The data have `size` rows.
form_links <- function(graph, size) {
  if (inherits(graph, "nnct_links")) {
    return(replace(graph, "size", if (is.na(graph$size)) size else graph$size))
  }
  if (inherits(graph, "listw")) {
    return(list_links(graph$neighbours, graph$weights))
  }
  if (length(dim(graph)) == 2 && !inherits(graph, "sgbp")) {
    return(rectangle_links(graph, size))
  }
  if (is.list(graph) || is.numeric(graph)) return(list_links(graph))
  abort(
    "`graph` must be a table of `from` and `to`, a matrix, or a list of ",
    "each point's neighbours, not ", describe(graph), "."
  )
}

# A 0 or an NA stands for no neighbour.
list_links <- function(neighbors, weights = NULL) {
  names <- names(neighbors)
  if (inherits(neighbors, "nb")) names <- attr(neighbors, "region.id")
  to <- unlist(neighbors, use.names = FALSE)
  from <- rep(seq_along(neighbors), lengths(unclass(neighbors)))
  links <- list(from = from, to = to, weight = unlist(weights))
  named_nodes(links, length(neighbors), names)
}

matrix_links <- function(neighbors, names = NULL) {
  links <- list(from = c(row(neighbors)), to = c(neighbors))
  named_nodes(links, nrow(neighbors), names)
}

# The neighbours are the nodes' numbers, unless they can only be names.
named_nodes <- function(links, size, names) {
  kept <- !links$to %in% c(0, NA)
  links[c("from", "to")] <- lapply(links[c("from", "to")], `[`, kept)
  if (!is.null(names)) names <- as_label(names)
  if (is.numeric(links$to) && (is.null(names) || all(links$to <= size))) {
    return(c(links, list(size = size, names = names)))
  }
  if (is.null(names)) return(c(links, list(size = size, are_named = TRUE)))
  links$from <- names[links$from]
  c(links, are_ids = TRUE)
}

# A matrix of weights, a row of neighbours for each point, or a table of links.
rectangle_links <- function(graph, size) {
  if (holds_weights(graph, size)) return(weight_links(graph))
  headings <- unique(gsub("\\d", "", colnames(graph)))
  if (nrow(graph) != size || length(headings) > 1) return(table_links(graph))
  if (ncol(graph) != 2) {
    return(matrix_links(as.matrix(graph), rownames(as.matrix(graph))))
  }
  if (isFALSE(is.unsorted(as.matrix(graph)[, 1]))) return(table_links(graph))
  abort(
    "`graph` has two columns and a row for each point. If they are links, ",
    "name them `from` and `to`. If they are each point's two neighbours, give ",
    "`asplit(graph, 1)`."
  )
}

holds_weights <- function(graph, size) {
  if (!is.matrix(graph)) return(inherits(graph, "Matrix"))
  names <- rownames(graph)
  is_named <- !is.null(names) && setequal(names, colnames(graph))
  is_named || all(dim(graph) == size)
}

weight_links <- function(graph) {
  check_graph_size(ncol(graph), nrow(graph))
  links <- if (inherits(graph, "Matrix")) {
    # A symmetric matrix stores only one triangle.
    all <- Matrix::mat2triplet(methods::as(graph, "generalMatrix"))
    list(from = all$i, to = all$j, weight = all$x)
  } else {
    at <- which(is.na(graph) | graph != 0, arr.ind = TRUE, useNames = FALSE)
    list(from = at[, 1], to = at[, 2], weight = graph[at])
  }
  names <- rownames(graph)
  order <- match(colnames(graph), names)
  if (length(order) > 0 && !anyNA(order) && !anyDuplicated(order)) {
    links$to <- order[links$to]
  }
  c(links, list(size = nrow(graph), names = names))
}

link_columns <- function(graph) {
  columns <- match(c("from", "to"), name_key(names(graph)))
  if (!anyNA(columns)) return(columns)
  if (ncol(graph) == 2) return(1:2)
  is_end <- vapply(graph, could_be_ids, NA) &
    !grepl("dist|weight", name_key(names(graph)))
  if (sum(is_end) == 2) return(which(is_end))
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
  unused <- unused[!grepl("dist", name_key(unused))]
  if (is.na(weight) && length(unused) > 0) {
    inform(
      "Column ", quoted(unused), " of `graph` is not used. To weigh the links ",
      "by a column, call it `weight`."
    )
  }
  list(
    from = graph[[ends[1]]], to = graph[[ends[2]]],
    weight = if (!is.na(weight)) others[[weight]],
    are_ids = speaks_of(names(graph)[ends[1]], "ids")
  )
}
