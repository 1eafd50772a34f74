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
