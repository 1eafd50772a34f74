#' Summarise a nearest neighbour table
#'
#' Shows the table, the six overall tests, the class tests, and a conclusion in
#' words. The conclusion rests on version III, or on the combined test if many
#' expected counts are small.
#'
#' @inheritParams class_test
#' @param object An [nnct], or the `nnct_samples` that `nnct(by = )` returns.
#' @param ... Unused.
#' @return A list of class `summary.nnct`.
#' * `table`: the `nnct`, without its graph.
#' * `tests`: a data frame of the overall tests, with `method`, `statistic`,
#'   `df`, `p_value` and `p_asymptotic`. `as.data.frame()` gives it too.
#' * `classes`, `cells`: what [class_test()] and [cell_test()] give by default.
#' * `direction`: as in [segregation_test()].
#' * `reading`, `notes`: the conclusion and its caveats, as text.
#' * `nsim`, `null`, `qr_adjust`: the most simulations that a test took, and the
#'   other settings.
#' * `simulations`: the number for each test, by name.
#' * `combined`: the combined test, if the conclusion rests on it.
#' * `diagonal`: under `strata`, `covariates`, `tile` or `fixed`, the diagonal
#'   test. The six `tests` are then `NA`, and `as.data.frame()` gives the
#'   diagonal and the combined test.
#'
#' For many samples, the data frame of [segregation_test()] with six rows for
#' each sample, or two under `strata`, `covariates`, `tile` or `fixed`.
#' @inherit segregation_test references
#' @examples
#' summary(nnct(swamp))
#' @export
summary.nnct <- function(object, nsim = NULL, null = "labels",
                         qr_adjust = FALSE, ...) {
  check_no_more(...)
  data_name <- name_of(substitute(object))
  object <- current(object)
  is_plain <- has_exact_moments(null_of(object))
  options <- test_options(
    "summary", list(table = object), nsim, null, qr_adjust,
    if (!is_plain) "deviance"
  )
  overall <- if (is_plain) paper_methods else c("combined", "diagonal")
  if (has_samples(object)) return(overall_by_sample(object, options, overall))
  options <- with_adjustment(options, object)
  result <- run_summary_tests(object, c(overall, "classes", "cells"), options)
  simulations <- vapply(result, `[[`, 0L, "nsim")
  leaning <- leaning_of(object)
  classes <- lone_columns(object, result$classes, options, class_columns)
  cells <- lone_columns(object, result$cells, options, table_columns)
  fields <- list(
    table = replace(object, "graph", NULL),
    tests = new_frame(overall_columns(result, paper_methods, options)),
    classes = new_class_test(object, classes, options),
    cells = lone_cell_test(object, cells, options),
    direction = leaning$direction,
    reading = "",
    notes = summary_notes(object, result, options),
    nsim = max(simulations), null = options$null$kind,
    qr_adjust = options$qr_adjust, simulations = simulations
  )
  for (method in intersect(c("combined", "diagonal"), names(result))) {
    fields[[method]] <- new_overall_test(
      object, result[method], options, method, data_name
    )
  }
  fields$reading <- plain_reading(fields, leaning)
  structure(fields, class = "summary.nnct")
}

run_summary_tests <- function(x, tests, options) {
  result <- compute_tests(x, tests, options)
  is_weak <- "III" %in% families_to_simulate(result, options, x) &&
    is_sparse(x, result)
  if (is_weak || "combined" %in% tests) result$combined <- uncomputed_test
  simulate_tests(result, x, tests, options)
}

summary_notes <- function(x, result, options) {
  shown <- result[names(result) != "cells"]
  overall <- result[names(result) %in% c(paper_methods, "diagonal")]
  unique(as.character(c(
    if (null_of(x)$is_restricted) "The paper's six tests need the plain null.",
    undefined_note(x, vapply(overall, `[[`, 0, "statistic"), "a statistic"),
    unlist(lapply(shown, simulation_reason, options)),
    overall_caveats(x, shown, paper_methods, NULL),
    class_caveats(x, result$classes, options),
    if (is.null(result$combined)) power_note(x, result), dixon_note(result$III)
  )))
}

#' @rdname summary.nnct
#' @export
summary.nnct_samples <- summary.nnct

# Goes by the combined test if there is one, or else by version III, or by
# Dixon's test where that has no df.
plain_reading <- function(summary, leaning) {
  tests <- summary$tests
  usable <- which(tests$method %in% c("III", "dixon") & tests$df > 0)[1]
  combined <- summary$combined
  p <- combined$p.value %||% tests$p_value[usable]
  if (is.na(p)) {
    return("Labelling cannot change this table, so there is nothing to test.")
  }
  name <- paste("test", tests$method[usable])
  if (!is.null(combined)) name <- "combined test"
  # A single cell can be the whole departure, and then the table only leans.
  is_clear <- p <= 0.05 && !isTRUE(combined$parts$p_value[1] > 0.05)
  paste0(
    if (p <= 0.05) "The classes depart" else "There is no clear departure",
    " from random mixing",
    if (null_of(summary$table)$is_restricted) " within the strata",
    " (", name, ", ", p_phrase(p),
    "). ", leaning_reading(summary$table, leaning, is_clear),
    if (!is.null(combined) && p <= 0.05) cells_reading(summary$cells)
  )
}

leaning_reading <- function(table, leaning, is_clear) {
  share <- format_percent(same_class_share(table), 1)
  paste0(
    if (is_clear && !leaning$both) "The departure is " else "The counts lean ",
    leaning$phrase %||% "towards neither segregation nor association overall",
    if (leaning$plain) ": " else ". In all, ",
    share[1], " of neighbours are of the point's own class, against ",
    share[2], " expected."
  )
}

cells_reading <- function(cells) {
  info <- info_of(cells)
  cells <- listed_cells(plain_frame(cells), info)
  found <- which(cells$p_adjusted <= 0.05)
  if (length(found) == 0) return(NULL)
  high <- sum(cells$z[found] > 0)
  paste0(
    " After adjustment, cell_test() finds ", count_of(high, "pair"),
    " above expectation and ", format_count(length(found) - high), " below."
  )
}

#' @export
print.summary.nnct <- function(x, ...) {
  x <- current(x)
  is_small <- nrow(x$classes)^2 <= screen$rows
  read <- info_of(x$classes)$read
  if (is_small) {
    print_table(x$table, percentages = TRUE, read)
  } else {
    say_table_heading(x$table)
    say(x$reading)
  }
  cat("\n")
  print_overall_tests(x)
  cat("\n")
  heading <- paste0(
    "Class tests, with Holm's adjustment",
    if (isTRUE(x$simulations["classes"] > 0)) {
      paste(" and", null_phrase(x$simulations[["classes"]], new_null(x$null)))
    }
  )
  if (is_small) {
    say(heading)
    print_rows(x$classes[names(x$classes) != "deviance"])
    cat("\n")
    say(x$reading)
  } else {
    findings <- class_findings(plain_frame(x$classes), most = 5)
    say(heading, ". ", findings$lead)
    print_rows(findings$rows)
    say_reading(read)
  }
  say_notes(x$notes)
  invisible(x)
}

print_overall_tests <- function(x) {
  tests <- as.data.frame(x)
  remarks <- c(
    III = "recommended", pielou = "liberal on mapped data",
    pielou_mc = if (!is.null(calibration_caveat(x$table, NULL))) {
      "not calibrated here"
    }
  )
  if (!is.null(x$combined)) {
    if (is.null(x$diagonal)) tests <- rbind(as.data.frame(x$combined), tests)
    remarks[c("combined", "III")] <- c("recommended", "little power here")
  }
  nsim <- x$simulations[core_methods(tests$method)] %||% x$nsim
  say(
    "Overall tests", if (x$qr_adjust) ", QR-adjusted", ", with ",
    if (all(nsim == nsim[1])) {
      null_phrase(nsim, new_null(x$null))
    } else {
      paste("p-values from nsim", null_kinds[[x$null]]$draws)
    }
  )
  if (any(nsim != nsim[1])) tests$nsim <- unname(nsim)
  remarks[setdiff(tests$method, names(remarks))] <- ""
  tests[[" "]] <- remarks[tests$method]
  print_rows(tests)
}
