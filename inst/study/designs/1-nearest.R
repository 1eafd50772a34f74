# The k nearest neighbours, under plain random labelling.
# calibrate.R supplies the functions that lintr cannot see from here.
# nolint start: object_usage_linter.

# A summary has the p-values of the single tests, from shared simulations.
table_tests <- function(...) {
  function(points, nsim) {
    x <- nnct(points, ...)
    all <- summary(x, nsim)
    outcomes(
      III = all$tests[1, ], dixon = all$tests[2, ], I = all$tests[3, ],
      II = all$tests[4, ], classes = all$classes, cells = all$cells,
      diagonal = segregation_test(x, "diagonal", nsim), combined = all$combined
    )
  }
}

table_design <- function(name, sizes, shape = "uniform", ...) {
  design(
    name, function() shuffler(lay_out(sizes, shape)), table_tests(...),
    asymptotic_runs = 2000
  )
}

table_designs <- list(
  table_design("2 classes of 10", c(10, 10)),
  table_design("2 classes of 30", c(30, 30)),
  table_design("2 classes of 100", c(100, 100)),
  table_design("classes of 260 and 26", c(260, 26)),
  table_design("classes of 600 and 90", c(600, 90)),
  table_design("the swamp's 5 classes", c(215, 205, 156, 98, 60)),
  table_design("5 classes of 20", rep(20, 5)),
  table_design("5 classes of 300", rep(300, 5)),
  table_design("10 classes of 60", rep(60, 10)),
  table_design("30 classes of 200", rep(200, 30)),
  table_design("8 classes, 100 down to 1", falling(100, 0.52, 8)),
  table_design("15 classes, 2,000 down to 2", falling(2000, 0.61, 15)),
  table_design("60 classes, 400 down to 1", forest),
  table_design("4 classes on a 60 by 60 grid", rep(900, 4), "grid"),
  table_design("4 uneven classes on a grid", c(100, 15, 4, 2), "grid"),
  table_design("3 classes, rounded places", c(300, 200, 100), "rounded"),
  table_design("3 classes in piles", c(300, 200, 100), "piles"),
  table_design("3 classes, shared addresses", c(200, 80, 20), "addresses"),
  table_design("2 classes of 40, k = 10", c(40, 40), k = 10),
  table_design("3 classes of 400, k = 10", rep(400, 3), k = 10),
  table_design("8 uneven classes, k = 10", falling(100, 0.52, 8), k = 10),
  table_design("3 classes, buffer", c(150, 100, 50), edge = "buffer")
)

case_design <- function(cases, n, shape = "uniform") {
  name <- paste0(cases, " cases among ", format(n, big.mark = ","), " points")
  design(
    paste0(name, if (shape != "uniform") paste(",", shape)),
    function() shuffler(lay_out(c(case = cases, control = n - cases), shape)),
    function(points, nsim) {
      test <- function(k) cuzick_edwards_test(points, k = k, nsim = nsim)
      outcomes(T1 = test(1), T10 = test(10), "T1:5" = test(1:5))
    },
    asymptotic_runs = 2000
  )
}

case_designs <- list(
  case_design(10, 100), case_design(62, 203),
  case_design(100, 200), case_design(100, 400),
  case_design(20, 1020), case_design(300, 1000),
  case_design(30, 400, "addresses"), case_design(100, 20000)
)

sample_design <- function(name, sizes, samples) {
  design(
    name,
    function() {
      draws <- replicate(samples, shuffler(lay_out(sizes)))
      function() {
        plots <- lapply(1:samples, function(i) cbind(draws[[i]](), plot = i))
        do.call(rbind, plots)
      }
    },
    function(points, nsim) {
      cells <- cell_test(points, by = "plot", nsim = nsim, subject = FALSE)
      outcomes("pooled cells" = cells[cells$sample == "pooled", ])
    },
    500, asymptotic_runs = 500
  )
}

sample_designs <- list(
  sample_design("4 samples in 8 uneven classes", falling(50, 0.57, 8), 4),
  sample_design("6 samples in 3 classes of 100", rep(100, 3), 6)
)

planted_design <- function(name, base, neighbor, count) {
  design(
    paste("planted:", name),
    function() {
      shuffle <- shuffler(lay_out(forest))
      function() {
        points <- cbind(shuffle(), is_free = TRUE)
        for (i in seq_along(base)) {
          points <- plant(points, base[i], neighbor[i], count[i])
        }
        points[1:3]
      }
    },
    function(points, nsim) {
      x <- nnct(points)
      cells <- cell_test(x)
      planted <- paste(cells$base, cells$neighbor) %in% paste(base, neighbor)
      outcomes(
        III = segregation_test(x), diagonal = segregation_test(x, "diagonal"),
        combined = segregation_test(x, "combined"), cells = cells[planted, ]
      )
    },
    runs = 100, null = FALSE
  )
}

planted_designs <- list(
  planted_design("20 points of class 8 beside their own", 8, 8, 20),
  planted_design("14 points of class 12 beside class 15", 12, 15, 14),
  planted_design(
    "3% of 25 classes beside their own", 1:25, 1:25, round(0.03 * forest[1:25])
  )
)

c(table_designs, case_designs, sample_designs, planted_designs)
# nolint end
