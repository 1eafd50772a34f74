# Made tests/testthat/reference/format-1-more.rds, with version 0.2.0. Do not
# run it again: later versions must open that very file. Add a new one instead.
library(nnct)
set.seed(1)

trees <- as.data.frame(swamp)[swamp$y < 60, ]
names(trees) <- c("gx", "gy", "sp")
trees$plot <- ceiling(trees$gy / 7.5)
trees$side <- trees$plot > 4
pattern <- as_pattern(trees, class = "sp", window = "hull", units = "m")
ring <- data.frame(from = 1:99, to = 2:100, weight = 1:99 / 50)
tiled <- nnct(pattern, tile = 20, fixed = "other")

saveRDS(
  list(
    pattern = pattern,
    radius = nnct(pattern, radius = 4),
    graph = nnct(pattern, graph = ring),
    tiled = tiled,
    tiled_summary = summary(tiled),
    combined = segregation_test(pattern, "combined"),
    symmetry = symmetry_test(pattern),
    cells = cell_test(pattern),
    neighbors = class_test(pattern, role = "neighbor"),
    cases = cuzick_edwards_test(pattern, "black gum", k = 1:3),
    cases_by = cuzick_edwards_test(pattern, "black gum", by = "side"),
    curves = l_function(
      pattern, "black gum", r = 1:4, null = "labels", by = "side"
    ),
    local = local_test(pattern, "black gum", k = 15),
    groups = compare_groups(pattern, "plot", "side", nsim = 99)
  ),
  "tests/testthat/reference/format-1-more.rds",
  compress = "xz"
)
