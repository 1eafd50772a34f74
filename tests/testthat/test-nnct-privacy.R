homes <- withr::with_seed(1, data.frame(
  x = runif(120, 3.5e5, 3.6e5), y = runif(120, 4.1e5, 4.2e5),
  class = c("case", "control")
))

# Whether a saved result has a coordinate, or one times a power of two.
holds_home <- function(result) {
  bytes <- serialize(result, NULL)
  has <- function(value) {
    digits <- writeBin(value, raw(), endian = "big")[3:8]
    length(grepRaw(digits, bytes, fixed = TRUE)) > 0
  }
  any(vapply(c(homes$x, homes$y), has, NA))
}

test_that("no table or test keeps a coordinate", {
  expect_true(holds_home(local_test(homes, "case", k = 20) |> quietly()))
  results <- quietly(list(
    nnct(homes), nnct(split(homes, 1:3)), nnct(homes, edge = "torus"),
    nnct(homes, radius = 900, edge = "buffer"), summary(nnct(homes)),
    cell_test(homes, null = "shift", nsim = 19, window = "box"),
    diggle_d(homes, nsim = 19),
    k_function(homes, "case", window = "box"), nnct(homes, window = "box"),
    cuzick_edwards_test(homes, k = 1:3)
  ))
  for (result in results) expect_false(holds_home(result))
})

test_that("bounds move outwards, by little, and stay within a window", {
  exact <- c(range(homes$x), range(homes$y))
  moved <- (nnct(homes)$bounds - exact) * c(-1, 1)
  expect_true(all(moved > 0 & moved < 1e4 / 16))
  box <- c(3.5e5, 3.6e5, 4.1e5, 4.2e5)
  table <- nnct(homes, window = box)
  expect_true(all((box - table$bounds) * c(-1, 1) >= 0))
  expect_gt(segregation_test(table, nsim = 19, null = "csr")$p.value, 0)
  road <- nnct(transform(homes, y = homes$y[1]))
  expect_false(holds_home(road))
  expect_refusal(
    quietly(segregation_test(road, nsim = 19, null = "csr")), "has no area"
  )
})

test_that("data in a call stay out of its name", {
  name_in <- function(code) quietly(eval(code))$data.name
  expect_equal(
    name_in(bquote(segregation_test(subset(.(homes), x > 0)))), "subset(...)"
  )
  typed <- str2lang(deparse1(as.list(homes)))
  typed[[1]] <- quote(data.frame)
  expect_equal(name_in(call("cuzick_edwards_test", typed)), "data.frame(...)")
  expect_equal(name_in(call("symmetry_test", homes)), "x")
  for (code in c("homes[homes$x > 0, ]", "nnct(homes, k = 2)")) {
    expect_equal(name_in(call("segregation_test", str2lang(code))), code)
  }
})
