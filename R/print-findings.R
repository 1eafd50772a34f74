# A result that is too long to list: how many rows stand out, and the strongest.
# Each of the *_findings() gives a `lead`, and the `rows` to show beneath it.
# Any `spare` columns are as in print_rows().

print_findings <- function(findings, total) {
  if (!is.null(findings$lead)) say(findings$lead)
  print_rows(findings$rows, total, findings$spare)
}

# A user may have removed columns that the ranking needs.
findings_of <- function(x, info) {
  has <- function(...) all(c(...) %in% names(x))
  rows <- plain_frame(x)
  if (has_cell_columns(x)) {
    cell_findings(rows, info)
  } else if (has("statistic", "p_value", "p_adjusted")) {
    class_findings(rows)
  } else if (has("sample", "p_value")) {
    sample_findings(with_interval(rows, info$level))
  } else {
    power_findings(rows)
  }
}

has_cell_columns <- function(x) {
  needed <- c("observed", "expected", "z", "p_value", "p_adjusted")
  all(needed %in% names(x))
}

# "3 of 40 pairs", among those that have a p-value.
count_found <- function(p, one, many = paste0(one, "s")) {
  paste(
    format_count(sum(p <= 0.05, na.rm = TRUE)), "of",
    count_of(sum(!is.na(p)), one, many)
  )
}

standing_out <- function(p, one, many = paste0(one, "s")) {
  verb <- if (sum(p <= 0.05, na.rm = TRUE) == 1) "stands" else "stand"
  paste(count_found(p, one, many), verb, "out")
}

# How many samples have a finding, if the rows are of samples.
samples_sentence <- function(rows) {
  tested <- !is.na(rows[["sample"]]) & !is.na(rows$p_adjusted)
  if (!any(tested)) return(NULL)
  least <- tapply(rows$p_adjusted[tested], rows$sample[tested], min)
  paste0(
    "There is a finding in ", count_found(least, "sample"), ", where chance ",
    "would give ", format_number(0.05 * length(least), 2), "."
  )
}

high_and_low <- function(cells) {
  z <- cells$z[which(cells$p_adjusted <= 0.05)]
  if (length(z) == 0) return(NULL)
  paste0(
    ": ", format_count(sum(z > 0)), " above expectation and ",
    format_count(sum(z <= 0)), " below"
  )
}

# The rows that stand out go by a `strength` that is on one scale for them all.
# Their p-values tie at the least that a simulation allows, and Z or chi-squared
# would put the rarest classes first.
strongest_rows <- function(rows, strength, most = screen$strongest) {
  is_weak <- rows$p_adjusted > 0.05
  own <- rows[["p_value"]] %||% 0
  ranks <- order(is_weak * rows$p_adjusted, is_weak * own, -strength)
  rows[utils::head(ranks, most), , drop = FALSE]
}

# Under shifts, whether the factor that all pairs share changes any count.
has_common_factor <- function(cells) {
  common <- cells[["common"]]
  !is.numeric(common) || any(abs(common - 1) >= 0.005, na.rm = TRUE)
}

# Where a to b and b to a are one count, keeps the first of the two rows. A
# class with itself goes too, where that has no test.
listed_cells <- function(rows, info) {
  if (!all(c("base", "neighbor") %in% names(rows))) return(rows)
  if (skips_own(info)) {
    rows <- rows[is.na(rows$base) | rows$base != rows$neighbor, , drop = FALSE]
  }
  if (!isTRUE(info$is_mutual)) return(rows)
  labels <- unique(c(rows$base, rows$neighbor))
  ends <- lapply(.subset(rows, c("base", "neighbor")), match, labels)
  pairs <- c(
    list(do.call(pmin, ends), do.call(pmax, ends)),
    .subset(rows, names(rows) %in% c("sample", "radius"))
  )
  rows[ends$base == ends$base[combination_ids(pairs)], , drop = FALSE]
}

say_if_mutual <- function(info) {
  if (!isTRUE(info$is_mutual)) return()
  say("Links go both ways, so each pair is listed once.")
}

# The pool leads the single samples, and in a cohort the pairs between classes
# lead those within one.
cell_findings <- function(rows, info) {
  null <- null_of(info)
  is_cohort <- isTRUE(info$is_cohort)
  is_own <- is_cohort & rows$base == rows$neighbor
  leads <- is_whole(rows, info$pooled) & !is_own
  parts <- split(rows, factor(leads, c(TRUE, FALSE)), drop = TRUE)
  counts <- part_counts(parts, is_cohort)
  # A few rows are left for the others, which may have what the first lack.
  most <- if (nrow(rows) <= screen$rows) nrow(rows) else screen$strongest
  if (length(parts) == 2 && most < nrow(rows)) {
    first <- min(sum(leads), most - 3)
    most <- c(first, most - first)
  }
  shown <- do.call(rbind, Map(function(cells, most) {
    strongest_rows(cells, abs(deviance_scores(cells, null)), most)
  }, parts, most))
  columns <- c(
    "sample", "base", "neighbor", "radius",
    if (!any(is_joined(rows), is_cohort, is_contact(info))) {
      c("observed", "expected")
    },
    "share", "share_expected", "quotient",
    "quotient_lower", "quotient_upper", "quotient_crude",
    if (is_shift(null) && has_common_factor(shown)) "common",
    if (is_cohort) c("subjects", "subjects_above") else "z", "p_adjusted",
    "stands_out"
  )
  counts <- c(counts, samples_sentence(rows[!leads, ]))
  list(
    lead = adjusted_lead(paste(counts, collapse = " ")),
    rows = with_interval(shown[intersect(columns, names(shown))], info$level),
    spare = if (!is.null(spare_columns(shown))) c("z", "expected", "chance")
  )
}

# A sentence for each part of the rows. The part "TRUE" leads.
part_counts <- function(parts, is_cohort) {
  Map(function(cells, leads) {
    what <- c("pair", "pairs")
    if (is_cohort) {
      what <- paste(what, if (leads) "between classes" else "within a class")
    } else if (leads && !is.null(cells[["sample"]])) {
      what <- paste("pooled", what)
    }
    paste0(
      if (!any(leads, is_cohort, length(parts) == 1)) "Taken singly, ",
      standing_out(cells$p_adjusted, what[1], what[2]), high_and_low(cells), "."
    )
  }, parts, names(parts) == "TRUE")
}

adjusted_lead <- function(...) {
  paste0("At an adjusted p of 0.05, ", ..., " The strongest:")
}

class_findings <- function(rows, most = screen$strongest) {
  shown <- strongest_rows(rows, rows[["deviance"]] %||% rows$statistic, most)
  list(
    lead = adjusted_lead(
      standing_out(rows$p_adjusted, "class", "classes"), ".",
      sprintf(" %s", samples_sentence(rows))
    ),
    rows = shown[!names(shown) %in% c("p_asymptotic", "note")]
  )
}

# For tests without an adjustment. A summary has several for each sample, with
# the recommended one first.
sample_findings <- function(rows, what = "sample") {
  methods <- unique(rows[["method"]])
  if (length(methods) > 1) rows <- rows[rows$method == methods[1], ]
  found <- rows[["direction"]][which(rows$p_value <= 0.05)]
  sides <- table(found[found != "neither"])
  shown <- rows[utils::head(order(rows$p_value), screen$strongest), ]
  list(
    lead = paste0(
      "At an unadjusted p of 0.05, ", standing_out(rows$p_value, what),
      if (length(methods) > 1) paste(" by test", quoted(methods[1])),
      ", where chance would give ",
      format_number(0.05 * sum(!is.na(rows$p_value)), 2),
      if (length(sides) > 0) {
        paste0(": ", enumerate(paste(sides, "towards", names(sides))))
      },
      ". The smallest p-values:"
    ),
    rows = shown[!names(shown) %in% c("p_asymptotic", "note")]
  )
}

# Only the rates of null scenarios have flags.
power_findings <- function(rows) {
  flags <- stats::na.omit(rows[["flag"]])
  if (length(flags) == 0) return(list(rows = utils::head(rows, screen$head)))
  ranks <- order(match(rows$flag, c("liberal", "conservative")))
  list(
    lead = paste0(
      "Of ", count_of(length(flags), "size"), ", ", sum(flags == "liberal"),
      " are liberal and ", sum(flags == "conservative"),
      " conservative. Those come first:"
    ),
    rows = rows[utils::head(ranks, screen$head), ]
  )
}
