# Subjects with an outcome. Every design whose name starts with "subjects" is a
# null: given any covariate, the outcome has nothing to do with the mixing.
# calibrate.R and 4-groups.R supply the functions that lintr cannot see.
# nolint start: object_usage_linter.

# 33 tumours of two types, whose nests the immune cells enter more or less. Each
# has lost a share of its immune cells, which may be of several `kinds`.
tumours <- function(kinds) {
  function() {
    clinic <- data.frame(id = 1:33, type = rep(1:2, c(18, 15)))
    clinic$kept <- runif(33, 0.25, 1)
    cells <- do.call(rbind, Map(function(id, type, kept) {
      image <- nests(effect = 0.15)(type, runif(1))
      image <- image[image$class != 2 | runif(nrow(image)) < kept, ]
      immune <- image$class == 2
      shares <- 0.75^seq_len(kinds) * rexp(kinds)
      image$class[immune] <- 3 + sample.int(kinds, sum(immune), TRUE, shares)
      cbind(image, id)
    }, clinic$id, clinic$type, clinic$kept))
    list(cells = cells, clinic = add_outcomes(clinic))
  }
}

# The second type adds 2 sd to `typed`, and has 4.5 times the hazard.
add_outcomes <- function(clinic) {
  n <- nrow(clinic)
  second <- clinic$type == 2
  ends <- rexp(n, 0.5)
  times <- cbind(rexp(n), rexp(n, 4.5^second))
  cbind(clinic, data.frame(
    normal = rnorm(n), skewed = rlnorm(n), yes = sample(n) <= 10,
    typed = rnorm(n, 2 * second), abundant = scale(clinic$kept) + rnorm(n),
    spread = (rexp(n) - 1) * (1 + 2 * second),
    time = pmin(times, ends), event = times < ends
  ))
}

outcome_design <- function(name, immune, formulas, ..., bound = 0.08) {
  is_null <- startsWith(name, "subjects")
  design(
    name, function() tumours(immune),
    function(data, nsim) {
      do.call(outcomes, lapply(formulas, function(formula) {
        compare_subjects(
          data$cells, "id", formula, nsim = 999, ...,
          class = "class", subject_data = data$clinic
        )
      }))
    },
    if (is_null) 500 else 200,
    null = is_null, bounds = c(bound, 0.025, 0.005)
  )
}

unrelated <- list(
  normal = normal ~ 1, skewed = skewed ~ 1, "yes or no" = yes ~ 1,
  survival = Surv(time.1, event.1) ~ 1
)
given_type <- list(
  normal = typed ~ type, survival = Surv(time.2, event.2) ~ type
)
by_type <- list(normal = typed ~ 1, survival = Surv(time.2, event.2) ~ 1)

in_classes <- function(kinds) {
  named <- function(kind, what) {
    paste0(kind, ": ", kinds + 2, " classes, ", what)
  }
  run <- function(name, formulas, ...) {
    outcome_design(name, kinds, formulas, radius = 0.04, ...)
  }
  list(
    run(named("subjects", "unrelated"), unrelated),
    run(named("subjects", "follows the type, which is given"), given_type),
    run(
      named("subjects", "follows a class's abundance"),
      list(normal = abundant ~ 1), bound = 0.1
    ),
    run(
      named("subjects", "its spread follows the type"),
      list(skewed = spread ~ 1), bound = 0.1
    ),
    run(named("outcome", "follows the type"), by_type)
  )
}

c(in_classes(1), in_classes(14), list(
  outcome_design(
    "subjects: 3 classes, follows abundance, k = 1", 1,
    list(normal = abundant ~ 1), k = 1, bound = 0.1
  ),
  outcome_design(
    "subjects: 3 classes, unrelated, 4 radii", 1, unrelated[1], radius = radii
  )
))
# nolint end
