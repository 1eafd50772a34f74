# Other graphs, and the tests of symmetry, neighbours, rings and single points.
# calibrate.R supplies the functions that lintr cannot see from here.
# nolint start: object_usage_linter.

# Each point's links to those within `radius`, with their lengths.
links_within <- function(points, radius) {
  distances <- as.matrix(dist(points[1:2]))
  at <- which(distances > 0 & distances <= radius, arr.ind = TRUE)
  data.frame(from = at[, 1], to = at[, 2], distance = distances[at])
}

neighborhoods <- list(
  "k = 1" = function(points) list(),
  "k = 10" = function(points) list(k = 10),
  "radius" = function(points) list(radius = sqrt(3 / nrow(points))),
  "Delaunay" = function(points) {
    list(graph = spdep::tri2nb(as.matrix(points[1:2])))
  },
  "inverse distances" = function(points) {
    links <- links_within(points, sqrt(3 / nrow(points)))
    list(graph = data.frame(links[1:2], weight = 1 / links$distance))
  },
  "directed with hubs" = function(points) {
    n <- nrow(points)
    hubs <- sample.int(n, 3 * n, TRUE, 1 / sqrt(1:n))
    list(graph = data.frame(from = rep(1:n, 3), to = hubs))
  }
)

graph_tests <- function(data, nsim) {
  x <- do.call(nnct, data)
  all <- summary(x, nsim)
  is_exact <- is.null(nsim) && is.null(data$graph)
  outcomes(
    III = all$tests[1, ], classes = all$classes, cells = all$cells,
    diagonal = segregation_test(x, "diagonal", nsim),
    neighbours = class_test(x, nsim, role = "neighbor"),
    symmetry = if (x$R < x$sums[["A"]] * (1 - 1e-9)) symmetry_test(x, nsim),
    local = if (is_exact) do.call(local_test, c(data, neighbor = 2))
  )
}

graph_design <- function(neighborhood, sizes, shape = "uniform") {
  design(
    paste0(neighborhood, ", ", shape, ", classes of ", toString(sizes)),
    function() {
      points <- lay_out(sizes, shape)
      shuffle <- shuffler(points)
      settings <- neighborhoods[[neighborhood]](points)
      function() c(list(shuffle()), settings)
    },
    graph_tests,
    asymptotic_runs = 2000
  )
}

ring_design <- function(cases, n) {
  design(
    paste("rings,", cases, "cases among", n),
    function() shuffler(lay_out(c(case = cases, control = n - cases))),
    function(points, nsim) {
      rings <- cuzick_edwards_test(points, k = c(1, 3, 6), nsim = nsim)$by_ring
      outcomes("outer ring" = rings[3, ])
    },
    asymptotic_runs = 2000
  )
}

nurse_design <- design(
  "graphs: 30 of 60 hosts are ringed by 3 guests",
  function() {
    function() {
      points <- lay_out(c(host = 60, guest = 150))
      turns <- runif(30) + rep(0:2 / 3, each = 30)
      points[61:150, 1:2] <- points[rep(1:30, 3), 1:2] +
        0.02 * cbind(cospi(2 * turns), sinpi(2 * turns))
      points
    }
  },
  function(points, nsim) {
    outcomes(
      symmetry = symmetry_test(points),
      neighbours = class_test(points, role = "neighbor"),
      "III, radius" = segregation_test(points, radius = 0.03)
    )
  },
  runs = 100, null = FALSE
)

clump_design <- design(
  "graphs: 30 of 200 points in a clump, among 1,000",
  function() {
    function() {
      points <- lay_out(c(800, 200))
      points[971:1000, 1:2] <- runif(60, 0.45, 0.55)
      points
    }
  },
  function(points, nsim) {
    outcomes(
      local = local_test(points, 2, k = 15),
      "III, radius" = segregation_test(points, radius = 0.05),
      "outer ring" = cuzick_edwards_test(points, 2, k = c(1, 6))$by_ring[2, ]
    )
  },
  runs = 100, null = FALSE
)

list(
  graph_design("k = 1", c(300, 200, 100)),
  graph_design("k = 10", c(150, 40, 10, 2)),
  graph_design("radius", c(500, 400)),
  graph_design("radius", c(150, 40, 10, 2), "addresses"),
  graph_design("radius", rep(20, 20)),
  graph_design("Delaunay", c(300, 200, 100)),
  graph_design("inverse distances", c(200, 100)),
  graph_design("directed with hubs", c(200, 100, 30)),
  ring_design(15, 300), ring_design(300, 900),
  nurse_design, clump_design
)
# nolint end
