# Numbers and text for the console.

say <- function(...) {
  writeLines(strwrap(paste0(...), width = min(80, getOption("width"))))
}

say_notes <- function(notes) for (note in notes) say("Note: ", note)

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

shorten <- function(labels, most) {
  long <- !is.na(labels) & nchar(labels) > most
  labels[long] <- paste0(substr(labels[long], 1, most - 2), "..")
  labels
}

format_column <- function(values, name) {
  if (!is.numeric(values)) return(shorten(as.character(values), 28))
  if (startsWith(name, "p_")) return(format_p(values))
  if (name == "observed") return(format_weight(values))
  rounded <- c("statistic", "expected", "variance", "index", "z", "quotient")
  # A comparison has a column of quotients "in" each group.
  if (name %in% rounded || startsWith(name, "in ")) {
    return(sprintf("%.2f", values))
  }
  format(values, digits = 4, scientific = 5)
}

# Prints a data frame with text to the left and numbers to the right. The
# asymptotic p-values show only where they differ from the reported ones.
print_rows <- function(rows, most = 60) {
  rows <- plain_frame(rows)
  if (identical(rows$p_asymptotic, rows$p_value)) rows$p_asymptotic <- NULL
  for (name in intersect(c("df", "p_asymptotic"), names(rows))) {
    if (all(is.na(rows[[name]]))) rows[[name]] <- NULL
  }
  shown <- if (nrow(rows) > most) utils::head(rows, 20) else rows
  columns <- Map(function(values, name) {
    text <- format_column(values, name)
    text[is.na(text)] <- "NA"
    format(c(name, text), justify = if (is.numeric(values)) "right" else "left")
  }, shown, names(shown))
  writeLines(trimws(paste0(" ", do.call(paste, unname(columns))), "right"))
  if (nrow(shown) < nrow(rows)) {
    say(
      "... and ", count_of(nrow(rows) - nrow(shown), "more row"),
      ": see as.data.frame()."
    )
  }
}
