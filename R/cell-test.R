#' Tests for each cell of the table
#'
#' Shows which pairs of classes are neighbours more or less often than chance
#' would have them. A high diagonal cell means that the class is segregated. A
#' high cell elsewhere means that the base class is associated with the other.
#'
#' Dixon's Z compares a count with its mean under random labelling. Version III
#' compares it with the base class's share of the observed column sum. Both
#' divide by the exact standard deviation.
#'
#' @section Adjusting for many cells:
#' In a rare cell one count can give a Z of 30, which hides real effects from a
#' test of the largest Z. `"stepdown"` ranks the cells by a deviance score
#' instead, which equals Z for large counts and stays moderate for small ones.
#' It compares each cell with the largest simulated score among itself and the
#' weaker cells (Westfall and Young 1993). It needs no more simulations for more
#' cells, whereas Holm's method needs 20 for each.
#'
#' With `"stepdown"` the unadjusted `p_value` comes from that score too. Other
#' Monte Carlo p-values count the simulations with a Z as extreme.
#'
#' @section Which pairs attract:
#' Under random labelling, a class that keeps to itself is short of every other
#' class for that reason alone. `null = "shift"` keeps each class's own
#' clumping, and asks whether the classes are independent. Each slides by its
#' own random vector within the window, and the neighbours are found again
#' (Lotwick and Silverman 1982). Classes in `fixed` stay put.
#'
#' It takes planar points, not a table, in any `window`: a polygon with holes,
#' several pieces, or `"hull"`. Rounded coordinates stay on their grid. It
#' always simulates, and `expected` and `variance` come from 200 to 10,000
#' further shifts. The diagonal is not tested, nor is a cell between two fixed
#' classes.
#'
#' Some causes move all pairs alike. Dense and empty ground that the classes
#' share raises their counts, and the room that each point takes up lowers them.
#' So a count is judged after division by this `common` factor. `z` and the
#' p-values allow for it, and for the clumps that a shift cuts.
#'
#' Two limits remain. With two classes, ground that both avoid counts as
#' attraction, so give the outline. And `k = 1` has less power than a `radius`,
#' and more false findings around holes. `vignette("power")` has the rates.
#' A window that fills under a sixth of its box gets a warning, and one that
#' fills under a five-hundredth is refused.
#'
#' @section Many samples:
#' Further rows with `sample = "pooled"` add up each cell's counts, means and
#' variances over the samples that have both classes. They are tested like the
#' cells of one table, and a simulation draws every sample anew.
#'
#' Under shifts, samples that share a window each keep to their own part of it:
#' their box, or their convex hull if that fits better. Samples that lie on top
#' of each other keep all of it. For other shapes, give a list of patterns, each
#' with its own window.
#'
#' @inheritParams segregation_test
#' @param method String: `"dixon"` or `"III"`.
#' @param alternative String: `"two.sided"`, `"greater"` or `"less"`.
#' @param adjust String: one of [stats::p.adjust.methods], `"stepdown"`, or
#'   `"max"`, which compares each cell with the most extreme Z of every
#'   simulated table. The last two always simulate. The default is `"stepdown"`
#'   for an automatic simulation and for shifts, and otherwise `"holm"`.
#' @return A data frame with a row for each cell.
#' * `base`, `neighbor`: the classes.
#' * `observed`, `expected`: the count, and what `method` compares it with.
#' * `variance`: that of their difference.
#' * `index`: Dixon's segregation index, the log10 of the observed odds of this
#'   neighbour class over the odds under random labelling. It is `-Inf` for an
#'   empty cell, and `Inf` for one that holds its whole row.
#' * `z`, `p_value`, `p_asymptotic`, `p_adjusted`: the test. All are `NA` for a
#'   cell that labelling cannot vary, like the diagonal of a one-point class.
#' * `quotient`: observed over expected. Unlike Z, it does not grow with the
#'   number of points. For Dixon's method it is the colocation quotient.
#' * `common`, under shifts: the factor that the count is judged beyond.
#'
#' Within a `radius`, the cells from a to b and from b to a are one count. Both
#' have a row, and a print lists the pair once.
#'
#' For many samples it also has `sample` and `note`, and p-values are adjusted
#' within each sample.
#' @references
#' Dixon, P. M. (2002) Nearest-neighbor contingency table analysis of spatial
#' segregation for several species. *Ecoscience* 9, 142-151.
#'
#' Lotwick, H. W. and Silverman, B. W. (1982) Methods for analysing spatial
#' processes of several types of points. *Journal of the Royal Statistical
#' Society B* 44, 406-413.
#'
#' Westfall, P. H. and Young, S. S. (1993) *Resampling-Based Multiple Testing*.
#' Wiley.
#' @seealso [plot.nnct_cell_test()], [class_test()], [segregation_test()]
#' @examples
#' cells <- cell_test(swamp)
#' subset(cells, p_adjusted < 0.001)
#' plot(cells)
#'
#' set.seed(1)
#' cell_test(leukemia, method = "III", nsim = 9999, adjust = "stepdown")
#' cell_test(swamp, radius = 3, null = "shift")
#' @export
cell_test <- function(x, method = "dixon", alternative = "two.sided",
                      adjust = NULL, nsim = NULL, null = "labels",
                      qr_adjust = FALSE, ...) {
  joint <- c("max", "stepdown")
  spec <- list(
    method = check_choice(method, "method", c("dixon", "III")),
    alternative = check_alternative(alternative),
    adjust = if (!is.null(adjust)) {
      check_choice(adjust, "adjust", c(stats::p.adjust.methods, joint))
    }
  )
  if (is_shift(null)) spec$adjust <- spec$adjust %||% "stepdown"
  x <- if (is_shift(null)) shifted_tables(x, ...) else as_table(x, ...)
  options <- test_options(x, nsim, null, qr_adjust)
  if (spec$method == "III") check_unrestricted(x, "Version III")
  if (any(spec$adjust %in% joint)) {
    require_simulation(x, options, paste0("`adjust = \"", spec$adjust, "\"`"))
  }
  if (has_samples(x)) return(cells_by_sample(x, options, spec))
  test <- run_table_tests(x, options, "cells", spec)$cells
  warn_each(cell_caveats(x, test, spec))
  cell_result(x, test, options, spec)
}

cell_adjustment <- function(test, spec) {
  spec$adjust %||% if (is.null(test$p_joint)) "holm" else "stepdown"
}

cell_caveats <- function(x, test, spec) {
  c(
    approximation_caveat(test, !is.null(x$graph)),
    reach_caveat(
      test$most, cell_adjustment(test, spec), sum(!is.na(test$z)),
      "`adjust = \"stepdown\"`"
    )
  )
}

# `x` has the `sizes` of the classes, and the `counts` and their means in
# `expected` unless they are pooled.
cell_columns <- function(x, test, spec) {
  q <- length(x$sizes)
  long <- function(cells) if (!is.null(cells)) by_row(matrix(cells, q))
  z <- long(test$z)
  p <- p_columns(normal_p(z, spec$alternative), long(test$p_simulated))
  c(
    cell_labels(x),
    list(
      observed = long(test$observed), expected = long(test$expected),
      variance = long(test$variance), index = long(segregation_index(x)), z = z
    ),
    p,
    list(
      p_adjusted = long(test$p_joint) %||%
        stats::p.adjust(p$p_value, cell_adjustment(test, spec))
    ),
    if (!is.null(test$common)) list(common = long(test$common))
  )
}

segregation_index <- function(x) {
  if (is.null(x$counts)) return(rep(NA_real_, length(x$sizes)^2))
  odds <- function(cells) cells / pmax(0, rowSums(cells) - cells)
  index <- log10(odds(x$counts) / odds(x$expected))
  index[is.nan(index)] <- NA
  index
}

quotient_of <- function(cells) {
  ifelse(cells$expected > 0, cells$observed / cells$expected, NA_real_)
}

cell_result <- function(x, test, options, spec) {
  new_cell_test(
    x, cell_columns(x, test, spec), null_phrase(test$nsim, options$null), spec,
    cell_adjustment(test, spec), simulation_reason(test, options)
  )
}

new_cell_test <- function(x, columns, phrase, spec, adjust, reason = NULL) {
  name <- if (spec$method == "dixon") "Dixon's cell" else "Version III cell"
  if (is_shifted(x$read)) {
    name <- "Independence"
    columns$p_asymptotic[] <- NA
    for (part in c("expected", "variance", "index")) {
      columns[[part]][is.na(columns$z)] <- NA
    }
  }
  title <- paste0(
    name, " tests (", spec$alternative, "), with ", phrase, " (adjustment: ",
    adjust, ")"
  )
  columns$quotient <- quotient_of(columns)
  columns <- columns[order(names(columns) == "common")]
  is_mutual <- spec$method == "dixon" && has_mutual_links(x)
  info <- list(
    title = title, notes = c(reason, cell_notes(x, columns)),
    is_mutual = is_mutual
  )
  new_result(columns, "nnct_cell_test", info, x$read)
}

# The deviance scores of some rows. Under shifts they are those of the counts
# that `z` stands for, after its allowances.
deviance_scores <- function(cells) {
  counts <- cells$observed
  if (!is.null(cells[["common"]])) {
    counts <- cells$expected + cells$z * sqrt(cells$variance)
  }
  cpp_deviance_scores(counts, cells$expected, cells$variance)
}

cell_notes <- function(x, cells) {
  z <- cells$z[!is.na(cells$base)]
  if (!is_shifted(x$read)) {
    return(c(undefined_note(x, z, "a cell"), clumping_note(cells)))
  }
  c(
    allowance_notes(x),
    "The diagonal is not tested: shifts keep each class's own clumping.",
    if (anyNA(cells$z[which(cells$base != cells$neighbor)])) {
      "NA marks a cell that shifts do not vary, as between two fixed classes."
    }
  )
}
