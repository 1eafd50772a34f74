# The null of a call: how it is read, and what prints and tests may ask of it.

null_kinds <- list(
  labels = list(name = "random labelling", draws = "random labellings"),
  csr = list(name = "CSR independence", draws = "CSR simulations"),
  shift = list(name = "independence", draws = "shifts")
)

check_kind <- function(kind) {
  check_choice(kind %||% "labels", "null", names(null_kinds))
}

# The points, with their `null` of this `kind`. `named` has any further columns,
# and `asked` is what else the call asks of its `verb`.
read_under_null <- function(verb, x, given, kind = NULL, named = NULL,
                            asked = NULL, doubts_rows = TRUE) {
  null <- new_null(
    check_kind(kind), given$strata, given$tile, given$fixed, given$covariates
  )
  check_combination(verb, c(asked, asked_by_null(null)))
  roles <- c("strata", "covariates")
  named <- c(list(by = given$by), named, null[roles])
  points <- read_points(x, given, named, doubts_rows)
  space <- points$space
  null[c(roles, "units")] <- c(points$named[roles], list(space$units))
  if (is_shift(null)) check_planar(space, "`null = \"shift\"`")
  if (!is.null(null$tile)) {
    check_planar(new_space(longlat = space$longlat), "`tile`")
    null$tile <- check_positive(in_units(null$tile, "tile", space), "tile")
  }
  if (!is.null(null$fixed)) {
    classes <- levels(points$class)
    null$fixed <- unique(check_classes(null$fixed, "fixed", classes))
  }
  points <- fix_classes(check_covariates(points, null), null)
  replace(points, "null", list(null))
}

# The null of a table, of a test, or of the `info` of a result.
null_of <- function(x) x$read$hypothesis %||% new_null()

is_shift <- function(null) null$kind == "shift"

has_habitat <- function(null) {
  is_shift(null) && !is.null(c(null$strata, null$covariates))
}

has_exact_moments <- function(null) !is_shift(null) && !null$is_restricted

# A shift cuts clumps at the seam, so it does not leave the diagonal as it was.
tests_diagonal <- function(null) !is_shift(null)

# What keeps the labels from being shuffled freely, or NULL.
restriction_of <- function(null) {
  given <- null[c("strata", "tile", "fixed", "covariates")]
  if (any(lengths(given) > 0) && !is_shift(null)) given
}

# Adds the null to the record of what was read, with what its restriction came
# to in the samples' `parts`.
note_null <- function(read, null, parts) {
  if (!is.null(restriction_of(null))) {
    null$movable <- total_of(parts, "movable") / total_of(parts, "n")
    null$is_restricted <- total_of(parts, "is_restricted") > 0
  }
  read$hypothesis <- null
  read
}

total_of <- function(parts, field) sum(unlist(lapply(parts, `[[`, field)))

null_sentence <- function(null) {
  name <- null_kinds[[null$kind]]$name
  paste("Null:", null_words(null) %||% paste0(name, "."))
}

# What there is to say of a null beyond its name, or NULL.
null_words <- function(null) {
  if (is_shift(null)) {
    return(paste0(
      "the classes are independent. Each is shifted as a whole",
      if (!is.null(null$fixed)) paste(", but for", quoted(null$fixed)), ".",
      if (has_habitat(null)) {
        paste0(
          " Each keeps its habitat, as told by ",
          quoted(c(null$strata, null$covariates), Inf), "."
        )
      }
    ))
  }
  if (is.null(restriction_of(null))) return(NULL)
  within <- c(
    sprintf("\"%s\"", null$strata),
    if (!is.null(null$tile)) {
      paste("tiles of side", with_units(format_number(null$tile), null$units))
    }
  )
  paste0(
    "labels are shuffled",
    if (!is.null(null$covariates)) {
      paste0(
        " among points that are alike in ", quoted(null$covariates, Inf),
        if (length(within) > 0) ","
      )
    },
    if (length(within) > 0) paste(" within", enumerate(within)),
    if (!is.null(null$fixed)) paste(", with", quoted(null$fixed), "fixed"),
    ". ", format_percent(null$movable, 1), " of the points can change label."
  )
}
