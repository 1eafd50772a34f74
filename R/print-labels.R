# Labels that fit a column or an axis, and can still be told apart.

# Labels that one way of cutting would make alike go on to the next.
shorten <- function(labels, most) {
  whole <- unique(labels[!is.na(labels)])
  is_long <- nchar(whole) > most
  short <- whole
  ways <- list(
    function(own) paste0(substr(own, 1, most - 2), ".."),
    function(own) both_ends(own, most),
    function(own) own_parts(own, " *[,;:|/] *", most),
    function(own) own_parts(own, "[^[:alnum:]+-]+|(?<=\\D)(?=\\d)", most),
    function(own) numbered(own, most)
  )
  is_left <- is_long
  for (way in ways) {
    if (!any(is_left)) break
    short[is_left] <- way(whole[is_left])
    is_left <- is_long & short %in% short[duplicated(short)]
  }
  replace(labels, TRUE, short[match(labels, whole)])
}

both_ends <- function(text, most) {
  kept <- max(1, (most - 2) %/% 2)
  cut <- paste0(
    substr(text, 1, most - 2 - kept), "..",
    substring(text, nchar(text) - kept + 1)
  )
  ifelse(nchar(text) > most, cut, text)
}

# Leaves out the parts that all the labels have, as marker combinations do.
own_parts <- function(labels, separator, most) {
  parts <- strsplit(labels, separator, perl = TRUE)
  common <- Reduce(intersect, parts)
  parts <- lapply(parts, function(own) own[!own %in% common])
  count <- max(lengths(parts))
  if (count < 2) return(both_ends(paste0("..", lapply(parts, toString)), most))
  room <- (most + 1) %/% count - 1
  text <- vapply(parts, function(own) {
    start <- sub(" .*", "", substr(own, 1, room - 2))
    cut <- paste0(start, "~", substring(own, nchar(own)))
    paste(ifelse(nchar(own) > room, cut, own), collapse = " ")
  }, "")
  both_ends(ifelse(nzchar(text), text, ".."), most)
}

numbered <- function(labels, most) {
  numbers <- paste0("[", rank(labels), "]")
  paste0(substr(labels, 1, most - 2 - nchar(numbers)), "..", numbers)
}
