# Estimates beside their intervals.

interval_name <- function(level) paste0(format_number(100 * level), "% CI")

interval_text <- function(lower, upper, between = "-") {
  text <- paste0(format_ratio(lower), between, format_ratio(upper))
  ifelse(is.na(lower), NA, text)
}

format_ratio <- function(values) {
  sprintf(ifelse(abs(values) >= 100 & !is.na(values), "%.0f", "%.2f"), values)
}

# The quotient's interval follows it as one column, and then any crude quotient,
# and the subjects that lie `above` chance.
with_interval <- function(rows, level) {
  is_extra <- grepl("^(quotient_|odds_ratio|subjects)", names(rows))
  needed <- c("quotient", "quotient_lower", "quotient_upper")
  if (is.null(level) || !all(needed %in% names(rows))) return(rows)
  text <- interval_text(rows$quotient_lower, rows$quotient_upper)
  added <- list()
  if (!all(is.na(text))) added[[interval_name(level)]] <- I(text)
  added$crude <- rows[["quotient_crude"]]
  if (!all(is.na(rows[["subjects_above"]]))) {
    above <- paste0(rows$subjects_above, "/", rows$subjects)
    added$above <- I(replace(above, is.na(rows$subjects), ""))
  }
  shown <- .subset(rows, !is_extra)
  names(shown)[names(shown) == "share_expected"] <- "chance"
  new_frame(append(shown, added, match("quotient", names(shown))))
}

say_if_crude <- function(rows) {
  if (is.null(rows[["quotient_crude"]])) return()
  say("`crude` is the quotient without those allowances.")
}

# Each of the `rows` is told by its `place`.
say_odds_ratios <- function(rows, level, place) {
  is_known <- !is.na(rows[["odds_ratio_lower"]])
  if (!any(is_known)) return()
  each <- paste0(
    format_ratio(rows$odds_ratio), " (",
    interval_text(rows$odds_ratio_lower, rows$odds_ratio_upper), ") ", place
  )
  say(
    "Odds ratio (", interval_name(level), "): ", enumerate(each[is_known], 4),
    "."
  )
}

# For the cases around cases, or around a fixed source.
say_case_odds <- function(x, info, null) {
  if (!has_cell_columns(x) || is.null(x[["odds_ratio"]])) return()
  # Contact goes from the cases to the source.
  if (is_contact(info)) x[c("base", "neighbor")] <- x[c("neighbor", "base")]
  is_source <- x$base %in% null$fixed & !x$neighbor %in% null$fixed
  is_wanted <- if (isTRUE(info$planned$are_named)) {
    is_source | !is.null(info$case)
  } else {
    x$neighbor %in% info$case & (x$base %in% info$case | is_source)
  }
  rows <- plain_frame(x)[is_wanted & is_whole(x, info$pooled), ]
  if (nrow(rows) == 0) return()
  strength <- test_strength(rows$p_adjusted, deviance_scores(rows, null))
  rows <- rows[strongest_radii(rows, strength), ]
  is_exposure <- rows$base %in% null$fixed & !rows$neighbor %in% null$fixed
  say_odds_ratios(rows, info$level, paste0(
    "for \"", rows$neighbor, "\" around \"", rows$base, "\"",
    sprintf(" at radius %s", format_number(rows[["radius"]])),
    ifelse(is_exposure, ", against elsewhere", "")
  ))
}

# The rows of a lone table, or else the pooled ones.
is_whole <- function(rows, pooled) {
  if (is.null(rows[["sample"]])) return(rep(TRUE, length(rows$base)))
  rows$sample %in% pooled
}
