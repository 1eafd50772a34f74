# Classes that clump, each on its own, under shifts.
# calibrate.R supplies the functions that lintr cannot see from here.
# nolint start: object_usage_linter.

# Thomas processes seen through the unit square, with about `clumps` centres in
# it for each class. Class 2 takes the share `shared` of class 1's centres.
thomas <- function(sizes, clumps, sd, shared = 0) {
  function() {
    side <- 1 + 8 * sd
    count <- round(clumps * side^2)
    along <- function() {
      centres <- matrix(side * runif(count * length(sizes)) - 4 * sd, count)
      kept <- seq_len(round(shared * count))
      if (shared > 0) centres[kept, 2] <- centres[kept, 1]
      rnorm(length(class), centres[cbind(parent, class)], sd)
    }
    class <- rep(seq_along(sizes), round(sizes * side^2))
    parent <- sample.int(count, length(class), TRUE)
    points <- data.frame(x = along(), y = along(), class)
    points[pmin(points$x, points$y) > 0 & pmax(points$x, points$y) < 1, ]
  }
}

# Each class's log intensity is a smooth random field of variance 1, made of 30
# waves. Its correlation is exp(-(d / reach)^2 / 2) at distance d.
smooth_fields <- function(sizes, reach) {
  function() {
    do.call(rbind, Map(function(size, class) {
      places <- matrix(runif(40 * size), ncol = 2)
      phases <- places %*% matrix(rnorm(60, 0, 1 / reach), 2)
      field <- cos(sweep(phases, 2, runif(30, 0, 2 * pi), "+")) %*% rep(1, 30)
      kept <- sample.int(nrow(places), size, prob = exp(field / sqrt(15)))
      data.frame(x = places[kept, 1], y = places[kept, 2], class)
    }, sizes, seq_along(sizes)))
  }
}

ring <- function(radius, x = 0.5, y = 0.5) {
  angles <- 2 * pi * 1:100 / 100
  list(x = x + radius * cos(angles), y = y + radius * sin(angles))
}
square <- list(x = c(0, 1, 1, 0), y = c(0, 0, 1, 1))
disc <- ring(0.5)
holes <- list(square, ring(0.17, 0.3, 0.3), ring(0.2, 0.7, 0.68))
ell <- list(x = c(0, 1, 1, 0.5, 0.5, 0), y = c(0, 0, 0.5, 0.5, 1, 1))
strip <- list(x = c(0.15, 1, 0.85, 0), y = c(0, 0.85, 1, 0.15))

# A small outline can miss all the clumps of a class that a test names.
within_outline <- function(draw, outline) {
  function() {
    repeat {
      points <- suppressMessages(
        as_pattern(draw(), window = outline, outside = "drop")
      )
      if (all(1:2 %in% points$class)) return(as.data.frame(points))
    }
  }
}

# All classes are thinned by one smooth density, of sixfold range.
shared_density <- function(draw) {
  function() {
    points <- draw()
    waves <- sin(2 * pi * (1.5 * points$x + runif(1))) *
      sin(2 * pi * (1.5 * points$y + runif(1)))
    points[runif(nrow(points)) < exp(0.9 * (waves - 1)), ]
  }
}

# As whole metres are in a plot of 60 m.
on_grid <- function(draw) {
  function() transform(draw(), x = round(60 * x) / 60, y = round(60 * y) / 60)
}

uniform <- function(sizes) function() as.data.frame(sim_csr(sizes))

# Cells of unequal size, each placed where it overlaps no earlier one. A few are
# half as far apart as the mean distance to the nearest, which is 0.02.
packed_cells <- function(count = 1200) {
  places <- complex(0)
  reaches <- numeric()
  while (length(places) < count) {
    place <- complex(real = runif(1), imaginary = runif(1))
    reach <- runif(1, 0.003, 0.0125)
    if (any(Mod(places - place) < reaches + reach)) next
    places <- c(places, place)
    reaches <- c(reaches, reach)
  }
  data.frame(x = Re(places), y = Im(places))
}

# A plot of 60 species, from 1,200 trees down to 2. Each has clumps of its own
# width and size, and a third of its trees stand alone.
clumped_forest <- function() {
  sizes <- falling(1200, 0.9, 60)
  do.call(rbind, Map(function(size, class) {
    clumps <- ceiling(size / exp(runif(1, log(5), log(60))))
    draw <- thomas(2 * size / 3, clumps, exp(runif(1, log(0.01), log(0.08))))
    alone <- matrix(runif(2 * ceiling(size / 3)), ncol = 2)
    data.frame(
      rbind(draw()[1:2], data.frame(x = alone[, 1], y = alone[, 2])), class
    )
  }, sizes, seq_along(sizes)))
}

# Two of the forest's 15 commonest species become 1 and 2. `move(own, other)`
# gives the new places of the first, or NA for a tree that dies.
forest_with_pair <- function(move) {
  function() {
    trees <- clumped_forest()
    trees$class <- c(sample(15), 16:60)[trees$class]
    at <- complex(real = trees$x, imaginary = trees$y)
    is_own <- trees$class == 1
    at[is_own] <- move(at[is_own], at[trees$class == 2])
    transform(trees, x = Re(at), y = Im(at))[!is.na(at), ]
  }
}

avoiding <- function(own, other) {
  is_near <- vapply(own, function(tree) min(Mod(other - tree)) <= 0.02, NA)
  replace(own, is_near & runif(length(own)) < 0.85, NA)
}

following <- function(own, other) {
  moved <- length(own) %/% 5
  steps <- 0.008 * complex(real = rnorm(moved), imaginary = rnorm(moved))
  replace(own, sample(length(own), moved), sample(other, moved, TRUE) + steps)
}

# A two-sided p-value is twice that of the cell's own side, so one run tells
# what each `alternative` would give.
each_side <- function(cells, name) {
  sides <- lapply(c(greater = 1, less = -1), function(side) {
    own <- cells[which(side * cells$z > 0), ]
    own$p_adjusted <- own$p_adjusted / 2
    own
  })
  setNames(sides, paste0(name, ", ", names(sides)))
}

usual <- list("k = 1" = list(), "radius 0.03" = list(radius = 0.03))

# With 199 shifts, 5% and 1% are exact levels on two sides as on one. Power is
# that of the 999 that a call takes by default. All designs test the cells of
# some `neighbors`, and some `also` the "overall" table or a "curve".
shift_design <- function(name, draw, window = square, also = NULL, by = NULL,
                         runs = if (is_null) 1000 else 200, neighbors = usual,
                         is_null = startsWith(name, "shifts")) {
  design(
    name, function() within_outline(draw, window),
    function(points, nsim) {
      if (!is.null(by)) points$sample <- by(points)
      shift <- function(test, settings = list()) {
        do.call(test, c(settings, list(
          x = points, class = "class", by = if (!is.null(by)) "sample",
          null = "shift", nsim = if (is_null) 199 else 999, window = window
        )))
      }
      cells <- lapply(neighbors, function(settings) {
        if (!is.null(by)) settings$subject <- FALSE
        cells <- shift(cell_test, settings)
        if (!is.null(by)) cells <- cells[cells$sample == "pooled", ]
        cells[is_null | (cells$base == "1" & cells$neighbor == "2"), ]
      })
      sides <- if (is_null) {
        do.call(c, unname(Map(each_side, cells, names(cells))))
      }
      overall <- if ("overall" %in% also) {
        test <- shift(segregation_test, neighbors[[1]])
        setNames(list(test), paste("overall,", names(cells)[1]))
      }
      curve <- if ("curve" %in% also) {
        settings <- list(from = 1, to = 2, r = 1:10 / 100)
        list("cross L" = summary(shift(l_function, settings)))
      }
      do.call(outcomes, c(cells, sides, overall, curve))
    },
    runs,
    null = is_null, bounds = c(0.1, 0.03, 0.003)
  )
}

# Random labels on one image, as a tissue biologist would test them.
tissue_design <- function(classes) {
  cells <- NULL
  draw <- function() {
    if (is.null(cells)) cells <<- packed_cells()
    cbind(cells, class = sample(classes, nrow(cells), TRUE))
  }
  radii <- c(0.02, 0.01, 0.015, 0.04)
  neighbors <- lapply(radii, function(radius) list(radius = radius))
  shift_design(
    paste("shifts: cells 0.02 apart in", classes, "random classes, 300 runs"),
    draw, runs = 300, also = "overall",
    neighbors = c(setNames(neighbors, paste("radius", radii)), usual[1])
  )
}

forest_design <- function(name, draw, runs, ...) {
  shift_design(
    name, draw, runs = runs, ...,
    neighbors = list("radius 0.02" = list(radius = 0.02))
  )
}

six <- thomas(rep(150, 6), 15, 0.04)
six_with_pair <- thomas(rep(150, 6), 15, 0.04, 1)

fifteen <- thomas(falling(305, 0.817, 15), 6, 0.04)
both <- c("overall", "curve")

list(
  shift_design("shifts: 6 x 150, 15 clumps of 0.04", six),
  shift_design("shifts: the six in a disc", six, disc),
  shift_design("shifts: the six in an L", six, ell),
  shift_design("shifts: the six around two holes", six, holes, "overall"),
  shift_design(
    "shifts: the six around holes that the window lacks",
    within_outline(six, holes)
  ),
  shift_design(
    "shifts: the six in a shared smooth density",
    shared_density(thomas(rep(300, 6), 15, 0.04))
  ),
  shift_design(
    "shifts: 2 x 300, 10 clumps of 0.07, around two holes",
    thomas(c(300, 300), 10, 0.07), holes, "curve"
  ),
  shift_design(
    "shifts: 2 x 500 uniform, rounded to 60 steps",
    on_grid(uniform(c(500, 500))), also = "curve"
  ),
  shift_design("shared: 2 of the six, in the square", six_with_pair),
  shift_design("shared: 2 of the six, in the disc", six_with_pair, disc),
  shift_design(
    "shifts: 2 x 200, 25 clumps of 0.02", thomas(c(200, 200), 25, 0.02)
  ),
  shift_design(
    "shifts: 2 x 200, 10 clumps of 0.05", thomas(c(200, 200), 10, 0.05)
  ),
  shift_design(
    "shifts: 2 x 200, 5 clumps of 0.1", thomas(c(200, 200), 5, 0.1), also = both
  ),
  shift_design(
    "shifts: 8 x 100, 10 clumps of 0.03", thomas(rep(100, 8), 10, 0.03)
  ),
  shift_design("shifts: 15 from 305 to 18, 6 clumps of 0.04", fifteen),
  shift_design(
    "shifts: 3 x 150, smooth over 0.05", smooth_fields(rep(150, 3), 0.05)
  ),
  shift_design(
    "shifts: 3 x 150, smooth over 0.2", smooth_fields(rep(150, 3), 0.2)
  ),
  shift_design(
    "shared: 2 of 8 classes share all their centres",
    thomas(rep(100, 8), 10, 0.03, 1), also = both
  ),
  shift_design(
    "shared: half of them", thomas(rep(100, 8), 10, 0.03, 0.5), also = both
  ),
  shift_design(
    "shifts: the 15 around two holes, 300 runs", fifteen, holes, runs = 300
  ),
  shift_design(
    "shifts: the six in a tilted strip, rounded, 300 runs", on_grid(six), strip,
    runs = 300
  ),
  shift_design(
    "shifts: 3 x 100 in a ring that fills 18% of its box, 300 runs",
    thomas(rep(570, 3), 30, 0.04), list(disc, ring(0.44)), runs = 300
  ),
  shift_design(
    "shifts: 3 x 200 uniform, pooled over 9 quadrats, 300 runs",
    uniform(rep(200, 3)), runs = 300,
    by = function(points) paste(points$x %/% (1 / 3), points$y %/% (1 / 3))
  ),
  shift_design(
    "shared: 2 of the six, pooled over 4 quadrats", six_with_pair,
    by = function(points) paste(points$x > 0.5, points$y > 0.5)
  ),
  tissue_design(2),
  tissue_design(4),
  forest_design(
    "shifts: a forest of 60 species, 300 runs", clumped_forest, 300,
    also = "overall"
  ),
  forest_design(
    "shared: in the forest, 85% of a species die near another",
    forest_with_pair(avoiding), 100
  ),
  forest_design(
    "shared: in the forest, a fifth of a species follows another",
    forest_with_pair(following), 100
  )
)
# nolint end
