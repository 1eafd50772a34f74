# The comparisons that run.R times. Each `make` builds its data and returns
# `ours` and `peer`, two functions to time, and `agree`, which checks their
# results against each other.

make_points <- function(n, shape = "uniform", classes = 5) {
  x <- runif(n)
  y <- runif(n)
  if (shape == "clustered") {
    parent <- sample.int(min(100, n / 10), n, replace = TRUE)
    x <- x[parent] + rnorm(n, sd = 0.001)
    y <- y[parent] + rnorm(n, sd = 0.001)
  } else if (shape == "gridded") {
    # A full lattice, where nearly every point has four tied neighbours.
    cell <- sample.int(n) - 1
    x <- cell %% ceiling(sqrt(n))
    y <- cell %/% ceiling(sqrt(n))
  } else if (shape == "piled") {
    site <- sample.int(1000, n, replace = TRUE)
    x <- x[site]
    y <- y[site]
  }
  data.frame(x, y, class = factor(sample.int(classes, n, replace = TRUE)))
}

# Copies of a real section of gastric mucosa, side by side. Its cells keep their
# distance, and its coordinates are rounded.
tissue_points <- function(n) {
  cells <- list2DF(unclass(spatstat.data::mucosa)[c("x", "y", "marks")])
  row <- sample.int(n) - 1
  copy <- row %/% nrow(cells)
  cells <- lapply(cells, `[`, row %% nrow(cells) + 1)
  data.frame(
    x = cells$x + copy %% 32, y = cells$y + 0.81 * (copy %/% 32),
    class = cells$marks
  )
}

# As a scanner exports cells: in whole pixels, line by line, with text labels.
scanned_points <- function(n) {
  cells <- tissue_points(n)
  cells[1:2] <- round(600 * cells[1:2])
  cells$class <- sample(paste("type", LETTERS[1:20]), n, TRUE, 1 / 1:20)
  cells[order(cells$y, cells$x), ]
}

whole_test <- function(points, ...) {
  x <- nnct(points, ...)
  list(table = x, test = segregation_test(x))
}

same <- function(a, b, tolerance = 1e-6) {
  isTRUE(all.equal(a, b, tolerance = tolerance, check.attributes = FALSE))
}

# Ties let the two pick different neighbours, but not at different distances.
agrees_with_nnwhich <- function(points, table, nearest) {
  places <- complex(real = points$x, imaginary = points$y)
  distances <- Mod(places - places[nearest])
  counts <- c(table(points$class, points$class[nearest]))
  same(table$mean_distance, mean(distances)) &&
    sum(abs(c(table$counts) - counts)) <= 2 * table$tied_points + 1e-6
}

against_nnwhich <- function(n, shape, points = make_points(n, shape)) {
  force(points)
  list(
    ours = function() whole_test(points),
    # It takes minutes at ten million points.
    peer = if (n <= 1e6) function() spatstat.geom::nnwhich(points$x, points$y),
    agree = function(ours, peer) agrees_with_nnwhich(points, ours$table, peer)
  )
}

against_uniform <- function(points, ...) {
  force(points)
  uniform <- make_points(1e6)
  list(
    ours = function() whole_test(points, ...),
    peer = function() whole_test(uniform)
  )
}

# Without simulations, which would hide the cost of the intervals.
with_intervals <- function(points) {
  force(points)
  list(
    ours = function() suppressWarnings(cell_test(points, nsim = 0)),
    peer = function() whole_test(points)
  )
}

run_dixon <- function() {
  trees <- as.data.frame(nnct::swamp)
  trees$class <- LETTERS[trees$class]
  utils::capture.output(result <- dixon::dixon(trees, nsim = 99))
  result
}

agrees_with_dixon <- function(ours, peer) {
  test <- segregation_test(nnct::swamp, "dixon", ties = "first")
  same(test$statistic, c(peer$C))
}

against_kest <- function(pattern, reach) {
  r <- seq(0, reach, length.out = 513)
  list(
    ours = function() k_function(pattern, r = r)$estimate,
    peer = local({
      delayedAssign("points", spatstat.geom::as.ppp(pattern))
      function() {
        spatstat.explore::Kest(
          points,
          r = r, correction = "isotropic", nlarge = Inf
        )$iso
      }
    }),
    agree = same
  )
}

against_one_thread <- function(work) {
  on_threads <- function(threads) {
    function() {
      previous <- options(nnct.threads = threads)
      on.exit(options(previous))
      set.seed(1)
      work()
    }
  }
  list(ours = on_threads(2), peer = on_threads(1), agree = identical)
}

job <- function(name, peer, make) list(name = name, peer = peer, make = make)

table_jobs <- list(
  job("whole test, 1e6 points", "nnwhich() alone", function() {
    against_nnwhich(1e6, "uniform")
  }),
  job("the same in tissue", "nnwhich() alone", function() {
    against_nnwhich(1e6, points = tissue_points(1e6))
  }),
  job("the same in pixels, with text labels", "nabor::knn() alone", function() {
    cells <- scanned_points(1e6)
    places <- as.matrix(cells[1:2])
    list(
      ours = function() whole_test(cells),
      peer = function() nabor::knn(places, k = 2),
      agree = function(ours, peer) {
        same(ours$table$mean_distance, mean(peer$nn.dists[, 2]))
      }
    )
  }),
  job("the same in 300 classes", "ours in 5 classes", function() {
    against_uniform(make_points(1e6, classes = 300))
  }),
  job("the same piled on 1,000 sites", "ours, uniform", function() {
    against_uniform(make_points(1e6, "piled"))
  }),
  job("the same, clustered", "ours, uniform", function() {
    against_uniform(make_points(1e6, "clustered"))
  }),
  job("the same on a lattice", "ours, uniform", function() {
    against_uniform(make_points(1e6, "gridded"))
  }),
  job("the same as 1,000 samples", "ours, one sample", function() {
    against_uniform(cbind(make_points(1e6), image = 1:1000), by = "image")
  }),
  job("whole test, 1e7 points", "ours at 1e6", function() {
    against_uniform(make_points(1e7))
  }),
  job("cells with intervals, 1e6 points", "the whole test", function() {
    with_intervals(make_points(1e6))
  }),
  job("the same for 90,000 cells", "the whole test", function() {
    with_intervals(make_points(1e6, classes = 300))
  }),
  job("whole test, 100 points", "dixon(swamp, 99)", function() {
    points <- make_points(100, classes = 2)
    list(
      ours = function() segregation_test(nnct(points)),
      peer = run_dixon, agree = agrees_with_dixon
    )
  }),
  job("one permutation of swamp", "one of dixon()", function() {
    x <- nnct(swamp, ties = "first")
    list(
      ours = function() segregation_test(x, nsim = 99999), ours_count = 99999,
      peer = run_dixon, peer_count = 99, agree = agrees_with_dixon
    )
  }),
  job("one permutation of 1e6 points", "sample(labels)", function() {
    points <- make_points(1e6)
    x <- nnct(points)
    list(
      ours = function() segregation_test(x, nsim = 499), ours_count = 499,
      peer = function() sample(points$class)
    )
  }),
  job("one permutation of 900 quadrats", "sample(labels)", function() {
    quadrat <- rep(0:899, each = 400)
    points <- data.frame(x = quadrat %% 30, y = quadrat %/% 30)
    points$class <- factor(sample.int(300, nrow(points), replace = TRUE))
    x <- nnct(points, radius = 3)
    list(
      ours = function() segregation_test(x, "diagonal", 19), ours_count = 19,
      peer = function() sample(points$class)
    )
  }),
  job("permutations on 2 threads", "ours on 1", function() {
    x <- nnct(make_points(1e5))
    against_one_thread(function() segregation_test(x, nsim = 1999))
  })
)

# Class sizes that fall geometrically from the largest to one point.
uneven_points <- function(n, classes) {
  sizes_at <- function(ratio) ratio^(seq_len(classes) - 1)
  ratio <- uniroot(
    function(ratio) sum(sizes_at(ratio)) - n, c(1, 3), tol = 1e-9
  )$root
  sim_csr(rev(round(sizes_at(ratio))))
}

# The largest class is segregated, so that no simulation stops early.
by_default <- function(n, classes, test) {
  points <- uneven_points(n, classes)
  points$x <- points$x / (1 + (points$class == 1))
  list(
    ours = function() test(points),
    peer = function() suppressWarnings(test(points, nsim = 0))
  )
}

summary_of <- function(points, ...) summary(nnct(points), ...)

default_jobs <- list(
  job("default test, 1,000 points in 10 classes", "nsim = 0", function() {
    by_default(1000, 10, segregation_test)
  }),
  job("default cells, 1,000 points in 30 classes", "nsim = 0", function() {
    by_default(1000, 30, cell_test)
  }),
  job("default summary, 4e4 points in 63 classes", "nsim = 0", function() {
    by_default(4e4, 63, summary_of)
  }),
  job("default test, 1e6 points in 300 classes", "nsim = 0", function() {
    by_default(1e6, 300, segregation_test)
  }),
  job("default summary, 1e6 points in 300 classes", "nsim = 0", function() {
    by_default(1e6, 300, summary_of)
  })
)

case_jobs <- list(
  job("T1:5, 1e6 points", "nnwhich(k = 1:5) alone", function() {
    points <- make_points(1e6)
    is_case <- points$class == 1
    list(
      ours = function() cuzick_edwards_test(points, 1, k = 1:5, tolerance = 0),
      peer = function() spatstat.geom::nnwhich(points$x, points$y, k = 1:5),
      agree = function(ours, peer) {
        found <- matrix(is_case[as.matrix(peer)[is_case, ]], ncol = 5)
        same(ours$by_k$observed, cumsum(colSums(found)))
      }
    )
  })
)

curve_jobs <- list(
  job("K, 1e5 points to 0.02", "Kest()", function() {
    against_kest(sim_csr(1e5), 0.02)
  }),
  job("K, 2e4 points in a polygon", "Kest()", function() {
    against_kest(sim_csr(2e4, nnct::leukemia), 2000)
  }),
  job("g, 1e5 points to 0.02", "our K", function() {
    points <- sim_csr(1e5)
    r <- seq(0, 0.02, length.out = 513)
    list(
      ours = function() pair_correlation(points, r = r),
      peer = function() k_function(points, r = r)
    )
  }),
  job("cross-L envelope, 999 runs", "envelope()", function() {
    # Steps of 0.0244 m keep r off the distances between trees on a 0.1 m grid.
    r <- 0:512 * 0.0244001
    pair <- c("water tupelo", "black gum")
    list(
      ours = function() l_function(swamp, pair[1], pair[2], r, nsim = 999),
      peer = function() {
        spatstat.explore::envelope(
          spatstat.geom::as.ppp(swamp), spatstat.explore::Lcross,
          i = pair[1], j = pair[2], r = r, correction = "isotropic",
          nsim = 999, verbose = FALSE
        )
      },
      agree = function(ours, peer) same(ours$estimate, peer$obs)
    )
  }),
  job("D and its SE, 3e4 points", "secal()", function() {
    points <- sim_csr(c(case = 1e4, control = 2e4))
    classes <- lapply(
      split(as.data.frame(points)[1:2], points$class), as.matrix
    )
    square <- cbind(c(0, 1, 1, 0), c(0, 0, 1, 1))
    r <- 1:20 / 1000
    list(
      ours = function() diggle_d(points, r = r)$se,
      peer = function() splancs::secal(classes[[1]], classes[[2]], square, r),
      agree = same
    )
  }),
  job("D in 2,000 corners", "our K", function() {
    turn <- 2 * pi * 1:2000 / 2000
    coast <- cbind(x = cos(turn), y = sin(turn)) * (1 + 0.05 * sin(60 * turn))
    points <- sim_csr(c(case = 1000, control = 1000), coast)
    r <- 0:100 / 200
    list(
      ours = function() diggle_d(points, r = r),
      peer = function() k_function(points, r = r)
    )
  }),
  job("pair counts on 2 threads", "ours on 1", function() {
    points <- sim_csr(1e5)
    against_one_thread(function() k_function(points, r = 1:50 / 1000))
  })
)

with_relabelling <- function(estimate, nsim) {
  list(
    ours = function() estimate(nsim = nsim), peer = function() estimate(),
    agree = function(ours, peer) same(ours$estimate, peer$estimate)
  )
}

chorley <- function() as_pattern(spatstat.data::chorley)

relabelling_jobs <- list(
  job("D of chorley, 999 relabellings", "ours with none", function() {
    homes <- chorley()
    with_relabelling(function(...) diggle_d(homes, "larynx", ...), 999)
  }),
  job("the same, 1,000 of 3,000 points", "ours with none", function() {
    homes <- sim_csr(c(case = 1000, control = 2000), chorley())
    with_relabelling(function(...) diggle_d(homes, ...), 999)
  }),
  job("one relabelling of chorley", "one of Kenv.label()", function() {
    homes <- chorley()
    classes <- lapply(split(as.data.frame(homes)[1:2], homes$class), as.matrix)
    outline <- do.call(cbind, attr(homes, "window")$rings[[1]])
    r <- diggle_d(homes, "larynx")$r
    list(
      ours = function() diggle_d(homes, "larynx", nsim = 999), ours_count = 999,
      peer = function() {
        splancs::Kenv.label(classes[[1]], classes[[2]], outline, 9, r, TRUE)
      },
      peer_count = 9
    )
  }),
  job("36 L curves of lansing, 199 relabellings", "ours with none", function() {
    trees <- as_pattern(spatstat.data::lansing)
    with_relabelling(function(nsim = 0) {
      null <- if (nsim > 0) "labels" else "csr"
      l_function(trees, pairs = "all", nsim = nsim, null = null)
    }, 199)
  }),
  job("999 permutations of 1,000 samples", "ours, one sample", function() {
    points <- make_points(1e6)
    samples <- nnct(cbind(points, image = 1:1000), by = "image")
    whole <- nnct(points)
    list(
      ours = function() cell_test(samples, nsim = 999),
      peer = function() cell_test(whole, nsim = 999)
    )
  }),
  job("one permutation of 1e6 points in 1e4 tiles", "a plain one", function() {
    against_plain(make_points(1e6), tile = 0.01)
  }),
  job("the same in 250,000 matched sets", "a plain one", function() {
    points <- cbind(make_points(1e6), set = 1:250000)
    points$class <- factor(rep(1:4 == 1, each = 250000))
    against_plain(points, strata = "set")
  }),
  job("a million points with 4 covariates", "as many strata", function() {
    points <- make_points(1e6, classes = 20)
    points[c("a", "b", "c", "d")] <- rnorm(4e6) + as.integer(points$class) / 10
    points$set <- sample(9e4, 1e6, TRUE)
    testing <- function(...) function() cell_test(points, class = "class", ...)
    list(
      ours = testing(covariates = ~ a + b + c + d),
      peer = testing(strata = "set")
    )
  }),
  job(
    "one shift of 38,000 trees in 63 species",
    "rshift(), nnwhich(), table()", function() against_rshift()
  ),
  job("the same within 5 m", "closepairs() alone", function() {
    trees <- clumped_trees()
    points <- spatstat.geom::as.ppp(trees)
    list(
      ours = function() {
        cell_test(trees, null = "shift", radius = 0.01, nsim = 999)
      },
      ours_count = 999,
      peer = function() {
        spatstat.geom::closepairs(points, 0.01, twice = FALSE, what = "indices")
      }
    )
  }),
  job("the same in 2,000 corners", "ours in their rectangle", function() {
    angles <- 2 * pi * 1:2000 / 2000
    reach <- runif(2000, 0.4, 0.5)
    outline <- list(
      x = 0.5 + reach * cos(angles), y = 0.5 + reach * sin(angles)
    )
    trees <- suppressMessages(
      as_pattern(clumped_trees(), window = outline, outside = "drop")
    )
    shifting <- function(...) {
      function() cell_test(trees, null = "shift", radius = 0.01, ...)
    }
    list(ours = shifting(), peer = shifting(window = c(0, 1, 0, 1)))
  }),
  job("shifts of those trees, with a covariate", "ours without it", function() {
    trees <- clumped_trees()
    shifting <- function(...) {
      function() cell_test(trees, null = "shift", radius = 0.01, ...)
    }
    list(ours = shifting(covariates = ~ sin(9 * x * y)), peer = shifting())
  }),
  job("five doubling radii, permutations", "the widest alone", function() {
    against_widest(nsim = 999, adjust = "stepdown")
  }),
  job("five doubling radii, shifts", "the widest alone", function() {
    against_widest(null = "shift", nsim = 199)
  }),
  job("shifts of 33 images in 16 types", "their tables alone", function() {
    cells <- cbind(make_points(198000, classes = 16), image = 1:33)
    tabulating <- function(test, ...) {
      function() {
        suppressMessages(
          test(cells, class = "class", by = "image", radius = 0.02, ...)
        )
      }
    }
    list(ours = tabulating(cell_test, null = "shift"), peer = tabulating(nnct))
  }),
  job("groups of 500 images in 25 classes", "their tables alone", function() {
    cells <- cbind(make_points(2.5e6, classes = 25), image = 1:500, arm = 1:2)
    list(
      ours = function() compare_groups(cells, "image", "arm"),
      peer = function() nnct(cells, class = "class", by = "image")
    )
  }),
  job("survival of 200 subjects, 4 radii", "tables at the largest", function() {
    cells <- cbind(make_points(1e6, classes = 20), image = 1:200)
    clinic <- data.frame(image = 1:200, days = rexp(200), age = rnorm(200))
    list(
      ours = function() {
        compare_subjects(
          cells, "image", survival::Surv(days, days < 2) ~ age,
          radius = 1:4 / 100, subject_data = clinic
        )
      },
      peer = function() nnct(cells, by = "image", radius = 0.04)
    )
  })
)

# Species of falling size grow in clumps of about 20, on a side of 500 m.
clumped_trees <- function() {
  trees <- uneven_points(38000, 63)
  parent <- (seq_len(nrow(trees)) - 1) %/% 20 * 20 + 1
  for (axis in c("x", "y")) {
    trees[[axis]] <- (trees[[axis]][parent] + rnorm(nrow(trees), 0, 0.01)) %% 1
  }
  trees
}

against_rshift <- function() {
  trees <- clumped_trees()
  points <- spatstat.geom::as.ppp(trees)
  list(
    # The count leaves out the pilots' 400 shifts, which are timed too.
    ours = function() cell_test(trees, null = "shift", nsim = 999),
    ours_count = 999,
    peer = function() {
      shifted <- spatstat.random::rshift(points)
      table(shifted$marks, shifted$marks[spatstat.geom::nnwhich(shifted)])
    }
  )
}

# The widest disc would hold 50 trees of an even forest.
against_widest <- function(...) {
  trees <- clumped_trees()
  radii <- 0.02 / 2^(4:0)
  list(
    ours = function() cell_test(trees, radius = radii, ...),
    peer = function() cell_test(trees, radius = max(radii), ...),
    agree = function(ours, peer) {
      same(ours$observed[ours$radius == max(radii)], peer$observed)
    }
  )
}

against_plain <- function(points, ...) {
  permuting <- function(x) function() segregation_test(x, "diagonal", 499)
  list(
    ours = permuting(nnct(points, ...)), ours_count = 499,
    peer = permuting(nnct(points[1:3])), peer_count = 499
  )
}

# `search` gives a matrix of each point's 10 nearest others.
against_search <- function(search) {
  points <- make_points(1e6)
  places <- as.matrix(points[1:2])
  list(
    ours = function() nnct(points, k = 10), peer = function() search(places),
    agree = function(ours, peer) {
      counts <- table(rep(points$class, 10), points$class[peer])
      sum(abs(ours$counts - counts)) <= 2 * ours$tied_points + 1e-6
    }
  )
}

# It takes many minutes on all the points, so it gets a sixth of them.
against_nndist <- function(points) {
  sixth <- points[seq_len(nrow(points) / 6), ]
  list(
    ours = function() neighbor_profile(points),
    peer = function() {
      places <- spatstat.geom::ppp(
        sixth$x, sixth$y, range(sixth$x), range(sixth$y), check = FALSE
      )
      spatstat.geom::nndist(places, by = sixth$class)
    },
    agree = function(ours, peer) {
      own <- neighbor_profile(sixth)[paste0("distance_", levels(sixth$class))]
      same(unlist(own, use.names = FALSE), c(as.matrix(peer)))
    }
  )
}

search_jobs <- list(
  job("profile of 1e6 in 10 classes", "nndist(by) of a sixth", function() {
    against_nndist(make_points(1e6, classes = 10))
  }),
  job("the same, far apart", "nndist(by) of a sixth", function() {
    points <- make_points(1e6, classes = 10)
    centres <- 10 * exp(2i * pi * as.integer(points$class) / 10)
    against_nndist(transform(points, x = x + Re(centres), y = y + Im(centres)))
  }),
  job("table for k = 10, 1e6 points", "RANN::nn2() alone", function() {
    against_search(function(places) RANN::nn2(places, k = 11)$nn.idx[, -1])
  }),
  job("the same table", "FNN::get.knn() alone", function() {
    against_search(function(places) FNN::get.knn(places, 10)$nn.index)
  }),
  job("the same table", "dbscan::kNN() alone", function() {
    against_search(function(places) dbscan::kNN(places, 10, sort = FALSE)$id)
  }),
  job("links for k = 10, 1e6 points", "RANN::nn2() alone", function() {
    points <- make_points(1e6)
    places <- as.matrix(points[1:2])
    list(
      ours = function() neighbor_links(points, k = 10, ties = "first"),
      peer = function() RANN::nn2(places, k = 11),
      agree = function(ours, peer) {
        same(ours$distance, c(t(peer$nn.dists[, -1])))
      }
    )
  }),
  job("whole test in a radius, 1e6", "dbscan::frNN() alone", function() {
    points <- make_points(1e6)
    places <- as.matrix(points[1:2])
    radius <- sqrt(10 / pi / 1e6)
    list(
      ours = function() whole_test(points, radius = radius, tolerance = 0),
      peer = function() dbscan::frNN(places, radius, sort = FALSE),
      agree = function(ours, peer) {
        sum(ours$table$counts) == sum(lengths(peer$id))
      }
    )
  })
)

quiet <- function(work) {
  force(work)
  function() suppressWarnings(suppressMessages(work()))
}

against_all_pairs <- function(points, ...) {
  force(points)
  testing <- function(pairs) {
    quiet(function() cell_test(points, class = "class", ..., pairs = pairs))
  }
  list(ours = testing(c(1, 2)), peer = testing(NULL))
}

in_classes <- function(classes, ...) {
  testing <- function(count) {
    points <- cbind(make_points(24e3, classes = count), image = 1:12)
    quiet(function() cell_test(points, class = "class", ..., pairs = c(1, 2)))
  }
  list(ours = testing(classes), peer = testing(20))
}

# `make(count)` gives the function to time.
against_quarter <- function(count, make) {
  list(ours = quiet(make(count)), peer = quiet(make(count / 4)))
}

seurat_of <- function(fields) {
  cells <- paste0("c", seq_len(200 * fields))
  counts <- matrix(1, 2, length(cells), dimnames = list(c("a", "b"), cells))
  x <- suppressWarnings(SeuratObject::CreateSeuratObject(counts))
  x@images <- lapply(seq_len(fields), function(i) {
    places <- data.frame(
      x = runif(200) + i, y = runif(200), cell = cells[200 * (i - 1) + 1:200]
    )
    SeuratObject::CreateFOV(
      SeuratObject::CreateCentroids(places), assay = "RNA",
      key = paste0("f", i, "_")
    )
  })
  names(x@images) <- paste0("f", seq_len(fields))
  x
}

question_jobs <- list(
  job("shifts for one pair of 12 classes, 5e4 points", "all pairs", function() {
    against_all_pairs(
      make_points(5e4, classes = 12), null = "shift", nsim = 999
    )
  }),
  job("the same within a radius", "all pairs", function() {
    against_all_pairs(
      make_points(5e4, classes = 12), null = "shift", nsim = 999, radius = 0.01
    )
  }),
  job("shifts for one pair of 1,000 classes", "one of 20 classes", function() {
    in_classes(1000, by = FALSE, null = "shift", nsim = 199, radius = 0.01)
  }),
  job("one pair of 300 classes in 12 samples", "one of 20 classes", function() {
    in_classes(300, by = "image", nsim = 999)
  }),
  job("contact, 1e6 points in 20 classes", "their links", function() {
    points <- make_points(1e6, classes = 20)
    list(
      ours = function() cell_test(points, radius = 0.002, measure = "contact"),
      peer = function() cell_test(points, radius = 0.002)
    )
  }),
  job("shifts of a cohort of 140 images", "compare_subjects()", function() {
    cells <- cbind(make_points(28e4, classes = 11), image = 1:140)
    testing <- function(verb, ...) {
      quiet(function() {
        verb(cells, by = "image", subject = "image", radius = "auto", ...)
      })
    }
    list(
      ours = testing(cell_test, null = "shift"),
      peer = testing(compare_subjects)
    )
  }),
  job("a million named labels", "matched by hand", function() {
    cells <- cbind(make_points(1e6)[1:2], cell = paste0("c", sample(1e6), "-1"))
    labels <- sample(setNames(sample(letters[1:8], 1e6, TRUE), cells$cell))
    list(
      ours = quiet(function() cell_test(cells, class = labels, id = "cell")),
      peer = function() cell_test(cells, class = unname(labels[cells$cell])),
      agree = function(ours, peer) same(ours$z, peer$z)
    )
  }),
  job("plot of 800 samples' curves", "ours of 200", function() {
    grDevices::pdf(NULL)
    against_quarter(800, function(count) {
      points <- cbind(make_points(120 * count, classes = 2), image = 1:count)
      curves <- l_function(points, "1", "2", by = "image", window = "box")
      function() plot(curves)
    })
  }),
  job("reading 800 fields from Seurat", "ours of 200", function() {
    against_quarter(800, function(count) {
      x <- seurat_of(count)
      function() as_pattern(x)
    })
  })
)

grid <- expand.grid(n = 10^(2:7), shape = c("uniform", "clustered", "gridded"))
scaling_jobs <- Map(function(n, shape) {
  name <- sprintf("scaling: %s, 1e%d", shape, log10(n))
  job(name, "nnwhich() alone", function() against_nnwhich(n, shape))
}, grid$n, as.character(grid$shape))

c(
  table_jobs, search_jobs, default_jobs, case_jobs, curve_jobs,
  relabelling_jobs, question_jobs, scaling_jobs
)
