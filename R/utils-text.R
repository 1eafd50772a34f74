# Labels and headings as clean UTF-8.

# Whether every byte of the text lies in a range. On the few short strings of a
# small call, that is much quicker than compiling a regular expression.
made_of <- function(text, first, last) {
  if (length(text) > 1000) return(FALSE)
  bytes <- charToRaw(paste(text, collapse = ""))
  all(bytes >= charToRaw(first) & bytes <= charToRaw(last))
}

# UTF-8 without stray spaces or invisible marks. Blank text becomes NA.
tidy_text <- function(text) {
  if (!made_of(text, "!", "~")) {
    unmarked <- Encoding(text) != "latin1"
    legacy <- unmarked & !validUTF8(text)
    text[legacy] <- decode_stray_bytes(text[legacy])
    text[!unmarked] <- enc2utf8(text[!unmarked])
    Encoding(text) <- "UTF-8"
    text <- gsub("[\ufeff\u200b]", "", text, perl = TRUE)
    text <- trimws(gsub("[\\s\u00a0\u202f\u3000]+", " ", text, perl = TRUE))
  }
  text[!nzchar(text)] <- NA
  text
}

# Reads as Windows-1252 just the bytes that are not UTF-8, since an edited file
# can mix the two within one label.
decode_stray_bytes <- function(text) {
  text <- iconv(text, "UTF-8", "UTF-8", sub = "byte")
  stray <- gregexpr("<[89a-f][0-9a-f]>", text)
  regmatches(text, stray) <- lapply(regmatches(text, stray), function(codes) {
    bytes <- as.list(as.raw(strtoi(substr(codes, 2, 3), 16)))
    iconv(bytes, "CP1252", "UTF-8", sub = "byte")
  })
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
