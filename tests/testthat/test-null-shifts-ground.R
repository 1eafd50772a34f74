walk <- function(points, window, shares = runif(2), is_mirrored = FALSE) {
  shift <- list(axes = as.list(points[c("x", "y")]), window = as_window(window))
  as.data.frame(cpp_walk(shift, shares, is_mirrored))
}

inside <- function(points, window) {
  points[is_inside(as.list(points[c("x", "y")]), as_window(window)), ]
}

# The offset keeps rounding from giving 0 a sign.
places_of <- function(points) {
  sort(sprintf("%.6f %.6f", points$x + 100, points$y + 100))
}

tilted <- list(x = c(1, 14, 13, 0), y = c(0, 8, 10, 2))
angles <- 2 * pi * 1:500 / 500
ragged <- withr::with_seed(1, {
  reach <- runif(500, 3, 5)
  list(x = 6 + reach * cos(angles), y = 5 + reach * sin(angles))
})

test_that("in a rectangle, a walk is the plain shift", {
  set.seed(1)
  points <- data.frame(x = runif(300, 2, 5), y = runif(300, -1, 1))
  for (i in 1:10) {
    shares <- runif(2)
    moved <- walk(points, c(2, 5, -1, 1), shares)
    expect_equal(moved$x, 2 + (points$x - 2 + 3 * shares[1]) %% 3)
    expect_equal(moved$y, -1 + (points$y + 1 + 2 * shares[2]) %% 2)
  }
})

test_that("on a grid, a walk is one-to-one", {
  set.seed(2)
  lattice <- expand.grid(x = 0:56 / 4 + 0.01, y = 0:30 / 3 + 0.02)
  box <- c(range(lattice$x), range(lattice$y))
  for (window in list(box, square_with_hole, tilted, ragged)) {
    points <- inside(lattice, window)
    for (i in 1:20) {
      moved <- walk(points, window, is_mirrored = i > 10)
      expect_equal(places_of(moved), places_of(points))
    }
    expect_gt(mean(moved$x != points$x | moved$y != points$y), 0.5)
  }
})

test_that("so it is at any tilt, in any outline, and with unequal steps", {
  set.seed(9)
  outlines <- list(
    triangle = c(0, 10, 2 + 7i), strip = c(0, 12, 12 + 3i, 3i),
    ellipse = 7 * cos(angles) + 3i * sin(angles),
    bent = c(0, 10, 10 + 2i, 3 + 2i, 3 + 5i, 5i)
  )
  for (outline in rep(outlines, 10)) {
    corners <- outline * exp(2i * pi * runif(1)) + runif(1)
    window <- list(x = Re(corners), y = Im(corners))
    steps <- sample(c(0.2, 0.25, 1 / 3, 0.5), 2, TRUE)
    points <- inside(
      expand.grid(x = -70:70 * steps[1], y = -70:70 * steps[2]), window
    )
    for (is_mirrored in c(FALSE, TRUE, TRUE)) {
      moved <- walk(points, window, is_mirrored = is_mirrored)
      expect_equal(places_of(moved), places_of(points))
    }
  }
})

test_that("a mirrored walk keeps neighbours together, on a tilted grid too", {
  set.seed(10)
  corners <- c(0, 60, 60 + 30i, 30i) * exp(0.5i)
  window <- list(x = Re(corners), y = Im(corners))
  lattice <- expand.grid(x = -20:60 + 0, y = 0:60 + 0)
  half_ruled <- transform(lattice, y = y + runif(nrow(lattice), 0, 0.1))
  for (points in lapply(list(lattice, half_ruled), inside, window)) {
    moved <- walk(points, window, c(0.6, 0.7), is_mirrored = TRUE)
    expect_equal(moved$x, round(moved$x))
    gaps <- function(at) Mod(diff(complex(real = at$x, imaginary = at$y)))
    expect_gt(mean(gaps(moved)[gaps(points) < 1.1] < 2.5), 0.85)
  }
})

test_that("a walk keeps uniform points uniform, and inside", {
  set.seed(3)
  for (window in list(square_with_hole, tilted, ragged)) {
    draw <- function() as.data.frame(sim_csr(4000, window))
    for (is_mirrored in c(FALSE, TRUE)) {
      moved <- walk(draw(), window, is_mirrored = is_mirrored)
      expect_equal(nrow(inside(moved, window)), 4000)
      both <- rbind(moved, draw()[1:2])
      counts <- table(paste(both$x %/% 2, both$y %/% 2), rep(1:2, each = 4000))
      test <- chisq.test(counts[rowSums(counts) > 20, ])
      expect_gt(test$p.value, 0.001)
    }
  }
})

test_that("a tilted rectangle is shifted along its own sides", {
  set.seed(4)
  turn <- function(z) data.frame(x = Re(z * exp(0.7i)), y = Im(z * exp(0.7i)))
  points <- turn(complex(real = runif(200, 0, 20), imaginary = runif(200)))
  moves <- walk(points, as.list(turn(c(0, 20, 20 + 1i, 1i)))) - points
  expect_lte(nrow(unique(round(moves, 6))), 4)
})

test_that("rounded coordinates stay on their grid, however they were rounded", {
  set.seed(5)
  points <- random_points(c(1500, 1500))
  with_strays <- function(values) replace(round(values), 1:30, values[1:30])
  for (rounding in list(round, floor, ceiling, with_strays)) {
    rounded <- points
    rounded[1:2] <- lapply(points[1:2] * 20, rounding)
    found <- cell_test(
      rounded, null = "shift", radius = 1, nsim = 39, window = c(0, 20, 0, 20)
    )
    # Two half lines hold 3% fewer pairs than the full one that they become. A
    # torus with a line too many is out by 7 to 10%.
    expect_equal(found$quotient[2], 0.985, tolerance = 0.03)
  }
  expected <- function(unit, origin) {
    rounded[1:2] <- round(rounded[1:2]) * unit + origin
    cell_test(rounded, null = "shift", nsim = 39, window = "box")$expected
  }
  expect_equal(expected(0.1, 4e6), expected(1, 0))
})

test_that("each sample is shifted in its own part of the window", {
  set.seed(6)
  points <- random_points(c(1200, 1200))
  quotients <- function(sample, test = cell_test, ...) {
    found <- test(
      cbind(points, sample), by = "sample", class = "class", null = "shift",
      window = c(0, 1, 0, 1), nsim = 39, ...
    )
    if (is.null(found[["base"]])) return(with(found, estimate / upper))
    found$quotient[found$base == 1 & found$neighbor == 2]
  }
  quadrats <- paste(points$x > 0.5, points$y > 0.3)
  stacked <- rep(1:2, 1200)
  triangles <- points$x > points$y
  for (sample in list(quadrats, stacked, paste(quadrats, stacked), triangles)) {
    expect_lt(max(abs(quotients(sample, radius = 0.06) - 1)), 0.12)
  }
  curves <- quotients(quadrats, k_function, from = 1, to = 2, r = 0.06)
  expect_lt(max(curves), 1.1)

  # Samples on top of each other keep all the window, though they clump.
  clumps <- lapply(1:2, function(i) clumped_points(1:2))
  expected <- function(x) {
    cell_test(x, null = "shift", nsim = 39, window = c(0, 1, 0, 1))$expected
  }
  expect_equal(expected(clumps)[1:4], expected(clumps[[1]]))
})

test_that("a sample without ground gets a note, and stops no other", {
  set.seed(11)
  isle <- function(x, y) list(x = x + c(0, 9, 9, 0), y = y + c(0, 0, 9, 9))
  window <- list(isle(0, 0), isle(1000, 0), isle(0, 1000))
  points <- transform(random_points(c(60, 60)), x = 9 * x, y = 9 * y, at = 1)
  points <- rbind(points, transform(points, x = x + 1000, at = 2))
  lines <- list(cbind(5, 5), cbind(1:8, 5), cbind(1:8, 1:8))
  for (line in lines) {
    class <- rep_len(1:2, nrow(line))
    third <- data.frame(x = line[, 1], y = 1000 + line[, 2], class, at = 3)
    run <- function(test, ...) {
      test(
        rbind(points, third), ..., by = "at", class = "class", null = "shift",
        window = window, nsim = 39
      )
    }
    why <- if (nrow(line) == 1) "Too few points" else "lie in a line"
    cells <- run(cell_test, radius = 2)
    expect_match(cells$note[cells$sample == "3"], why)
    expect_match(cells$note[cells$sample == "pooled"], "over 2 samples")
    curves <- summary(run(k_function, from = 1, to = 2, r = 1))
    expect_match(curves$note[3], why)
    expect_equal(is.na(curves$p_value), c(FALSE, FALSE, TRUE))
  }
})

test_that("a thin window is doubted or refused, with advice that works", {
  set.seed(7)
  run <- function(width, ...) {
    window <- list(
      x = c(0, 1, 1, width, width, 0), y = c(0, 0, width, width, 1, 1)
    )
    points <- sim_csr(c(100, 100), window)
    points$arm <- points$y > width
    cell_test(points, class = "class", null = "shift", nsim = 39, ...)
  }
  expect_refusal(run(2e-4), "too thin.*`by`")
  expect_refusal(run(0.02), "fills only 1 part in 2.*`by`")
  expect_silent(found <- run(0.02, by = "arm", subject = FALSE))
  expect_false(anyNA(found$p_value[found$base != found$neighbor]))
})

test_that("a long walk polls", {
  set.seed(8)
  window <- as_window(list(
    x = c(0, 1, 1, 0.002, 0.002, 0), y = c(0, 0, 0.002, 0.002, 1, 1)
  ))
  axes <- list(x = runif(4e4), y = runif(4e4, 0, 0.002))
  request <- list(
    window = window, moving = 0:1, correction = "none", r = 1e-9, rank = 1
  )
  control <- list(threads = 2, progress = function(share) abort("polled"))
  expect_refusal(
    cpp_moved_curve(axes, axes, request, list(count = 1e5), control), "polled"
  )
})
