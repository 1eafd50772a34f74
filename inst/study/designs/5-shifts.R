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
      centres[kept, 2] <- centres[kept, 1]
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

# With 99 shifts, 5% and 1% are exact levels. All designs test the cells, and
# some `also` the "overall" table or a "curve".
shift_design <- function(name, draw, window = square, also = NULL, by = NULL,
                         runs = if (is_null) 1000 else 200) {
  is_null <- startsWith(name, "shifts")
  design(
    name, function() within_outline(draw, window),
    function(points, nsim) {
      shift <- function(test, ...) {
        if (!is.null(by)) points$sample <- by(points)
        test(
          points, class = "class", by = if (!is.null(by)) "sample",
          null = "shift", nsim = 99, window = window, ...
        )
      }
      wanted <- function(cells) {
        if (!is.null(by)) cells <- cells[cells$sample == "pooled", ]
        cells[is_null | (cells$base == "1" & cells$neighbor == "2"), ]
      }
      outcomes(
        "k = 1" = wanted(shift(cell_test)),
        "radius 0.03" = wanted(shift(cell_test, radius = 0.03)),
        "overall, k = 1" = if ("overall" %in% also) shift(segregation_test),
        "cross L" = if ("curve" %in% also) {
          summary(shift(l_function, from = 1, to = 2, r = 1:10 / 100))
        }
      )
    },
    runs,
    null = is_null, bounds = c(0.1, 0.03, 0.003)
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
  )
)
# nolint end
