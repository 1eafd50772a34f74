radii <- c(1, 2.5, 4)

at_radius <- function(cells, radius, columns) {
  rows <- as.data.frame(cells)[cells$radius %in% radius, columns]
  `rownames<-`(rows, NULL)
}

test_that("each radius has the cells of a call with that radius alone", {
  set.seed(1)
  # Whole numbers, so that points pile up and lie at exactly a radius.
  points <- random_points(c(150, 90, 30), grid = 20)
  points[c("zone", "image")] <- list(points$x > 10, 1:2)
  points <- as_pattern(points, by = FALSE)
  for (settings in list(
    list(), list(edge = "torus"), list(edge = "buffer"), list(buffer = 3),
    list(method = "III"), list(by = "image", edge = "buffer"),
    list(strata = "zone", edge = "buffer"), list(tile = 7, fixed = 3),
    list(null = "csr"), list(null = "shift"), list(null = "shift", fixed = 1),
    list(null = "shift", edge = "buffer"), list(null = "shift", by = "image")
  )) {
    run <- function(radius) {
      withr::with_seed(1, quietly(do.call(cell_test, c(settings, list(
        x = points, class = "class", window = c(0, 20, 0, 20), nsim = 39,
        radius = radius, adjust = "stepdown"
      )))))
    }
    all <- run(radii)
    one <- names(run(1))
    expect_named(all, append(one, "radius", match("neighbor", one)))
    # A pilot within strata takes its seed from the widest radius.
    is_piloted <- any(c("strata", "tile") %in% names(settings))
    columns <- c(
      "base", "neighbor", "observed", "expected", "index",
      if (!is_piloted) c("variance", "z", "p_value")
    )
    for (radius in radii) {
      expect_equal(
        at_radius(all, radius, columns), as.data.frame(run(radius))[columns]
      )
    }
  }
})

test_that("all cells step down together, as over every labelling", {
  places <- as.matrix(tied_points[1:2])
  classes <- c("a", "b", "a", "b", "a", "b", "b", "a")
  links <- lapply(c(1.5, 3), \(r) as.matrix(dist(places)) <= r & !diag(8))
  counts_of <- function(at) {
    members <- cbind(1:8 %in% at, !1:8 %in% at)
    unlist(lapply(links, function(own) t(members) %*% own %*% members))
  }
  counts <- combn(8, 4, counts_of)
  means <- rowMeans(counts)
  scale <- means / rowMeans((counts - means)^2)
  size_of <- function(n) {
    sqrt(pmax(2 * scale * (n * log(pmax(n, 1e-9) / means) - n + means), 0))
  }
  sizes <- apply(counts, 2, size_of)
  own <- size_of(counts_of(which(classes == "a")))
  passes <- vapply(own, function(size) {
    weaker <- sizes[own <= size + 1e-9, , drop = FALSE]
    mean(apply(weaker, 2, max) >= size - 1e-9)
  }, 0)
  expected <- vapply(own, function(size) max(passes[own >= size - 1e-9]), 0)
  set.seed(1)
  found <- cell_test(places, class = classes, radius = c(1.5, 3), nsim = 2e5)
  expect_lt(max(abs(found$p_adjusted - expected)), 0.005)

  holm <- quietly(cell_test(swamp, radius = c(2, 5), nsim = 0))
  once <- match(holm$base, levels(swamp$class)) <=
    match(holm$neighbor, levels(swamp$class))
  expect_equal(holm$p_adjusted[once], p.adjust(holm$p_value[once], "holm"))
})

test_that("the overall test is the combined one, over all the radii", {
  set.seed(1)
  test <- segregation_test(swamp, radius = c(2, 5), nsim = 99)
  expect_equal(test$test, "combined")
  parts <- vapply(c(2, 5), function(radius) {
    segregation_test(swamp, "combined", 19, radius = radius)$parts$statistic
  }, numeric(3))
  expect_equal(
    test$parts$statistic, c(max(parts[1, ]), max(parts[2, ]), sum(parts[3, ]))
  )
  expect_match(printed(test), "at radius 5 m, where .* towards segregation")
  plots <- transform(swamp, plot = y > 100)
  found <- segregation_test(plots, radius = c(2, 5), by = "plot", nsim = 99)
  expect_equal(found$p_value <= 0.05, c(TRUE, TRUE))
  expect_advice_works(
    segregation_test(swamp, method = "III", radius = c(2, 5)),
    "one overall test", list(method = NULL)
  )
})

test_that("results ignore row order, class order, units and threads", {
  set.seed(1)
  points <- clumped_points(c(1, 1, 2), size = 80)
  points$class <- factor(points$class)
  points <- points[-(1:9), ]
  for (null in c("labels", "shift")) {
    p_of <- function(points, threads = 1, unit = 1) {
      points[1:2] <- unit * points[1:2]
      cells <- with_threads(threads, cell_test(
        points, radius = unit * c(0.02, 0.05), null = null, nsim = 99,
        window = unit * c(0, 1, 0, 1)
      ))
      cells$p_adjusted[order(cells$radius, cells$base, cells$neighbor)]
    }
    expected <- p_of(points)
    expect_identical(p_of(points, threads = 2), expected)
    expect_equal(p_of(points[sample(nrow(points)), ], unit = 8), expected)
    expect_equal(p_of(transform(points, class = factor(class, 3:1))), expected)
  }
})

test_that("\"auto\" takes five radii from the subjects' mean distances", {
  nearest <- function(points) {
    apply(as.matrix(dist(points[1:2])) + diag(Inf, nrow(points)), 1, min)
  }
  chosen <- function(usual) signif(usual * c(0.5, 1, 2, 4, 8), 2)
  own <- chosen(mean(nearest(as.data.frame(swamp))))
  expect_notice(
    found <- cell_test(swamp, radius = "auto", nsim = 19), toString(own)
  )
  expect_equal(unique(found$radius), own)
  expect_advice_works(cell_test(swamp, radius = "auto", nsim = 19), "Using")

  trial <- make_trial()
  trial <- trial[trial$image > 3 | seq_len(nrow(trial)) %% 3 == 0, ]
  images <- split(trial, trial$image)
  trial$nearest <- unsplit(lapply(images, nearest), trial$image)
  own <- chosen(median(tapply(trial$nearest, trial$patient, mean)))
  groups <- quietly(compare_groups(
    trial, "image", "arm", "patient", 99, radius = "auto"
  ))
  expect_equal(unique(groups$radius), own)
  cohort <- quietly(
    compare_subjects(trial, "image", subject = "patient", radius = "auto")
  )
  expect_equal(summary(cohort)$radius, own)
  expect_advice_works(
    cell_test(
      transform(trial[1:3], x = 0, y = 0), radius = "auto", duplicates = "keep"
    ),
    "no distance to choose", list(radius = c(1, 2))
  )
})

test_that("a radius without neighbours is left out, and the call goes on", {
  set.seed(1)
  spots <- expand.grid(x = 1:12, y = 1:12, image = 1:8)
  spots$class <- sample(c("a", "b"), nrow(spots), TRUE)
  spots$arm <- spots$image %% 2
  one <- as_pattern(spots[spots$image == 1, ], window = "box")
  for (null in c("labels", "shift")) {
    said <- capture_messages(
      found <- cell_test(one, radius = "auto", null = null, nsim = 39)
    )
    expect_match(said, "Left out radius 0.5, where no point has", all = FALSE)
    expect_equal(unique(found$radius), 2^(0:3))
  }
  said <- capture_messages(found <- cell_test(
    one, radius = c(0.5, 1, 2, 9), edge = "buffer", nsim = 19
  ))
  expect_match(said, "radii 0.5 and 9, where no point outside", all = FALSE)
  expect_equal(unique(found$radius), 1:2)
  compare <- function(radius) {
    withr::with_seed(1, quietly(
      compare_groups(spots, "image", "arm", nsim = 99, radius = radius)
    ))
  }
  expect_equal(compare("auto"), compare(2^(0:3)))
  expect_refusal(cell_test(one, radius = 1:2 / 10), "No point has a neighbour")
  # One sample's neighbours keep the radius for the pool.
  spots[1, 1:2] <- c(1.8, 1)
  found <- quietly(cell_test(
    spots, class = "class", by = "image", radius = c(0.5, 2), nsim = 19
  ))
  expect_true(all(is.na(found$z[found$sample == "2" & found$radius == 0.5])))
  expect_match(printed(found), "no point has a neighbour at some radius")
})

test_that("the verbs of one radius name those that take several", {
  for (radius in list(c(2, 5), "auto")) {
    for (verb in c(nnct, class_test, neighbor_profile)) {
      expect_refusal(
        verb(swamp, radius = radius),
        "cell_test\\(\\), segregation_test\\(\\), compare_groups\\(\\)"
      )
    }
  }
  expect_advice_works(
    cell_test(x = nnct(swamp), radius = c(2, 5), nsim = 19),
    "give the test the points", list(x = swamp)
  )
  expect_refusal(cell_test(swamp, radius = "all"), "numbers or \"auto\"")
  expect_refusal(cell_test(swamp, radius = c(2, NA)), "`radius` must be")
  expect_refusal(cell_test(swamp, radius = "auto", k = 2), "to go with `k`")
})

test_that("a print has each pair once, with the radii where it stands out", {
  set.seed(1)
  # Each b has an a close by, and then none for some way.
  hosts <- expand.grid(x = 1:12, y = 1:12) + runif(288, 0, 0.1)
  guests <- hosts[sample(144, 70), ] + runif(140, 0, 0.02)
  points <- rbind(cbind(hosts, class = "a"), cbind(guests, class = "b"))
  cells <- cell_test(points, radius = c(0.05, 0.1, 3), nsim = 199)
  lines <- capture.output(cells)
  expect_length(grep("^ [ab] +[ab] ", lines), 3)
  expect_match(lines, "^ a +b +0.05 .* 0.05 to 0.1$", all = FALSE)
  expect_length(grep("^ a +b ", capture.output(cells[c(2, 6, 10), ])), 3)
  rows <- data.frame(
    base = "a", neighbor = rep(c("a", "b"), each = 5), radius = 1:5,
    p_adjusted = c(0.01, 0.01, 0.5, 0.02, 0.03, rep(0.9, 5))
  )
  once <- each_pair_once(rows, c(3, 4, 1, 3, -3, 1:5))
  expect_equal(once$radius, c(2, 5))
  expect_equal(once$stands_out, c("1 to 2, 4, reversed at 5", "-"))
})

test_that("a comparison that finds nothing at one scale suggests \"auto\"", {
  trial <- transform(make_trial(), arm = patient %% 2)
  set.seed(1)
  expect_advice_works(
    compare_groups(trial, "image", "arm", "patient", 199, k = 2),
    "Nothing stands out at this scale", replacing = "k"
  )
  expect_advice_works(
    compare_subjects(trial, "image", "arm", "patient", 199, radius = 0.1),
    "Nothing stands out at this scale"
  )
  found <- compare_groups(make_trial(), "image", "arm", "patient", radius = 0.2)
  expect_equal(grepl("auto", printed(found)), summary(found)$p_value > 0.05)
})

test_that("several radii are drawn as one map, or one pair's curve", {
  withr::local_pdf(NULL)
  set.seed(1)
  cells <- cell_test(swamp, radius = c(2, 5, 10), nsim = 99)
  expect_silent(plot(cells))
  expect_silent(plot(cells, radius = 5, show = "quotient"))
  expect_silent(plot(cells, base = "other", neighbor = "black gum"))
  own <- subset(cells, base == "other" & neighbor == "other")
  expect_silent(plot(own))
  expect_true(10^par("usr")[1] < 2 && par("usr")[4] > max(own$quotient))
  expect_refusal(plot(cells, radius = 3), "among the result's radii: 2, 5, 10")
  expect_refusal(plot(cell_test(swamp), base = "other"), "several radii")
  many <- uneven_classes(30, 200, 0.9)
  expect_silent(plot(cell_test(many, radius = c(0.02, 0.05), nsim = 99)))
})

test_that("automatic radii do not follow a few points", {
  set.seed(1)
  map <- random_points(c(300, 300))
  radii <- function(points, ...) {
    unique(quietly(cell_test(points, radius = "auto", nsim = 0, ...))$radius)
  }
  distances <- distance_matrix(map)
  diag(distances) <- Inf
  wanted <- signif(mean(apply(distances, 1, min)) * 2^(-1:3), 2)
  expect_equal(radii(map), wanted)
  far <- rbind(map, list(1e4, 1e4, "1"))
  expect_equal(radii(far, window = c(0, 1e4, 0, 1e4)), wanted)
  expect_equal(radii(map[rep(1:600, 3), ], duplicates = "keep"), wanted)
  images <- rbind(
    merge(map, data.frame(image = 1:2)), cbind(map[1:6, ], image = 3)
  )
  expect_equal(radii(images, by = "image", class = "class"), wanted)
})

test_that("too many classes at too many radii are refused at once", {
  many <- data.frame(x = 1:2000, y = 0, class = factor(1:1000))
  expect_refusal(cell_test(many, radius = 1:11), "classes times radii")
})
