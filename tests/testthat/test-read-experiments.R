cells <- withr::with_seed(1, data.frame(
  x = runif(120), y = runif(120), cell = paste0("c", 1:120),
  field = rep(c("one", "two"), each = 60), row.names = paste0("c", 1:120)
))
cells$type <- ifelse((cells$x < 0.5) == (cells$field == "one"), "T", "B")

make_seurat <- function(cells, kind = "centroids") {
  counts <- matrix(1, 2, nrow(cells), dimnames = list(c("a", "b"), cells$cell))
  object <- suppressWarnings(
    SeuratObject::CreateSeuratObject(counts, meta.data = cells["type"])
  )
  SeuratObject::Idents(object) <- "type"
  for (own in split(cells[rev(cells$cell), ], rev(cells$field))) {
    places <- if (kind == "centroids") {
      SeuratObject::CreateCentroids(own[1:3])
    } else {
      corners <- own[rep(seq_len(nrow(own)), each = 4), 1:3]
      corners$x <- corners$x + c(-1, 1, 1, -1) / 100
      corners$y <- corners$y + c(-1, -1, 1, 1) / 100
      SeuratObject::CreateSegmentation(corners)
    }
    object[[own$field[1]]] <- SeuratObject::CreateFOV(
      stats::setNames(list(places), kind), assay = "RNA",
      key = paste0(own$field[1], "_")
    )
  }
  object
}

test_that("a Seurat object's stacked fields are samples", {
  needs("SeuratObject")
  wanted <- nnct(cells, class = "type", by = "field")
  for (kind in c("centroids", "segmentation")) {
    found <- nnct(make_seurat(cells, kind))
    expect_equal(found[["two"]]$counts[2:1, 2:1], wanted[["two"]]$counts)
  }
})

test_that("fields side by side are one map, whose profile goes back", {
  needs("SeuratObject")
  cells$x <- cells$x + (cells$field == "two")
  object <- make_seurat(cells)
  pattern <- as_pattern(object, class = "type")
  expect_equal(pattern[cells$cell, ]$x, cells$x)
  near <- as.data.frame(neighbor_profile(object, radius = 0.2))
  object <- SeuratObject::AddMetaData(object, near["count_T"])
  expect_equal(
    unname(object$count_T),
    quietly(neighbor_profile(cells, class = "type", radius = 0.2))$count_T
  )
  object@images <- list()
  expect_refusal(as_pattern(object), "no image or field of view")
})
