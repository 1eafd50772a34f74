# Contact: the points of each class that have at least one neighbour of another.
# See vignette("methods"), "Contact".

check_measure <- function(measure) {
  check_choice(measure, "measure", c("links", "contact"))
}

# For `options`, or the `info` of a result.
is_contact <- function(x) identical(x[["measure"]], "contact")

# `x` has the tables, and `pairs` are any planned ones.
check_contact <- function(x, pairs) {
  for (reason in first_table(x)$no_contact) abort(reason)
  classes <- classes_of(x)
  free <- setdiff(classes, null_of(x)$fixed)
  if (length(classes) < 3 || length(free) < 2) {
    abort(
      "Contact compares one class with the others that are not the neighbour, ",
      "so it needs three classes, and two that are not `fixed`. Use ",
      "`measure = \"links\"`, or keep the other points on the map."
    )
  }
  check_cell_count(32 * length(classes)^2 * length(layers_of(first_table(x))))
  if (is.null(pairs)) return()
  is_idle <- pairs$base == pairs$neighbor | !pairs$base %in% free
  if (all(is_idle) || (pairs$are_named && any(is_idle))) {
    abort(
      "Contact is between two different classes, and the first of a pair ",
      "cannot be `fixed`. Change `pairs`, or use `measure = \"links\"`."
    )
  }
}

# Gives the values of the `whole` map, and those `without` each tile. With
# `is_turned` it goes by the links that leave the `counted` classes.
find_contacts <- function(x, null, counted = names(x$sizes), is_turned = FALSE,
                          alternative = NULL) {
  found <- with_engine("Finding contacts", cpp_contacts, x$graph, list(
    fixed = names(x$sizes) %in% null$fixed, is_turned = is_turned,
    counted = names(x$sizes) %in% counted, alternative = alternative
  ))
  list(
    whole = lapply(found, \(own) if (is.matrix(own)) own[, ncol(own)] else own),
    without = lapply(Filter(is.matrix, found), \(own) own[, -ncol(own)])
  )
}

# The columns of one table, with the parts of their intervals as `facts`.
contact_columns <- function(x, options) {
  check_table(x)
  null <- options$null
  labels <- cell_labels(names(x$sizes), radii_of(x))
  kept <- is_planned(labels, options$pairs, rownames(options$planned))
  if (!any(kept)) return(NULL)
  found <- find_contacts(
    x, null, labels$neighbor[kept], alternative = options$alternative
  )
  cells <- found$whole
  cells$observed[cells$bases == 0] <- cells$expected[cells$bases == 0] <- NA
  z <- z_of(cells)
  p <- p_columns(normal_p(z, options$alternative), cells$p_value)
  p$p_adjusted <- stats::p.adjust(replace(p$p_value, !kept, NA), options$adjust)
  columns <- c(
    labels, cells[c("observed", "expected", "variance")], list(z = z), p,
    share_columns(cells), list(quotient = quotient_of(cells))
  )
  parts <- contact_parts(found, length(x$sizes), options)
  c(lapply(columns, `[`, kept), list(facts = lapply(parts, `[`, kept)))
}

share_columns <- function(cells) {
  bases <- replace(cells$bases, cells$bases == 0, NA)
  list(share = cells$observed / bases, share_expected = cells$expected / bases)
}

# The rest of a count is the points of its class that have no such neighbour.
contact_parts <- function(found, q, options) {
  whole <- found$whole
  without <- found$without
  tiles <- tile_jackknife(
    length(whole$bases), ncol(without$bases), options$level
  )
  # To first order, or a tile that holds a source would swamp it.
  ratio <- whole$observed / whole$expected
  gaps <- (without$observed - ratio * without$expected) /
    tiles$mean(without$observed)
  burst <- whole$observed * tiles$variance(gaps - tiles$mean(gaps))
  parts <- do.call(new_parts, c(
    whole[c("observed", "expected", "variance", "most")],
    odds_parts(found, options),
    list(
      rest = whole$bases - whole$observed, rest_variance = whole$variance,
      rest_expected = whole$bases - whole$expected, burst = burst,
      odds_burst = burst, is_source = whole$bases >= 0
    )
  ))
  if (!has_crude(options$null)) return(parts)
  c(parts, list(
    crude_expected = whole$bases * column_shares(whole$observed, whole$bases, q)
  ))
}

# For each cell of some tables of `q` classes, the `counts` of its column over
# the `bases` of that column.
column_shares <- function(counts, bases, q) {
  cell <- seq_along(counts) - 1
  column <- cell %/% q^2 * q + cell %% q + 1
  c(rowsum(c(counts), column) / pmax(1, rowsum(c(bases), column)))[column]
}

# As a paper would put it: the planned pairs, or else the strongest.
say_contact <- function(x, info) {
  if (!is_contact(info) || !has_cell_columns(x)) return()
  rows <- plain_frame(x)[is_whole(x, info$pooled) & !is.na(x$z), ]
  if (nrow(rows) == 0 || is.null(rows[["share_expected"]])) return()
  rows <- rows[strongest_radii(rows, test_strength(rows$p_adjusted, rows$z)), ]
  most <- if (isTRUE(info$planned$are_named)) 3 else 1
  rows <- strongest_rows(rows, abs(rows$z), most)
  radius <- rows[["radius"]] %||% info$radii
  say_each(paste0(
    format_percent(rows$share, 1), " of the \"", rows$base,
    "\" points had at least one \"", rows$neighbor, "\" ",
    if (is.null(radius) || !info$is_within) {
      "among their neighbours"
    } else {
      paste("within", with_units(format_number(radius), info$units))
    },
    ", against ", format_percent(rows$share_expected, 1), " by chance (",
    if (!is.null(rows[["subjects"]])) "typical ", "quotient ",
    format_ratio(rows$quotient), ", ", interval_name(info$level), " ",
    interval_text(rows$quotient_lower, rows$quotient_upper, " to "),
    "). Chance is taken from all the points but those of ",
    vapply(rows$neighbor, \(own) quoted(union(own, null_of(info)$fixed)), ""),
    "."
  ))
}
