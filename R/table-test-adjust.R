# Which adjustment the cell tests get.

# These have no asymptotic form.
joint_adjustments <- c("max", "stepdown")

# Adds `adjust` and its `fallback` to the options, from what was `given`, if
# anything. Every default is decided here.
with_adjustment <- function(options, x, given = NULL) {
  if (is_contact(options)) {
    own <- setdiff(c(given, "holm"), joint_adjustments)[1]
    return(replace(options, c("adjust", "fallback"), own))
  }
  given <- given %||% if (should_step_down(x, options)) "stepdown"
  options$adjust <- given %||% if (is.null(options$nsim)) "stepdown" else "holm"
  fallback <- if (!any(given %in% joint_adjustments)) given %||% "holm"
  replace(options, "fallback", list(fallback))
}

# The cells of nested discs are so alike that Holm's method would waste power.
# And more simulations must give more digits of the same test, so the cells step
# down if they would without `nsim`, or if Holm's method could find nothing.
should_step_down <- function(x, options) {
  if (isTRUE(options$nsim == 0)) return(FALSE)
  if (is_shift(options$null) || has_several_radii(x)) return(TRUE)
  !is.null(options$nsim) && holm_falls_short(x, options)
}

holm_falls_short <- function(x, options) {
  for (table in tables_of(x)) {
    cells <- compute_tests(table, "cells", options)$cells
    tests <- count_tests(cells$z, cells$mutual)
    if (nzchar(cells$doubt) && !options$qr_adjust) return(TRUE)
    if (!is.null(reach_caveat(options$nsim, "holm", tests))) return(TRUE)
  }
  FALSE
}

# The adjustment of cells that took `nsim` simulations, in one table or `many`.
adjustment_after <- function(nsim, options, many = FALSE) {
  if (!any(nsim > 0)) return(options$fallback %||% options$adjust)
  both <- unique(c(options$adjust, if (many) options$fallback))
  paste(both, collapse = " if simulated, else ")
}
