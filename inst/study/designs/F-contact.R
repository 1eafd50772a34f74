# The share of one class that has another beside it. Every design whose name
# starts with "contact" is a null.
# calibrate.R and the designs before this one supply the functions that lintr
# cannot see.
# nolint start: object_usage_linter.

is_contact_null <- function(name) startsWith(name, "contact")

# `run(data, ...)` takes each of the `ways`, and `counts(rows)` picks its rows.
contact_design <- function(name, draw, run, ways, runs, counts = \(rows) TRUE) {
  design(
    name, function() draw,
    function(data, nsim) {
      found <- lapply(ways, function(way) {
        rows <- do.call(run, c(list(data, measure = "contact"), way))
        rows[counts(rows), ]
      })
      sides <- if (is_contact_null(name) && !is.null(found[[1]][["z"]])) {
        Map(each_side, found, names(found))
      }
      do.call(outcomes, c(found, do.call(c, c(list(list()), unname(sides)))))
    },
    runs, null = is_contact_null(name), bounds = c(0.1, 0.03, 0.005)
  )
}

test_map <- function(points, ...) cell_test(points, class = "class", ...)
all_ways <- list(
  "k = 1" = list(), radii = list(radius = c(0.01, 0.04, 0.16)),
  "k within a radius" = list(k = 8, radius = 0.04),
  tiles = list(radius = 0.04, tile = 0.2)
)
towards <- function(class) function(rows) rows$neighbor == class
first_pair <- function(rows) rows$base == "1" & rows$neighbor == "2"

# Class 1 has clumps of its own. The others share theirs, with random labels.
beside_clumps <- function(scale = 1) {
  sizes <- scale * c(200, 600)
  draw <- thomas(sizes, 15 * scale, 0.03 / sqrt(scale), 0.5)
  function() {
    points <- draw()
    others <- points$class == 2
    points$class[others] <- 1 + sample(4, sum(others), TRUE, 0.4^(1:4))
    points
  }
}

map_contacts <- list(
  contact_design(
    "contact: 20 classes, down to a few points",
    uniform(falling(300, 0.78, 20)), test_map, all_ways, 300
  ),
  contact_design(
    "contact: a rounded map with holes",
    within_outline(on_grid(uniform(c(500, 300, 100, 20))), holes),
    \(...) test_map(..., duplicates = "keep"), all_ways, 300
  ),
  contact_design(
    "contact: with a class that clumps", beside_clumps(), test_map, all_ways,
    300, towards(1)
  ),
  contact_design(
    "contact: the same with 100 times the points", beside_clumps(100), test_map,
    list("k = 1" = list(), radii = list(radius = c(0.001, 0.004))), 200,
    towards(1)
  ),
  contact_design(
    "contact: sources, and labels that follow covariates",
    function() {
      points <- people(0)
      replace(points, "class", list(replace(points$class, 1:20, 3)))
    },
    function(...) {
      test_map(..., fixed = "3", covariates = ~ a + age + smokes + distance)
    },
    list(radii = list(radius = c(0.03, 0.1))), 300
  )
)

# So large a `share` of class 1 is moved beside class 2.
moved_beside <- function(points, share) {
  own <- which(points$class == 1)
  own <- own[runif(length(own)) < share]
  others <- which(points$class == 2)
  beside <- others[sample.int(length(others), length(own), TRUE)]
  points[own, 1:2] <- points[beside, 1:2] + rnorm(2 * length(own), 0, 0.005)
  points
}
mixed <- uniform(c(150, 100, 200, 50))
two_ways <- list("k = 3" = list(k = 3), radius = list(radius = 0.03))

cohort_contacts <- c(
  lapply(c(4, 20, 100), function(size) {
    contact_design(
      paste("contact: a cohort of", size, "that vary evenly"),
      cohort_of(size, in_twos(evenly), 3), test_subjects, near[1], 200
    )
  }),
  list(
    contact_design(
      "contact: a cohort of 20 in torn tissue",
      cohort_of(20, torn_tissue(0.55^(1:8))), test_subjects, near, 200
    ),
    contact_design(
      "contact: a cohort of 12 with a class that clumps",
      cohort_of(12, of_any(beside_clumps()), 2), test_subjects, near, 200,
      towards(1)
    ),
    contact_design(
      "beside: a fifth of a class, on one map",
      \() moved_beside(mixed(), 0.2), test_map, two_ways, 200, first_pair
    ),
    contact_design(
      "beside: a tenth of a class, in a cohort of 12",
      cohort_of(12, \(trait) moved_beside(mixed(), 0.2 * trait)),
      test_subjects, two_ways, 200, first_pair
    )
  )
)

compare_contacts <- function(name, image, counts = \(rows) TRUE, runs = 200,
                             ways = two_ways) {
  contact_design(
    name, \() group_images(c(10, 10), image, 1, FALSE, rep(1, 20)),
    compare_images, ways, runs, counts
  )
}
among <- function(classes) {
  function(rows) rows$base %in% classes & rows$neighbor %in% classes
}
wide_too <- c(two_ways, list(wide = list(radius = 0.08)))

group_contacts <- list(
  compare_contacts(
    "contact: a group has lost three quarters of its immune cells", few_immune,
    ways = wide_too
  ),
  compare_contacts(
    "contact: a group has lost three quarters of its tumour",
    nests(c(0.25, 1, 1)), ways = wide_too
  ),
  compare_contacts(
    "contact: a group has lost three quarters of one immune class",
    with_subtypes(nests()), runs = 100, ways = wide_too
  ),
  compare_contacts(
    "contact: a group has lost half of all cells", nests(0.5), ways = wide_too
  ),
  compare_contacts(
    "contact: one of 4 classes nests", third_class_image(4, list(1)),
    among(2:4), 100
  ),
  compare_contacts(
    "contact: two of 6 classes nest together", third_class_image(6, list(1:2)),
    among(3:6), 100
  ),
  compare_contacts(
    "contact: two of 6 classes join", third_class_image(6, joined = 1:2),
    among(3:6), 100
  ),
  compare_contacts(
    "contact: a third class joins the neighbour",
    third_class_image(5, joined = 2:1, share = 0.3),
    \(rows) rows$base %in% 3:5 & rows$neighbor == 2, 100
  ),
  compare_contacts(
    "beside: a fifth of a class, in one group of 10",
    \(group, trait) moved_beside(mixed(), 0.4 * trait * (group == 2)),
    first_pair, 100
  )
)

contact_intervals <- function(name, draw, run, runs = 300) {
  interval_design(paste("contact", name), draw, function(points) {
    rows <- as.data.frame(run(points, radius = 0.03, measure = "contact"))
    rows <- rows[rows$base %in% 1:2 & rows$neighbor %in% 1:2, ][2:3, ]
    value <- if (is.null(rows[["difference"]])) "quotient" else "difference"
    found <- rows[paste0(value, c("", "_lower", "_upper"))]
    weight <- if (value == "quotient") rows$expected else 1
    `rownames<-`(cbind(as.matrix(found), weight), paste(value, c("1 2", "2 1")))
  }, runs)
}
few_draws <- function(run) function(...) run(..., nsim = 1)

c(map_contacts, cohort_contacts, group_contacts, list(
  contact_intervals("on one map", \() moved_beside(mixed(), 0.3), test_map),
  contact_intervals(
    "in shared clumps", thomas(c(300, 300, 300), 60, 0.02, 0.5), test_map
  ),
  contact_intervals(
    "in a cohort of 8", cohort_of(8, \(trait) moved_beside(mixed(), trait / 2)),
    few_draws(test_subjects)
  ),
  contact_intervals(
    "between groups",
    \() group_images(c(10, 10), entering, 1, FALSE, rep(1, 20)),
    compare_images, 200
  )
))
# nolint end
