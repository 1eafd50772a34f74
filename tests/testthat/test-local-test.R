# Over the labellings that leave each point its own label.
enumerate_local <- function(weights, labellings, class, neighbor) {
  counts <- (labellings == neighbor) %*% t(weights)
  observed <- drop(weights %*% (class == neighbor))
  t(vapply(seq_along(class), function(u) {
    own <- counts[labellings[, u] == class[u], u]
    c(observed[u], mean(own), mean(own >= observed[u] - 1e-9))
  }, numeric(3)))
}

test_that("local p-values equal full enumeration", {
  class <- tied_points$class
  distances <- distance_matrix(tied_points)
  points <- cbind(tied_points, zone = c(1, 2, 1, 2, 2, 1, 2, 2))
  for (strata in list(NULL, "zone")) {
    all <- stratified_arrangements(
      class, if (is.null(strata)) 1 else points$zone
    )
    for (neighbor in c("a", "b")) {
      check <- function(weights, ...) {
        expect_equal(
          local_values(points, neighbor, ..., strata = strata, class = "class"),
          enumerate_local(unname(weights), all, class, neighbor)
        )
      }
      for (k in 1:4) check(dense_weights(distances, k), k = k)
      check(dense_weights(distances, 3, "first"), k = 3, ties = "first")
      check(radius_weights(distances, 2), radius = 2)
      one_way <- radius_weights(distances, 3) * upper.tri(distances)
      check(one_way, graph = dense_links(one_way))
    }
  }
})

test_that("unequal weights are simulated", {
  weights <- withr::with_seed(1, matrix(rexp(64), 8)) * (1 - diag(8))
  class <- tied_points$class
  exact <- enumerate_local(weights, arrangements(class), class, "a")
  set.seed(1)
  links <- dense_links(weights)
  found <- local_values(tied_points, "a", graph = links, nsim = 40000)
  expect_equal(found[, 1:2], exact[, 1:2])
  expect_lt(max(abs(found[, 3] - exact[, 3])), 0.01)
  expect_identical(
    local_values(tied_points, "a", graph = links),
    local_values(tied_points, "a", graph = links)
  )
  expect_refusal(
    local_test(tied_points, "a", graph = links, nsim = 0), "Unequal"
  )
})

test_that("a clump is found where it is, in the rows' own order", {
  points <- withr::with_seed(2, random_points(c(1800, 200)))
  in_clump <- with(points, x < 0.15 & y < 0.15)
  points$class[in_clump] <- "2"
  points$observed <- 1:2000 / 7
  expect_silent(found <- local_test(points, 2, k = 12))
  expect_identical(found$x, points$x)
  expect_identical(found$observed.1, points$observed)
  expect_equal(found$quotient, found$observed / found$expected)
  expect_equal(found$p_adjusted, p.adjust(found$p_value, "BH"))
  marked <- found$p_adjusted <= 0.05
  expect_gt(mean(marked[with(points, x < 0.12 & y < 0.12)]), 0.9)
  expect_lt(mean(marked[!in_clump]), 0.02)
  expect_match(printed(found), paste(sum(marked), "of 2,000 points"))
  expect_equal(
    local_test(points[2000:1, ], 2, k = 12)$p_value, rev(found$p_value)
  )
  expect_caution(local_test(points, 2), "too small for any point")
})

test_that("large piles give the hypergeometric tail", {
  piles <- data.frame(
    x = rep(1:2, each = 4000), y = 0, class = 1:8000 %% 5 == 0
  )
  piles$class[1:200] <- TRUE
  found <- local_test(piles, TRUE, radius = 0, duplicates = "keep")
  expect_equal(
    found$p_value[1], phyper(958, 1759, 6240, 3999, lower.tail = FALSE)
  )
})

test_that("samples are tested apart, and adjusted together", {
  trees <- transform(swamp, half = ifelse(y > 100, "north", "south"))
  trees$half[1:2] <- "tiny"
  expect_caution(
    found <- local_test(trees, "other", k = 10, by = "half"),
    "\"tiny\" could not"
  )
  north <- trees$half == "north"
  expect_equal(
    found$p_value[north], local_test(trees[north, ], "other", k = 10)$p_value
  )
  expect_equal(found$p_adjusted, p.adjust(found$p_value, "BH"))
  expect_true(all(is.na(found$p_value[1:2])))
  expect_refusal(local_test(swamp), "Give `neighbor`")
})

test_that("the print gives rows of the data, whatever is dropped or picked", {
  trees <- as.data.frame(swamp)
  trees$x[1:50] <- NA
  ash <- quietly(local_test(trees, "Carolina ash", k = 15, na = "drop"))
  expect_equal(ash$x, trees$x[ash$data_row])
  row <- paste(which(trees$x == 25.3 & trees$y == 35.7), "25.3 35.7")
  expect_match(printed(ash), row)
  expect_match(printed(ash[ash$class == "water tupelo", ]), row)
})

test_that("a class that cannot move is said to be the cause", {
  ash <- "Carolina ash"
  expect_caution(local_test(swamp, ash, k = 50, fixed = ash), "no shuffle")
  apart <- transform(swamp, zone = class == ash)
  expect_caution(local_test(apart, ash, k = 50, strata = "zone"), "no shuffle")
  expect_silent(local_test(swamp, ash, k = 15, fixed = "other"))
})

test_that("samples print and plot however their heading was typed", {
  trees <- transform(swamp, Image = ifelse(y < 100, "s", "n"))
  found <- quietly(local_test(trees, "other", k = 15, by = "image"))
  expect_match(printed(found), "class Image observed")
  withr::local_pdf(NULL)
  panels <- 0
  setHook("plot.new", function() panels <<- panels + 1)
  withr::defer(setHook("plot.new", NULL, "replace"))
  plot(found)
  expect_equal(panels, 2)
  # Seventeen maps take two pages, each with one key.
  trees$Image <- trees$y %/% 12
  quietly(plot(local_test(trees, "other", k = 5, by = "image")))
  expect_equal(panels, 2 + 17 + 2)
})

test_that("stacked local tests keep a heading only if they share it", {
  needs("dplyr")
  ash <- local_test(swamp, "Carolina ash", k = 15)
  gum <- local_test(swamp, "black gum", k = 30)
  for (stack in c(rbind, dplyr::bind_rows)) {
    expect_no_match(printed(stack(ash, gum)), "Local tests")
    expect_s3_class(stack(ash, gum), "nnct_pattern")
  }
  expect_match(printed(rbind(ash[1:9, ], ash[10:20, ])), "Local.*20 points")
})
