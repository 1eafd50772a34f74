#' Enter a published nearest neighbour table
#'
#' A table of first nearest neighbours, with its `Q` and `R`, is all that the
#' asymptotic tests need. Monte Carlo p-values need the points themselves.
#'
#' @param counts A square numeric matrix, table or data frame of whole numbers.
#'   Rows are base classes, and columns are neighbour classes.
#' @param Q Number: twice the number of pairs that share a nearest neighbour.
#' @param R Number: twice the number of pairs that are each other's nearest
#'   neighbour.
#' @return An [nnct] with `counts`, `expected`, `sizes`, `n`, `Q` and `R`.
#' @inherit segregation_test references
#' @examples
#' counts <- rbind(case = c(25, 41), control = c(39, 113))
#' summary(as_nnct(counts, Q = 152, R = 142))
#' @export
as_nnct <- function(counts, Q, R) { # nolint: object_name.
  if (missing(Q) || missing(R)) {
    abort("Give both `Q` and `R`: the variances of the counts depend on them.")
  }
  counts <- check_counts(counts)
  sizes <- rowSums(counts)
  problem <- size_problem(sizes, k = 1)
  if (!is.null(problem)) abort(problem)
  sums <- c(n = sum(sizes), S = 0, A = 0, R = 0, T = 0, Q = 0, P = 0)
  sums[["R"]] <- check_reflexive(R, counts)
  sums[["Q"]] <- check_shared(Q, counts, sums[["R"]])
  table <- new_nnct(counts, sums, sizes, as_published = TRUE, k = 1L)
  # It has no map, and so no window or units.
  replace(table, lengths(table) == 0, NULL)
}

check_counts <- function(counts) {
  if (is.data.frame(counts)) counts <- as.matrix(counts)
  if (!is.matrix(counts) || !is.numeric(counts) ||
        nrow(counts) != ncol(counts)) {
    abort("`counts` must be a square numeric matrix, one row for each class.")
  }
  check_limit(nrow(counts), limits$classes, "classes in `counts`")
  if (!all(is.finite(counts) & counts >= 0 & counts == round(counts))) {
    abort("`counts` must hold whole numbers, none negative or missing.")
  }
  check_limit(sum(as.double(counts)), limits$points, "points in `counts`")
  labels <- rownames(counts) %||% colnames(counts) %||%
    as.character(seq_len(nrow(counts)))
  if (anyDuplicated(labels) || anyNA(labels)) {
    abort("Each class of `counts` needs a name of its own.")
  }
  if (setequal(colnames(counts), labels)) {
    counts <- counts[, match(labels, colnames(counts)), drop = FALSE]
  }
  counts <- matrix(as.double(counts), nrow(counts), dimnames = list(labels))
  sizes <- rowSums(counts)
  if (any(sizes == 0)) {
    abort(
      "Row ", quoted(labels[sizes == 0]), " of `counts` is empty, so that ",
      "class has no points. Remove its row and column."
    )
  }
  alone <- sizes == 1 & diag(counts) == 1
  if (any(alone)) {
    abort(
      "`counts` is impossible: class ", quoted(labels[alone]), " has one ",
      "point, which cannot be its own neighbour."
    )
  }
  counts
}

check_pair_count <- function(value, name, least, most) {
  if (least > most) {
    abort("`counts` is impossible: no value of `", name, "` fits it.")
  }
  check_number(
    value, name,
    paste(
      "an even number from", format_count(least), "to", format_count(most),
      "to be possible for this table"
    ),
    function(x) x >= least && x <= most && x %% 2 == 0
  )
}

# The closest two points are always reflexive, and each reflexive pair counts in
# a cell and in its mirror image.
check_reflexive <- function(reflexive, counts) {
  most <- sum(pmin(counts, t(counts))) - sum(diag(counts) %% 2)
  check_pair_count(reflexive, "R", 2, most)
}

# Q is least when each class's points serve equally often, and greatest when one
# serves for all. It must also leave the antisymmetric part a variance.
check_shared <- function(shared, counts, reflexive) {
  sizes <- rowSums(counts)
  served <- colSums(counts)
  each <- served %/% sizes
  least <- sum(sizes * each * (each - 1) + 2 * each * (served %% sizes))
  n <- sum(sizes)
  most <- min(sum(served * (served - 1)), n * (n - reflexive))
  if (least > most) {
    abort(
      "`R` = ", reflexive, " is impossible for this table, whose column sums ",
      "show that some points share a neighbour."
    )
  }
  check_pair_count(shared, "Q", least, most)
}
