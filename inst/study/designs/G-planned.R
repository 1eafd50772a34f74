# One planned pair under shifts, where the other classes take less of the work.
# calibrate.R and the designs before this one supply the functions that lintr
# cannot see.
# nolint start: object_usage_linter.

planned_ways <- lapply(
  list("k = 1" = list(), "radius 0.03" = list(radius = 0.03)), c,
  list(pairs = c(1, 2))
)
planned_design <- function(name, draw, ...) {
  shift_design(name, draw, ..., runs = 200, neighbors = planned_ways)
}
eight_classes <- function(shared = 0) thomas(rep(1600, 8), 100, 0.02, shared)

list(
  planned_design("shifts: a planned pair of 8 classes", eight_classes()),
  planned_design(
    "shifts: that pair with a shared density", shared_density(eight_classes())
  ),
  planned_design(
    "shifts: a planned pair of 60 species", forest_with_pair(\(own, other) own)
  ),
  planned_design("shared: a planned pair of 8 classes", eight_classes(0.25))
)
# nolint end
