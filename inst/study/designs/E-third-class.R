# Two groups of 10 subjects, in which some classes differ and the others are
# bystanders. A design whose name starts with "bystanders" counts the findings
# among those alone.
# calibrate.R and the designs before this one supply the functions that lintr
# cannot see.
# nolint start: object_usage_linter.

# In the second group, each element of `nests` names classes that gather in the
# same nests, and a `share` of the classes `joined` lies in twos.
third_class_image <- function(classes, nests = list(), joined = NULL,
                              share = 0.25) {
  function(group, trait) {
    class <- rep(seq_len(classes), each = 150)
    at <- complex(real = runif(length(class)), imaginary = runif(length(class)))
    steps <- function(count, sd) complex(count, rnorm(count), rnorm(count)) * sd
    for (own in nests[group == 2]) {
      rows <- which(class %in% own)
      centres <- complex(real = runif(8), imaginary = runif(8))
      at[rows] <- sample(centres, length(rows), TRUE) +
        steps(length(rows), 0.04)
    }
    if (group == 2 && !is.null(joined)) {
      some <- seq_len(150 * share * (0.5 + trait))
      at[which(class == joined[2])[some]] <-
        at[which(class == joined[1])[some]] + steps(length(some), 0.01)
    }
    data.frame(x = Re(at) %% 1, y = Im(at) %% 1, class)
  }
}

# The rows that count are those between the classes `among`.
third_class_design <- function(name, image, among, runs = 100) {
  is_null <- startsWith(name, "bystanders")
  ways <- list(
    radius = list(radius = 0.05), radii = list(radius = c(0.05, 0.1, 0.2)),
    "k = 1" = list(), "k = 10" = list(k = 10),
    planned = list(radius = 0.05, pairs = among[1:2]),
    plain = list(radius = 0.05, standardise = FALSE)
  )
  design(
    name,
    function() function() group_images(c(10, 10), image, 1, FALSE, rep(1, 20)),
    function(points, nsim) {
      found <- lapply(ways, function(way) {
        do.call(compare_images, c(list(points), way))
      })
      found$outcome <- compare_subjects(
        points, "image", "group", "subject", 999, radius = 0.05
      )
      do.call(outcomes, lapply(found, function(rows) {
        is_counted <- rows$base %in% among & rows$neighbor %in% among
        rows[is_counted & (is_null | rows$base != rows$neighbor), ]
      }))
    },
    runs, null = is_null, bounds = c(0.1, 0.03, 0.005)
  )
}

list(
  third_class_design(
    "bystanders: one of 3 classes nests", third_class_image(3, list(1)), 2:3
  ),
  third_class_design(
    "bystanders: one of 6 classes nests", third_class_image(6, list(1)), 2:6
  ),
  third_class_design(
    "bystanders: two classes nest apart", third_class_image(5, list(1, 2)), 3:5
  ),
  third_class_design(
    "bystanders: two of 4 classes draw apart",
    function(group, trait) {
      apart <- sim_segregation(c(200, 100), 0.3 * trait + 0.15 * (group == 1))
      others <- transform(uniform(c(100, 40))(), class = c("3", "4")[class])
      rbind(as.data.frame(apart), others)
    },
    3:4
  ),
  third_class_design(
    "bystanders: one of 3 classes differs only a little",
    shifted(list(c(180, 120, 90)), effect = 0.1), 2:3, runs = 400
  ),
  third_class_design(
    "bystanders: two classes nest together", third_class_image(5, list(1:2)),
    3:5
  ),
  third_class_design(
    "bystanders: one nests, and two others join",
    third_class_image(6, list(1), 2:3), 4:6
  ),
  third_class_design(
    "bystanders: two classes join", third_class_image(5, joined = 1:2), 3:5
  ),
  third_class_design(
    "joined: beside a class that nests", third_class_image(6, list(1), 2:3), 2:3
  ),
  third_class_design(
    "joined: two of 3 classes", third_class_image(3, joined = 2:3), 2:3
  )
)
# nolint end
