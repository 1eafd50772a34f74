# Quick looks at the values of a column.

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

# Whether rows that agree in all the `keys`, if any, agree in `column` too.
follows_from <- function(column, keys) {
  if (length(keys) == 0) return(FALSE)
  some <- spread_rows(length(column), 5000)
  first <- combination_ids(lapply(keys, `[`, some))
  anyDuplicated(first) > 0 &&
    all(column[some] == column[some][first], na.rm = TRUE)
}
