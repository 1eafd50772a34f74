# Findings that a third class may have made, by changing what the others' plain
# quotients are standardised by.

# Whether each of the `cells` is a finding whose plain quotients differ the
# other way between the groups.
is_opposed <- function(cells, info) {
  if (!isTRUE(info$standardise)) return(rep(FALSE, nrow(cells)))
  centred <- function(prefix) {
    means <- do.call(cbind, group_means(cells, prefix, info))
    means - rowMeans(means, na.rm = TRUE)
  }
  agreement <- rowSums(centred("quotient") * centred("standardised"), TRUE)
  (cells$p_adjusted <= 0.05 & agreement < 0) %in% TRUE
}

# The class whose own links differ most between the groups, at the radius of one
# `cell`. They are measured against the usual pair, which a class that clumps
# lowers, and they count by their number.
most_unlike_class <- function(cell, info) {
  q <- length(info$classes)
  cell$base <- cell$neighbor <- info$classes[1]
  rows <- cell_numbers(cell, info) - 1 + seq_len(q^2)
  sums <- lapply(info$unit_values[c("observed", "expected")], function(values) {
    rowsum(t(values[rows, , drop = FALSE]), info$unit_values$group)
  })
  is_own <- diag(q) == 1
  quotients <- sums$observed / sums$expected
  usual <- apply(quotients[, !is_own, drop = FALSE], 1, stats::median, TRUE)
  spreads <- apply(quotients[, is_own] / usual, 2, stats::sd, TRUE)
  changes <- spreads * colSums(sums$expected)[is_own]
  changes[info$classes %in% null_of(info)$fixed] <- NA
  info$classes[which.max(changes)]
}

# For the `cells` that are opposed.
opposed_note <- function(cells, info) {
  if (nrow(cells) == 0) return(NULL)
  third <- most_unlike_class(cells[which.min(cells$p_adjusted), ], info)
  is_apart <- length(third) == 1 && length(info$classes) > 2 &&
    any(cells$base != third & cells$neighbor != third)
  paste(
    "! marks a finding whose plain quotients differ the other way.",
    if (is_apart) {
      paste0(
        "The own pattern of ", quoted(third), " differs most, and can make ",
        "such a finding. Check it with `fixed = ",
        deparse1(c(null_of(info)$fixed, third)), "`."
      )
    } else {
      "It holds only once abundance and crowding are allowed for."
    }
  )
}
