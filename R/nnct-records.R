# The lists that travel through a call. Each has one constructor, whose
# arguments are all its fields. A later step may fill a field, but adds none.

# Makes a constructor from its arguments, whose default is NULL unless they have
# one. If only some are `always` there, the others are left out where empty.
record <- function(..., always = NULL) {
  given <- eval(substitute(alist(...)))
  is_bare <- !nzchar(methods::allNames(given))
  names(given)[is_bare] <- as.character(given[is_bare])
  given[is_bare] <- list(NULL)
  body <- as.call(c(quote(list), sapply(names(given), as.name)))
  if (!is.null(always)) {
    body <- bquote({
      fields <- .(body)
      fields[lengths(fields, FALSE) > 0 | .(names(given) %in% always)]
    })
  }
  as.function(c(given, body), topenv())
}

# What chance means in a call. Results keep it as `hypothesis` in their `read`.
new_null <- record(
  kind = "labels", # string: one of `null_kinds`
  strata, # character: the headings of the columns
  tile, # double: the side of the tiles
  fixed, # character: the classes that stay where they are
  covariates, # character: their headings
  units, # string: the unit of `tile`
  movable = 1, # double: the share of the points that can change label
  is_restricted = FALSE # logical: did any sample come to several strata?
)

# How the user wants the points tested.
new_options <- record(
  null = new_null(),
  nsim, # integer, or NULL to simulate only where that is needed
  alternative = "two.sided", # string
  qr_adjust = FALSE, # logical
  method = "dixon", # string: that of the cell tests
  adjust = "holm", # string: the adjustment of cells that are simulated
  fallback = "holm", # string: that of the others. NULL says to simulate all
  role = "base", # string: do the class tests go by "base" or by "neighbor"?
  class_adjust = "holm", # string
  correction, # that of Pielou's test, or for curves the edge correction
  level = 0.95, # double: the coverage of intervals or bands
  standardise, # logical, for comparisons
  measure = "links", # string
  pooled_adjust, # string: the adjustment of a cohort, or of pooled rows
  pairs, # list: those that were asked for, from read_pairs()
  planned, # logical matrix: the cells to test, from planned_cells()
  announce_box, # function: says once that a box stands in for the window
  shifts, # list: for each table, what C++ needs to shift its points
  # For one of many samples
  seed, # integer: from seed_for()
  defer = FALSE, # logical: should a simulation wait for a worker?
  # For curves. C++ reads most of these by name.
  curve, # string: "K", "L", "g" or "D"
  r, bandwidth, keep_simulations, # as in ?k_function
  rank, # integer: that of the simulated value at each end of a band
  window, part, # the sample's own, as from add_parts()
  moving # integer: which of the panel's two classes are shifted, from 0
)

# Which tests of a table C++ is to compute, and how.
new_request <- record(
  methods, # character: the chi-squared tests
  diagonal, # logical
  classes, # string: their `role`, or NULL for no class tests
  cells, # string: their `method`, or NULL for no cell tests
  sides, # integer: 2 if high and low cells are judged apart
  planned, # logical matrix: the cells to test, or NULL for all
  alternative, adjust, qr_adjust # as in new_options()
)

# What the intervals of some cells rest on. Each field has a value for each.
new_parts <- record(
  observed, expected, # double: the count and its mean
  rest, rest_expected, # double: the same for the other cells of its row
  variance, rest_variance, # double: those under the null
  most, # double: the largest count that is possible
  burst, # double: how many links come at once, as the map shows. NA without one
  odds_burst, # double: the same for the odds
  crude_expected, # double: the mean without strata, tiles and covariates
  # With `fixed`, from source_parts()
  is_source, # logical: is just one of the two classes fixed?
  above, below, spread, # double: as in OddsSums, in tables/contact.h
  always = character()
)

# What was read from the user's table. The first ten have a value per point.
new_points <- record(
  axes, # list of two or three doubles: the coordinates
  class, # factor, with every level used
  sample, # factor, from `by`
  stratum, # integer codes, from `strata` and `fixed`
  covariates, # list: doubles for numbers, and integer codes for labels
  group, # factor, for comparisons
  subject, # factor, for comparisons
  block, # factor, for comparisons
  counts, # list of doubles, until they become points
  rows, # integer: the point's row in the table
  size, # integer: how many rows the table has
  row_samples, # factor: each row's sample, even if the row was dropped
  row_names, # character or integer: the table's own
  id, # string: the heading of the ids among `others`, if it is known
  naming, # list: `id` and `are_given` for id_candidates(). NULL ignores names
  others, # list: the table's columns but for axes, class and counts
  named, # list of character: the headings that the user gave, by role
  by, # character: the headings of `sample`
  space, # from new_space()
  windows, # list: a window or NULL for each sample of a list
  read, # list: what prints say was read, from new_reading()
  is_own, # logical: are the axes those of the source's own space?
  is_counted, # logical: did the rows stand for several points each?
  shares_memory, # logical: may data.table sort `others` in place?
  null, # from new_null()
  case, # character: the labels that became the class "case"
  control # character: those that became "control"
)

# Points, ready for a search of their neighbours.
new_study <- record(
  points, # from new_points()
  shared, # from new_shared()
  samples, # list, from split_samples(): one, or one for each sample
  is_auto, # logical: are the radii still to be chosen?
  # From tabulate_study()
  jobs, # list: each sample's from new_job(), or the reason why it has none
  table # an `nnct`, or for many samples an `nnct_samples`
)

# The settings that all samples have in common. They become fields of a table.
new_shared <- record(
  k, # integer, or NULL for a radius or the user's graph
  ties, # string, with `k`
  edge, # string: "none", "torus" or "buffer"
  window, # from as_window(), or NULL
  dimensions, # integer: 2 or 3
  longlat, # logical: are the coordinates degrees?
  units, # string or NULL: the unit of distances
  settings, # list, from search_settings(), for to_graph_options() in C++
  restriction, # from restriction_of()
  radius, # double: the widest, if there are several
  always = c("window", "units")
)

# One sample, as C++ takes it. to_sample() reads the first six by name.
new_job <- record(
  axes, # list of doubles: the coordinates, on a sphere for degrees
  class, # integer codes from 1, none of them unused
  sizes, # named integer: the points of each class
  stratum, # integer codes from 1
  covariates, # as in new_points(), for shifts
  settings, # as in new_shared(), with the sample's own window
  links, # list of `from`, `to` and `weight`: the user's graph
  from, # integer, for curves: each panel's first class
  to, # integer, for curves: its second class
  bounds, # double: the ranges of the coordinates
  movable, # integer: how many points can change label
  is_restricted, # logical: are there several strata?
  shared # from new_shared(), with the sample's own window
)

# The fields of an `nnct`. ?nnct describes the first two lines of them, and
# new_shared() the next.
new_table <- record(
  counts, expected, sizes, n, Q, R, tied_points, mean_distance,
  base_points, tolerance, buffer, isolated, class_distance, read,
  k, ties, edge, window, dimensions, longlat, units, settings, radius,
  bounds, # double: from rounded_bounds()
  graph, # list: the links, labels, tiles and any strata, as C++ reads them
  census, # double: from take_census()
  texture, # double: how uneven the links are, unless they are the k nearest
  links, # double: their number, likewise
  pilot, # list: the variances, where they come from simulation
  sums, # double: n and the six sums
  as_published, # logical: do the row sums stand for the class sizes?
  format, # integer
  movable, is_restricted, # as in new_job()
  inner, # list: the tables of the narrower radii
  no_intervals, # string: why it cannot give any, if it has a graph
  no_contact, # string: likewise
  always = c("buffer", "window", "units")
)

# The layout of a comparison. A unit is what one subject has in one group, and
# all fields but the last have a value for each unit.
new_design <- record(
  subject, # factor
  group, # factor, with one level if there are no groups
  given_block, # factor or NULL: the block that the user gave
  block, # factor: the sets within which units are permuted
  samples, # list of integers: the numbers of the unit's samples
  point, # integer: the unit's first point
  covariates, # matrix with a row for each unit, for comparing groups
  is_paired # logical: is any subject in several groups?
)

# What the methods of a result need beside its columns. It is saved with the
# result, so a field that changes its name or meaning needs a new format.
new_info <- record(
  title, # string: the first line of the print
  notes, # character: its last lines
  read, # list: what was read and tested
  columns, # character: the columns that the result made
  nsim, # integer: the simulations, permutations or replicates
  adjust, # string: the adjustment
  level, # double: the coverage of intervals or bands
  neighborhood, # string: the neighbours in words
  measure, # string: "links" or "contact"
  is_within, # logical, for contact: do all the points within any radius count?
  radii, # double, rising
  units, # string: the unit of length
  is_mutual, # logical: are a to b and b to a one test?
  planned, # list: the `pairs` that were asked for, from read_pairs()
  case, # string, for cell tests: the class of the cases, if its name tells
  shows_index, # logical, for cell tests: does the print have `index`?
  pooled, # string, for cell tests: the `sample` of the pooled rows
  is_cohort, # logical, for cell tests: are all the rows those of a cohort?
  is_relative, # logical: are a cohort's quotients relative to the median pair?
  alpha, # double: the level of a power study
  # Local tests and profiles
  neighbor, # character: the classes that are counted
  by, # character: the result's columns that name the samples
  is_simulated, # logical
  # Curves
  curve, # string: "K", "L", "g" or "D"
  correction, # string: the edge correction
  pointwise_level, # double: the coverage that `nsim` allows
  bounding_box, # logical: did that stand in for a window?
  tests, # data frame: the summary
  # Comparisons
  standardise, # logical
  has_one_scale, # logical: was there `k`, or one radius?
  classes, # character
  block, # character: the headings of the blocks
  unit_values, # list: the labels and the values of each unit of the design
  keys, # vector: each unit's subject, as the user's column has it
  p_value, # double: the least adjusted one
  guard, # string: why the p-values also have to hold at a radius
  given, # character: the covariates of groups
  too_few, # string: why the groups are too small for any finding
  is_paired, # logical, as in new_design()
  is_revisited, # logical: do a subject's points come back in another group?
  groups, # data frame: each group's subjects and samples
  shares, # matrix: each class's share of each group
  pairs, # list: the tests of each two groups
  outcome, # list: its `name`, `kind`, `response`, `levels` and `given`
  samples, # integer: how many were used
  left_out, # character: subjects
  format = current_format, # integer
  always = character()
)
