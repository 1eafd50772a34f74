test_that("tables, Q and R equal brute force for every k and tie rule", {
  set.seed(1)
  for (grid in list(NULL, 3, 12)) {
    points <- random_points(c(40, 25, 5), grid)
    for (ties in c("split", "first", "all")) {
      for (k in c(1, 2, 7, 69)) {
        weights <- dense_weights(distance_matrix(points), k, ties)
        x <- nnct(points, k = k, ties = ties)
        expect_equal(unname(x$counts), dense_table(weights, points$class))
        expect_equal(x$Q, sum(colSums(weights)^2) - sum(weights^2))
        expect_equal(x$R, sum(weights * t(weights)))
      }
    }
  }
})

test_that("means and covariances equal those of all labellings", {
  for (ties in c("split", "first", "all")) {
    for (k in if (ties == "all") 2:3 else 1:3) {
      weights <- dense_weights(distance_matrix(tied_points), k, ties)
      tables <- enumerate_tables(weights, tied_points$class)
      x <- nnct(tied_points, k = k, ties = ties)
      expect_equal(c(t(x$expected)), colMeans(tables))
      expect_equal(unname(vcov(x)), population_covariance(tables))
    }
  }
})

test_that("variances keep their digits at ten million points", {
  # In reflexive pairs N11 is twice the number of pure pairs, whose variance
  # among m pairs with half the points in each class is known in closed form.
  n <- 1e7
  m <- n / 2
  x <- as_nnct(matrix(n / 4, 2, 2), Q = 0, R = n)
  exact <- m^2 * (m - 1)^2 * 2 / ((n - 1)^2 * (n - 3))
  expect_equal(vcov(x)[1, 1], exact, tolerance = 1e-11)
})

test_that("large and clustered patterns agree with spatstat's neighbours", {
  needs("spatstat.geom")
  set.seed(2)
  points <- random_points(c(5e4, 2e4, 1e4))
  squeezed <- seq_len(3e4)
  points[squeezed, 1:2] <- 0.5 + points[squeezed, 1:2] * 1e-5
  nearest <- spatstat.geom::nnwhich(points$x, points$y)
  expect_equal(
    c(nnct(points, tolerance = 0)$counts),
    c(table(points$class, points$class[nearest]))
  )
})

test_that("row order, class order, units and origin change nothing", {
  needs("spatstat.data")
  chorley <- as.data.frame(as_pattern(spatstat.data::chorley))
  set.seed(3)
  for (points in list(chorley, as.data.frame(swamp))) {
    for (k in c(1, 3)) {
      original <- statistics_of(points, k)
      shuffled <- points[sample(nrow(points)), ]
      expect_equal(statistics_of(shuffled, k), original, tolerance = 1e-12)
      relevelled <- transform(points, class = factor(class, rev(levels(class))))
      expect_equal(statistics_of(relevelled, k), original)
      moved <- transform(points, x = x / 0.3048 + 5e5, y = y / 0.3048 - 4e6)
      expect_equal(statistics_of(moved, k), original)
    }
  }
})

test_that("the number of threads changes nothing", {
  points <- withr::with_seed(4, random_points(c(5e4, 3e4), grid = 400))
  expect_identical(with_threads(1, nnct(points)), with_threads(2, nnct(points)))
})

test_that("a pile of coincident points costs one edge", {
  piles <- data.frame(x = rep(1:10, 1e4), y = 0, class = rep(1:4, each = 25000))
  x <- nnct(piles, duplicates = "keep")
  expect_length(x$graph$target, 10)
  expect_equal(x$counts[1, 1], 25000 * 2499 / 9999)
  expect_equal(x$tied_points, 1e5)
})

test_that("a tolerance widens the ties", {
  points <- withr::with_seed(5, random_points(c(30, 30)))
  weights <- dense_weights(distance_matrix(points), 2, tolerance = 0.03)
  x <- nnct(points, k = 2, tolerance = 0.03)
  expect_equal(unname(x$counts), dense_table(weights, points$class))
  expect_equal(x$tied_points, sum(rowSums(weights > 0) > 2))
})

test_that("counting all ties gives the paper's swamp table", {
  # The paper compared distances exactly, so a fused multiply-add may differ.
  skip_if_not(R.version$arch == "x86_64")
  x <- nnct(three_species(), ties = "all", tolerance = 0)
  expect_equal(c(t(x$counts)), c(134, 47, 34, 47, 128, 31, 34, 27, 96))
  expect_equal(c(x$Q, x$R), c(368, 356))
  expect_equal(summary(x)$tests, summary(as_nnct(x$counts, 368, 356))$tests)
})

test_that("degenerate geometry equals brute force at any magnitude", {
  set.seed(6)
  shapes <- list(
    collinear = data.frame(x = sample(60, 40), y = 3),
    diagonal = data.frame(x = 1:40, y = 1:40),
    coincident = data.frame(x = rep(2, 40), y = 5),
    origin = data.frame(x = rep(0, 40), y = 0),
    lattice = expand.grid(x = 1:8, y = 1:5),
    doubling = data.frame(x = 1.5^(1:40), y = 0)
  )
  for (points in shapes) {
    points$class <- sample(rep(1:3, length.out = 40))
    for (k in c(1, 4)) {
      weights <- dense_weights(distance_matrix(points), k)
      for (scale in c(1, 1e-150, 1e150, 1e-300, -1e300)) {
        scaled <- transform(points, x = x * scale, y = y * scale)
        x <- nnct(scaled, k = k, duplicates = "keep")
        expect_equal(unname(x$counts), dense_table(weights, points$class))
        tests <- summary(x)$tests
        expect_identical(is.finite(tests$statistic), tests$df > 0)
      }
    }
  }
})

test_that("input that cannot be tested is refused by name", {
  expect_refusal(nnct(swamp[swamp$class == "other", ]), "only one class")
  expect_refusal(nnct(swamp[1:3, ]), "Too few points")
  expect_refusal(nnct(swamp[0, ]), "Too few points")
  expect_refusal(nnct(tied_points, k = 8), "k = 8 and n = 8")
  expect_refusal(nnct(tied_points, k = 1.5), "`k` must be one whole")
  expect_refusal(nnct(tied_points, k = 1e6), "limit of 1,000")
  expect_refusal(nnct(tied_points, ties = "none"), "`ties` must be")
  expect_refusal(nnct(tied_points, tolerance = -1), "`tolerance`")
  expect_refusal(nnct(tied_points, tys = "all"), "Unused argument `tys`")
  expect_refusal(nnct(tied_points[1:2]), "no classes")
  expect_refusal(nnct(tied_points, class = 1:8), "ID column")
  many <- data.frame(x = 1:3e5, y = 0, class = 1:2)
  expect_refusal(nnct(many, k = 1000), "points times `k`")
  expect_refusal(nnct(many[1:5000, ], tolerance = 1e4), "Lower `tolerance`")
  expect_refusal(vcov(nnct(many[1:2], class = 1:3e5 %% 101)), "dense")
})
