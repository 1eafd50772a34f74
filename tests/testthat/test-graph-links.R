# Directed and weighted, with a point that has no links.
lopsided <- withr::with_seed(1, matrix(rexp(64) * rbinom(64, 1, 0.4), 8))
diag(lopsided) <- lopsided[8, ] <- lopsided[, 8] <- 0

test_that("moments equal full enumeration on a directed graph", {
  x <- nnct(tied_points, graph = dense_links(lopsided))
  tables <- enumerate_tables(lopsided, tied_points$class)
  covariance <- population_covariance(tables)
  expect_equal(unname(x$counts), dense_table(lopsided, tied_points$class))
  expect_equal(c(t(x$expected)), colMeans(tables))
  expect_equal(unname(vcov(x)), covariance)
  expect_equal(
    statistic_and_df(x, "dixon"),
    conditional_form(
      c(t(x$counts - x$expected)), covariance, diag(3) %x% t(rep(1, 3))
    )
  )
})

test_that("every form of a graph gives the same table", {
  needs("Matrix", "spdep")
  table_of <- function(graph) quietly(nnct(tied_points, graph = graph))$counts
  links <- dense_links(lopsided)
  halves <- transform(rbind(links, links), weight = weight / 2)
  forms <- list(
    as.matrix(links), halves, lopsided, Matrix::Matrix(lopsided, sparse = TRUE),
    suppressWarnings(spdep::mat2listw(lopsided))
  )
  for (form in forms) expect_equal(table_of(form), table_of(links))
  mutual <- Matrix::forceSymmetric(
    Matrix::Matrix(lopsided + t(lopsided) > 0, sparse = TRUE)
  )
  expect_equal(
    table_of(mutual), table_of(dense_links(lopsided + t(lopsided))[1:2])
  )
})

test_that("cell and diagonal Z equal spdep's join counts", {
  needs("spdep")
  points <- withr::with_seed(2, random_points(c(60, 40, 25)))
  places <- as.matrix(points[1:2])
  near <- spdep::dnearneigh(places, 0, 0.2)
  inverse <- lapply(spdep::nbdists(near, places), function(d) 1 / d)
  delaunay <- spdep::tri2nb(places)
  pairs <- list(
    list(nnct(points, radius = 0.2), spdep::nb2listw(near, style = "B")),
    list(
      nnct(points, graph = delaunay), spdep::nb2listw(delaunay, style = "B")
    ),
    list(NULL, spdep::nb2listw(near, inverse, style = "B"))
  )
  for (pair in pairs) {
    x <- pair[[1]] %||% nnct(points, graph = pair[[2]])
    peer <- spdep::joincount.multi(points$class, pair[[2]])[, "z-value"]
    cells <- quietly(cell_test(x, nsim = 0))
    own <- paste(cells$base, cells$neighbor, sep = ":")
    expect_equal(cells$z[match(names(peer)[1:6], own)], unname(peer[1:6]))
    diagonal <- quietly(segregation_test(x, "diagonal", nsim = 0))
    expect_equal(unname(diagonal$statistic), -peer[["Jtot"]])
  }
})

test_that("row numbers are the user's, whatever is dropped or split", {
  links <- dense_links(lopsided)
  gapped <- rbind(tied_points[1:2, ], NA, tied_points[3:8, ])
  shifted <- transform(links, from = from + (from > 2), to = to + (to > 2))
  shifted <- rbind(shifted, c(3, 1, 1), c(5, 5, 1))
  messages <- capture_messages(x <- nnct(gapped, graph = shifted))
  expect_match(messages, "1 link from a point to itself", all = FALSE)
  expect_match(messages, "1 link of rows that were left out", all = FALSE)
  expect_equal(x$counts, nnct(tied_points, graph = links)$counts)

  twice <- cbind(tied_points[rep(1:8, each = 2), ], plot = 1:2)
  both <- rbind(
    transform(links, from = 2 * from, to = 2 * to),
    transform(links, from = 2 * from - 1, to = 2 * to - 1)
  )
  expect_equal(
    nnct(twice, graph = both, by = "plot")$tables[[2]]$counts, x$counts
  )
  expect_refusal(
    nnct(twice, graph = rbind(both, c(1, 4, 1)), by = "plot"),
    "between samples, as from row 1 to row 4"
  )
})

test_that("the scale of the weights and the order of the rows have no say", {
  points <- withr::with_seed(3, random_points(c(200, 150, 12)))
  links <- dense_links(dense_weights(distance_matrix(points), 4))
  p_values <- function(points, links) {
    cell_test(points, graph = links)$p_adjusted
  }
  expected <- p_values(points, links)
  flipped <- transform(links, from = 363 - from, to = 363 - to)
  expect_identical(p_values(points[362:1, ], flipped), expected)
  expect_equal(
    p_values(points, transform(links, weight = 1e-4)), expected, tolerance = 0.1
  )
})

test_that("a hub makes the tests simulate", {
  points <- withr::with_seed(4, random_points(c(500, 500)))
  ring <- data.frame(from = 1:1000, to = c(2:1000, 1))
  links <- rbind(ring, data.frame(from = 1, to = 3:500))
  links <- rbind(links, setNames(links, c("to", "from")))
  expect_gt(segregation_test(points, "diagonal", graph = links)$nsim, 0)
  expect_match(printed(cell_test(points, graph = links)), "random labellings")
  expect_notice(nnct(points, graph = ring), "both directions")
})

test_that("a faulty graph is refused", {
  refuses <- function(graph, cause) {
    expect_refusal(nnct(tied_points, graph = graph), cause)
  }
  refuses(data.frame(from = 0:1, to = 1:2), "from 1 to 8, unlike its link 1")
  refuses(data.frame(from = 1, to = c(2, NA)), "link 2, from 1 to NA")
  refuses(data.frame(from = "a", to = "b"), "row numbers")
  refuses(data.frame(from = 1, to = 2:3, weight = c(1, -1)), "negative.*link 2")
  refuses(data.frame(from = 1, to = 2, weight = NA), "missing")
  refuses(data.frame(a = 1, b = 2, c = 3), "columns `from` and `to`")
  refuses(structure(list(2L, 1L), class = "nb"), "for 2 points")
  refuses("delaunay", "must be a table")
})

test_that("other tools' neighbours give the tables that they describe", {
  needs("sf", "spdep")
  points <- withr::with_seed(5, random_points(c(20, 20)))
  places <- as.matrix(points[1:2])
  counts_of <- function(...) quietly(nnct(points, ...))$counts
  # As dbscan gives them.
  two <- structure(list(id = spdep::knearneigh(places, 2)$nn), class = "kNN")
  for (graph in list(two, spdep::knearneigh(places, 2), asplit(two$id, 1))) {
    expect_equal(counts_of(graph = graph), counts_of(k = 2))
  }
  expect_refusal(counts_of(graph = two$id), "asplit")
  three <- spdep::knearneigh(places, 3)$nn
  expect_equal(counts_of(graph = three), counts_of(k = 3))
  expect_equal(counts_of(graph = cbind(1:40, two$id[, 1])), counts_of())
  features <- sf::st_as_sf(points, coords = 1:2)
  near <- sf::st_is_within_distance(features, dist = 0.2)
  for (graph in list(near, structure(list(id = c(near)), class = "frNN"))) {
    expect_equal(counts_of(graph = graph), counts_of(radius = 0.2))
  }
  expect_notice(
    nnct(points, graph = data.frame(from = 1:2, to = 2:1, w = 5)), "`weight`"
  )
})

test_that("links go by row name, and by number within each sample", {
  cells <- withr::with_seed(6, random_points(c(30, 30)))
  cells$image <- c("p", "q")
  row.names(cells) <- paste0("cell", 1:60)
  images <- split(cells, cells$image)
  graphs <- lapply(images, function(own) {
    dense_links(radius_weights(distance_matrix(own), 0.3))
  })
  counts_of <- function(...) lapply(nnct(...)$tables, `[[`, "counts")
  expected <- counts_of(cells, by = "image", radius = 0.3)
  stacked <- do.call(rbind, Map(cbind, graphs, image = names(graphs)))
  whole <- stacked
  whole[1:2] <- 2 * stacked[1:2] - (stacked$image == "p")
  named <- data.frame(lapply(whole[1:2], function(row) paste0("cell", row)))
  capital <- stats::setNames(stacked, sub("image", "Image", names(stacked)))
  forms <- list(
    graphs, rev(graphs), unname(graphs), stacked, whole, named, capital
  )
  for (graph in forms) {
    expect_equal(counts_of(cells, by = "image", graph = graph), expected)
  }
  expect_equal(counts_of(images, graph = graphs), expected)
  expect_refusal(nnct(cells[1:3], graph = graphs), "for each sample")
})
