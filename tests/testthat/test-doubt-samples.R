cells <- withr::with_seed(1, random_points(c(400, 400)))
scrambled <- function(points) points[order(points$class, points$y), ]
fix_for <- function(code) tryCatch(code, nnct_error = \(error) error$fix)

test_that("images on top of each other are refused, and quadrats are not", {
  for (name in c("image_id", "Sample.Name", "ImageNumber", "CensusID", "fov")) {
    stacked <- replace(cells, name, list(1:4))
    expect_equal(fix_for(nnct(stacked)), paste0("by = \"", name, "\""))
    expect_silent(nnct(stacked, by = name))
  }
  stacked$patient <- rep(1:2, each = 400)
  expect_refusal(nnct(stacked, by = "patient"), "c\\(\"patient\", \"fov\"\\)")
  expect_equal(fix_for(nnct(stacked)), "by = c(\"fov\", \"patient\")")
  expect_length(nnct(stacked, by = c("patient", "fov"))$tables, 8)

  with_quadrats <- function(u, v) {
    transform(cells, quadrat = paste(floor(4 * u), floor(4 * v)))
  }
  expect_silent(nnct(with_quadrats(cells$x, cells$y)))
  expect_silent(nnct(with_quadrats(cells$x + cells$y, cells$x - cells$y)))
  expect_silent(nnct(with_quadrats(2.5 * cells$x, 2.5 * cells$y)))
  expect_silent(nnct(transform(cells, sample_type = 1:2)))
})

test_that("a pattern takes the rows as they are, and keeps what was settled", {
  stacked <- cbind(cells, image = 1:4)
  expect_refusal(nnct(expect_silent(as_pattern(stacked))), "same ground")
  one <- as_pattern(stacked, by = FALSE)
  expect_silent(nnct(one[-1, ]))
  expect_silent(nnct(class ~ x + y, data = one))
  expect_silent(nnct(neighbor_profile(stacked, by = FALSE)))
})

test_that("one sample of many that holds two images is found", {
  cells$patient <- rep(1:3, c(400, 300, 100))
  cells$image <- ifelse(cells$patient == 3, 1:2, 1)
  expect_refusal(nnct(cells, by = "patient"), "\"image\" cover the same ground")
})

test_that("a sort by sex, size, date or type says nothing of samples", {
  set.seed(2)
  others <- list(
    sex = sample(c("f", "m"), 800, TRUE), size = rpois(800, 5),
    day = as.Date("2020-03-01") + 1:8, ClusterID = sample(4, 800, TRUE),
    family = as.integer(cells$class), wet = runif(800) < cells$x,
    core = (cells$x - 0.5)^2 + (cells$y - 0.5)^2 < 0.09
  )
  for (name in names(others)) {
    points <- cbind(cells, others[name])
    expect_silent(nnct(points[order(points[[name]]), ]))
  }
  orchard <- expand.grid(tree = 1:40, row = 1:30)
  orchard <- transform(orchard, x = 3 * tree + runif(1200) / 5, y = 6 * row)
  orchard$class <- 1:1200 %% 7
  expect_silent(nnct(orchard))
})

test_that("stacked maps are known by their points, under any heading", {
  set.seed(3)
  # The cells of one image keep their distance.
  spaced <- function(who) {
    grid <- expand.grid(x = 1:15, y = 1:15) + runif(450, 0, 0.5)
    data.frame(grid + rep(runif(2), each = 225), who)
  }
  framed <- function(who) {
    data.frame(x = runif(200, 0, 2 + who), y = runif(200, 0, 2 + who), who)
  }
  ruled <- function(who) data.frame(expand.grid(x = 1:15, y = 1:15), who)
  for (image in c(spaced, framed, ruled)) {
    points <- do.call(rbind, lapply(1:4, image))
    points$class <- sample(3, nrow(points), TRUE)
    expect_equal(fix_for(nnct(points)), "by = \"who\"")
    expect_advice_works(nnct(scrambled(points)), "column \"who\"")
  }
})

test_that("cores that lie apart are refused, and quadrats are not", {
  set.seed(5)
  cells <- random_points(c(2000, 2000))
  cells$spot <- sample(0:11, 4000, TRUE)
  slide <- function(step, turn = 0) {
    at <- with(cells, complex(
      real = x + step * (spot %% 4), imaginary = y + step * (spot %/% 4)
    )) * exp(1i * turn)
    transform(cells, x = Re(at), y = Im(at))
  }
  for (turn in c(0, 0.6)) {
    expect_advice_works(nnct(slide(1.3, turn)), "\"spot\" lie apart")
    expect_silent(nnct(slide(1, turn)))
  }
  expect_refusal(nnct(scrambled(slide(3))), "lie apart")
  expect_silent(nnct(slide(3), strata = "spot"))
  spots <- expand.grid(x = 1:16, y = 1:16, class = 1:30)
  expect_silent(nnct(transform(spots, block = paste(x %/% 4, y %/% 4))))
  for (seed in 1:10) {
    clumps <- withr::with_seed(seed, clumped_points(1:3, size = 300))
    clumps$quadrat <- paste(clumps$x %/% 0.2, clumps$y %/% 0.2)
    expect_silent(nnct(clumps))
  }
})

test_that("dplyr's groups are refused unless they tile one map", {
  needs("dplyr")
  mice <- dplyr::group_by(cbind(cells, mouse = 1:2), mouse)
  expect_advice_works(nnct(mice), "\"mouse\" cover the same ground")
  expect_silent(nnct(dplyr::group_by(cells, east = x > 0.5)))
})

test_that("spatstat's patterns raise no false alarm", {
  needs("spatstat.data")
  classes <- c(
    btb = "spoligotype", chorley = "marks", clmfires = "cause",
    gorillas = "group", humberside = "marks", nbfires = "cause"
  )
  for (name in names(classes)) {
    points <- getExportedValue("spatstat.data", name)
    expect_s3_class(
      quietly(nnct(points, class = classes[[name]], na = "drop")), "nnct"
    )
  }
})
