# What the results of compare_groups() and compare_subjects() share.

has_own_columns <- function(x) all(info_of(x)[["columns"]] %in% names(x))

subject_frame <- function(x, wide) {
  if (wide) wide_subject_rows(x) else subject_rows(x)
}

# The rows of the units' matrices that belong to these cells.
unit_rows <- function(cells, info) {
  numbers <- cell_numbers(cells, info)
  match(numbers, attr(info$unit_values, "cells") %||% seq_len(max(0, numbers)))
}

subject_rows <- function(x) {
  info <- info_of(x)
  cell <- unit_rows(x, info)
  weights <- info$unit_values$weight[cell, , drop = FALSE]
  at <- which(t(weights) > 0, arr.ind = TRUE)
  values <- lapply(info$unit_values, function(values) {
    values[if (is.matrix(values)) cbind(cell[at[, 2]], at[, 1]) else at[, 1]]
  })
  cells <- lapply(cell_keys(x), `[`, at[, 2])
  after <- match("expected", names(values))
  values <- append(values, list(quotient = quotient_of(values)), after)
  new_frame(c(cells, values))
}

cell_keys <- function(x) {
  .subset(x, intersect(c("base", "neighbor", "radius"), names(x)))
}

wide_subject_rows <- function(x) {
  info <- info_of(x)
  units <- info$unit_values
  values <- units$standardised %||%
    ifelse(units$weight > 0, units$observed / units$expected, NA_real_)
  columns <- c(
    list(subject = info$keys %||% units$subject),
    units[intersect(c("group", "block"), names(units))],
    lapply(unit_rows(x, info), function(cell) values[cell, ])
  )
  cells <- do.call(paste, c(cell_keys(x), sep = "_"))
  names <- c(utils::head(names(columns), length(columns) - nrow(x)), cells)
  # Labels such as "CD8+" and "CD8-" would get one name, so they are kept.
  keys <- make.names(paste0("_", info$classes))
  alike <- info$classes[keys %in% keys[duplicated(keys)]]
  is_kept <- names %in% cells[x$base %in% alike | x$neighbor %in% alike]
  names[!is_kept] <- make.names(names[!is_kept], TRUE)
  names(columns) <- make.unique(names)
  new_frame(columns)
}

# The subjects as the user's own column has them, so that they join to it.
subject_keys <- function(cohort, design) {
  points <- cohort$study$points
  name <- cohort$columns$subject %||% points$by
  column <- if (length(name) == 1) columns_if_any(name, names(points$others))
  if (is.null(column)) return(NULL)
  points$others[[column]][points$rows[design$point]]
}

# Row by row, and one radius after another.
cell_numbers <- function(cells, info) {
  q <- length(info$classes)
  layer <- match(cells[["radius"]] %||% NA, info$radii, 1)
  row <- match(cells$base, info$classes)
  ((layer - 1) * q + row - 1) * q + match(cells$neighbor, info$classes)
}

# What was tested: its `name` for a reader, and how the columns of its `value`,
# of that with the ends of its `interval`, and of its `weight` are called.
tested_quotient <- function(info) {
  plain <- !isTRUE(info$standardise)
  value <- if (plain) "quotient" else "standardised"
  others <- paste0(if (!plain) "standardised_", c("lower", "upper", "weight"))
  list(
    name = c("Quotient", "Standardised quotient", "Contact ratio")[
      if (plain) 1 else 2 + is_contact(info)
    ],
    value = value,
    interval = c(value, others[1:2]), weight = others[3]
  )
}

given_phrase <- function(terms) {
  if (length(terms) > 0) paste(", given", enumerate(terms))
}

permutation_phrase <- function(info) {
  within <- c(
    if (isTRUE(info$is_paired)) "subjects",
    if (!is.null(info$block)) quoted(info$block)
  )
  paste0(
    "with p-values from ", count_of(info$nsim, "permutation"),
    if (is.null(within)) " of the subjects" else " within ", enumerate(within),
    " (adjustment: ", info$adjust,
    planned_phrase(info$planned), ")"
  )
}

overall_phrase <- function(info) {
  paste0(
    "Overall: ", if (is.na(info$p_value)) "no test" else p_phrase(info$p_value),
    ". "
  )
}

# A lone pair may still have a row for each radius.
cells_standing_out <- function(cells, info) {
  p <- cells$p_adjusted
  if (is.null(cells[["radius"]])) return(standing_out(p, "pair"))
  best <- p[strongest_radii(cells, -p)]
  paste(standing_out(best, "pair"), "at some radius")
}

# Groups that are too small find nothing at any scale. Trying other radii would
# spoil a planned test.
say_if_one_scale <- function(info) {
  if (!is.null(info$too_few)) return(say(info$too_few))
  is_open <- info$has_one_scale && is.null(info$planned)
  if (!is_open || !isTRUE(info$p_value > 0.05)) return()
  say(
    "Nothing stands out at this scale. `radius = \"auto\"`",
    if (is.null(info$radii)) " in place of `k`", " tries five."
  )
}

abundance_note <- function(info) {
  if (isTRUE(info$standardise)) return(NULL)
  paste(
    "The plain quotient follows abundance, so a difference may only echo the",
    "classes' shares. `standardise = TRUE` allows for them."
  )
}
