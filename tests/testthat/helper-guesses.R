# Builds the tables of reference/guesses.csv, and tells how they were read. A
# line gives each column as heading=kind. Its right outcome is model-labelled.

# Columns of these kinds, for one map.
draw_columns <- function(kinds, n = 400) {
  x <- runif(n, 0, 500)
  y <- runif(n, 0, 500)
  flag <- rbinom(n, 1, 0.3)
  clinic <- sample(3, n, TRUE)
  lapply(kinds, function(kind) {
    switch(kind,
      # The map, in several systems.
      x = x, y = y, whole_x = round(x / 8), whole_y = round(y / 8),
      text_x = format(x), text_y = format(y), east = 6e5 + x, north = 42e5 + y,
      lon = x / 500, lat = 50 + y / 500,
      comma_lon = chartr(".", ",", x / 500),
      comma_lat = chartr(".", ",", 50 + y / 500),
      pixel_x = 100 * round(x / 8), pixel_y = 173 * round(y / 8),
      # Boxes around the points, their quadrats, and their places within those.
      left = x - runif(n), right = x + runif(n), bottom = y - runif(n),
      top = y + runif(n), column = ceiling(x / 20), row = ceiling(y / 20),
      inner_x = x %% 20, inner_y = y %% 20, clump = rnorm(n, 250, 60),
      # Other places.
      few = sample(8, n, TRUE), few_lon = clinic / 3, few_lat = 50 + clinic / 4,
      other_lon = runif(n), other_lat = runif(n, 50, 51),
      # Measurements, names, classes and counts.
      score = rnorm(n), size = rlnorm(n), age = sample(20:90, n, TRUE),
      number = seq_len(n), id = paste0("T", seq_len(n)), name = rep("Acer", n),
      constant = rep(7, n), blank = rep(NA, n), runs = rep(1:4, each = n / 4),
      label = sample(c("a", "b", "c"), n, TRUE), code = sample(5, n, TRUE),
      flag = flag, unflag = 1 - flag, count = rpois(n, 1), two = rep(2, n),
      many = rpois(n, 30), clusters = sample(25, n, TRUE),
      stop("Unknown kind: ", kind)
    )
  })
}

split_at <- function(text, mark) strsplit(text, mark, fixed = TRUE)[[1]]

table_of_line <- function(line) {
  columns <- split_at(line$table, " | ")
  values <- withr::with_seed(1, draw_columns(sub(".*=", "", columns)))
  list2DF(stats::setNames(values, sub("=[^=]*$", "", columns)))
}

# The x, y and class that `line` asks for, in one order. "a/b" is a midpoint.
wanted_points <- function(line, table) {
  if (line$coords == "refused") return(NULL)
  axes <- lapply(split_at(line$coords, " | "), function(axis) {
    rowMeans(sapply(table[split_at(axis, "/")], as.double))
  })
  in_one_order(axes, table[[line$class]])
}

guessed_points <- function(table) {
  found <- tryCatch(
    suppressWarnings(suppressMessages(as_pattern(table))),
    nnct_error = function(error) NULL
  )
  if (!is.null(found)) in_one_order(list(found$x, found$y), found$class)
}

# Classes become numbers, since their labels may have come from headings.
in_one_order <- function(axes, class) {
  ranks <- order(axes[[1]], axes[[2]])
  class <- class[ranks]
  unname(cbind(axes[[1]][ranks], axes[[2]][ranks], match(class, unique(class))))
}

# With its headings as they are, and as read.csv() makes them.
is_read_rightly <- function(line) {
  table <- table_of_line(line)
  wanted <- wanted_points(line, table)
  dotted <- stats::setNames(table, make.names(names(table)))
  isTRUE(all.equal(guessed_points(table), wanted, tolerance = 1e-12)) &&
    isTRUE(all.equal(guessed_points(dotted), wanted, tolerance = 1e-12))
}
