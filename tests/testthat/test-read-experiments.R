cells <- withr::with_seed(1, data.frame(
  x = runif(120), y = runif(120), cell = paste0("c", 1:120),
  field = c("one", "two"), row.names = paste0("c", 1:120)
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

test_that("vectors and rows go by the object's own order of its cells", {
  needs("SeuratObject")
  object <- make_seurat(cells)
  expect_true(is.unsorted(cells$field))
  near <- neighbor_profile(object, class = cells$type, radius = 0.2)
  expect_equal(as.character(near$class), cells$type)
  expect_equal(colnames(object)[near$data_row], rownames(near))
  object@images$one <- NULL
  near <- quietly(neighbor_profile(object, class = cells$type, radius = 0.2))
  expect_equal(near$data_row, which(cells$field == "two"))
})

test_that("a `by` that gathers the fields names the subjects", {
  needs("SeuratObject")
  trial <- make_trial()
  cells <- data.frame(
    trial[c("x", "y")], cell = paste0("c", seq_len(nrow(trial))),
    type = trial$class, field = paste0("f", trial$image)
  )
  rownames(cells) <- cells$cell
  object <- make_seurat(cells)
  object$patient <- trial$patient
  object$arm <- trial$arm
  found <- compare_groups(object, "patient", "arm", nsim = 19, radius = 0.1)
  expect_equal(summary(found)$groups$subjects, c(5, 4))
})

test_that("Visium's columns are picked by name, in either order", {
  needs("SeuratObject")
  spots <- data.frame(imagerow = 1:3, imagecol = 11:13)
  where <- new.env()
  methods::setClass("VisiumV1", list(spots = "data.frame"), where = where)
  withr::defer(methods::removeClass("VisiumV1", where))
  registerS3method(
    "GetTissueCoordinates", "VisiumV1", function(object, ...) object@spots,
    asNamespace("SeuratObject")
  )
  for (order in list(1:2, 2:1)) {
    image <- methods::new("VisiumV1", spots = spots[order])
    expect_equal(field_places(image)$x, 11:13)
  }
})
