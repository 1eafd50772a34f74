test_that("the links are those of brute force, with ties and piles", {
  points <- withr::with_seed(1, random_points(c(30, 20), grid = 6))
  links <- quietly(neighbor_links(points, k = 2))
  distances <- distance_matrix(points)
  weights <- matrix(0, 50, 50)
  weights[cbind(links$from, links$to)] <- links$weight
  expect_equal(weights, unname(dense_weights(distances, k = 2)))
  expect_equal(links$distance, distances[cbind(links$from, links$to)])
  expect_equal(order(links$from, links$distance), seq_len(nrow(links)))
})

test_that("distances are those of the torus and of the sphere", {
  points <- data.frame(x = c(1, 9, 5), y = 0)
  torus <- neighbor_links(points, edge = "torus", window = c(0, 10, 0, 10))
  expect_equal(torus$distance[1], 2)
  globe <- neighbor_links(points, longlat = TRUE)
  expect_equal(globe$distance[1], 6371008.8 * pi * 4 / 180)
})

test_that("`graph` takes the links back, by id and by sample", {
  plots <- transform(swamp, plot = y > 100)
  plots$tag <- ave(plots$x, plots$plot, FUN = function(x) rev(seq_along(x)))
  for (id in list("tag", FALSE)) {
    links <- neighbor_links(plots, radius = 3, by = "plot", id = id)
    expect_named(links, c("from", "to", "distance", "weight", "sample"))
    counts <- function(...) {
      nnct(plots, class = "class", by = "plot", id = id, ...)[[2]]$counts
    }
    expect_equal(counts(graph = links), counts(radius = 3))
  }
  some <- links[1:9, 1:2]
  expect_refusal(
    nnct(plots, class = "class", by = "plot", id = "tag", graph = some),
    "ids repeat"
  )
})

test_that("a pile's links count towards the limit", {
  pile <- data.frame(x = rep(0:1, c(15000, 1)), y = 0)
  expect_refusal(neighbor_links(pile), "Too many links")
})

test_that("a column that is only a key to the classes gives no ids", {
  cells <- data.frame(x = c(1, 2, 4, 8), y = 0, cluster = c("p", "q"))
  links <- quietly(neighbor_links(cells, class = c(q = "B", p = "T")))
  expect_equal(links$to, c(2, 1, 2, 3))
})

test_that("links go back in as `graph`, whatever the ids", {
  points <- random_points(c(40, 40))
  points$tag <- 80:1
  named <- `row.names<-`(points, paste0("t", 1:80))
  cases <- list(
    list(rbind(points, points), id = "tag", duplicates = "merge"),
    list(transform(points, tag = replace(tag, 1:2, NA)), id = "tag"),
    list(transform(points, tag = replace(tag, 1, 2)), id = "tag",
         duplicates = "keep"),
    list(named), list(named, id = FALSE)
  )
  for (case in cases) {
    case$class <- "class"
    links <- quietly(do.call(neighbor_links, c(case, k = 3)))
    back <- quietly(do.call(nnct, c(case, list(graph = links))))
    expect_equal(back$counts, nnct(points, 3, class = "class")$counts)
  }
  expect_identical(neighbor_links(named, id = FALSE)$from, 1:80)
})
