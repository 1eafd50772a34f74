# Made tests/testthat/reference/format-1-covariates.rds, with version 0.5.0. Do
# not run it again: later versions must open that very file. Copy it for a new
# one instead.
library(nnct)
source("tests/testthat/helper-patterns.R")
testthat::local_reproducible_output(.env = globalenv())
set.seed(1)

trees <- as.data.frame(swamp)[swamp$y < 60, ]
trees$plot <- ceiling(trees$y / 7.5)
trees$tag <- paste0("t", seq_len(nrow(trees)))
trees$wet <- sin(trees$x / 9) + trees$y / 50
pattern <- as_pattern(trees, window = c(0, 55, 0, 60), units = "m", id = "tag")
plots <- data.frame(plot = 1:8, side = 1:2, depth = rnorm(8))
matched <- nnct(pattern, covariates = ~wet)

objects <- list(
  pattern = pattern,
  matched = matched,
  samples = nnct(pattern, by = "plot", radius = 4),
  summary = summary(nnct(pattern)),
  test = segregation_test(pattern, null = "shift", radius = 3:4),
  cells = cell_test(matched),
  planned = cell_test(
    pattern, by = "plot", radius = 3:4, pairs = c("black gum", "other")
  ),
  classes = class_test(pattern, fixed = "other"),
  cases = cuzick_edwards_test(pattern, "black gum", k = 1:3, covariates = ~wet),
  curve = l_function(pattern, "black gum", r = 1:4, nsim = 39, null = "labels"),
  local = local_test(pattern, "black gum", k = 15),
  profile = neighbor_profile(pattern, radius = 4),
  groups = compare_groups(
    pattern, "plot", "side", radius = 4:5, subject_data = plots
  ),
  outcome = compare_subjects(
    pattern, "plot", "depth", radius = 5, subject_data = plots
  )
)
saveRDS(
  list(
    objects = objects, prints = lapply(objects, printed),
    tidied = lapply(objects, tidy),
    plotted = setdiff(names(objects), c("summary", "test", "classes")),
    subjects = as.data.frame(objects$groups, subjects = TRUE)
  ),
  "tests/testthat/reference/format-1-covariates.rds",
  compress = "xz"
)
