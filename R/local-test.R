#' Where on the map does a class gather?
#'
#' Counts, for each point, its neighbours of one class, and tests whether they
#' are more than random labelling would give. See [nulls] for how to allow for
#' covariates.
#'
#' The p-values are exact, unless a `graph` has many different weights.
#'
#' A single neighbour says too little, so give a `k` of 10 or more, or a
#' `radius`.
#'
#' @param x Mapped points, in any form that [as_pattern()] takes. For `plot()`,
#'   a result of `local_test()`.
#' @param neighbor The label of the class to count, or several to count
#'   together.
#' @param ... Other arguments of [nnct()] and [as_pattern()]. For `plot()`, they
#'   are passed to [graphics::plot.default()].
#' @inheritParams nnct
#' @param adjust String: one of [stats::p.adjust.methods]. The default controls
#'   the share of false discoveries. It is over all the points, also with `by`.
#' @param nsim Integer: the number of simulations for a point that needs them.
#'   The default is up to 99,999, and stops early for a large p-value.
#' @return The pattern in its own row order, with further columns.
#' * `observed`, `expected`: the point's neighbours of that class, and the
#'   number that chance would give.
#' * `quotient`: their ratio, or `NA` where none is expected.
#' * `p_value`, `p_adjusted`: the chance of as many or more, before and after
#'   adjustment.
#' * `data_row`: the point's row in `x`, counting any that were dropped.
#'
#' With `by`, the points of a sample that cannot be tested get `NA`, and a
#' warning says why.
#' @references
#' Anselin, L. (1995) Local indicators of spatial association: LISA.
#' *Geographical Analysis* 27, 93-115. \doi{10.1111/j.1538-4632.1995.tb00338.x}
#'
#' Leslie, T. F. and Kronenfeld, B. J. (2011) The colocation quotient: a new
#' measure of spatial association between categorical subsets of points.
#' *Geographical Analysis* 43, 306-326. \doi{10.1111/j.1538-4632.2011.00821.x}
#' @seealso [cell_test()], for the map as a whole
#' @concept hot spot
#' @concept hotspot
#' @concept local colocation quotient
#' @examples
#' ash <- local_test(swamp, "Carolina ash", k = 15)
#' ash
#' plot(ash)
#' @export
local_test <- new_verb(function(x, neighbor, ..., adjust = "BH", nsim = NULL) {
  adjust <- check_choice(adjust, "adjust", stats::p.adjust.methods)
  if (!is.null(nsim)) nsim <- check_nsim(nsim)
  study <- read_study(x, given, "local_test")
  points <- study$points
  classes <- levels(points$class)
  if (missing(neighbor)) {
    abort(
      "Give `neighbor`, the class to count: ",
      quoted(classes, most = 12, last = "or"), "."
    )
  }
  neighbor <- unique(check_classes(neighbor, "neighbor", classes))
  samples <- lapply(study$samples, function(sample) {
    c(sample, list(seed = seed_for(nsim)))
  })
  parts <- drop_failures(spread(
    samples, "Testing samples", local_part, study$shared, neighbor, nsim
  ))
  read <- finish_reading(points, parts)
  is_simulated <- any(unlist(lapply(parts, `[[`, "is_simulated")))
  info <- new_info(
    neighbor = neighbor, adjust = adjust, by = points$by,
    read = note_test(read, study$shared, "labels"),
    neighborhood = describe_neighborhood(study$shared),
    is_simulated = is_simulated
  )
  result <- new_local_test(points, read, parts, info)
  doubt_reach(parts, result$p_adjusted, info)
  result
})

doubt_reach <- function(parts, p_adjusted, info) {
  least <- unlist(lapply(parts, `[[`, "least_p_value"), use.names = FALSE)
  least <- stats::p.adjust(least, info$adjust, total_of(parts, "n"))
  if (!any(vapply(parts, `[[`, NA, "can_move"))) {
    warn(
      "Every p-value is 1: no shuffle can change which points are ",
      quoted(info$neighbor, last = "or"), ". They need other classes to swap ",
      "with, so count another class, or loosen `fixed`, `strata` or `tile`."
    )
  } else if (min(least, p_adjusted, 1, na.rm = TRUE) > 0.05) {
    warn(
      "These neighbourhoods are too small for any point to be significant. ",
      "Use a larger `k` or `radius`",
      if (info$is_simulated) ", or a larger `nsim`", "."
    )
  }
}

local_part <- function(sample, shared, neighbor, nsim) {
  job <- or_reason(prepare_sample(sample, shared))
  if (is.character(job)) return(job)
  is_marked <- names(job$sizes) %in% neighbor
  plan <- list(most = nsim %||% 99999, enough = if (is.null(nsim)) 50 else 0)
  found <- with_engine(
    "Testing points", cpp_local_tests, job, is_marked, list(points = plan),
    sample$seed
  )
  if (anyNA(found$p_value)) {
    return(paste(
      "Unequal weights need simulations here, as the counts can take too many",
      "values. Leave out `nsim = 0`."
    ))
  }
  n <- length(sample$at)
  # No more points than this can have only that class around them.
  found$least_p_value <-
    utils::head(sort(found$least_p_value), 2 * sum(job$sizes[is_marked]))
  strata <- job$stratum %||% integer(n)
  is_counted <- is_marked[job$class]
  found$can_move <- any(strata[is_counted] %in% strata[!is_counted])
  c(found, list(at = sample$at, n = n), job[c("movable", "is_restricted")])
}

local_columns <- c("observed", "expected", "quotient", "p_value", "p_adjusted")

new_local_test <- function(points, read, parts, info) {
  columns <- sapply(c("observed", "expected", "p_value"), function(name) {
    gather_column(parts, function(part) part[[name]], length(points$rows))
  }, simplify = FALSE)
  columns$quotient <- quotient_of(columns)
  columns$p_adjusted <- stats::p.adjust(columns$p_value, info$adjust)
  columns <- c(columns[local_columns], list(data_row = points$rows))
  new_point_result(points, read, columns, "nnct_local", info)
}

is_local_test <- function(x) {
  !is.null(info_of(x)) && all(local_columns %in% names(x))
}

#' @export
print.nnct_local <- function(x, ...) {
  if (!is_local_test(x)) return(NextMethod())
  info <- info_of(x)
  say(
    "Local tests of ", quoted(info$neighbor), " among the neighbours (",
    info$neighborhood, "), with ",
    if (info$is_simulated) "simulated p-values" else exact_phrase(null_of(info))
  )
  say_reading(info$read)
  say(
    format_count(sum(x$p_adjusted <= 0.05, na.rm = TRUE)), " of ",
    count_of(nrow(x), "point"), " have an adjusted p-value of at most 0.05 (",
    info$adjust, "). The strongest:"
  )
  strongest <- utils::head(order(x$p_value), 6)
  by <- names(x)[columns_if_any(info$by, names(x))]
  shown <- intersect(c(pattern_columns(x), by, local_columns), names(x))
  row <- x[["data_row"]][strongest] %||% strongest
  print_rows(cbind(row = row, plain_frame(x)[strongest, shown]))
  invisible(x)
}
