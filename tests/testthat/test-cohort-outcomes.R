study <- make_cohort(24)
clinic <- transform(study$clinic, site = c("01", "02", "07"), pair = 1:12)

relate <- function(outcome, data = clinic, points = study$cells, ...) {
  withr::with_seed(1, compare_subjects(
    points, "image", outcome, ...,
    class = "class", subject_data = data, radius = 0.15, nsim = 19
  ))
}

numbers <- function(...) {
  found <- suppressWarnings(suppressMessages(relate(...)), "nnct_warning")
  as.data.frame(found)[c("statistic", "effect", "effect_lower")]
}

test_that("ids match across zeros and exponents, unless two would clash", {
  expected <- numbers("score")
  padded <- transform(study$cells, image = sprintf("%03d", image))
  expect_notice(relate("score", points = padded), "\"001\" among the points")
  expect_equal(numbers("score", points = padded), expected)
  renamed <- setNames(clinic, sub("image", "ID", names(clinic)))
  expect_equal(numbers("score", renamed, padded), expected)
  large <- transform(study$cells, image = factor(image * 1e5))
  expect_equal(
    numbers("score", transform(clinic, image = image * 1e5), large), expected
  )
  padded$image[padded$image == "002"] <- "01"
  found <- quietly(relate("score", points = padded))
  expect_setequal(summary(found)$left_out, c("001", "01"))
})

test_that("subjects are matched to row names, but not to row numbers", {
  named <- transform(study$cells, image = paste0("p", image))
  scores <- data.frame(score = clinic$score, row.names = paste0("p", 1:24))
  reversed <- scores[24:1, , drop = FALSE]
  expect_notice(relate("score", reversed, named), "to the row names")
  expect_equal(numbers("score", reversed, named), numbers("score"))
  expect_refusal(relate("score", clinic["score"]), "Add one with ids")
})

test_that("losing over a fifth of the subjects warns, whatever the causes", {
  fewer <- clinic[-(1:3), ]
  fewer$score[1] <- NA
  expect_warning(suppressMessages(relate("score", fewer)), NA)
  fewer$score[2] <- NA
  expect_advice_works(
    relate("score", fewer), "5 of the 24 subjects are left out",
    list(points = subset(study$cells, image > 5))
  )
  expect_caution(
    suppressMessages(compare_groups(
      study$cells, "image", "yes", nsim = 199, subject_data = clinic[-(1:5), ],
      radius = 0.15
    )),
    "5 of the 24 subjects"
  )
})

test_that("codes held as text are a factor, and measurements are numbers", {
  for (site in list(c("01", "02", "07"), c("1", "2", "7"), c(".5", "1", "9"))) {
    clinic$site <- site
    expect_silent(relate(score ~ site, clinic))
    expect_equal(numbers(score ~ site, clinic), numbers(score ~ factor(site)))
  }
  expect_equal(
    numbers(score ~ log(site), clinic),
    numbers(score ~ log(site), transform(clinic, site = as.double(site)))
  )
  expect_equal(
    numbers(score ~ I(site == "02")), numbers(score ~ I(pair %% 3 == 2))
  )
  text <- transform(clinic, age = paste(age))
  expect_advice_works(
    relate(score ~ age, data = text), "\"age\" holds text",
    list(data = transform(text, age = as.numeric(age)))
  )
  expect_equal(numbers(score ~ age, text), numbers(score ~ age))
})

test_that("a blank level is missing, in either table", {
  clinic$yes <- factor(replace(paste(clinic$yes), 1, " "))
  expected <- numbers("yes", clinic[-1, ])
  expect_equal(numbers("yes", clinic), expected)
  joined <- merge(study$cells, clinic[c("image", "yes")])
  expect_equal(numbers("yes", NULL, joined), expected)
})

test_that("the status keeps its coding when subjects are left out", {
  needs("survival")
  clinic$status <- rep(2:1, c(3, 21))
  clinic$age[1:3] <- NA
  living <- subset(study$cells, image > 3)
  expect_refusal(
    quietly(relate(Surv(days, status) ~ age, clinic)), "Too few events .*: 0"
  )
  expect_refusal(
    relate(Surv(days, status) ~ 1, clinic, living), "Too few events .*: 0"
  )
  all_dead <- relate(Surv(days, age > 0) ~ 1, clinic, living)
  expect_equal(summary(all_dead)$events, 21)
})

test_that("a survival time is never taken from the user's own objects", {
  needs("survival")
  joined <- merge(study$cells, clinic[c("image", "days")])
  expected <- numbers(Surv(days) ~ 1)
  days <- rev(clinic$days)
  expect_equal(numbers(Surv(days) ~ 1, clinic["image"], joined), expected)
})

test_that("times that differ only by rounding are tied", {
  needs("survival")
  clinic$months <- ceiling(rank(clinic$days) / 6) / 10
  expect_equal(
    numbers(Surv(age + months - age, dead) ~ 1, clinic),
    numbers(Surv(months, dead) ~ 1, clinic)
  )
})

test_that("values that order the deaths give no effect", {
  needs("survival")
  values <- as.data.frame(relate(NULL), wide = TRUE)$a_a
  for (some in list(1:8, 9:16, 17:24, 1:24)) {
    found <- numbers(
      Surv(days) ~ 1, transform(clinic, days = rank(-values)),
      subset(study$cells, image %in% some)
    )
    expect_true(is.na(found$effect[1]) && found$statistic[1] > 1)
  }
  # A covariate that runs off to infinity leaves the effect alone.
  expect_false(anyNA(numbers(Surv(days, dead) ~ I(!dead))))
})

test_that("many blocks give the fits of lm() and glm()", {
  set.seed(1)
  block <- rep(1:40, 3)
  terms <- cbind(rnorm(120), block / 7, rnorm(120))
  for (kind in c("measurement", "binary")) {
    response <- terms[, 3] + rlogis(120)
    if (kind == "binary") response <- as.double(response > 0)
    model <- list(kind = kind, response = response, covariates = terms[, 1:2])
    family <- if (kind == "binary") binomial else gaussian
    usual <- suppressWarnings(glm(response ~ factor(block) + terms, family))
    expect_equal(
      unlist(finite_term(terms[, 3], model, block)[c("estimate", "se")]),
      coef(summary(usual))["terms3", 1:2],
      tolerance = 1e-6, ignore_attr = TRUE
    )
  }
})
