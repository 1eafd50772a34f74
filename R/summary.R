#' Summarise a nearest neighbour table
#'
#' Shows the table with percentages and margins, Q and R, the ties, all six
#' overall tests, the class tests and a plain reading. Of many classes it prints
#' the largest. With `nsim`, one set of simulations serves every test.
#'
#' @inheritParams segregation_test
#' @param object An [nnct], or the `nnct_samples` that `nnct(by = )` returns.
#' @param ... Unused.
#' @return A list of class `summary.nnct`.
#' * `table`: the `nnct`, without its graph.
#' * `tests`: a data frame of the overall tests, with `method`, `statistic`,
#'   `df`, `p_value` and `p_asymptotic`. `as.data.frame()` gives it too.
#' * `classes`, `cells`: what [class_test()] and [cell_test()] give by default.
#' * `direction`: `"segregation"`, `"association"` or `"neither"`.
#' * `reading`, `notes`: the conclusion and its caveats, as text.
#' * `nsim`, `null`, `qr_adjust`: the settings used.
#'
#' For many samples, the data frame of [segregation_test()] with six rows for
#' each sample.
#' @inherit nnct references
#' @examples
#' summary(nnct(swamp))
#'
#' set.seed(1)
#' summary(nnct(leukemia), nsim = 999)$tests
#' @export
summary.nnct <- function(object, nsim = 0, null = "labels", qr_adjust = FALSE,
                         ...) {
  check_no_more(...)
  options <- test_options(object, nsim, null, qr_adjust)
  methods <- names(overall_titles)
  spec <- list(method = "dixon", alternative = "two.sided", adjust = "holm")
  result <- run_table_tests(
    object, options, core_methods(methods),
    classes = TRUE, cells = spec$method
  )
  tests <- new_frame(overall_columns(result, methods, NULL))
  classes <- class_columns(object, result, spec$adjust)
  fields <- list(
    table = replace(object, "graph", NULL),
    tests = tests,
    classes = class_result(classes, options, spec$adjust),
    cells = cell_result(cell_columns(object, result, spec), options, spec),
    direction = direction_of(object),
    reading = plain_reading(object, tests),
    notes = overall_notes(object, result, options, methods, NULL)
  )
  structure(c(fields, options), class = "summary.nnct")
}

#' @rdname summary.nnct
#' @export
summary.nnct_samples <- function(object, nsim = 0, null = "labels",
                                 qr_adjust = FALSE, ...) {
  check_no_more(...)
  options <- test_options(object, nsim, null, qr_adjust)
  overall_by_sample(object, options, names(overall_titles), NULL)
}

# Goes by version III, or by Dixon's test where that has no df.
plain_reading <- function(x, tests) {
  usable <- which(tests$method %in% c("III", "dixon") & tests$df > 0)[1]
  if (is.na(usable)) {
    return("Labelling cannot change this table, so there is nothing to test.")
  }
  p <- tests$p_value[usable]
  direction <- direction_of(x)
  leaning <- if (direction == "neither") {
    "towards neither segregation nor association overall"
  } else {
    paste("towards", direction)
  }
  share <- format_percent(same_class_share(x), 1)
  paste0(
    if (p <= 0.05) "The classes depart" else "There is no clear departure",
    " from random mixing (test ", tests$method[usable], ", ", p_phrase(p),
    if (p <= 0.05) "). The departure is " else "). The counts lean ", leaning,
    ": ", share[1], " of neighbours are of the point's own class, against ",
    share[2], " expected."
  )
}

#' @export
print.summary.nnct <- function(x, ...) {
  print_table(x$table, percentages = TRUE)
  cat("\n")
  say(
    "Overall tests", if (x$qr_adjust) ", QR-adjusted", ", with ", null_phrase(x)
  )
  tests <- x$tests
  tests[[" "]] <- ""
  tests[[" "]][tests$method == "III"] <- "recommended"
  tests[[" "]][tests$method == "pielou"] <- "liberal on mapped data"
  if (!is.null(calibration_caveat(x$table, NULL))) {
    tests[[" "]][tests$method == "pielou_mc"] <- "not calibrated here"
  }
  print_rows(tests)

  classes <- x$classes
  cat("\nClass tests, with Holm's adjustment")
  if (nrow(classes) > printed_classes) {
    cat(": the strongest", printed_classes, "of", nrow(classes))
    strongest <- order(classes$p_value, -classes$statistic)
    classes <- classes[strongest[seq_len(printed_classes)], ]
  }
  cat("\n")
  print_rows(classes)
  cat("\n")
  say(x$reading)
  say_notes(x$notes)
  invisible(x)
}
