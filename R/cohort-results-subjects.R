# The methods of the class `nnct_subjects`.

effect_names <- c(
  measurement = "slope", binary = "odds ratio", survival = "hazard ratio"
)

#' @rdname compare_subjects
#' @param object A result of `compare_subjects()`.
#' @export
summary.nnct_subjects <- function(object, ...) {
  check_no_more(...)
  info <- info_of(object)
  outcome <- info$outcome
  fields <- list(
    p_value = info$p_value, outcome = outcome$name, kind = outcome$kind,
    covariates = outcome$given, subjects = length(info$unit_values$subject),
    samples = info$samples,
    events = if (!is.null(outcome)) count_events(outcome),
    left_out = info$left_out, radius = info$radii
  )
  Filter(Negate(is.null), fields)
}

#' @rdname compare_subjects
#' @export
as.data.frame.nnct_subjects <- function(x, ..., subjects = wide, wide = FALSE) {
  check_frame_arguments(...)
  wide <- check_flag(wide, "wide")
  subjects <- check_flag(subjects, "subjects")
  if (subjects) subject_frame(x, wide) else plain_frame(x)
}

#' @export
print.nnct_subjects <- function(x, ...) {
  info <- info_of(x)
  if (!has_own_columns(x)) return(print(plain_frame(x)))
  cells <- listed_cells(plain_frame(x), info)
  if (is.null(info$outcome)) {
    print_cohort_means(cells, info)
  } else {
    print_outcome_tests(cells, info)
  }
  if (nrow(cells) %in% 2:screen$cohort) say_if_mutual(info)
  say_each(info$guard)
  say_reading(info$read)
  if (length(info$left_out) > 0) {
    say("Left out: subject ", quoted(info$left_out, 4), ".")
  }
  say(
    "as.data.frame(subjects = TRUE) gives each subject's values.",
    if (is.null(info$outcome)) " To test the pairs, give cell_test() `subject`."
  )
  say_if_one_scale(info)
  say_notes(c(
    abundance_note(info),
    if (anyNA(cells[names(cells) %in% c("lower", "effect", "statistic")])) {
      paste(
        "NA marks what the subjects with both classes cannot tell: they are",
        "too few, or alike, or the effect has no finite estimate that agrees",
        "with its test."
      )
    }
  ))
  invisible(x)
}

print_cohort_means <- function(cells, info) {
  tested <- tested_quotient(info)
  total <- nrow(cells)
  is_joined <- has_radii_to_join(cells)
  if (is_joined) cells <- cells[strongest_radii(cells, clearance(cells)), ]
  is_long <- nrow(cells) > screen$cohort
  has_both <- info$standardise && !is.null(cells[["quotient"]])
  say(
    "Mixing in ", count_of(length(info$unit_values$subject), "subject"),
    if (!has_both) paste0(" (", info$neighborhood, ")"), ", as means with ",
    format_number(100 * info$level), "% intervals. ",
    if (has_both && is_contact(info)) {
      paste(
        "Above 1, more of the base class has such a neighbour than by chance",
        "(`quotient`). `standardised` is the contact ratio."
      )
    } else if (has_both) {
      paste(
        "Above 1, the two are neighbours more often than chance (`quotient`),",
        "or are so beyond each one's abundance and crowding (`standardised`)."
      )
    } else {
      paste0(tested$name, "s are 1 under random mixing.")
    },
    if (is_joined) " Each is at its clearest radius.",
    if (is_long) " The clearest:"
  )
  shown <- utils::head(order(-clearance(cells)), screen$strongest)
  cells[c("lower", "upper")] <- round(cells[c("lower", "upper")], 2)
  hidden <- c("quotient_lower", "quotient_upper", "without", "share_expected")
  cells[hidden] <- NULL
  print_rows(if (is_long) cells[shown, ] else cells, total)
}

# How far the whole interval of a cohort's mean stays from 1.
clearance <- function(cells) pmax(log(cells$lower), -log(cells$upper))

print_outcome_tests <- function(cells, info) {
  outcome <- info$outcome
  events <- count_events(outcome)
  title <- paste0(
    "Mixing and ", outcome$name, " in ",
    count_of(length(info$unit_values$subject), "subject"),
    switch(outcome$kind,
      survival = paste(" with", count_of(events, "event")),
      binary = paste0(", ", events, " of them ", quoted(outcome$levels[2]))
    ),
    given_phrase(outcome$given),
    " (", info$neighborhood, "), ", permutation_phrase(info)
  )
  total <- nrow(cells)
  cells <- each_pair_once(cells, cells$statistic)
  is_planned <- isTRUE(info$planned$are_named)
  is_long <- nrow(cells) > screen$cohort & !is_planned
  if (!is_planned) {
    say(title)
    say(
      overall_phrase(info), "At an adjusted p of 0.05, ",
      cells_standing_out(cells, info), ".", if (is_long) " The strongest:"
    )
  }
  shown <- if (is_long) strongest_rows(cells, abs(cells$statistic)) else cells
  effects <- shown[c("effect", "effect_lower", "effect_upper")]
  names(effects) <- c("effect", "from", "to")
  tests <- shown[names(shown) %in% c("statistic", "p_adjusted", "stands_out")]
  rows <- new_frame(c(
    cell_keys(shown), shown["subjects"], effects, tests, aside_column(shown)
  ))
  print_rows(rows, total, c("statistic", "without"))
  say_if_joined(cells)
  say(
    "The effect is the ", effect_names[[outcome$kind]], " for one sd of the ",
    "subjects' ", tolower(tested_quotient(info)$name), "s. Its ",
    format_number(100 * info$level), "% interval is not adjusted."
  )
  if (is_planned) say(title)
}
