test_that("an experiment gives its coordinates and labels", {
  needs("SingleCellExperiment")
  places <- as.matrix(tied_points[1:2])
  cells <- SingleCellExperiment::SingleCellExperiment(
    list(counts = matrix(0, 2, 8)), colData = data.frame(batch = rep(1:2, 4))
  )
  SingleCellExperiment::colLabels(cells) <- tied_points$class
  reduced <- spatial <- columns <- cells
  SingleCellExperiment::reducedDim(reduced, "spatial") <- places
  # Where a SpatialExperiment keeps them.
  SingleCellExperiment::int_colData(spatial)$spatialCoords <- places
  columns$Pos_X <- places[, 1]
  columns$Pos_Y <- places[, 2]
  for (experiment in list(reduced, spatial, columns)) {
    expect_same(as_pattern(experiment)[1:3], as_pattern(tied_points))
    expect_identical(
      levels(as_pattern(experiment, class = "batch")$class), c("1", "2")
    )
  }
  expect_refusal(as_pattern(cells), "Name them in `coords`")

  named <- cbind(z = 8:1, y_centroid = places[, 2], x_centroid = places[, 1])
  SingleCellExperiment::int_colData(spatial)$spatialCoords <- named
  flat <- as_pattern(spatial, coords = c("x_centroid", "y_centroid"))
  expect_equal(flat$x, tied_points$x)
  expect_equal(quietly(as_pattern(spatial))$z, 8:1)
})

test_that("a DataFrame and sp's points are read, and an lpp is explained", {
  needs("S4Vectors", "sp", "sf")
  cells <- withr::with_seed(1, random_points(c(30, 30)))
  wanted <- nnct(cells)$counts
  expect_equal(nnct(S4Vectors::DataFrame(cells))$counts, wanted)
  spatial <- sp::SpatialPointsDataFrame(cells[1:2], cells["class"])
  expect_equal(nnct(spatial)$counts, wanted)
  needs("spatstat.data")
  expect_refusal(nnct(spatstat.data::chicago), "along a network.*as.ppp")
})
