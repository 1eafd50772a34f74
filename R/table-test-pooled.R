# The cell tests of many samples: each sample's own, and then the pooled ones.

# Without `is_sum`, each sample is a subject.
test_and_pool_cells <- function(x, options, is_sum) {
  own <- test_cells(x, options)
  parts <- stack_parts(own)
  columns <- with_effects(own, parts, options)
  pooled <- if (!all(is.na(own$base))) {
    pool_cells(x, own, parts, options, is_sum)
  }
  structure(
    stack_columns(Filter(length, list(columns, pooled))),
    nsim = attr(own, "nsim"), unit_values = attr(pooled, "unit_values"),
    reason = pooled_notes(x, is_sum),
    sentences = c(attr(own, "sentences"), attr(pooled, "sentences"))
  )
}

has_pooled_test <- function(x, is_sum) {
  is.null(visits_among(x)) &&
    (is_sum || length(tables_of(x)) >= least_in_cohort)
}

pool_cells <- function(x, own, parts, options, is_sum) {
  info <- list(classes = x$classes, radii = radii_of(first_table(x)))
  cell <- cell_numbers(own, info)
  known <- which(!is.na(cell))
  group <- dense_codes(cell[known])
  first <- known[match(seq_len(max(group)), group)]
  total <- function(values) c(rowsum(as.double(values[known]), group))
  columns <- c(
    lapply(cell_keys(own), `[`, first),
    lapply(own[c("observed", "expected", "variance")], total)
  )
  columns$quotient <- quotient_of(columns)
  parts <- lapply(parts, `[`, known)
  parts <- pooled_parts(parts, group, options$level, !is_sum)
  test <- list(
    subjects = as.integer(total(!is.na(own$z))),
    subjects_above = as.integer(total((own$z > 0) %in% TRUE))
  )
  is_tested <- has_pooled_test(x, is_sum)
  if (is_tested) {
    members <- as.list(which(lengths(x$tables) > 0))
    found <- test_cohort(x, members, options, is_sum)
    at <- match(cell[first], cell_numbers(found, info))
    test <- lapply(found[!names(found) %in% c("observed", "expected")], `[`, at)
  }
  if (is_contact(options)) {
    bases <- list(bases = parts$observed + parts$rest)
    columns <- c(columns, share_columns(c(columns, bases)))
  }
  if (is_shift(options$null)) {
    columns$common <- if (is_sum || !is_tested) common_of(columns) else test$z^0
  }
  columns <- with_effects(columns, parts, options)
  columns[names(test)] <- test
  if (!is_tested) columns[grep("_(lower|upper)$", names(columns))] <- NA_real_
  if (!is_tested || !is_sum) columns$variance[] <- NA
  samples <- tabulate(group)
  sentences <- lapply(unique(samples), function(count) {
    c(pooled = sprintf("Pooled over %d samples.", count), if (is_tested) {
      c(reach = attr(found, "caveat"))
    })
  })
  note <- join_sentences(sentences)[match(samples, unique(samples))]
  structure(
    c(list(sample = pooled_name(names(x$tables))), columns, list(note = note)),
    sentences = sentences,
    unit_values = if (is_tested) attr(found, "unit_values")
  )
}

# Under shifts, the quotient of the median pair at each radius. It takes three.
common_of <- function(cells) {
  stats::ave(cells$quotient, cells[["radius"]] %||% 1, FUN = function(own) {
    if (sum(!is.na(own)) < 6) own^0 else stats::median(own, na.rm = TRUE)
  })
}

pooled_notes <- function(x, is_sum) {
  if (!is.null(visits_among(x))) return(visits_note(x))
  if (is_sum) return("The pooled rows speak of these very samples.")
  if (has_pooled_test(x, is_sum)) {
    return(paste(
      "The pooled rows speak of the typical sample. If several samples come",
      "from one subject, name its column in `subject`."
    ))
  }
  paste(
    "It takes three samples to test the typical one. To ask about these very",
    "samples, give `subject = FALSE`."
  )
}

# "pooled", unless a sample has that name.
pooled_name <- function(samples) {
  make.unique(c(samples, "pooled"))[length(samples) + 1]
}
