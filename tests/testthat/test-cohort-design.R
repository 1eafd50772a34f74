trial <- make_trial()
visits <- withr::with_seed(2, {
  design <- expand.grid(time = c("after", "before"), plot = 1:7)
  design$shift <- design$plot / 20 + 0.15 * (design$time == "after")
  make_images(design, c(a = 150, b = 150))
})

compare <- function(points, ..., nsim = 99) {
  compare_groups(
    points, "image", ..., nsim = nsim, class = "class", radius = 0.1
  )
}

first_cell <- function(found) as.data.frame(found[1, ], subjects = TRUE)

test_that("subjects seen in every group are permuted within subject", {
  set.seed(2)
  expect_notice(found <- compare(visits, "time", "plot", nsim = 4e4), "paired")
  expect_match(printed(found), "within subjects")
  values <- first_cell(found)
  terms <- with(values, diff(matrix(standardised * standardised_weight, 2)))
  signs <- as.matrix(expand.grid(rep(list(c(-1, 1)), 7)))
  exact <- mean(abs(signs %*% c(terms)) >= abs(sum(terms)) - 1e-9)
  expect_lt(abs(found$p_value[1] - exact), 0.005)
  expect_equal(found$statistic[1], sum(terms) / sqrt(sum(terms^2)))

  w <- 1 / colMeans(matrix(values$variance, 2))
  spread <- sum(w * diff(matrix(values$quotient, 2))^2 / 2)
  between <- max(0, spread - 7) / sum(w)
  expect_equal(values$weight, rep(1 / (1 / w + between), each = 2))
})

test_that("a subject with a missing sample is left out, and said to be", {
  run <- function(points) {
    withCallingHandlers(
      with_threads(2, compare(points, "time", "plot")),
      nnct_message = function(said) {
        if (!is.null(said$fix)) invokeRestart("muffleMessage")
      }
    )
  }
  expect_notice(found <- run(visits[visits$image != 1, ]), "subject \"1\"")
  expect_equal(
    as.data.frame(found), as.data.frame(run(visits[visits$plot != 1, ]))
  )
  expect_equal(summary(found)$groups$subjects, c(6, 6))
})

test_that("groups are permuted within blocks, and their means adjusted", {
  trial$batch <- trial$patient %in% c(1, 2, 3, 5)
  set.seed(3)
  found <- compare(trial, "arm", "patient", block = "batch", nsim = 40000)
  expect_match(printed(found), "within \"batch\"")
  values <- first_cell(found)
  w <- values$standardised_weight
  fit <- lm(standardised ~ group + block, values, weights = w)
  expect_equal(
    found$standardised_old[1] - found$standardised_new[1], coef(fit)[[2]]
  )
  gaps <- residuals(lm(standardised ~ block, values, weights = w))
  squares <- function(group) sum(rowsum(w * gaps, group)^2)
  all <- stratified_arrangements(as.integer(values$group), values$block)
  exact <- mean(apply(all, 1, squares) >= squares(values$group) - 1e-9)
  expect_lt(abs(found$p_value[1] - exact), 0.01)
})

test_that("a block takes out a difference that is only one of batches", {
  design <- data.frame(
    arm = rep(1:2, each = 14), batch = rep(c(1, 2, 1, 2), c(12, 2, 2, 12))
  )
  design$shift <- 0.3 * design$batch - 0.2
  set.seed(4)
  images <- make_images(design, c(a = 150, b = 100))
  p_of <- function(...) summary(compare(images, "arm", "image", ...))$p_value
  expect_lte(p_of(), 0.02)
  expect_gt(p_of(block = "batch"), 0.1)
})

test_that("a design that is not offered is said to be, with safe advice", {
  visits$arm <- visits$plot > 3
  error <- expect_refusal(
    compare(visits, c("arm", "time"), "plot"), "not offered"
  )
  expect_false(grepl("`subject`", conditionMessage(error)))
  expect_refusal(compare(visits, c("arm", "time")), "subject = \"plot\"")
  times <- quietly(compare(visits[visits$arm, ], "time", "plot"))
  expect_true(summary(times)$is_paired)
})

test_that("a faulty design gets a clear message", {
  expect_refusal(compare_groups(trial, "image"), "Give `group`")
  expect_refusal(
    compare_groups(trial[-(4:5)], group = "arm"), "Give `by`"
  )
  expect_refusal(
    quietly(compare_groups(transform(trial, arm = y > 0.5), "image", "arm")),
    "`group` varies within sample \"1\""
  )
  expect_refusal(
    compare(trial[trial$arm == "old", ], "arm", "patient"), "one group"
  )
  expect_refusal(compare(trial, "arm", "patient", block = "arm"), "No block")
  expect_refusal(
    compare(transform(trial, run = image > 9), "arm", "patient", block = "run"),
    "`block` varies within subject"
  )
  few <- trial[trial$patient %in% 2:7, ]
  expect_caution(compare(few, "arm", "patient"), "below 0.1")
  lone <- trial[trial$image != 3 | trial$class == "a", ]
  expect_caution(compare(lone, "arm", "patient"), "\"3\" could not")
})
