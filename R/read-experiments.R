# The containers of single cells: Bioconductor's and Seurat's.

# Bioconductor's SingleCellExperiment, and the SpatialExperiment that extends
# it.
experiment_source <- function(x, default_coords) {
  need_package("SingleCellExperiment", "read an experiment")
  cells <- Filter(is.atomic, as.list(SingleCellExperiment::colData(x)))
  axes <- as.list(experiment_places(x))
  if (length(c(axes, cells)) == 0) abort("The experiment has no coordinates.")
  source <- if (length(axes) == 0) {
    list(table = new_frame(cells))
  } else {
    if (length(axes) == 3 && default_coords) {
      inform("The cells have a third coordinate. `coords = 1:2` leaves it out.")
    }
    # Nothing says that they are not degrees.
    space <- replace(new_space(length(axes)), "longlat", NULL)
    located_source(axes, cells, space)
  }
  source$row_names <- colnames(x)
  if (!is.null(SingleCellExperiment::colLabels(x))) source$class <- "label"
  source
}

# SpatialExperiment::spatialCoords() reads the first of these. Experiments
# converted from AnnData have the second.
experiment_places <- function(x) {
  own <- SingleCellExperiment::int_colData(x)[["spatialCoords"]]
  names <- SingleCellExperiment::reducedDimNames(x)
  spatial <- names[tolower(names) %in% c("spatial", "x_spatial")]
  if (NCOL(own) < 2) {
    if (length(spatial) == 0) return(NULL)
    own <- as.matrix(SingleCellExperiment::reducedDim(x, spatial[1]))
  }
  order <- union(likeliest_pair(colnames(own))$columns, seq_len(ncol(own)))
  order <- utils::head(order, 3)
  stats::setNames(lapply(order, \(i) unname(own[, i])), colnames(own)[order])
}

# The cells in the object's own order. A crop of a field is stored as one more,
# so a cell takes the largest that has it. Fields that lie on top of each other
# are samples.
seurat_source <- function(x) {
  need_package("SeuratObject", "read a Seurat object")
  # The slot is documented, and `[[` would search all the fields for each.
  fields <- lapply(methods::slot(x, "images"), field_places)
  sizes <- vapply(fields, nrow, 0L)
  places <- stack_columns(fields[order(-sizes)])
  at <- match(colnames(x), places$cell)
  if (all(is.na(at))) {
    abort(
      "This Seurat object has no image or field of view. If its metadata hold ",
      "the coordinates, give those as `x[[]]`."
    )
  }
  absent <- which(is.na(at))
  if (length(absent) > 0) {
    inform("No field of view has ", count_of(length(absent), "cell"), ".")
  }
  axes <- lapply(places[c("x", "y")], `[`, at)
  field <- rep(order(-sizes), sort(sizes, TRUE))[at]
  own <- list(
    ident = unname(SeuratObject::Idents(x)),
    fov = droplevels(new_factor(field, names(fields)))
  )
  columns <- c(Filter(is_plain_column, as.list(x[[]])), own)
  names(columns) <- make.unique(names(columns))
  added <- utils::tail(names(columns), 2)
  c(located_source(axes, columns, new_space()), list(
    class = added[1], row_names = colnames(x), excused = absent,
    by = if (fields_overlap(axes, own$fov)) added[2]
  ))
}

# Each `cell` of an image with its `x` and `y`, at full resolution.
field_places <- function(image) {
  if (methods::is(image, "FOV")) {
    kinds <- SeuratObject::Boundaries(image)
    if (length(kinds) == 0) {
      abort(
        "A field of view of this Seurat object has molecules but no cells. ",
        "Remove it, or give the molecules' coordinates as a data frame."
      )
    }
    parts <- lapply(kinds, function(kind) image[[kind]])
    image <- parts[[which.max(vapply(parts, methods::is, NA, "Centroids"))]]
  }
  places <- if (methods::is(image, "VisiumV1")) {
    SeuratObject::GetTissueCoordinates(image, scale = NULL)[
      c("imagecol", "imagerow")
    ]
  } else {
    has_corners <- methods::is(image, "Segmentation")
    SeuratObject::GetTissueCoordinates(image, full = has_corners)
  }
  cell <- as.character(places[["cell"]] %||% rownames(places))
  # An outline has a row for each corner, and repeats the first.
  is_new <- !duplicated(combination_ids(list(cell, places[[1]], places[[2]])))
  sums <- rowsum(cbind(places[[1]], places[[2]], 1) * is_new, cell, FALSE)
  new_frame(list(
    x = unname(sums[, 1] / sums[, 3]), y = unname(sums[, 2] / sums[, 3]),
    cell = rownames(sums)
  ))
}

fields_overlap <- function(axes, field) {
  ends <- lapply(axes, \(axis) vapply(split(axis, field), range, numeric(2)))
  ends <- lapply(ends, \(own) own[, order(ends$x[1, ]), drop = FALSE])
  shared <- function(own, a, b) {
    pmax(0, pmin(own[2, a], own[2, b]) - pmax(own[1, a], own[1, b]))
  }
  area <- function(a, b) shared(ends$x, a, b) * shared(ends$y, a, b)
  # From left to right, each box meets those that start before it ends.
  boxes <- seq_len(nlevels(field))
  for (step in boxes) {
    boxes <- boxes[boxes + step <= nlevels(field)]
    boxes <- boxes[ends$x[1, boxes + step] < ends$x[2, boxes]]
    if (length(boxes) == 0) return(FALSE)
    others <- boxes + step
    smaller <- pmin(area(boxes, boxes), area(others, others))
    if (any(area(boxes, others) > smaller / 4)) return(TRUE)
  }
}
