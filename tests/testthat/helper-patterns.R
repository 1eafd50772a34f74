# Patterns and shortcuts that several test files use.

reference <- function(name) {
  read.csv(testthat::test_path("reference", name), check.names = FALSE)
}

published <- function(name) {
  read.csv(
    system.file("published", name, package = "nnct"), check.names = FALSE
  )
}

# CI installs every suggested package, so there a missing one is a failure.
needs <- function(...) {
  for (package in c(...)) {
    if (identical(Sys.getenv("CI"), "true")) {
      loadNamespace(package)
    } else {
      testthat::skip_if_not_installed(package)
    }
  }
}

expect_refusal <- function(code, pattern) {
  testthat::expect_error(code, pattern, class = "nnct_error")
}

expect_caution <- function(code, pattern) {
  testthat::expect_warning(code, pattern, class = "nnct_warning")
}

expect_notice <- function(code, pattern) {
  testthat::expect_message(code, pattern, class = "nnct_message")
}

quietly <- function(code) {
  suppressWarnings(suppressMessages(code, "nnct_message"), "nnct_warning")
}

# NULL for a refusal. Any other error or warning reaches the test.
attempt <- function(code) tryCatch(quietly(code), nnct_error = function(e) NULL)

statistic_and_df <- function(x, method) {
  test <- quietly(segregation_test(x, method, nsim = 0))
  unname(c(test$statistic, test$parameter))
}

printed <- function(x) {
  gsub("\\s+", " ", paste(utils::capture.output(print(x)), collapse = " "))
}

# With `grid`, coordinates are whole numbers up to it, so they tie and coincide.
random_points <- function(sizes, grid = NULL, dimensions = 2) {
  n <- sum(sizes)
  values <- if (is.null(grid)) {
    runif(n * dimensions)
  } else {
    sample(0:grid, n * dimensions, replace = TRUE)
  }
  points <- as.data.frame(matrix(values, n))
  names(points) <- c("x", "y", "z")[seq_len(dimensions)]
  points$class <- factor(sample(rep(seq_along(sizes), sizes)))
  points
}

# Eight points with a duplicate, and with ties among first and later neighbours.
tied_points <- data.frame(
  x = c(0, 0, 1, 2, 1, 4, 4, 7),
  y = c(0, 0, 0, 0, 1, 1, 3, 2),
  class = c("a", "b", "a", "c", "a", "b", "b", "a")
)

# Sixty classes, from 400 points down to one.
forest_sizes <- pmax(1, round(400 * 0.885^(0:59)))

# Compares patterns or results, but for the record of the columns' names.
expect_same <- function(object, expected) {
  unread <- function(x) {
    attr(x, "read") <- NULL
    if (!is.data.frame(x)) x$read <- NULL
    x
  }
  testthat::expect_identical(unread(object), unread(expected))
}

three_species <- function() nnct::swamp[as.integer(nnct::swamp$class) <= 3, ]

statistics_of <- function(...) summary(nnct(...), nsim = 0)$tests$statistic

with_threads <- function(threads, code) {
  withr::with_options(list(nnct.threads = threads), withr::with_seed(1, code))
}

square_with_hole <- list(
  list(x = c(0, 10, 10, 0), y = c(0, 0, 10, 10)),
  list(x = c(3, 4, 7, 6), y = c(3, 7, 6, 2)),
  list(x = c(11, 14, 12), y = c(1, 2, 9))
)

with_two_workers <- function(code) {
  needs("future")
  previous <- future::plan("multisession", workers = 2)
  on.exit(future::plan(previous))
  code
}

# One image for each row of `design`, whose `shift` segregates the classes.
make_images <- function(design, sizes = c(a = 60, b = 40)) {
  do.call(rbind, lapply(seq_len(nrow(design)), function(i) {
    image <- as.data.frame(sim_segregation(sizes, design$shift[i]))
    cbind(
      image, image = i, design[i, names(design) != "shift", drop = FALSE],
      row.names = NULL
    )
  }))
}

# Nine patients in two arms, with two images each.
make_trial <- function() {
  withr::with_seed(1, make_images(data.frame(
    patient = rep(1:9, 2), arm = rep(c("old", "new"), c(4, 5)),
    shift = runif(9, 0, 0.25) + rep(c(0, 0.15), c(4, 5))
  )))
}

# One image for each subject, whose outcomes all follow its segregation.
make_cohort <- function(subjects, sizes = c(a = 60, b = 40)) {
  withr::with_seed(1, {
    shift <- runif(subjects, 0, 0.4)
    clinic <- data.frame(
      image = seq_len(subjects), shift, age = round(runif(subjects, 40, 80)),
      score = rnorm(subjects, 20 * shift), yes = shift > 0.2,
      days = rexp(subjects, exp(12 * shift)), dead = runif(subjects) < 0.8
    )
    list(cells = make_images(clinic["shift"], sizes), clinic = clinic)
  })
}

# Independent clumps of each class, seen through the unit square. Classes with
# the same number in `parents` share their centres.
clumped_points <- function(parents, clumps = 15, size = 100, sd = 0.02) {
  centres <- matrix(complex(
    real = runif(clumps * max(parents)),
    imaginary = runif(clumps * max(parents))
  ), clumps)
  class <- rep(seq_along(parents), each = size)
  at <- centres[cbind(sample(clumps, length(class), TRUE), parents[class])]
  points <- data.frame(
    x = rnorm(length(at), Re(at), sd), y = rnorm(length(at), Im(at), sd), class
  )
  points[pmin(points$x, points$y) > 0 & pmax(points$x, points$y) < 1, ]
}

local_values <- function(...) {
  found <- quietly(local_test(...))
  cbind(found$observed, found$expected, found$p_value)
}

# Each subject's quotient and its variance, from the tests of single images.
subject_values <- function(points, subject) {
  cells <- quietly(cell_test(points, by = "image", class = "class", nsim = 0))
  cells <- cells[cells$sample != "pooled", ]
  cells$subject <- subject[match(cells$sample, points$image)]
  sums <- aggregate(
    cbind(observed, expected, variance) ~ subject + neighbor + base, cells, sum
  )
  list(
    y = matrix(sums$observed / sums$expected, ncol = 4),
    v = matrix(sums$variance / sums$expected^2, ncol = 4)
  )
}

# Classes of falling size, of which the third keeps to a strip.
uneven_classes <- function(classes, largest, ratio) {
  points <- random_points(pmax(1, round(largest * ratio^(seq_len(classes)))))
  points$x <- points$x / ifelse(points$class == 3, 8, 1)
  points$class <- sprintf("type %02d", as.integer(points$class))
  points
}

# Age drives the pattern, and the second arm is the older.
make_aged <- function(effect = 0) {
  withr::with_seed(1, {
    clinic <- data.frame(
      image = 1:24, arm = rep(c("new", "old"), each = 12), batch = rep(1:2, 12)
    )
    clinic$age <- runif(24, 30, 65) + 20 * (clinic$arm == "old")
    shift <- 0.007 * (clinic$age - 30) + effect * (clinic$arm == "new")
    cells <- make_images(data.frame(shift), c(a = 150, b = 100))
    list(cells = cells, clinic = clinic)
  })
}

# Species 1 and 2 keep to the wet stripes, and 3 and 4 to the dry ones.
make_stripes <- function(parents = 1:4) {
  withr::with_seed(1, {
    trees <- clumped_points(parents, clumps = 200, size = 700, sd = 0.012)
    trees$wet <- sin(5 * pi * trees$x) * cos(3 * pi * trees$y)
    liking <- c(5, 5, -5, -5)[trees$class] * trees$wet
    trees[runif(nrow(trees)) < plogis(liking), ]
  })
}
