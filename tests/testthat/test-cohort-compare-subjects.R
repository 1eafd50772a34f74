study <- make_cohort(24)
cells <- study$cells
clinic <- study$clinic

relate <- function(outcome, ..., points = cells, data = clinic, radius = 0.15,
                   nsim = 99) {
  withr::with_seed(1, compare_subjects(
    points, "image", outcome, ...,
    class = "class", subject_data = data, radius = radius, nsim = nsim
  ))
}

test_that("without an outcome, it gives the values that groups are made of", {
  expect_notice(found <- compare_subjects(cells, "image"), "`radius = 0.\\d+`")
  expect_named(found, c(
    "base", "neighbor", "standardised", "lower", "upper", "subjects",
    "quotient", "quotient_lower", "quotient_upper", "without"
  ))
  nearest <- vapply(split(cells, cells$image), function(image) {
    nnct(image[1:3])$mean_distance
  }, 0)
  radius <- signif(2 * median(nearest), 2)
  expect_equal(summary(found)$radius, radius)
  rows <- as.data.frame(found, subjects = TRUE)
  groups <- compare_groups(
    cells, "image", "yes", nsim = 19, radius = radius, subject_data = clinic
  )
  expect_equal(rows, as.data.frame(groups, subjects = TRUE)[-4])
  own <- rows[rows$base == "a" & rows$neighbor == "b", ]
  fit <- lm(standardised ~ 1, own, weights = standardised_weight)
  expect_equal(found$standardised[2], coef(fit)[[1]])
  share <- hatvalues(fit)
  variance <- 23 / 24 * sum((share * residuals(fit) / (1 - share))^2)
  expect_equal(
    c(found$lower[2], found$upper[2]),
    coef(fit)[[1]] + qt(c(0.025, 0.975), 1 / sum(share^2) - 1) * sqrt(variance)
  )

  wide <- as.data.frame(found, subjects = TRUE, wide = TRUE)
  expect_named(wide, c("subject", "a_a", "a_b", "b_a", "b_b"))
  expect_identical(wide$subject, clinic$image)
  expect_equal(wide$a_b, own$standardised)
  expect_identical(tidy(found)[names(found)], as.data.frame(found))
  expect_identical(tidy(found)$conf.low, found$lower)
  expect_match(printed(found), "^Mixing in 24 subjects")

  plain <- relate(NULL, radius = radius, standardise = FALSE)
  expect_equal(unname(as.list(found)[7:9]), unname(as.list(plain)[3:5]))
  expect_match(
    printed(found),
    "often than chance.*abundance and crowding.* standardised .* quotient a a"
  )
})

test_that("it agrees with all permutations, given a covariate and block", {
  few <- transform(clinic[1:8, ], batch = rep(1:2, 4), score = age %% 7)
  found <- quietly(relate(score ~ age, block = "batch", data = few, nsim = 4e4))
  rows <- as.data.frame(found, subjects = TRUE)
  model <- model.matrix(~ age + factor(batch), few)
  s <- lm.fit(model, few$score)$residuals
  all <- matrix(s[stratified_arrangements(1:8, few$batch)], ncol = 8)
  all <- qr.resid(qr(model), t(all))
  # Each order's residuals are brought to the size of the observed ones.
  sizes <- sqrt(colSums(all^2) / sum(s^2))
  parts <- lapply(split(rows, rep(1:4, each = 8)), function(own) {
    w <- own$standardised_weight
    terms <- w * lm.wfit(model, own$standardised, w)$residuals
    scale <- sqrt(mean((terms %*% all)^2))
    noise <- w^2 * own$standardised_variance * lm.wfit(model, s, w)$residuals^2
    list(
      z = sum(terms * s) / scale, all = abs(c(terms %*% all)) / sizes / scale,
      noise = 2 * pnorm(-abs(sum(terms * s)) / sqrt(sum(noise)))
    )
  })
  part <- function(name) unname(sapply(parts, `[[`, name))
  expect_equal(found$statistic, part("z"))
  exact <- rowMeans(t(part("all")) >= abs(part("z")) - 1e-9)
  expect_lt(max(abs(found$p_value - pmax(exact, part("noise")))), 0.01)
  joint <- step_down(abs(part("z")), part("all"))
  joint <- pmax(joint, p.adjust(part("noise"), "holm"))
  expect_lt(max(abs(found$p_adjusted - joint)), 0.01)
})

test_that("with even weights, p-values agree with lm() and the score test", {
  needs("survival")
  large <- make_cohort(200, c(a = 150, b = 150))
  data <- withr::with_seed(2, transform(
    large$clinic, score = score + rnorm(200, 0, 12), days = rexp(200, 1 + shift)
  ))
  run <- function(outcome) {
    relate(outcome, points = large$cells, data = data, nsim = 19999)
  }
  found <- run(score ~ age)
  weights <- as.data.frame(found[2, ], subjects = TRUE)$standardised_weight
  expect_lt(sd(weights) / mean(weights), 0.05)
  data$value <- as.data.frame(found, wide = TRUE)$a_b
  usual <- coef(summary(lm(score ~ age + value, data)))["value", 4]
  expect_lt(abs(found$p_value[2] - usual), 0.015)
  fit <- survival::coxph(survival::Surv(days, dead) ~ value, data)
  usual <- summary(fit)$sctest[["pvalue"]]
  expect_lt(abs(run(Surv(days, dead) ~ 1)$p_value[2] - usual), 0.03)
})

test_that("effects are those of the usual models, of the weighted values", {
  needs("survival")
  data <- transform(clinic, batch = rep(1:2, 12), yes = xor(yes, age %% 3 == 0))
  strata <- survival::strata
  effect_of <- function(outcome) {
    found <- relate(outcome, block = "batch", data = data, level = 0.9)
    own <- as.data.frame(found[2, ], subjects = TRUE)
    w <- own$standardised_weight
    y <- own$standardised
    weighted <- function(terms) w * lm.wfit(terms, y, w)$residuals
    terms <- cbind(model.matrix(outcome[-2], data), data$batch)
    data$value <<- weighted(terms) / sd(weighted(terms[, 1, drop = FALSE]))
    unname(unlist(found[2, c("effect", "effect_lower", "effect_upper")]))
  }
  usual <- function(fit, interval) {
    unname(c(coef(fit)["value"], interval(fit, "value", 0.9)))
  }
  expect_equal(
    effect_of(score ~ log(age)),
    usual(lm(score ~ log(age) + batch + value, data), confint)
  )
  expect_equal(
    effect_of(yes ~ age),
    exp(usual(glm(yes ~ age + batch + value, binomial, data), confint.default))
  )
  expect_equal(
    effect_of(Surv(days, dead) ~ age),
    exp(usual(survival::coxph(
      survival::Surv(days, dead) ~ age + value + strata(batch), data
    ), confint))
  )
  values <- as.data.frame(relate(NULL), wide = TRUE)$a_b
  parted <- transform(data, yes = values > mean(values))
  found <- relate("yes", data = parted, block = "batch")
  expect_true(is.na(found$effect[2]))
  expect_match(printed(found), "no finite estimate")
})

test_that("with equal weights, the effect is that of the plain values", {
  needs("survival")
  set.seed(4)
  data <- transform(clinic, value = rnorm(24, shift, 0.3), batch = rep(1:2, 12))
  data$yes <- xor(data$yes, data$age %% 3 == 0)
  codes <- factor(data$batch)
  design <- list(
    group = factor(rep(1, 24)), subject = factor(1:24), block = codes,
    covariates = matrix(0, 24, 0)
  )
  even <- matrix(1, 1, 24)
  quotients <- list(value = t(data$value), variance = even, weight = 3 * even)
  options <- list(nsim = 9, level = 0.95, adjust = "holm", is_mutual = FALSE)
  effect_of <- function(response) {
    model <- c(read_response(response, "y"), list(covariates = cbind(data$age)))
    model$residuals <- outcome_residuals(model, design$block)
    test <- test_outcome(quotients, design, model, options)
    effect_columns(test$evidence, quotients, design, model, options)$effect
  }
  last <- function(fit) rev(coef(fit))[[1]]
  expect_equal(
    effect_of(data$score), last(lm(score ~ age + batch + scale(value), data))
  )
  fit <- glm(yes ~ age + batch + scale(value), binomial, data)
  expect_equal(effect_of(data$yes), exp(last(fit)), tolerance = 1e-6)
  strata <- survival::strata
  times <- survival::Surv(data$days, data$dead)
  fit <- survival::coxph(times ~ age + scale(value) + strata(batch), data)
  expect_equal(effect_of(times), exp(last(fit)), tolerance = 1e-6)
})

test_that("an effect has the sign of its test, however uneven the weights", {
  needs("survival")
  set.seed(5)
  points <- do.call(rbind, lapply(1:24, function(image) {
    sizes <- c(100, sample(c(0, 3, 6, 20, 150), 4, TRUE))
    cbind(random_points(sizes), image)
  }))
  outcomes <- list(
    "score", score ~ age, "yes", yes ~ age, Surv(days, dead) ~ 1,
    Surv(days, dead) ~ age
  )
  for (outcome in outcomes) {
    found <- relate(outcome, points = points, nsim = 19, radius = 1:2 / 15)
    clear <- which(abs(found$statistic) > 0.3 & !is.na(found$effect))
    none <- if (summary(found)$kind == "measurement") 0 else 1
    expect_gt(length(clear), 20)
    expect_equal(sign(found$effect[clear] - none), sign(found$statistic[clear]))
  }
})

test_that("wide names tell classes apart, and stay where they did", {
  points <- transform(cells, class = c("CD8+", "CD8-", "T cell")[
    1 + seq_along(x) %% 3
  ])
  wide <- as.data.frame(relate(NULL, points = points), wide = TRUE)
  expect_length(unique(names(wide)), 10)
  some <- c("CD8+_CD8-", "CD8-_CD8+", "T cell_CD8+", "T.cell_T.cell")
  expect_equal(setdiff(some, names(wide)), character())
  points <- points[points$class != "CD8-", ]
  wide <- as.data.frame(relate(NULL, points = points), wide = TRUE)
  expect_equal(names(wide)[2:3], c("CD8._CD8.", "CD8._T.cell"))
})

test_that("a planted effect is found in each kind of outcome, and drawn", {
  needs("survival")
  withr::local_pdf(NULL)
  for (outcome in list("score", "yes", Surv(days, dead) ~ age)) {
    found <- relate(outcome, nsim = 999)
    expect_equal(sign(found$statistic), c(1, -1, -1, 1))
    expect_lt(summary(found)$p_value, 0.05)
    expect_match(printed(found), "3 of 3 pairs stand out.*not adjusted")
    expect_silent(plot(found))
    expect_silent(plot(found, base = "a", neighbor = "b"))
  }
  expect_equal(summary(found)$events, sum(clinic$dead))
  expect_equal(
    relate(Surv(days, dead) ~ 1)$statistic,
    compare_subjects(
      cells, "image", Surv(days, dead), radius = 0.15, subject_data = clinic
    )$statistic
  )
  expect_gt(summary(relate(score ~ shift))$p_value, 0.05)
  expect_silent(plot(relate(NULL)))
  expect_silent(plot(relate(NULL), base = "a"))
  expect_refusal(plot(found, radius = 2), "radii: 0.15")
})

test_that("results ignore row order, units, threads and where the outcome is", {
  expected <- as.data.frame(relate(score ~ age))
  set.seed(3)
  joined <- merge(cells, clinic)[sample(nrow(cells)), ]
  joined$age[1:200] <- NA
  found <- withr::with_options(list(nnct.threads = 1), relate(
    score ~ age, points = transform(joined, x = 8 * x, y = 8 * y), data = NULL,
    radius = 1.2
  ))
  expect_equal(as.data.frame(found), expected)
  reversed <- relate(score ~ age, data = clinic[24:1, ])
  expect_equal(as.data.frame(reversed), expected)
  expect_lt(length(serialize(found, NULL)), 12000)
})

test_that("with `k`, the p-values also have to hold at a radius", {
  found <- relate("score", k = 1, radius = NULL, nsim = 9999)
  expect_match(printed(found), "also have to hold at radius 0.\\d+")
  radius <- as.double(sub(".*radius (\\S+)\\. Read.*", "\\1", printed(found)))
  at_radius <- relate("score", radius = radius, nsim = 9999)
  expect_true(all(found$p_value >= at_radius$p_value - 0.002))
})

test_that("a clinical table is taken as it comes", {
  untidy <- data.frame(
    X = 1:25, "\ufeffID" = paste0(" ", c(2:24, 90, 90)),
    score = c("N/A", format(clinic$score[3:24]), 1, 2), check.names = FALSE
  )
  said <- capture_messages(found <- relate("score", data = untidy))
  expect_match(said[1], "`subject = c\\(image = \"ID\"\\)`")
  expect_match(said[2], "\\(\"1\"\\): not in `subject_data`")
  expect_match(said[3], "\"score\" holds text, and is read as numbers")
  expect_match(said[4], "\\(\"2\"\\): \"score\" is missing")
  expect_equal(summary(found)$left_out, c("1", "2"))
  expected <- relate("score", points = cells[cells$image > 2, ])
  expect_equal(found$statistic, expected$statistic, tolerance = 1e-5)
  said <- capture_messages(
    relate("score", data = untidy, subject = c(image = "ID"))
  )
  expect_length(said, 3)

  twins <- data.frame(one = 1:24, other = 24:1, score = clinic$score)
  expect_refusal(relate("score", data = twins), "c\\(image = \"one\"\\)")
  expect_silent(relate("score", data = twins, subject = c(image = "one")))
})

test_that("images that share an outcome are doubted as subjects", {
  joined <- transform(cells, patient = (image - 1) %% 12 + 1)
  joined$score <- clinic$score[joined$patient]
  run <- function(...) relate("score", ..., points = joined, data = NULL)
  expect_refusal(run(), "`subject = \"patient\"`")
  expect_equal(summary(expect_silent(run(subject = "patient")))$subjects, 12)
})

test_that("what cannot be tested is refused by name", {
  needs("survival")
  refuses <- function(pattern, outcome = "score", ...) {
    expect_refusal(quietly(relate(outcome, ...)), pattern)
  }
  refuses("more than one row for subject \"3\"", data = clinic[c(1:24, 3), ])
  refuses("none of the subjects", data = transform(clinic, image = -image))
  refuses("must be a data frame", data = "clinic.csv")
  refuses("\"size\" varies within subject \"1\"", "size",
          points = transform(cells, size = x * (image == 1)))
  refuses("Too few subjects: 4", data = clinic[1:4, ])
  refuses("Too few events in .*: 2", Surv(days, image < 3) ~ 1)
  refuses("Too few events in .*: 1 of the rarer", image > 1 ~ 1)
  refuses("called \"weight\".*`subject_data` has \"image\"", score ~ weight)
  refuses("same for all", data = transform(clinic, score = 1))
  refuses("\"age\" is the same", score ~ age, data = transform(clinic, age = 1))
  refuses("3 labels", data = transform(clinic, score = c("x", "y", "z")))
  refuses("infinite value for subject \"1\"", log(image - 1) ~ 1)
  refuses("nothing of", score ~ I(2 * score))
  refuses("`block`", Surv(days, dead) ~ strata(yes))
  refuses("one time", Surv(0 * days, days, dead) ~ 1)
  refuses("a formula such as", ~age)
})
