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

# With 99 shifts, 5% and 1% are exact levels.
shift_design <- function(name, draw) {
  is_null <- startsWith(name, "shifts")
  design(
    name, function() draw,
    function(points, nsim) {
      shift <- function(test, ...) {
        test(points, null = "shift", nsim = 99, window = c(0, 1, 0, 1), ...)
      }
      wanted <- function(cells) {
        cells[is_null | (cells$base == "1" & cells$neighbor == "2"), ]
      }
      outcomes(
        "k = 1" = wanted(shift(cell_test)),
        "radius 0.03" = wanted(shift(cell_test, radius = 0.03)),
        "overall, k = 1" = shift(segregation_test),
        "cross L" = summary(shift(l_function, from = 1, to = 2, r = 1:10 / 100))
      )
    },
    if (is_null) 1000 else 200,
    null = is_null, bounds = c(0.1, 0.03, 0.003)
  )
}

list(
  shift_design(
    "shifts: 2 x 200, 25 clumps of 0.02", thomas(c(200, 200), 25, 0.02)
  ),
  shift_design(
    "shifts: 2 x 200, 10 clumps of 0.05", thomas(c(200, 200), 10, 0.05)
  ),
  shift_design("shifts: 2 x 200, 5 clumps of 0.1", thomas(c(200, 200), 5, 0.1)),
  shift_design(
    "shifts: 8 x 100, 10 clumps of 0.03", thomas(rep(100, 8), 10, 0.03)
  ),
  shift_design(
    "shifts: 15 from 305 to 18, 6 clumps of 0.04",
    thomas(falling(305, 0.817, 15), 6, 0.04)
  ),
  shift_design(
    "shifts: 3 x 150, smooth over 0.05", smooth_fields(rep(150, 3), 0.05)
  ),
  shift_design(
    "shifts: 3 x 150, smooth over 0.2", smooth_fields(rep(150, 3), 0.2)
  ),
  shift_design(
    "shared: 2 of 8 classes share all their centres",
    thomas(rep(100, 8), 10, 0.03, 1)
  ),
  shift_design("shared: half of them", thomas(rep(100, 8), 10, 0.03, 0.5))
)
# nolint end
