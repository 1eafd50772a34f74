# What the comparisons need for contact: vignette("methods"), "Contact".

# For the same comparison of the `samples`' links.
of_links <- function(info, samples) {
  is_mutual <- has_mutual_links(tables_of(samples))
  replace(info, c("measure", "is_mutual"), list("links", is_mutual))
}

# Chance is taken from the points that are left.
refit_contact <- function(layer, q) {
  bases <- layer$bases
  excess <- column_shares(layer$observed - layer$expected, bases, q)
  shares <- pmin(1, pmax(0, layer$expected / pmax(bases, 1) + excess))
  others <- pmax(0, 1 - 1e-9 - bases * column_shares(bases^0, bases, q) / q)
  expected <- bases * shares
  list(expected = expected, variance = expected * (1 - shares) * others)
}

# As third_classes(). Chance is made of the other base classes, so those go
# whose own links differ. Then each neighbour loses those whose contact with it
# differs.
third_contacts <- function(sums, design, info, test_of, samples) {
  links <- of_links(info, samples)
  next_class <- third_classes(
    unit_sums(samples, design, links), design, links, test_of
  )
  is_first <- TRUE
  function(gone, found) {
    whole <- diag(gone) > 0
    third <- if (is_first) diag(next_class(outer(whole, whole, "|")))
    is_first <<- any(third)
    if (is_first) return(third[row(gone)] & gone == 0)
    test <- found$tests[[1]]
    if (!is.null(info$planned)) test <- test_of(found$values$tested, info)
    is_left <- over_radii(rowSums(found$values$tested$weight), gone) > 0
    is_found <- found_cells(test, gone) & colSums(is_left)[col(gone)] > 2
    left <- gone + Inf
    for (base in which(rowSums(is_found) > 0)) {
      left[base, ] <- colSums(
        squares_without(gone | row(gone) == base, sums, design, info, test_of)
      )
    }
    best <- apply(replace(left, !is_found, Inf), 2, which.min)
    is_found & row(gone) == best[col(gone)]
  }
}

# Whether any class differs in density, which is its number of links to a point
# by chance. Shares level off where the neighbour class is dense, and the
# contact ratio allows for that only in part.
follows_density <- function(sums, design, info, test_of, samples) {
  if (!info$standardise) return(FALSE)
  links <- unit_sums(samples, design, of_links(info, samples))[[length(sums)]]
  bases <- sums[[length(sums)]]$bases
  usual <- rowSums(links$expected) / pmax(1, rowSums(bases))
  links[c("observed", "expected")] <- list(links$expected, usual * bases)
  densities <- unit_quotients(list(links), design, FALSE)
  test <- test_of(densities, replace(info, "adjust", "stepdown"))
  any(test$p_adjusted <= 0.05, na.rm = TRUE)
}

density_sentence <- paste(
  "Some classes differ in density, which can pass for contact, so the p-values",
  "also have to hold for the links."
)

# The mean shares of some `units`, with names that have this `end`.
mean_shares <- function(sums, units = TRUE, end = "") {
  means <- lapply(sums[startsWith(names(sums), "share")], function(shares) {
    own <- rowMeans(shares[, units, drop = FALSE], na.rm = TRUE)
    replace(own, is.nan(own), NA)
  })
  stats::setNames(means, sprintf("%s%s", names(means), end))
}
