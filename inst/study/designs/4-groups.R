# Groups of subjects, by compare_groups() and by a t-test on each subject's Z.
# calibrate.R supplies the functions that lintr cannot see from here.
# nolint start: object_usage_linter.

# `shift` segregates the first class from the others.
group_image <- function(sizes, shift) {
  n <- sum(sizes)
  class <- rep(seq_along(sizes), sizes)
  offset <- shift * (class == 1)
  data.frame(
    x = offset + (1 - shift) * runif(n), y = offset + (1 - shift) * runif(n),
    class
  )
}

# `sizes` and `shifts` are by group. A subject adds up to `spread` to its shift.
group_images <- function(subjects, sizes, shifts, spread, images, paired) {
  group <- rep(seq_along(subjects), subjects)
  subject <- if (paired) sequence(subjects) else seq_along(group)
  own <- runif(max(subject), 0, spread)[subject] + shifts[group]
  parts <- Map(function(unit, image) {
    cbind(
      group_image(sizes[[group[unit]]], own[unit]),
      image, group = group[unit], subject = subject[unit]
    )
  }, rep(seq_along(group), images), seq_len(length(group) * images))
  do.call(rbind, parts)
}

# What users do by hand: Holm's method over Welch's tests of the subjects' Z.
t_test_on_z <- function(points, paired) {
  cells <- cell_test(points, by = "image", class = "class", nsim = 0)
  cells <- cells[cells$sample != "pooled" & !is.na(cells$z), ]
  cells[c("group", "subject")] <- points[match(cells$sample, points$image), 5:6]
  p <- vapply(split(cells, cells[c("base", "neighbor")]), function(cell) {
    z <- tapply(cell$z, cell[c("subject", "group")], mean)
    if (paired) return(t.test(z[, 1] - z[, 2])$p.value)
    oneway.test(c(z) ~ c(col(z)))$p.value
  }, 0)
  data.frame(p_value = p, p_adjusted = p.adjust(p))
}

group_design <- function(name, subjects, sizes = list(c(60, 40, 30)),
                         effect = 0, spread = 0.3, images = 1, paired = FALSE,
                         runs = 300, null = effect == 0) {
  sizes <- rep_len(sizes, length(subjects))
  shifts <- effect * (seq_along(subjects) == 1)
  design(
    paste0(if (effect > 0) "difference: " else "groups: ", name),
    function() {
      function() group_images(subjects, sizes, shifts, spread, images, paired)
    },
    function(points, nsim) {
      outcomes(
        compare_groups = compare_groups(
          points, "image", "group", "subject", 999, class = "class"
        ),
        "t-test on Z" = t_test_on_z(points, paired)
      )
    },
    if (effect > 0) 100 else runs,
    null = null
  )
}

rare_and_common <- list(c(150, 30, 30, 20, 20), c(222, 6, 8, 8, 6))

list(
  group_design("8 and 8 subjects that vary much", c(8, 8)),
  group_design("6 and 6, four images each", c(6, 6), images = 4, runs = 200),
  group_design("15 and 6", c(15, 6)),
  group_design("three groups of 6", c(6, 6, 6)),
  group_design("10 pairs", c(10, 10), paired = TRUE),
  group_design(
    "random labels, other abundances", c(8, 8), rare_and_common, spread = 0
  ),
  group_design(
    "the same in groups of 15 and 6", c(15, 6), rare_and_common, spread = 0
  ),
  group_design(
    "random labels, images 10 times as large", c(6, 12),
    list(c(20, 12, 8), c(200, 120, 80)), spread = 0
  ),
  # No null: the denser images' nearest neighbours cross a border less often.
  group_design(
    "segregated alike, images 10 times as large", c(8, 8),
    list(c(30, 20), c(300, 200)),
    null = FALSE
  ),
  group_design("8 and 8 subjects", c(8, 8), effect = 0.2),
  group_design("15 and 6", c(15, 6), effect = 0.2),
  group_design("three groups of 6", c(6, 6, 6), effect = 0.2),
  group_design("10 pairs", c(10, 10), effect = 0.1, paired = TRUE)
)
# nolint end
