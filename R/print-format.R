# Numbers and text for the console.

say <- function(...) {
  writeLines(strwrap(paste0(...), width = min(80, getOption("width"))))
}

say_each <- function(...) for (paragraph in c(...)) say(paragraph)

say_notes <- function(notes) say_each(sprintf("Note: %s", notes))

# Each number on its own, without padding or needless decimals.
format_number <- function(values, digits = 4) {
  vapply(values, format, "", digits = digits, scientific = 5, USE.NAMES = FALSE)
}

# Counts that split ties can make fractional.
format_weight <- function(values) {
  formatC(values, format = "f", digits = 2, drop0trailing = TRUE)
}

format_percent <- function(shares, digits = 0) {
  ifelse(is.na(shares), "-", sprintf("%.*f%%", digits, 100 * shares))
}

format_p <- function(p) ifelse(p < 1e-4, "<0.0001", sprintf("%.4f", p))

p_phrase <- function(p) {
  if (p < 1e-4) "p < 0.0001" else paste("p =", format_p(p))
}

with_units <- function(text, units) {
  if (is.null(units)) return(text)
  paste(text, if (grepl("^[0-9]", units)) paste("x", units) else units)
}

axis_label <- function(text, units) {
  if (is.null(units)) text else paste0(text, " (", units, ")")
}

format_column <- function(values, name) {
  if (!is.numeric(values)) return(as.character(values))
  if (startsWith(name, "p_")) return(format_p(values))
  if (name %in% c("effect", "from", "to")) return(format_number(values, 3))
  if (name %in% c("radius", "r_from", "r_to")) return(format_number(values))
  if (name %in% c("share", "chance")) return(format_percent(values, 1))
  if (name == "observed") return(format_weight(values))
  rounded <- c(
    "statistic", "expected", "variance", "index", "z", "quotient", "deviance",
    "common", "standardised", "crude"
  )
  if (name %in% rounded) return(sprintf("%.2f", values))
  format(values, digits = 4, scientific = 5)
}

# A result of up to so many `rows`, as of five classes, is listed whole. A
# longer one shows its `strongest` rows, or if it has no such order its `head`.
# A comparison has more to say, so its limit is `cohort`.
screen <- list(rows = 25, strongest = 10, head = 20, notes = 4, cohort = 16)

# Prints a data frame with text to the left and numbers to the right, and says
# how many of the `total` rows it leaves out. Text in I() stands for numbers.
# The `spare` columns go, first to last, until the rest fit the console.
print_rows <- function(rows, total = nrow(rows), spare = NULL) {
  rows <- informative_columns(plain_frame(rows))
  text <- Map(format_column, rows, names(rows))
  is_combined <- rows[["method"]] %in% "combined" & !is.na(rows[["statistic"]])
  if (any(is_combined)) text <- with_least_p(text, rows, is_combined)
  is_number <- vapply(rows, \(x) is.numeric(x) || inherits(x, "AsIs"), NA)
  fits <- function(lines) max(nchar(lines, "width")) <= getOption("width")
  for (name in intersect(spare, names(text))) {
    if (fits(table_lines(text, is_number, 28))) break
    is_number <- is_number[names(text) != name]
    text[[name]] <- NULL
  }
  # A selection has few columns, so shorter labels can keep it from wrapping.
  for (most in if (total > nrow(rows)) 28:11 else 28) {
    lines <- table_lines(text, is_number, most)
    if (fits(lines)) break
  }
  writeLines(lines)
  if (any(is_combined)) {
    say("The combined test's statistic is the least p-value of its parts.")
  }
  if (total > nrow(rows)) {
    say(
      "... and ", count_of(total - nrow(rows), "more row"),
      ": see as.data.frame()."
    )
  }
}

print_head <- function(rows, most = screen$head, whole = screen$rows) {
  shown <- if (nrow(rows) > whole) utils::head(rows, most) else rows
  print_rows(shown, nrow(rows))
}

# The asymptotic p-values show only where they differ from the reported ones.
informative_columns <- function(rows) {
  if (identical(rows$p_asymptotic, rows$p_value)) rows$p_asymptotic <- NULL
  for (name in intersect(c("df", "p_asymptotic"), names(rows))) {
    if (all(is.na(rows[[name]]))) rows[[name]] <- NULL
  }
  rows
}

# The combined test has neither df nor an asymptotic p-value.
with_least_p <- function(text, rows, is_combined) {
  text$statistic[is_combined] <- format_p(rows$statistic[is_combined])
  for (name in intersect(c("df", "p_asymptotic"), names(text))) {
    text[[name]][is_combined] <- ""
  }
  text
}

table_lines <- function(text, is_number, most) {
  # A label is cut alike in all the columns.
  whole <- unique(unlist(text[!is_number]))
  short <- shorten(as.character(whole), most)
  columns <- Map(function(text, name, is_number) {
    if (!is_number) text <- short[match(text, whole)]
    text[is.na(text)] <- "NA"
    format(c(name, text), justify = if (is_number) "right" else "left")
  }, text, names(text), is_number)
  trimws(paste0(" ", do.call(paste, unname(columns))), "right")
}
