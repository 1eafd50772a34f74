# The odds ratio between a fixed class and a free one, which compares the points
# that are exposed to the source with those that are not: vignette("methods"),
# "Around a source".

# The fields of new_parts() for those cells, or NULL if no class is fixed.
source_parts <- function(x, options) {
  null <- options$null
  if (is.null(null$fixed)) return(NULL)
  is_fixed <- names(x$sizes) %in% null$fixed
  cells <- length(is_fixed)^2 * length(layers_of(x))
  is_source <- rep_len(outer(is_fixed, is_fixed, "!="), cells)
  # The counts of the exposed cannot allow for a habitat.
  if (is.null(x$graph$tiles) || has_habitat(null)) {
    unknown <- rep(NA_real_, cells)
    return(list(
      is_source = is_source, above = unknown, below = unknown, spread = unknown
    ))
  }
  ways <- lapply(c(FALSE, TRUE), function(is_turned) {
    odds_parts(find_contacts(x, null, null$fixed, is_turned), options)
  })
  if (!is.null(x$no_contact)) ways[[1]]$above[] <- NA
  is_outward <- rep_len(rep(is_fixed, each = length(is_fixed)), cells)
  mirror <- mirror_cells(length(is_fixed), cells)
  c(list(is_source = is_source), Map(function(inward, outward) {
    ifelse(is_outward, outward[mirror], inward)
  }, ways[[1]], ways[[2]]))
}

# From what find_contacts() `found`.
odds_parts <- function(found, options) {
  parts <- found$whole[c("above", "below", "spread")]
  tiles <- tile_jackknife(
    length(parts$above), ncol(found$without$above), options$level
  )
  spread <- jackknife_spread(parts, found$without, tiles)
  replace(parts, "spread", list(pmax(parts$spread, spread)))
}

# The `spread` that leaving out one unit after another shows. It takes the ratio
# to first order, or a tile that holds nearly all the exposed would swamp it.
jackknife_spread <- function(whole, without, jackknife) {
  ratio <- jackknife$spread(whole$above / whole$below)
  usual <- jackknife$mean(without$above) * jackknife$mean(without$below)
  gaps <- (without$above - ratio * without$below) / sqrt(ratio * usual)
  whole$above * whole$below * jackknife$variance(gaps - jackknife$mean(gaps))
}

# The three columns of the odds ratio. Sato's interval holds the ratios r for
# which `above` - r `below` is small beside the root of r `spread`.
source_odds <- function(parts, level) {
  above <- parts$above
  below <- parts$below
  room <- stats::qnorm((1 + level) / 2)^2 * parts$spread
  root <- above * below + (room + sqrt(room * (4 * above * below + room))) / 2
  odds <- list(above / below, above^2 / root, root / below^2)
  lapply(odds, replace, !(above + below > 0) %in% TRUE, NA)
}
