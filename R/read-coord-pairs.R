# Which pairs of headings could be those of coordinates, and how likely each is.

# The headings of a pair differ in one of these, and in nothing else.
axis_swaps <- c(
  x = "y", east = "north", utme = "utmn", rechts = "hoch", col = "row",
  coordsx1 = "coordsx2", centroid1 = "centroid0"
)

# What the other words of a heading say. They count only as whole words.
stem_words <- c(
  box = "(min|max)(imum)?",
  global = "global|slide|world|absolute",
  local = "local|fov",
  position = paste0(
    "cent(roid|er|re|ro)?|pos(ition)?|loc(ation)?|coord(inate|s)?|point|utm|",
    "map|gps"
  ),
  plain = paste0(
    "nad|etrs|wgs|lambert|lv|rd|cell|tree|plot|[ukcm]m|micron|px|pixel|b?box|",
    "dec(imal)?|deg(ree)?|dd"
  )
)
stem_letters <- c(
  g = "global", l = "local", q = "local", p = "position", s = "plain",
  m = "plain", e = "plain", n = "plain", x = "plain", y = "plain"
)

# Best last. Examples are x_fov ("local"), stem_x ("unknown"), quad_col or the
# middle of a box ("indirect"), home_lon ("qualified": the position of something
# unknown), x_um ("plain"), center_x ("position") and gx ("global").
pair_ranks <- c(
  "box", "merged", "local", "unknown", "indirect", "qualified", "plain",
  "position", "global", "bare"
)

rank_of <- function(kind) match(kind, pair_ranks)

# Known words may be glued together, as in "cellcentroid".
word_kinds <- function(word) {
  if (word %in% names(stem_letters)) return(stem_letters[[word]])
  any_known <- paste0("(", paste(stem_words, collapse = "|"), ")*")
  patterns <- paste0("^", any_known, "(", stem_words, ")", any_known, "s?$")
  kinds <- names(stem_words)[vapply(patterns, grepl, NA, word, perl = TRUE)]
  if (length(kinds) > 0) kinds else "unknown"
}

# The `stem` is what a spaced heading has besides its axis.
new_pair <- function(columns, axis, stem) {
  kinds <- unlist(lapply(heading_words(stem)[[1]], word_kinds))
  if (!axis %in% c("x", "col")) kinds <- c(kinds, "plain")
  stem <- gsub(" ", "", stem, fixed = TRUE)
  kind <- if (stem == "") "bare" else kind_of_stem(kinds, axis)
  if (axis == "col" && rank_of(kind) > rank_of("local")) kind <- "indirect"
  # Numbered axes may have been added to a table with coordinates of its own.
  if (grepl("[0-9]", axis)) kind <- "qualified"
  list(
    columns = columns, axis = axis, stem = stem, rank = rank_of(kind),
    is_global = "global" %in% kinds
  )
}

kind_of_stem <- function(kinds, axis) {
  # Amid other words, a minimum or maximum is of something else.
  telling <- kinds[kinds != "plain"]
  if (!"box" %in% telling[c(1, length(telling))]) kinds <- kinds[kinds != "box"]
  best <- c(intersect(names(stem_words), kinds), "unknown")[1]
  if (!"unknown" %in% kinds || best %in% c("box", "local")) return(best)
  is_place <- best %in% c("global", "position") || axis != "x"
  if (is_place) "qualified" else "unknown"
}

# The pairs of columns that could be coordinates by their headings, best first.
coordinate_pairs <- function(names) {
  spaced <- spaced_heading(names)
  pairs <- do.call(c, lapply(names(axis_swaps), swapped_pairs, spaced))
  pairs <- pairs[order(nchar(vapply(pairs, `[[`, "", "stem")))]
  pairs <- lapply(c(pairs, degree_pairs(names, spaced)), function(pair) {
    # merge() gives ".x" and ".y" to columns of any kind.
    is_merged <- pair$rank == rank_of("unknown") &&
      endsWith(names[pair$columns[1]], ".x")
    if (is_merged) replace(pair, "rank", rank_of("merged")) else pair
  })
  pairs[order(-vapply(pairs, `[[`, 0L, "rank"))]
}

swapped_pairs <- function(axis, spaced) {
  keys <- gsub(" ", "", spaced, fixed = TRUE)
  pairs <- list()
  for (x in grep(axis, keys, fixed = TRUE)) {
    characters <- which(strsplit(spaced[x], "")[[1]] != " ")
    for (at in gregexpr(axis, keys[x], fixed = TRUE)[[1]]) {
      before <- substring(spaced[x], 1, characters[at] - 1)
      after <- substring(spaced[x], characters[at + nchar(axis) - 1] + 1)
      twin <- gsub(" ", "", paste0(before, axis_swaps[[axis]], after))
      # "X (Easting)" names its axis twice.
      if (axis != "x" && !twin %in% keys) twin <- chartr("xy", "yx", twin)
      stem <- paste(before, sub("^(ings?|wert)", "", after))
      for (y in which(keys == twin)) {
        pairs <- c(pairs, list(new_pair(c(x, y), axis, stem)))
      }
    }
  }
  pairs
}

# A longitude goes with the latitude that has the same other words, if any has.
degree_pairs <- function(names, spaced) {
  roles <- degree_roles(names)
  if (!all(names(degree_words) %in% roles)) return(NULL)
  stems <- vapply(strsplit(spaced, " ", fixed = TRUE), function(words) {
    is_axis <- grepl(paste(degree_words, collapse = "|"), words, perl = TRUE)
    trimws(paste(words[!is_axis], collapse = " "))
  }, "")
  both <- expand.grid(
    y = which(roles == "latitude"), x = which(roles == "longitude")
  )
  is_twin <- stems[both$x] == stems[both$y]
  is_left <- !both$x %in% both$x[is_twin] & !both$y %in% both$y[is_twin]
  Map(function(x, y) {
    new_pair(c(x, y), "degrees", paste(unique(stems[c(x, y)]), collapse = " "))
  }, both$x[is_twin | is_left], both$y[is_twin | is_left])
}

likely_pairs <- function(pairs) {
  Filter(function(pair) pair$rank > rank_of("merged"), pairs)
}

# By the headings alone, or NULL.
likeliest_pair <- function(names) {
  pairs <- likely_pairs(coordinate_pairs(as.character(names)))
  if (length(pairs) > 0) pairs[[1]]
}

has_coordinates <- function(names) !is.null(likeliest_pair(names))
