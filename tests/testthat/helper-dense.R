# Slow, dense versions of the methods, which share no code with the package.

distance_matrix <- function(points) {
  as.matrix(dist(as.data.frame(points)[names(points) %in% c("x", "y", "z")]))
}

dense_weights <- function(distances, k = 1, ties = "split", tolerance = 1e-9) {
  diag(distances) <- Inf
  t(apply(distances, 1, function(d) {
    kth <- sort(d)[k]
    closer <- d < kth - tolerance
    tied <- abs(d - kth) <= tolerance
    left <- k - sum(closer)
    closer + switch(ties,
      split = tied * left / sum(tied),
      first = tied & cumsum(tied) <= left,
      all = tied
    )
  }))
}

dense_table <- function(weights, class) {
  member <- outer(class, sort(unique(class)), "==")
  unname(t(member) %*% weights %*% member)
}

# Every distinct arrangement of `labels`, one in each row.
arrangements <- function(labels) {
  if (length(unique(labels)) == 1) return(matrix(labels, 1))
  do.call(rbind, lapply(unique(labels), function(first) {
    cbind(first, arrangements(labels[-match(first, labels)]), deparse.level = 0)
  }))
}

# The table of every labelling, row by row, one in each row.
enumerate_tables <- function(weights, class) {
  t(apply(arrangements(as.integer(factor(class))), 1, function(labels) {
    c(t(dense_table(weights, labels)))
  }))
}

population_covariance <- function(values) {
  cov(values) * (nrow(values) - 1) / nrow(values)
}

# x' Sigma^- x and its rank, from the `most` largest eigenvalues.
dense_form <- function(x, sigma, most = Inf) {
  parts <- eigen(sigma, symmetric = TRUE)
  kept <- which(parts$values > 1e-9)
  kept <- kept[seq_len(min(most, length(kept)))]
  scores <- drop(x %*% parts$vectors[, kept])
  c(sum(scores^2 / parts$values[kept]), length(kept))
}

# The form of `x` once the linear functions in the rows of `given` are known.
conditional_form <- function(x, sigma, given) {
  dense_form(x, sigma) -
    dense_form(drop(given %*% x), given %*% sigma %*% t(given))
}

# Takes a table, row by row, to its version III deviations.
version_iii_map <- function(sizes) {
  q <- length(sizes)
  share <- c(t(sizes - diag(q))) / (sum(sizes) - 1)
  diag(q^2) - share * (matrix(1, q, q) %x% diag(q))
}

# The deviance scores of the cells and the Z of the diagonal, for every
# labelling and for the observed one.
enumerate_scores <- function(points, k) {
  weights <- dense_weights(distance_matrix(points), k)
  tables <- enumerate_tables(weights, points$class)
  observed <- c(t(dense_table(weights, points$class)))
  mean <- colMeans(tables)
  variance <- diag(population_covariance(tables))
  score <- function(count) {
    deviance <- stats::poisson()$dev.resids(count, mean, 1)
    value <- sign(count - mean) * sqrt(pmax(0, deviance) * mean / variance)
    replace(value, variance < 1e-12, NA)
  }
  diagonal <- c(diag(sqrt(length(mean))))
  traces <- drop(tables %*% diagonal) - sum(mean * diagonal)
  spread <- sqrt(mean(traces^2))
  list(
    scores = t(apply(tables, 1, score)), observed = score(observed),
    traces = traces / spread,
    observed_trace = sum((observed - mean) * diagonal) / spread
  )
}

# Every labelling that keeps the labels within their strata, one in each row.
stratified_arrangements <- function(labels, strata) {
  Reduce(function(all, members) {
    own <- arrangements(labels[members])
    all <- all[rep(seq_len(nrow(all)), each = nrow(own)), , drop = FALSE]
    all[, members] <- own[rep_len(seq_len(nrow(own)), nrow(all)), ]
    all
  }, split(seq_along(labels), strata), matrix(labels, 1))
}

dense_links <- function(weights) {
  at <- which(weights > 0, arr.ind = TRUE)
  data.frame(from = at[, 1], to = at[, 2], weight = weights[at])
}

radius_weights <- function(distances, radius) {
  diag(distances) <- Inf
  unname(1 * (distances <= radius + 1e-9))
}

# The exact step-down p-values, from the statistics of all permutations.
step_down <- function(observed, all) {
  order <- order(-observed)
  p <- vapply(seq_along(order), function(i) {
    rest <- all[, order[i:length(order)], drop = FALSE]
    mean(apply(rest, 1, max) >= observed[order[i]] - 1e-9)
  }, 0)
  replace(p, order, cummax(p))
}
