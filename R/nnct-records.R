# The lists that travel through a call. Each has one constructor, whose
# arguments are all its fields. A later step may fill a field, but adds none.

# The arguments of the calling constructor, but for any `optional` that is NULL.
record <- function(optional = character()) {
  fields <- mget(names(formals(sys.function(-1))), parent.frame())
  is_unset <- vapply(fields, is.null, NA)
  fields[!(is_unset & (isTRUE(optional) | names(fields) %in% optional))]
}

# What was read from the user's table. The first nine have a value per point.
new_points <- function(
  axes, # list of two or three doubles: the coordinates
  class, # factor, with every level used
  sample = NULL, # factor, from `by`
  stratum = NULL, # integer codes, from `strata` and `fixed`
  group = NULL, # factor, for comparisons
  subject = NULL, # factor, for comparisons
  block = NULL, # factor, for comparisons
  counts = NULL, # list of doubles, until they become points
  rows = NULL, # integer: the point's row in the table
  size = NULL, # integer: how many rows the table has
  row_samples = NULL, # factor: each row's sample, even if the row was dropped
  row_names = NULL, # character or integer: the table's own
  others = NULL, # list: the table's columns but for axes, class and counts
  named = NULL, # list of character: the headings that were given, by role
  by = NULL, # character: the headings of `sample`
  space = NULL, # from new_space()
  windows = NULL, # list: a window or NULL for each sample of a list
  read = NULL, # list: what prints say was read, from new_reading()
  is_own = NULL, # logical: are the axes those of the source's own space?
  is_counted = NULL, # logical: did the rows stand for several points each?
  shares_memory = NULL, # logical: may data.table sort `others` in place?
  restriction = NULL, # list of `strata`, `tile` and `fixed`, if any was given
  shift = NULL, # list, under shifts: the classes that are `fixed`
  case = NULL, # character: the labels that became the class "case"
  control = NULL # character: those that became "control"
) {
  record()
}

# Points, ready for a search of their neighbours.
new_study <- function(
  points, # from new_points()
  shared, # from new_shared()
  samples # list, from split_samples(): one, or one for each sample
) {
  record()
}

# The settings that all samples have in common. They become fields of a table.
new_shared <- function(
  k, # integer, or NULL for a radius or the user's graph
  ties, # string, with `k`
  edge, # string: "none", "torus" or "buffer"
  window, # from as_window(), or NULL
  dimensions, # integer: 2 or 3
  longlat, # logical: are the coordinates degrees?
  units, # string or NULL: the unit of distances
  settings, # list, from search_settings(), for to_graph_options() in C++
  restriction = NULL, # as in new_points()
  radius = NULL # double: the widest, if there are several
) {
  record(optional = c("k", "ties", "restriction", "radius"))
}

# One sample, as C++ takes it. to_sample() reads the first six by name.
new_job <- function(
  axes, # list of doubles: the coordinates, on a sphere for degrees
  class, # integer codes from 1, none of them unused
  sizes, # named integer: the points of each class
  stratum = NULL, # integer codes from 1
  settings = NULL, # as in new_shared(), with the sample's own window
  links = NULL, # list of `from`, `to` and `weight`: the user's graph
  from = NULL, # integer, for curves: each panel's first class
  to = NULL, # integer, for curves: its second class
  bounds = NULL, # double: the ranges of the coordinates
  movable = NULL, # integer: how many points can change label
  shared = NULL # from new_shared(), with the sample's own window
) {
  record()
}

# The layout of a comparison. A unit is what one subject has in one group, and
# all fields but the last have a value for each unit.
new_design <- function(
  subject, # factor
  group, # factor, with one level if there are no groups
  given_block, # factor or NULL: the block that the user gave
  block, # factor: the sets within which units are permuted
  samples, # list of integers: the numbers of the unit's samples
  point, # integer: the unit's first point
  is_paired # logical: is any subject in several groups?
) {
  record()
}

# What the methods of a result need beside its columns. It is saved with the
# result, so a field keeps its name and meaning, and an older result may lack
# it.
new_info <- function(
  title = NULL, # string: the first line of the print
  notes = NULL, # character: its last lines
  read = NULL, # list: what was read and tested
  columns = NULL, # character: the columns that the result made
  nsim = NULL, # integer: the simulations, permutations or replicates
  adjust = NULL, # string: the adjustment
  level = NULL, # double: the coverage of intervals or bands
  neighborhood = NULL, # string: the neighbours in words
  radii = NULL, # double, rising
  units = NULL, # string: the unit of length. Comparisons: a list of unit values
  is_mutual = NULL, # logical: are a to b and b to a one test?
  shows_index = NULL, # logical, for cell tests: does the print have `index`?
  alpha = NULL, # double: the level of a power study
  # Local tests and profiles
  neighbor = NULL, # character: the classes that are counted
  by = NULL, # character: the result's columns that name the samples
  is_simulated = NULL, # logical
  # Curves
  curve = NULL, # string: "K", "L", "g" or "D"
  correction = NULL, # string: the edge correction
  null = NULL, # string: one of `null_names`
  pointwise_level = NULL, # double: the coverage that `nsim` allows
  bounding_box = NULL, # logical: did that stand in for a window?
  tests = NULL, # data frame: the summary
  # Comparisons
  standardise = NULL, # logical
  classes = NULL, # character
  block = NULL, # character: the headings of the blocks
  distance_units = NULL, # string: the unit of length
  keys = NULL, # vector: each unit's subject, as the user's column has it
  p_value = NULL, # double: the least adjusted one
  guard = NULL, # string: why the p-values also have to hold at a radius
  is_paired = NULL, # logical, as in new_design()
  groups = NULL, # data frame: each group's subjects and samples
  shares = NULL, # matrix: each class's share of each group
  pairs = NULL, # list: the tests of each two groups
  outcome = NULL, # list: its `name`, `kind`, `response`, `levels` and `given`
  samples = NULL, # integer: how many were used
  left_out = NULL # character: subjects
) {
  record(optional = TRUE)
}
