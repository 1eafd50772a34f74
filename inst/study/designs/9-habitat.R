# Clumped species on patchy ground, under shifts. The unit square stands for a
# plot of 200 m. In a design whose name starts with "habitat", the species are
# independent.
# calibrate.R supplies the functions that lintr cannot see from here.
# nolint start: object_usage_linter.

# Each species grows in clumps of 3 m, and is thinned by two smooth maps. Its
# row of `likes` says how. `shared` is as in thomas().
on_ground <- function(sizes, likes, shared = 0) {
  likes <- matrix(likes, length(sizes), 2)
  function() {
    trees <- thomas(2 * sizes, 170, 0.015, shared)()
    trees$a <- smooth_map(0.08)(trees)
    trees$b <- smooth_map(0.08)(trees)
    liking <- rowSums(likes[trees$class, ] * trees[c("a", "b")])
    trees[runif(nrow(trees)) < plogis(liking), ]
  }
}

# Most trees of species 1 die within 5 m of one of species 2.
with_avoidance <- function(draw) {
  function() {
    trees <- draw()
    at <- complex(real = trees$x, imaginary = trees$y)
    other <- at[trees$class == 2]
    own <- which(trees$class == 1)
    is_near <- vapply(at[own], function(tree) min(Mod(other - tree)), 0) < 0.025
    trees[!seq_along(at) %in% own[is_near & runif(length(own)) < 0.6], ]
  }
}

in_metres <- list(
  "k = 1" = list(), "2 m" = list(radius = 0.01), "5 m" = list(radius = 0.025),
  "20 m" = list(radius = 0.1)
)

habitat_design <- function(name, draw, ..., neighbors = in_metres,
                           covariates = c("a", "b")) {
  is_null <- startsWith(name, "habitat")
  shift_design(
    name, draw, ..., is_null = is_null, runs = if (is_null) 200 else 100,
    neighbors = lapply(neighbors, c, list(covariates = covariates))
  )
}

# A null design, and two with a planted pair.
habitat_designs <- function(name, sizes, likes) {
  draw <- on_ground(sizes, likes)
  list(
    habitat_design(paste("habitat:", name), draw),
    habitat_design(
      paste("shared clumps:", name), on_ground(sizes, likes, 0.5),
      neighbors = in_metres[c(1, 3)]
    ),
    habitat_design(
      paste("avoidance:", name), with_avoidance(draw),
      neighbors = in_metres[c(1, 3)]
    )
  )
}

high_and_low <- c(2, 2, -2, -2, 0, 0, 0, 0)
four <- on_ground(rep(350, 4), high_and_low)

# Trees that share a place share its ground.
rounded_four <- function() {
  trees <- transform(four(), x = round(x, 2), y = round(y, 2))
  place <- paste(trees$x, trees$y)
  transform(trees, a = ave(a, place), b = ave(b, place))
}

c(
  habitat_designs("two species on one ground", c(350, 350), c(2, 2, 0, 0)),
  habitat_designs("two high and two low", rep(350, 4), high_and_low),
  habitat_designs(
    "ten species", falling(1000, 0.755, 10), 2 * c(cos(1:10), sin(1:10))
  ),
  habitat_designs("idle covariates", rep(350, 4), 0),
  list(
    habitat_design("habitat: the four around two holes", four, holes),
    habitat_design(
      "habitat: the four in a tilted strip, rounded", rounded_four, strip
    ),
    habitat_design(
      "habitat: the four, with k = 10 and several radii", four,
      also = "overall",
      neighbors = list(
        "k = 10" = list(k = 10),
        "2 to 20 m" = list(radius = c(0.01, 0.025, 0.05, 0.1))
      )
    ),
    habitat_design(
      "habitat: the four, pooled over 4 quadrats", four,
      by = function(points) paste(points$x > 0.5, points$y > 0.5),
      neighbors = in_metres[c(1, 3)]
    )
  )
)
# nolint end
