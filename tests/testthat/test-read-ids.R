cells <- withr::with_seed(1, data.frame(
  x = runif(80), y = runif(80), cell_id = sample(80), key = paste0("c", 1:80)
))
truth <- ifelse(cells$x > 0.5, "east", "west")
labels_of <- function(...) as.character(quietly(as_pattern(...))$class)
by_key <- rev(setNames(truth, cells$key))

test_that("with `id` there is no guess", {
  labels <- setNames(truth, cells$cell_id)[order(cells$cell_id)]
  expect_advice_works(
    as_pattern(cells, class = labels), "order of the rows and .*\"cell_id\","
  )
  expect_equal(labels_of(cells, class = labels, id = "cell_id"), truth)
  expect_equal(labels_of(cells, class = labels, id = FALSE), unname(labels))
  expect_refusal(
    as_pattern(cells[-(1:2), ], class = by_key, id = "key"),
    "No point has the id \"c2\" or \"c1\" in column \"key\""
  )
  expect_refusal(as_pattern(cells, class = truth, id = "name"), "\"name\"")
  expect_refusal(as_pattern(cells, class = truth, id = 1), "`id` must")
})

test_that("a filtered table is matched by its ids, and not its new rows", {
  cells$cell_id <- 1:80
  kept <- `rownames<-`(cells[1:40 * 2, ], NULL)
  expect_equal(labels_of(kept, class = setNames(truth, 1:80)), truth[1:40 * 2])
})

test_that("a pattern keeps its ids through verbs", {
  named <- `rownames<-`(cells[1:3], cells$key)
  patterns <- list(
    as_pattern(named, class = FALSE),
    as_pattern(cells, class = FALSE, id = "key")
  )
  for (pattern in patterns) {
    moved <- list(
      pattern[80:11, ], subset(pattern, y > 0.2), transform(pattern, z2 = y),
      merge(pattern, data.frame(cell_id = 80:1, size = 1))
    )
    for (own in moved) {
      expect_equal(labels_of(own, class = by_key) == "east", own$x > 0.5)
    }
  }
  near <- quietly(neighbor_profile(cells, class = by_key))
  expect_equal(rownames(near), cells$key)
  hot <- quietly(local_test(cells, "east", class = truth, id = "cell_id"))
  expect_equal(rownames(hot), paste(cells$cell_id))
})

test_that("ids that start again in each sample cannot take one vector", {
  cells[c("fov", "cell_id")] <- list(rep(1:2, each = 40), 1:40)
  first <- setNames(truth[1:40], 1:40)
  expect_refusal(
    suppressMessages(nnct(cells, class = first, by = "fov")), "start again"
  )
  expect_refusal(
    suppressMessages(nnct(cells, class = first, by = "fov", id = "cell_id")),
    "start again"
  )
  expect_silent(nnct(cells, class = truth, by = "fov", id = "cell_id"))
})

test_that("names for the values of a column are no ids", {
  cells$cluster <- 0:1
  expect_no_warning(suppressMessages(
    nnct(cells, class = c("1" = "B", "0" = "T"))
  ))
})

test_that("a graph's names are matched to the ids", {
  cells$class <- truth
  near <- distance_matrix(cells[c("x", "y")]) < 0.2
  diag(near) <- FALSE
  dimnames(near) <- list(cells$key, cells$key)
  counts <- function(graph, ...) {
    quietly(nnct(cells, class = "class", graph = graph, ...))$counts
  }
  wanted <- nnct(cells, class = "class", radius = 0.2)$counts
  sorted <- sort(cells$key)
  at <- which(near, arr.ind = TRUE)
  graphs <- list(
    near[sorted, sorted], near[sorted, ],
    sapply(sorted, function(key) names(which(near[key, ]))),
    data.frame(a = cells$key[at[, 1]], b = cells$key[at[, 2]], distance = 0.5)
  )
  for (graph in graphs) {
    expect_equal(counts(graph), wanted)
    expect_equal(counts(graph, id = "key"), wanted)
  }
  links <- data.frame(
    from = cells$cell_id[at[, 1]], to = cells$cell_id[at[, 2]]
  )
  expect_equal(counts(links, id = "cell_id"), wanted)
  expect_advice_works(
    nnct(cells, class = "class", graph = links), "fit both"
  )
  links$to[1] <- 999
  expect_refusal(counts(links, id = "cell_id"), "No point has the id \"999\"")
})

test_that("other packages' neighbours are read, and distances are doubted", {
  cells$class <- truth
  cells$cell_id <- NULL
  counts <- function(...) quietly(nnct(cells, class = "class", ...))$counts
  distances <- distance_matrix(cells[c("x", "y")])
  diag(distances) <- 0
  search <- list(
    nn.idx = t(apply(distances, 1, order))[, 1:3], nn.dists = matrix(0.1, 80, 3)
  )
  expect_equal(counts(graph = search), counts(k = 2))
  expect_advice_works(
    nnct(cells, class = "class", graph = distances), "look like distances",
    list(graph = NULL, radius = 0.2)
  )
  expect_refusal(counts(graph = dist(cells[1:2])), "`radius`")
  needs("spatstat.geom", "S4Vectors")
  close <- spatstat.geom::closepairs(spatstat.geom::ppp(cells$x, cells$y), 0.2)
  expect_equal(counts(graph = close), counts(radius = 0.2))
  hits <- S4Vectors::SelfHits(close$i, close$j, nnode = 80)
  expect_equal(counts(graph = hits), counts(radius = 0.2))
})

test_that("mutual links that are listed once are refused", {
  cells <- data.frame(cells[1:2], class = truth)
  links <- neighbor_links(cells, radius = 0.2)[1:2]
  expect_advice_works(
    nnct(cells, graph = links[links$from < links$to, ]), "both directions",
    list(graph = links)
  )
})
