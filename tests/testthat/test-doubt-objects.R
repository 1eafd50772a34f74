trees <- withr::with_seed(1, cbind(random_points(c(150, 150)), tag = 1:300))
stems <- trees[c(1:300, 1:40), ]
stems$x[301:340] <- stems$x[301:340] + 0.002

merged <- function(...) suppressMessages(as_pattern(...))

test_that("an id shows stems and outlines, whether or not it is named", {
  corners <- 0.02 * exp(2i * pi * c(0:7, 0) / 8)
  outlines <- trees[rep(1:300, each = 9), ]
  outlines[1:2] <- list(outlines$x + Re(corners), outlines$y + Im(corners))
  outlines$corner <- 1:9
  for (points in list(stems, stems[order(stems$y), ], outlines)) {
    expect_advice_works(nnct(points), "\"tag\" has the same id")
    expect_advice_works(nnct(points, id = "tag"), "has the same id")
  }
  expect_refusal(nnct(stems, duplicates = "merge"), "has the same id")
  names(stems)[4] <- "baum"
  expect_refusal(nnct(stems), "\"baum\" has the same id")
  found <- merged(outlines, id = "tag", duplicates = "merge")
  expect_equal(c(found$x, found$y), c(trees$x, trees$y))
  expect_silent(nnct(found))
})

test_that("households and cells of a grid are no objects", {
  set.seed(2)
  people <- transform(trees[rep(1:300, 3), ], class = runif(900) < 0.05)
  expect_silent(nnct(people))
  trees$cell_id <- paste(trees$x %/% 0.1, trees$y %/% 0.1)
  expect_silent(nnct(trees))
})

test_that("the advice holds where an id's rows differ in class", {
  stems$class[301] <- setdiff(1:2, stems$class[301])
  expect_refusal(nnct(stems), "rows 1 and 301 share an id")
  expect_refusal(
    merged(stems, id = "tag", duplicates = "merge"), "1 and 301.*\"class\""
  )
  stems$x[301:340] <- trees$x[1:40]
  expect_advice_works(nnct(stems), "differ in class")
})

test_that("a merge refuses a column in use that differs, and blanks others", {
  stems$dbh <- seq_len(340) / 7
  stems$soil <- stems$y
  exact <- transform(stems, x = x[c(1:300, 1:40)])
  ways <- list(list(exact), list(stems, id = "tag"))
  for (way in ways) {
    run <- function(verb, ...) {
      quietly(do.call(verb, c(way, duplicates = "merge", list(...))))
    }
    expect_refusal(run(nnct, covariates = ~dbh), "differ in \"dbh\"")
    expect_refusal(run(nnct, strata = "dbh"), "differ in \"dbh\"")
    expect_equal(run(nnct, covariates = ~soil)$n, 300)
    expect_equal(run(as_pattern)$dbh, replace(1:300 / 7, 1:40, NA))
  }
})

test_that("a distance merges the points of one class and sample within it", {
  points <- withr::with_seed(3, random_points(c(200, 200)))
  apart <- dist(cbind(points[1:2], as.integer(points$class)))
  object <- cutree(hclust(apart, "single"), h = 0.03)
  expect_lt(max(object), 350)
  for (rows in list(1:400, 400:1)) {
    found <- merged(points[rows, ], duplicates = 0.03)
    expect_equal(sort(found$x), sort(c(tapply(points$x, object, mean))),
                 ignore_attr = TRUE)
  }
  both <- quietly(nnct(list(points, points), duplicates = 0.03))
  expect_equal(unname(both$n), rep(max(object), 2))
  across <- data.frame(lon = c(179.99999, -179.99999, 0), lat = 0, class = "a")
  expect_equal(merged(across, duplicates = 5)$x, c(180, 0))
  expect_refusal(merged(points, duplicates = -1), "`duplicates`")
})

test_that("merging loses no counted person or class", {
  homes <- data.frame(x = c(1, 1, 2), y = 0, cases = c(0, 3, 1), controls = 2)
  people <- as_pattern(
    cbind(cases, controls) ~ x + y, data = homes, duplicates = "merge"
  )
  expect_equal(summary(people)$n, c(4, 6))
  both <- rbind(swamp, transform(swamp, class = "z"))
  curve <- k_function(both, r = 1, duplicates = "merge")
  expect_equal(summary(curve)$n_from, 1468)
})
