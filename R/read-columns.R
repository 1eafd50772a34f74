# Finding a column by name, and what its heading and its values say about it.

# A heading as it is compared: no case, spaces or byte-order mark. The dotted
# forms are what read.csv() makes of the mark and of spaces.
name_key <- function(names) {
  tolower(gsub("^(X?\\.+)(?=.)|\\.+$", "", without_mark(names), perl = TRUE))
}

without_mark <- function(names) {
  marks <- "X\\.U\\.FEFF\\.|\u00ef(\\.\\.|\u00bb\u00bf)"
  # In "X.UTM" and "X..m." the X is an axis, and in "X...gx" it is a mark.
  spaces <- "X\\.{3}(?=[[:alpha:]])|X\\.+(?=[xXyY]$)"
  sub(paste0("^(", marks, "|", spaces, ")"), "", tidy_text(names), perl = TRUE)
}

# As read.csv() would write it.
dotted_key <- function(names) {
  text <- chartr("\u00b5\u03bc", "uu", tolower(without_mark(names)))
  gsub("[^[:alnum:]_]", ".", text)
}

# An exact match wins, so that "x" is found beside the "X" of row names.
matching_columns <- function(wanted, names) {
  found <- which(names %in% wanted)
  if (length(found) > 0) return(found)
  found <- which(name_key(names) %in% name_key(wanted))
  if (length(found) > 0) return(found)
  # read.csv() makes "CD3." of "CD3+", and then "CD3..1" of "CD3-".
  keys <- dotted_key(names)
  wanted <- dotted_key(wanted)
  twins <- if (isTRUE(endsWith(wanted, "."))) paste0(wanted, ".1")
  which(sub("\\.+$", "", keys) %in% sub("\\.+$", "", wanted) | keys %in% twins)
}

find_column <- function(wanted, names, argument) {
  found <- matching_columns(wanted, names)
  if (length(found) != 1) {
    abort(
      "`", argument, "` needs one column called ", quoted(wanted),
      ", and there are ", length(found), ". The columns are ",
      quoted(tidy_text(names), most = 12), ".", fields = list(role = argument)
    )
  }
  found
}

find_columns <- function(wanted, names, argument) {
  if (!is.character(wanted) || length(wanted) == 0 || anyNA(wanted)) {
    abort(
      "`", argument, "` must be the name of one column, or several, not ",
      describe(wanted), "."
    )
  }
  vapply(wanted, find_column, 0L, names, argument, USE.NAMES = FALSE)
}

# The same, or NULL unless all of them are there.
columns_if_any <- function(wanted, names) {
  tryCatch(find_columns(wanted, names, ""), nnct_error = function(error) NULL)
}

plain_heading <- function(names) {
  text <- chartr(accents[1], accents[2], tolower(without_mark(names)))
  replace(text, is.na(text), "")
}

# Each heading's words and numbers, in lower case and with spaces between.
spaced_heading <- function(names) {
  if (!any(grepl("[^a-z]", names, perl = TRUE, useBytes = TRUE))) return(names)
  humps <- "(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})"
  text <- plain_heading(gsub(humps, " ", without_mark(names), perl = TRUE))
  gsub("(*UCP)[^[:alnum:]]+", " ", text, perl = TRUE)
}

# For each heading, its words in lower case and without accents.
heading_words <- function(names) {
  words <- strsplit(spaced_heading(names), "(*UCP)[^[:alpha:]]+", perl = TRUE)
  lapply(words, function(own) own[nzchar(own)])
}

accents <- c(
  paste0(
    "\u00e1\u00e4\u00e6\u00e9\u00ed\u00fa\u00b5\u03bc",
    "\u0107\u0142\u0159\u015b\u0161"
  ),
  "aaaeiuuuclrss"
)

degree_words <- c(
  longitude = paste0(
    "^(dec(imal)?|dd|gps|x|wgs)?(lon|long|lng|longi|longitud(e|ine)?|",
    "(lange|laenge|lengte|langde|lengde)n?(graa?d)?|dlugosc|delka|hosszusag|",
    "pituusaste|\u0434\u043e\u043b\u0433\u043e\u0442\u0430)(s|d|dd|deg|dec)?$"
  ),
  latitude = paste0(
    "^(dec(imal)?|dd|gps|y|wgs)?(lat|lati|latitud(e|ine)?|",
    "(breite|breedte|bredde)n?(graa?d)?|szerokosc|sirka|szelesseg|",
    "leveysaste|\u0448\u0438\u0440\u043e\u0442\u0430)(s|d|dd|deg|dec)?$"
  )
)

# "longitude", "latitude" or "" for each heading.
degree_roles <- function(names) {
  words <- heading_words(names)
  owner <- rep(seq_along(words), lengths(words))
  roles <- character(length(names))
  for (role in rev(names(degree_words))) {
    found <- grepl(degree_words[[role]], unlist(words), perl = TRUE)
    roles[owner[found]] <- role
  }
  roles
}

# The unit that all the headings end in, or NULL.
heading_units <- function(names) {
  if (all(nchar(names, "bytes") == 1)) return(NULL)
  units <- c(
    um = "\u00b5m", micron = "\u00b5m", microns = "\u00b5m", mm = "mm",
    cm = "cm", m = "m", km = "km", px = "pixels", pixels = "pixels"
  )
  last <- unique(vapply(heading_words(names), function(words) {
    if (length(words) > 1) return(words[length(words)])
    sub("^[xyz](..)$|.*", "\\1", c(words, "")[1])
  }, ""))
  if (length(last) == 1 && last %in% names(units)) units[[last]]
}

# Headings only rank columns, or add to a doubt. They never decide alone.
heading_hints <- c(
  samples = paste0(
    "^(image|img|slide|sample|section|core|roi|fov|field(ofview)?|tile|scene|",
    "frame|well|plot|stand|quadrat|transect|census|survey|replicate|patient|",
    "subject|person|file|acquisition|tma)+",
    "(id|name|no|nr|num(ber)?|code|path|location|s)*$"
  ),
  classes = paste0(
    "class|^sp(p|code|id|ecies|$)|taxon|latin|",
    "(^|cell|pheno)type|clust|^marks"
  ),
  ids = "id(s|x)?$|^id|number|nr$|no$|object|cell|label|tag|barcode|index",
  cases = "^(n|no|num(ber)?|total)?(of)?cases?(n|count|total)?$",
  controls = "^(n|no|num(ber)?|total)?(of)?controls?(n|count|total)?$"
)

speaks_of <- function(names, kind) {
  names <- gsub("[^a-z]", "", plain_heading(names), perl = TRUE)
  grepl(heading_hints[[kind]], names, perl = TRUE)
}

is_plain_column <- function(column) is.atomic(column) && is.null(dim(column))

# At most `most` rows, spread over the table without a regular step, which could
# keep time with a column that repeats.
spread_rows <- function(n, most) {
  if (n <= most) seq_len(n) else 1 + floor(n * golden_fractions(most))
}

golden_fractions <- function(count) (seq_len(count) * 0.6180339887498949) %% 1

# A column that seems constant may hide a rare class, so it is read in full.
sample_values <- function(column) {
  known <- function(values) {
    values <- values[!is.na(values)]
    if (is.numeric(values)) return(unclass(values))
    as.character(values)[nzchar(as.character(values))]
  }
  values <- known(column[spread_rows(length(column), 1500)])
  if (all(values == values[1])) known(column) else values
}

# Whether rows that agree in all the `keys`, if any, agree in `column` too. Some
# rows will do to tell, unless it has to be `sure`.
follows_from <- function(column, keys, sure = FALSE) {
  agree <- function(rows) {
    first <- combination_ids(lapply(keys, `[`, rows))
    (sure || anyDuplicated(first) > 0) &&
      all(column[rows] == column[rows][first], na.rm = TRUE)
  }
  length(keys) > 0 && agree(spread_rows(length(column), 5000)) &&
    (!sure || agree(TRUE))
}
