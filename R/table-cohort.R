# The cell tests of a cohort, and the pooled rows of many samples.

least_in_cohort <- 3

# Which samples of `x` each subject has, from its label for each sample.
cohort_members <- function(x, subjects) {
  drop_failures(Map(`%||%`, x$tables, x$notes))
  is_tested <- lengths(x$tables) > 0
  members <- split(which(is_tested), subjects[is_tested], drop = TRUE)
  if (length(members) < least_in_cohort) {
    abort(
      "Too few subjects: ", length(members), ", where a cohort needs ",
      least_in_cohort, ". To ask about these very samples, give `by` with ",
      "`subject = FALSE`."
    )
  }
  twins <- matrix(subjects[match(x$visits, names(x$tables))], ncol = 2)
  apart <- which(twins[, 1] != twins[, 2])
  if (length(apart) > 0) {
    abort(
      "Subjects ", quoted(twins[apart[1], ]), " hold the same points, as ",
      "repeat visits do. Keep one visit, or give them one `subject`."
    )
  }
  members
}

# The smallest p-value is about one over the cohorts that the banks can make. In
# a sum, one sample can be the whole effect, so there it is one over the draws.
draws_for <- function(subjects, cells, options, is_sum) {
  in_all <- max(1000, min(options$nsim %||% 0, 2e7 / cells))
  max(19, ceiling(if (is_sum) in_all / subjects else 1e5^(1 / subjects)) - 1)
}

# The cells to draw. Shifts judge a pair beside all those that they move.
cohort_cells <- function(x, options, is_mutual) {
  all <- outer(x$classes, x$classes, "!=") | !skips_own(options)
  stays <- x$classes %in% options$null$fixed
  all <- all & !outer(stays, stays | is_contact(options), "&")
  is_relative <- is_shift(options$null) && sum(all) >= 6
  if (!is_relative) all <- all & (options$planned %||% TRUE)
  if (is_mutual) all[lower.tri(all)] <- FALSE
  structure(all, is_relative = is_relative)
}

# Gives the columns, with what else a result needs as attributes. With `is_sum`
# it asks about these very subjects.
test_cohort <- function(x, members, options, is_sum = FALSE) {
  options$adjust <- options$pooled_adjust
  is_mutual <- is_one_count(tables_of(x), options)
  cells <- cohort_cells(x, options, is_mutual)
  draws <- draws_for(length(members), sum(cells), options, is_sum)
  request <- bank_request(x, cells, options, draws)
  banks <- draw_banks(x, members, request, options)
  request <- cohort_request(request, x, banks, cells, options, is_sum)
  tests <- request$layers * sum(request$planned %||% cells)
  plan <- new_plan(
    options$nsim, automatic_count(0, length(banks$means) / 10), options$adjust,
    request$sides * tests
  )
  is_drawn <- plan$most > 0 && !options$qr_adjust
  found <- with_engine(
    "Drawing cohorts", cpp_test_cohort, banks, request,
    if (is_drawn) list(test = plan)
  )
  found$own <- rowMeans(matrix(found$common, request$layers)) |>
    rep(each = sum(cells))
  found$usual <- unshrunk(found$usual, found, draws)
  banks$expected <- banks$expected * request$allowances * found$usual *
    rep(found$common, each = sum(cells))
  # Each row of the result has a cell that was drawn, or its mirror image.
  at <- t(replace(NA * t(cells), which(t(cells)), seq_len(sum(cells))))
  if (is_mutual) at <- pmin(at, t(at), na.rm = TRUE)
  at <- c(outer(by_row(at), sum(cells) * (seq_len(request$layers) - 1), "+"))
  labels <- cell_labels(x$classes, radii_of(first_table(x)))
  kept <- which(is_planned(labels, options$pairs, x$classes))
  columns <- cohort_columns(found, banks, request, options)
  own <- c(
    banks[c("observed", "expected")], found["weight"],
    if (is_contact(options)) share_columns(banks)
  )
  structure(
    c(lapply(labels, `[`, kept), lapply(columns, `[`, at[kept])),
    nsim = found$test$nsim %||% 0L, draws = draws,
    is_relative = request$is_relative,
    caveat = reach_caveat(
      plan$most, options$adjust, tests * is_drawn,
      "`adjust = \"stepdown\"`", request$sides
    ),
    unit_values = structure(cells = kept, c(
      list(subject = factor(names(members), names(members))),
      lapply(own, take_rows, at[kept])
    ))
  )
}

# Adds what cpp_test_cohort() reads to the `request` for the banks.
cohort_request <- function(request, x, banks, cells, options, is_sum) {
  is_relative <- attr(cells, "is_relative")
  is_shifted <- is_shift(options$null)
  # Within a radius, the median pair makes the allowances.
  is_lowered <- is_shifted && (!is_relative || !is.null(first_table(x)$k))
  request$planned <- if (!is.null(options$planned)) t(options$planned)[t(cells)]
  heaviest <- vapply(tables_of(x), \(table) table$texture[1] %||% 1, 0)
  if (!is_sum) request$sides <- 1L + (options$alternative == "two.sided")
  c(request, list(
    is_sum = is_sum, is_shifted = is_shifted, is_relative = is_relative,
    allowances = if (is_lowered) allowances(banks) else banks$expected^0,
    errors = covariate_errors(banks, options$null, is_relative, sum(cells)),
    jump = if (is_contact(options)) 1 else max(heaviest)
  ))
}

# Real points take up room, and shifts cut clumps. Both lower a count. Gives the
# factors that allow for that, but bring no cohort's count past its mean.
allowances <- function(banks) {
  expected <- pmax(banks$expected, 1e-300)
  sums <- lapply(banks[c("observed", "labelled", "uncut")], function(own) {
    rowSums(own) / rowSums(expected)
  })
  least <- pmin(sums$labelled, sums$uncut, 1)
  is_room <- sums$labelled == least & banks$expected > 0
  own <- ifelse(is_room, banks$labelled / expected, least)
  1 - (1 - own) * pmax(0, 1 - pmax(sums$observed, least)) / (1 - least + 1e-300)
}

# No adjustment for covariates is exact, and its error does not shrink as more
# subjects are added. Gives its sd for each row, from the adjustment's size.
covariate_errors <- function(banks, null, is_relative, cells) {
  crude <- rowSums(banks[[if (is_shift(null)) "means" else "labelled"]])
  if (is.null(null$covariates) && !has_habitat(null)) return(0 * crude)
  steps <- matrix(log(rowSums(banks$expected) / crude), cells)
  steps[!is.finite(steps)] <- 0
  if (is_relative) steps <- sweep(steps, 2, apply(steps, 2, stats::median))
  # The median pair takes up much of what a habitat leaves.
  share <- if (is_relative) 0.14 else if (is_shift(null)) 0.45 else 0.04
  0.03 * is_shift(null) + share * abs(c(steps))
}

# The mean of a bank includes the observed table, so a count over it lies nearer
# 1 than its quotient does. That table counts as its `own` common factor. Where
# the draws have no link, they get half of one.
unshrunk <- function(shares, found, draws, least = 0.5 / found$total) {
  shares * draws / pmax(draws + found$own * (1 - shares), least)
}

cohort_columns <- function(found, banks, request, options) {
  draws <- request$draws
  sums <- lapply(banks[c("observed", "expected", "variance", "bases")], rowSums)
  is_exact <- request$is_sum && !request$is_shifted
  z <- if (is_exact) z_of(sums) else found$z
  z[!rep_len(request$planned %||% TRUE, length(z))] <- NA
  tail <- if (request$is_sum) z else sign(z) * -stats::qnorm(
    stats::pt(-abs(z), found$df)
  )
  p <- p_columns(normal_p(tail, options$alternative), found$test$p_simulated)
  p$p_value[is.na(z)] <- NA
  if (request$is_shifted) p$p_asymptotic[] <- NA
  p$p_adjusted <- pmax(p$p_value, found$test$p_joint %||% stats::p.adjust(
    p$p_value, intersect(c(options$adjust, "holm"), stats::p.adjust.methods)[1]
  ))
  counts <- lapply(found[c("subjects", "above")], as.integer)
  names(counts)[2] <- "subjects_above"
  if (request$is_sum) return(c(list(z = z), p, counts))
  # The shares that lie within t standard errors, if the variance follows them.
  half <- found$burst * stats::qt((1 + options$level) / 2, found$df)^2 / 2
  reach <- sqrt(half * (2 * found$share + half))
  ends <- lapply(list(-reach, reach), function(step) {
    unshrunk(pmax(0, found$share + half + step), found, draws, 0)
  })
  quotient <- unshrunk(found$share, found, draws)
  quotients <- list(
    quotient = quotient, quotient_lower = pmin(ends[[1]], quotient),
    quotient_upper = ends[[2]]
  )
  usual <- replace(found$usual, found$usual == 0, NA)
  quotients <- lapply(quotients, `/`, usual)
  shares <- if (is_contact(options)) share_columns(sums)
  c(sums[1:2], list(z = z), p, shares, quotients, counts)
}
