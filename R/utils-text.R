# Labels and headings as clean UTF-8.

# UTF-8 without stray spaces or invisible marks. Blank text becomes NA, and a
# byte that is not valid an escape such as "<e9>".
tidy_text <- function(text) {
  odd <- grep("[^!-~]", text, perl = TRUE, useBytes = TRUE)
  if (length(odd) > 0) {
    own <- iconv(enc2utf8(text[odd]), "UTF-8", "UTF-8", sub = "byte")
    own <- gsub("[\ufeff\u200b]", "", own, perl = TRUE)
    own <- gsub("[\\s\u00a0\u202f\u3000]+", " ", own, perl = TRUE)
    text[odd] <- trimws(own)
  }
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
