# Labels and headings as clean UTF-8.

# UTF-8 without stray spaces or invisible marks. Blank text becomes NA, and a
# byte that is not valid an escape such as "<e9>".
tidy_text <- function(text) {
  text <- iconv(enc2utf8(as.character(text)), "UTF-8", "UTF-8", sub = "byte")
  text <- gsub("[\\s\u00a0\u202f\u3000]+", " ", text, perl = TRUE)
  ends <- "^[ \ufeff\u200b]+|[ \ufeff\u200b]+$|[\ufeff\u200b]"
  text <- gsub(ends, "", text, perl = TRUE)
  text[!nzchar(text)] <- NA
  text
}

# Codes such as 100000 must not turn into "1e+05", nor long IDs lose digits.
as_label <- function(values) {
  if (!is.numeric(values) || inherits(values, "integer64")) {
    return(as.character(values))
  }
  values <- as.double(values)
  is_long <- abs(values) >= 1e15 & abs(values) < 1e25
  as.character(
    ifelse(is_long, sprintf("%.0f", values), sprintf("%.15g", values))
  )
}
