# Groups of subjects. Every design whose name starts with "groups", "density",
# "radii", "ages" or "visits" is a null: its groups mix alike, and differ at
# most in abundance, size, density and age.
# calibrate.R supplies the functions that lintr cannot see from here.
# nolint start: object_usage_linter.

# An image is made by a function of its group's number and of its subject's own
# `trait`, which is uniform from 0 to 1.

# Class 1 is shifted from the others: by up to `spread`, and in the first group
# by `effect` more. `sizes` are by group.
shifted <- function(sizes = list(c(60, 40, 30)), spread = 0.3, effect = 0) {
  function(group, trait) {
    own <- rep_len(sizes, group)[[group]]
    class <- rep(seq_along(own), own)
    shift <- spread * trait + effect * (group == 1)
    along <- function() shift * (class == 1) + (1 - shift) * runif(sum(own))
    data.frame(x = along(), y = along(), class)
  }
}

# Six nests of tumour (1), which some immune cells (2) enter, and stroma (3)
# everywhere. In the first group, each class keeps the share `kept` of its
# points, and `effect` more enter. With `top_up` it keeps its density.
nests <- function(kept = 1, effect = 0, top_up = FALSE) {
  function(group, trait) {
    places <- complex(real = runif(4000), imaginary = runif(4000))
    centres <- complex(real = runif(6), imaginary = runif(6))
    inside <- rowSums(Mod(outer(places, centres, "-")) < 0.16) > 0
    entering <- 0.05 + 0.1 * trait + effect * (group == 1)
    class <- 1 + (runif(4000) < ifelse(inside, entering, 0.9))
    class[runif(4000) < 0.15] <- 3
    stays <- which(group > 1 | runif(4000) < rep_len(kept, 3)[class])
    stays <- if (top_up) utils::head(stays, 1000) else stays[stays <= 1000]
    data.frame(x = Re(places), y = Im(places), class)[stays, ]
  }
}

# The immune cells are of two kinds, and one is a quarter as common in the first
# group. Density is the same everywhere.
with_subtypes <- function(image) {
  function(group, trait) {
    points <- image(group, trait)
    is_other <- runif(nrow(points)) < if (group == 1) 0.2 else 0.8
    points$class[points$class == 2 & is_other] <- 4
    points
  }
}

# Adds from 10 to 600 points of a class that grows in tight clumps.
with_bystander <- function(image) {
  function(group, trait) {
    n <- round(exp(runif(1, log(10), log(600))))
    centre <- sample.int(ceiling(n / 10), n, TRUE)
    along <- function() runif(n)[centre] + rnorm(n, 0, 0.006)
    rbind(image(group, trait), data.frame(x = along(), y = along(), class = 4))
  }
}

# `batches` has each subject's batch, which rules its trait.
group_images <- function(subjects, image, images, paired, batches) {
  group <- rep(seq_along(subjects), subjects)
  subject <- if (paired) sequence(subjects) else seq_along(group)
  batch <- batches[subject]
  trait <- (batch - runif(max(subject))[subject]) / max(batch)
  units <- rep(seq_along(group), images)
  parts <- Map(image, group[units], trait[units])
  image <- rep(seq_along(units), vapply(parts, nrow, 0L))
  columns <- sapply(c("x", "y", "class"), function(name) {
    unlist(lapply(parts, `[[`, name))
  }, simplify = FALSE)
  about <- lapply(data.frame(group, subject, batch), `[`, units[image])
  data.frame(columns, image, about)
}

# The guard counts as a test that rejects when it speaks.
group_outcomes <- function(points, ...) {
  found <- compare_images(points, ...)
  result <- outcomes(
    default = found,
    Holm = data.frame(p_value = p.adjust(found$p_value, "holm")),
    "plain quotient" = compare_images(points, ..., standardise = FALSE)
  )
  is_quiet <- !any(grepl("differ in density", capture.output(print(found))))
  list(
    p = c(result$p, "guard speaks" = is_quiet),
    simulated = c(result$simulated, TRUE)
  )
}

compare_images <- function(points, ...) {
  compare_groups(
    points, "image", "group", "subject", 999,
    class = "class", block = "batch", ...
  )
}

group_design <- function(name, subjects, image = shifted(), ..., images = 1,
                         paired = FALSE, batches = rep(1, sum(subjects))) {
  is_null <- !startsWith(name, "difference")
  bounds <- if (startsWith(name, "density")) 0.08 else 0.06
  design(
    name,
    function() {
      function() group_images(subjects, image, images, paired, batches)
    },
    function(points, nsim) group_outcomes(points, ...),
    if (is_null) 500 else 200,
    null = is_null, bounds = c(bounds, bounds / 4, 0.003)
  )
}

rare_and_common <- list(c(150, 30, 30, 20, 20), c(222, 6, 8, 8, 6))
few_immune <- nests(c(1, 0.25, 1))
two_batches <- rep(c(1, 2, 1, 2), c(7, 3, 3, 7))
entering <- nests(effect = 0.08)
with_vessels <- function(effect) {
  with_bystander(shifted(list(c(300, 200)), 0.2, effect))
}

null_designs <- list(
  group_design("groups: 8 and 8 subjects that vary much", c(8, 8)),
  group_design("groups: 6 and 6, four images each", c(6, 6), images = 4),
  group_design("groups: 15 and 6", c(15, 6)),
  group_design(
    "groups: 10 and 10 in two uneven batches", c(10, 10), batches = two_batches
  ),
  group_design(
    "groups: random labels, other abundances", c(15, 6),
    shifted(rare_and_common, 0)
  ),
  group_design(
    "groups: random labels, images 10 times as large", c(6, 12),
    shifted(list(c(20, 12, 8), c(200, 120, 80)), 0)
  ),
  group_design(
    "groups: a bystander of 10 to 600 points", c(12, 12), with_vessels(0)
  ),
  group_design(
    "groups: nests, a quarter of one immune class, k = 1", c(10, 10),
    with_subtypes(nests())
  ),
  group_design(
    "groups: nests, a quarter of the immune cells, in a radius", c(10, 10),
    few_immune, radius = 0.04
  ),
  group_design(
    "groups: the same in three groups of 6", c(6, 6, 6), few_immune,
    radius = 0.04
  ),
  group_design(
    "groups: the same in 10 pairs", c(10, 10), few_immune,
    radius = 0.04, paired = TRUE
  ),
  group_design(
    "groups: the same in 4 and 4", c(4, 4), few_immune, radius = 0.04
  ),
  group_design(
    "groups: nests, a quarter of the tumour cells, in a radius", c(10, 10),
    nests(c(0.25, 1, 1)), radius = 0.04
  ),
  group_design(
    "groups: nests, half of all cells, in a radius", c(10, 10), nests(0.5),
    radius = 0.04
  )
)

# Where points are sparser, more nearest neighbours cross a border.
# Two classes lie in stripes, and the first group's neighbours are `ratio` times
# as far.
stripes <- function(ratio) {
  function(group, trait) {
    n <- rpois(1, 600 / if (group == 1) ratio^2 else 1)
    x <- runif(n)
    data.frame(x, y = runif(n), class = floor((4 + 6 * trait) * x) %% 2)
  }
}

density_designs <- c(
  lapply(c(1, 1.05, 1.07, 1.1, 1.2, 1.4), function(ratio) {
    name <- paste("density: stripes, neighbours", ratio, "times as far")
    group_design(name, c(20, 20), stripes(ratio))
  }),
  list(
    group_design(
      "density: nests, a quarter of the immune cells", c(10, 10), few_immune
    ),
    group_design(
      "density: the same, with as many cells in all", c(10, 10),
      nests(c(1, 0.25, 1), top_up = TRUE)
    ),
    group_design(
      "density: nests, a quarter of the tumour cells", c(10, 10),
      nests(c(0.25, 1, 1))
    )
  ),
  lapply(c(25, 50, 80, 100), function(kept) {
    name <- paste0("density: nests, ", kept, "% of all cells")
    group_design(name, c(10, 10), nests(kept / 100))
  })
)

radii <- c(0.02, 0.04, 0.08, 0.16)
radii_design <- design(
  "radii: nests in 4 radii",
  function() function() group_images(c(10, 10), nests(), 1, FALSE, rep(1, 20)),
  function(points, nsim) {
    apart <- lapply(radii, function(radius) {
      as.data.frame(compare_images(points, radius = radius))
    })
    outcomes(
      default = compare_images(points, radius = radii),
      "best of four calls" = do.call(rbind, apart)
    )
  },
  500,
  bounds = c(0.08, 0.02, 0.003)
)

planted_designs <- list(
  group_design("difference: 8 and 8 subjects", c(8, 8), shifted(effect = 0.2)),
  group_design("difference: 15 and 6", c(15, 6), shifted(effect = 0.2)),
  group_design("difference: 4 and 4", c(4, 4), shifted(effect = 0.3)),
  group_design(
    "difference: three groups of 6", c(6, 6, 6), shifted(effect = 0.2)
  ),
  group_design(
    "difference: 10 pairs", c(10, 10), shifted(effect = 0.1), paired = TRUE
  ),
  group_design(
    "difference: two uneven batches", c(10, 10), shifted(effect = 0.15),
    batches = two_batches
  ),
  group_design("difference: beside a bystander", c(12, 12), with_vessels(0.1)),
  group_design("difference: immune cells enter nests", c(10, 10), entering),
  group_design(
    "difference: the same with a quarter of them, in a radius", c(10, 10),
    nests(c(1, 0.25, 1), effect = 0.08), radius = 0.04
  )
)

# Each group is older than the last by `gap`, on a scale where ages spread over
# 1, and age drives the pattern. The `idle` covariates do nothing.
aged_design <- function(name, subjects, gap = 0.5, idle = 0, effect = 0) {
  group <- rep(seq_along(subjects), subjects)
  image <- shifted(list(c(150, 100, 50)), 0.25 / (1 + gap), effect)
  draw <- function() {
    age <- runif(length(group)) + gap * (group - 1) / (max(group) - 1)
    noise <- matrix(rnorm(length(group) * idle), length(group))
    clinic <- data.frame(image = seq_along(group), group, age, noise)
    images <- Map(image, group, age + rnorm(length(age), 0, 0.15))
    cells <- do.call(rbind, Map(cbind, images, image = clinic$image))
    list(cells = cells, clinic = clinic)
  }
  design(
    name, function() draw,
    function(study, nsim) {
      terms <- names(study$clinic)[-(1:2)]
      compare <- function(group) {
        compare_groups(
          study$cells, "image", group, nsim = 999, class = "class",
          radius = 0.1, subject_data = study$clinic
        )
      }
      outcomes(
        "with covariates" = compare(reformulate(terms, "group")),
        "without them" = compare("group")
      )
    },
    if (effect == 0) 500 else 200,
    null = effect == 0, bounds = c(0.08, 0.02, 0.003)
  )
}

aged_designs <- list(
  aged_design("ages: 15 and 15", c(15, 15)),
  aged_design("ages: 15 and 15 that barely overlap", c(15, 15), gap = 0.9),
  aged_design("ages: 20 and 6", c(20, 6)),
  aged_design("ages: three groups of 8", c(8, 8, 8)),
  aged_design("ages: 6 and 6, with three covariates", c(6, 6), idle = 2),
  aged_design("beyond age: 15 and 15", c(15, 15), effect = 0.1),
  aged_design("beyond age: three groups of 8", c(8, 8, 8), effect = 0.1)
)

# Two censuses of 16 plots. Trees of each species die at its rate in `deaths`,
# and species 2 at the rate `beside` within 0.05 of species 1.
census_design <- function(name, deaths, beside = deaths[2],
                          sizes = rep(100, 3)) {
  census <- function(plot) {
    trees <- cbind(as.data.frame(sim_csr(sizes)), plot)
    is_near <- neighbor_profile(trees, 1, radius = 0.05)$count_1 > 0
    risk <- ifelse(trees$class == 2 & is_near, beside, deaths[trees$class])
    lives <- runif(nrow(trees)) > risk
    rbind(cbind(trees, census = 1), cbind(trees[lives, ], census = 2))
  }
  is_null <- beside == deaths[2]
  design(
    name, function() function() do.call(rbind, lapply(1:16, census)),
    function(trees, nsim) {
      outcomes(default = compare_groups(
        trees, c("plot", "census"), "census", "plot", 999, class = "class",
        radius = 0.05
      ))
    },
    if (is_null) 300 else 100, null = is_null, bounds = c(0.08, 0.02, 0.003)
  )
}

census_designs <- list(
  census_design("visits: random deaths", rep(0.05, 3)),
  census_design("visits: one species dies more", c(0.03, 0.3, 0.03)),
  census_design(
    "visits: a rare species dies more", c(0.03, 0.5, 0.03),
    sizes = c(140, 20, 140)
  ),
  census_design("change: deaths beside another species", rep(0.03, 3), 0.2)
)

c(
  null_designs, density_designs, list(radii_design), planted_designs,
  aged_designs, census_designs
)
# nolint end
