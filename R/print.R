# print() for patterns, tables, tests and result frames.

printed_classes <- 8

#' @export
print.nnct_pattern <- function(x, ...) {
  if (inherits(x, "tbl_df")) return(NextMethod())
  current(x)
  sizes <- class_sizes(factor(x$class))
  say(
    "Pattern of ", count_of(nrow(x), "point"), " in ",
    count_of(length(sizes), "class", "classes")
  )
  say_reading(pattern_reading(x))
  say(
    "Classes: ",
    enumerate(sprintf("%s (%d)", names(sizes), sizes), printed_classes)
  )
  window <- space_of(x)$window
  say("Window: ", if (is.null(window)) "none given" else format(window))
  rows <- utils::head(plain_frame(x), 6)
  shown <- seq_len(columns_that_fit(rows, ...))
  print(rows[shown], ...)
  rest <- c(
    if (nrow(x) > 6) count_of(nrow(x) - 6, "more row"),
    if (ncol(x) > length(shown)) paste("columns:", enumerate(names(x)[-shown]))
  )
  if (length(rest) > 0) say("... and ", paste(rest, collapse = ", and "))
  invisible(x)
}

columns_that_fit <- function(rows, ...) {
  wraps <- function(count) {
    lines <- utils::capture.output(print(rows[seq_len(count)], ...))
    count > 3 && length(lines) > nrow(rows) + 1
  }
  Position(wraps, seq_along(rows), nomatch = ncol(rows) + 1) - 1
}

# The rows may have changed since the pattern was read.
pattern_reading <- function(pattern) {
  axes <- pattern_axes(pattern)
  ids <- combination_ids(axes)
  utils::modifyList(
    list(
      coords = names(axes), class = "class",
      space = describe_space(space_of(pattern)),
      shared = sum(tabulate(ids)[ids] > 1)
    ),
    as.list(attr(pattern, "read"))
  )
}

#' @export
print.nnct <- function(x, ...) {
  print_table(current(x), percentages = FALSE)
  invisible(x)
}

say_table_heading <- function(x) {
  say(
    if (is.null(x$k)) "Neighbour" else "Nearest neighbour",
    " contingency table: ", count_of(x$n, "point"), ", ", length(x$sizes),
    " classes, ", describe_neighborhood(x)
  )
}

print_table <- function(x, percentages, read = x$read) {
  say_table_heading(x)
  q <- length(x$sizes)
  say_reading(read)
  shown <- sort(utils::head(order(-x$sizes), printed_classes))
  if (q > printed_classes) {
    shown <- sort(order(-x$sizes)[1:5])
    say("The 5 largest classes are shown, with the totals of all ", q, ".")
  }
  cat("\n")
  print(table_text(x$counts, shown, percentages), quote = FALSE, right = TRUE)
  cat("\n")
  if (percentages) {
    say("Percentages are of the row, and in the margins of the whole table.")
  }
  say_each(table_facts(x))
  if (is.null(read$tested)) say_each(edge_fact(x))
}

# The counts with margins. Each row's percentages go on a line beneath it.
table_text <- function(counts, shown, percentages) {
  rows <- rowSums(counts)
  total <- sum(rows)
  body <- cbind(counts[shown, shown], rows[shown])
  cells <- rbind(body, c(colSums(counts)[shown], total))
  labels <- c(shorten(rownames(counts)[shown], 14), "total")
  text <- matrix(format_weight(cells), nrow(cells))
  row_labels <- labels
  if (percentages) {
    shares <- cells / c(rows[shown], total)
    shares[, ncol(cells)] <- cells[, ncol(cells)] / total
    paired <- order(rep(seq_along(labels), 2))
    text <- rbind(text, matrix(format_percent(shares), nrow(cells)))[paired, ]
    row_labels <- c(rbind(labels, ""))
  }
  dimnames(text) <- list(base = row_labels, neighbour = labels)
  text
}

table_facts <- function(x) {
  pairs <- paste0("Q = ", format_weight(x$Q), ", R = ", format_weight(x$R))
  if (is.null(x$k)) return(degree_fact(x))
  if (is.null(x$ties)) return(paste0(pairs, " (a published table)."))
  kth <- if (x$k == 1) "the nearest neighbour" else paste("neighbour", x$k)
  c(
    paste0(
      pairs, ". Mean distance to ", kth, ": ",
      with_units(format_number(x$mean_distance, 3), x$units), "."
    ),
    if (!is.null(x$radius)) degree_fact(x), ties_fact(x$tied_points, x$ties)
  )
}

degree_fact <- function(x) {
  # Points in a buffer have lost their links, and are not counted here.
  isolated <- x$isolated - (x$n - x$base_points)
  paste0(
    "A point has ", format_number(x$links / x$base_points, 3),
    " neighbours on average, and ",
    count_of(isolated, "point has", "points have"), " none."
  )
}

ties_fact <- function(tied_points, ties) {
  if (tied_points == 0) return("No point had tied neighbours.")
  paste0(
    count_of(tied_points, "point"), " had tied neighbours (ties = \"", ties,
    "\")."
  )
}

edge_fact <- function(x) {
  if (is.null(x$edge)) return(NULL)
  paste0(
    "Edge correction: ", describe_edge(x),
    if (x$edge == "buffer") {
      paste(", which leaves", count_of(x$base_points, "base point"))
    },
    "."
  )
}

#' @export
print.nnct_samples <- function(x, ...) {
  x <- current(x)
  say(
    "Nearest neighbour contingency tables for ",
    count_of(length(x$tables), "sample"), " (by ", quoted(x$by), "): ",
    count_of(sum(x$n), "point"), ", ",
    count_of(length(x$classes), "class", "classes")
  )
  say_reading(tested_reading(x))
  rows <- new_frame(
    list(sample = names(x$tables), points = unname(x$n), note = x$notes)
  )
  if (nrow(rows) <= screen$rows) {
    print_with_notes(rows, own_sentences(x))
  } else {
    say(
      "A sample has from ", format_count(min(x$n)), " to ",
      count_of(max(x$n), "point"), "."
    )
    print_head(rows[1:2], screen$strongest)
    say_sample_notes(rows, lengths(x$tables) > 0, own_sentences(x))
  }
  invisible(x)
}

#' @export
print.nnct_frame <- function(x, ...) {
  info <- info_of(x)
  null <- null_of(info)
  rows <- listed_cells(plain_frame(x), info)
  say(info$title)
  say_contact(x, info)
  if (isTRUE(info$planned$are_named) && has_cell_columns(rows)) {
    print_planned(rows, x, info, null)
  } else {
    print_tests(rows, x, info, null)
  }
  say_if_crude(rows)
  if (isTRUE(info$is_cohort)) {
    say(
      "The quotient is that of the typical subject",
      if (isTRUE(info$is_relative)) ", relative to the median pair",
      ". `above` counts the subjects in which it is above 1."
    )
  }
  say_notes(info$notes)
  invisible(x)
}

print_tests <- function(rows, x, info, null) {
  total <- nrow(rows)
  if (has_cell_columns(rows)) {
    rows <- each_pair_once(rows, deviance_scores(rows, null))
  }
  classes <- rows[["base"]] %||% rows[["neighbor"]]
  has_many_classes <- inherits(x, "nnct_class_test") &&
    length(unique(classes)) > printed_classes
  is_short <- total <= screen$rows & !has_many_classes & !is_joined(rows)
  if (is_short && !isTRUE(info$is_cohort)) {
    say_reading(info$read)
    print_with_notes(
      shown_columns(rows, info, null), attr(x, "sentences"), spare_columns(rows)
    )
    say_each(own_findings(rows, info))
    say_case_odds(x, info, null)
    say_if_mutual(info)
  } else {
    print_findings(findings_of(rows, info), total)
    say_case_odds(x, info, null)
    say_if_joined(rows)
    say_reading(info$read)
    is_tested <- !is.na(classes %||% rows[["p_value"]])
    say_sample_notes(rows, is_tested, attr(x, "sentences"), info$pooled)
  }
}

own_findings <- function(rows, info) {
  if (is.null(info$pooled)) return(NULL)
  samples_sentence(rows[!is_whole(rows, info$pooled), ])
}

# Every planned pair comes first, whether or not it stands out. A pool leads its
# samples.
print_planned <- function(rows, x, info, null) {
  shown <- rows[order(!is_whole(rows, info$pooled)), names(rows) != "note"]
  if (nrow(shown) > screen$rows) {
    shown <- each_pair_once(shown, deviance_scores(shown, null))
  }
  most <- max(screen$rows, sum(is_whole(shown, info$pooled)))
  shown <- shown_columns(utils::head(shown, most), info, null)
  first <- c(
    "sample", "base", "neighbor", "radius", "share", "chance", "quotient",
    interval_name(info$level), "crude", "common", "above", "p_adjusted"
  )
  print_rows(
    shown[order(match(names(shown), first))], nrow(rows),
    c(spare_columns(rows), "z", "expected")
  )
  say_each(own_findings(rows, info))
  say_case_odds(x, info, null)
  say_if_joined(shown)
  say_reading(info$read)
  say_sample_notes(rows, !is.na(rows$base), attr(x, "sentences"), info$pooled)
}

# These make room for an interval.
spare_columns <- function(rows) {
  if (all(is.na(rows[["quotient_lower"]]))) return(NULL)
  c(
    "p_asymptotic", "index", if (!is.null(rows[["p_adjusted"]])) "p_value",
    if (!is.null(rows[["sample"]])) c("z", "above")
  )
}

shown_columns <- function(rows, info, null) {
  shows_index <- isTRUE(info$shows_index) && tests_diagonal(null)
  hidden <- c(
    "variance", "deviance", if (!shows_index) "index",
    if (is_contact(info)) c("observed", "expected", "p_asymptotic"),
    if (is_shift(null) && !has_common_factor(rows)) "common"
  )
  with_interval(rows[!names(rows) %in% hidden], info$level)
}

#' @export
print.nnct_test <- function(x, ...) {
  x <- current(x)
  NextMethod()
  say_reading(x$read)
  if (x$nsim > 0) {
    say(
      "The p-value is from ", draws_phrase(x$nsim, null_of(x)), ".",
      if (!is.na(x$p_asymptotic)) {
        paste0(" Asymptotic: ", p_phrase(x$p_asymptotic), ".")
      }
    )
  }
  if (!is.null(x$parts)) print_rows(x$parts)
  say_each(x$verdict)
  say_notes(x$notes)
  invisible(x)
}

#' @export
print.nnct_cuzick_edwards <- function(x, ...) {
  NextMethod()
  say(
    count_of(x$sizes[["case"]], "case"), " (", quoted(x$case), ") and ",
    count_of(x$sizes[["control"]], "control"), " (", quoted(x$control), "). ",
    ties_fact(max(x$by_k$tied_points), x$ties)
  )
  later <- c("tied_points", "median_distance", "mean_distance")
  by_k <- with_interval(x$by_k[!names(x$by_k) %in% later], x[["level"]])
  by_k$median <- x$by_k[["median_distance"]]
  by_k$mean <- x$by_k$mean_distance
  is_long <- nrow(by_k) > 15
  say(
    if (is_long) "The strongest k" else "By k", ", with the ",
    enumerate(intersect(c("median", "mean"), names(by_k))),
    axis_label(" distance to the k-th neighbour", x$units)
  )
  strongest <- order(by_k$p_value, -abs(by_k$z))[seq_len(screen$strongest)]
  print_rows(
    if (is_long) by_k[sort(strongest), ] else by_k, nrow(by_k),
    c("variance", "p_asymptotic")
  )
  widest <- utils::tail(x$by_k, 1)
  say_odds_ratios(widest, x[["level"]], paste("at k =", widest$k))
  say_if_crude(widest)
  invisible(x)
}

# One line on the columns, the space and the shared locations.
describe_reading <- function(read) {
  if (is.null(read$coords)) return(NULL)
  paste0(
    "Read ",
    if (!is.null(read$count)) paste0("counts ", quoted(read$count), " "),
    # Several counts are the classes themselves.
    if (length(read$class) > 0 && length(read$count) < 2) {
      paste0(if (!is.null(read$count)) "of ", quoted(read$class), " ")
    },
    "at ", toString(paste0("\"", read$coords, "\"")), ": ", read$space, "; ",
    if (read$shared == 0) "no" else format_count(read$shared),
    " points share a location."
  )
}

say_reading <- function(read) {
  say_each(describe_reading(read), describe_test(read))
}
