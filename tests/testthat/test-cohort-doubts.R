trial <- make_trial()

compare <- function(points, ...) {
  compare_groups(points, ..., nsim = 19, class = "class")
}

test_that("a column that gathers samples within the groups is named", {
  run <- function(points, by, ...) compare(points, by, "arm", ..., radius = 0.1)
  expect_refusal(run(trial, "image"), "`subject = \"patient\"`")
  expect_silent(run(trial, "image", subject = "patient"))
  expect_silent(run(trial, "image", subject = "image"))

  # The patients' numbers start again in each arm.
  again <- transform(trial, patient = (patient - 1) %% 4 + 9 * (patient > 8))
  expect_refusal(run(again, c("patient", "image")), "`subject = \"patient\"`")
})

test_that("covariates and aliases of the group pass for no subjects", {
  single <- transform(
    trial[trial$image <= 9, ],
    sex = patient %% 2, age = 50 + pmax(patient, 2), code = arm == "old"
  )
  expect_silent(compare(single, "image", "arm", radius = 0.1))
})

test_that("a measurement as `group` is doubted, unless it is a factor", {
  trial$age <- 40 + pmin(trial$patient, 8)
  run <- function(points) {
    compare(points, "image", "age", "patient", radius = 0.1)
  }
  expect_refusal(run(trial), "\"age\" looks like a measurement")
  expect_refusal(run(trial), "compare_subjects.*`outcome = \"age\"`")
  expect_silent(compare_subjects(
    trial, "image", "age", "patient", 19, class = "class", radius = 0.1
  ))
  expect_silent(run(transform(trial, age = factor(age))))
  expect_silent(run(transform(trial, age = ceiling(patient / 3) / 2)))
})

test_that("with `k`, a difference in density is shown and guarded against", {
  set.seed(1)
  images <- function(n) {
    lapply(1:12, function(i) cbind(random_points(n[[i %% 2 + 1]]), g = i %% 2))
  }
  even <- images(list(c(90, 90), c(140, 40)))
  expect_no_match(printed(compare(even, group = "g")), "density")
  uneven <- images(list(c(90, 90), c(45, 45)))
  expect_silent(found <- compare(uneven, group = "g"))
  distances <- vapply(uneven, function(image) {
    mean(apply(distance_matrix(image) + diag(9, nrow(image)), 1, min))
  }, 0)
  expect_equal(
    summary(found)$groups$distance,
    as.vector(tapply(distances, 1:12 %% 2, mean))
  )
  expect_match(printed(found), "neighbour distance")
  radius <- signif(2 * max(summary(found)$groups$distance), 2)
  expect_match(printed(found), paste("differ in density.* radius", radius))
})

test_that("so is a difference in density around one class alone", {
  set.seed(2)
  images <- lapply(1:12, function(i) {
    sizes <- if (i %% 2 == 0) c(150, 60) else c(60, 150)
    class <- rep(c("a", "b"), sizes)
    x <- runif(210) + (class == "b")
    data.frame(x, y = runif(210), class, g = i %% 2)
  })
  expect_match(printed(compare(images, group = "g")), "density around \"a\"")
  nearest <- apply(distance_matrix(images[[1]]) + diag(9, 210), 1, min)
  expect_equal(
    nnct(images[[1]][1:3])$class_distance,
    c(tapply(nearest, images[[1]]$class, mean))
  )
})
