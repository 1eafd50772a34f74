# Cohorts, with the subject as the unit. In every design whose name starts with
# "cohort", the typical subject's classes are independent or labelled at random.
# calibrate.R and the designs before this one supply the functions that lintr
# cannot see.
# nolint start: object_usage_linter.

# Each subject has up to so many `fields`, which `field(trait)` makes. Its trait
# is uniform from 0 to 1.
cohort_of <- function(subjects, field, fields = 1) {
  function() {
    subject <- rep(seq_len(subjects), sample(fields, subjects, TRUE))
    parts <- lapply(runif(subjects)[subject], field)
    image <- rep(seq_along(parts), vapply(parts, nrow, 0L))
    list2DF(c(
      do.call(Map, c(c, parts)), list(image = image, subject = subject[image])
    ))
  }
}

test_subjects <- function(cells, ..., nsim = 999) {
  cell_test(
    cells, class = "class", by = "image", subject = "subject", nsim = nsim, ...
  )
}

# Each of the `ways` is a list of settings. Power is that of the pair 1 and 2.
cohort_design <- function(name, draw, ways, runs = 200, ...) {
  is_null <- startsWith(name, "cohort")
  design(
    name, function() draw,
    function(cells, nsim) {
      found <- lapply(ways, function(way) {
        rows <- do.call(test_subjects, c(list(cells), way, list(...)))
        rows[is_null | (rows$base == "1" & rows$neighbor == "2"), ]
      })
      sides <- if (is_null) Map(each_side, found, names(found))
      do.call(outcomes, c(found, do.call(c, c(list(list()), unname(sides)))))
    },
    runs, null = is_null, bounds = c(0.1, 0.03, 0.005)
  )
}

# Points in twos, in four classes. The first two meet so many times as often as
# by chance, at the cost of their own pairs.
in_twos <- function(quotient, count = 100) {
  function(trait) {
    chances <- matrix(1, 4, 4)
    chances[1:2, 1:2] <- c(2, 0, 0, 2) + c(-1, 1, 1, -1) * quotient(trait)
    cell <- sample(16, count, TRUE, pmax(chances, 0)) - 1
    x <- runif(count)
    list2DF(list(
      x = c(x, x + 1e-4), y = rep(runif(count), 2),
      class = 1 + c(cell %/% 4, cell %% 4)
    ))
  }
}

evenly <- function(trait) 0.4 + 1.2 * trait
lognormally <- function(trait) pmin(2, exp(0.3 * qnorm(trait) - 0.045))
of_any <- function(draw) function(trait) draw()[c("x", "y", "class")]

# Random labels on cells that take up room, around a tear of any size.
torn_tissue <- function(shares) {
  cells <- NULL
  function(trait) {
    if (is.null(cells)) cells <<- packed_cells(600)
    gaps <- Mod(complex(real = cells$x - runif(1), imaginary = cells$y - 0.5))
    own <- cells[gaps > 0.4 * trait * (length(shares) > 2), ]
    own$class <- sample(length(shares), nrow(own), TRUE, shares)
    own
  }
}

near <- list("k = 1" = list(), radii = list(radius = c(0.02, 0.04, 0.08)))
shifted_near <- lapply(near, c, list(null = "shift", window = square))
clumps <- of_any(thomas(c(120, 80, 60, 40), 8, 0.03))
unlike_clumps <- function(trait) {
  tight <- thomas(120, 5, 0.015)()
  rbind(tight, transform(thomas(c(80, 80), 40, 0.05)(), class = class + 1))
}
in_holes <- lapply(near, c, list(null = "shift", window = "box"))

by_size <- function(size) {
  named <- function(what) paste0("cohort of ", size, ": ", what)
  list(
    cohort_design(
      named("subjects vary evenly"),
      cohort_of(size, in_twos(evenly), 3), near[1]
    ),
    cohort_design(
      named("subjects vary lognormally"),
      cohort_of(size, in_twos(lognormally), 3), near[1]
    ),
    cohort_design(
      named("independent clumps"), cohort_of(size, clumps, 2), shifted_near
    ),
    cohort_design(
      named("random labels in torn tissue"),
      cohort_of(size, torn_tissue(0.55^(1:8))),
      c(near, setNames(in_holes, paste("shifts,", names(near))))
    )
  )
}

null_cohorts <- c(do.call(c, lapply(c(4, 20, 100), by_size)), list(
  cohort_design(
    "cohort of 30: clumps around holes",
    cohort_of(30, of_any(within_outline(clumps, holes))), in_holes
  ),
  cohort_design(
    "cohort of 50: one class in tight clumps", cohort_of(50, unlike_clumps),
    shifted_near
  ),
  cohort_design(
    "cohort of 50: two clumped classes",
    cohort_of(50, of_any(thomas(c(120, 80), 8, 0.03))), shifted_near
  ),
  cohort_design(
    "cohort of 30: two classes of cells that take up room",
    cohort_of(30, torn_tissue(c(2, 1))), shifted_near
  ),
  cohort_design(
    "cohort of 6: 100 times the points, that vary evenly",
    cohort_of(6, in_twos(evenly, 1e4)), near[1], 100
  ),
  cohort_design(
    "cohort of 6: 100 times the points, in clumps",
    cohort_of(6, of_any(thomas(100 * c(120, 80, 60), 800, 0.003))),
    list(radius = list(null = "shift", radius = 0.004, window = square)), 60
  ),
  cohort_design(
    "cohort of 50: labels follow covariates",
    cohort_of(50, function(trait) people(0, 300)),
    list(radii = list(radius = c(0.05, 0.15))), 100,
    covariates = ~ a + age + smokes + distance
  ),
  cohort_design(
    "cohort of 30: two species on one ground",
    cohort_of(30, function(trait) on_ground(c(200, 200), c(2, 2, 0, 0))()),
    shifted_near, 100, covariates = c("a", "b")
  ),
  cohort_design(
    "cohort of 12: species follow their habitats",
    cohort_of(12, function(trait) on_ground(rep(200, 3), c(2, 2, -1))()),
    shifted_near, 100, covariates = c("a", "b")
  )
))

together <- function(trait) 1.4 * exp(0.2 * qnorm(trait) - 0.02)
sharing <- of_any(thomas(c(120, 80, 60, 40), 8, 0.03, 0.3))
planted_cohorts <- list(
  cohort_design(
    "typical of 20: in twos", cohort_of(20, in_twos(together)), near[1]
  ),
  cohort_design(
    "typical of 6: in twos", cohort_of(6, in_twos(together, 300)), near[1]
  ),
  cohort_design(
    "typical of 12: shared clumps, given habitat",
    cohort_of(12, function(trait) on_ground(rep(200, 3), c(2, 2, -1), 0.5)()),
    shifted_near, 50, covariates = c("a", "b")
  ),
  cohort_design(
    "typical of 8: shared clumps", cohort_of(8, sharing), shifted_near
  )
)

# The truth is the sum of all the counts over the sum of their means.
cohort_intervals <- function(name, draw, ...) {
  interval_design(paste("a cohort of", name), draw, function(cells) {
    rows <- test_subjects(cells, ..., nsim = 1)
    rows <- rows[rows$base == "1" & rows$neighbor %in% 2:3, ]
    found <- as.matrix(as.data.frame(rows)[c(
      "quotient", "quotient_lower", "quotient_upper", "expected", "observed"
    )])
    for (radius in list(...)$radius) {
      # The chance that two uniform points of the unit square lie so close.
      close <- pi * radius^2 - 8 / 3 * radius^3 + radius^4 / 2
      sizes <- table(cells$image, cells$class)
      found[, 4] <- close * colSums(sizes[, 1] * sizes[, 2:3])
    }
    `rownames<-`(found, paste("quotient", rows$base, rows$neighbor))
  }, 200)
}

c(null_cohorts, planted_cohorts, list(
  cohort_intervals("4 in twos", cohort_of(4, in_twos(together), 3)),
  cohort_intervals("40 in twos", cohort_of(40, in_twos(together), 3)),
  cohort_intervals("40 with a quotient of 2", cohort_of(40, in_twos(\(x) 2))),
  cohort_intervals("10 with rare pairs", cohort_of(10, in_twos(\(x) 2, 6))),
  cohort_intervals(
    "12 with shared clumps", cohort_of(12, sharing), null = "shift",
    radius = 0.04, window = square
  ),
  cohort_intervals(
    "12 with three classes",
    cohort_of(12, of_any(thomas(c(120, 80, 60), 8, 0.03, 0.3))),
    null = "shift", radius = 0.04, window = square
  )
))
# nolint end
