# Bioconductor's SingleCellExperiment, and the SpatialExperiment that extends
# it.

experiment_source <- function(x, default_coords) {
  need_package("SingleCellExperiment", "read an experiment")
  cells <- as.list(SingleCellExperiment::colData(x))
  places <- experiment_places(x)
  source <- if (is.null(places)) {
    list(table = new_frame(cells))
  } else {
    axes <- lapply(
      seq_len(min(3, ncol(places))), function(i) unname(places[, i])
    )
    if (length(axes) == 3 && default_coords) {
      inform("The cells have a third coordinate. `coords = 1:2` leaves it out.")
    }
    located <- located_source(axes, cells, new_space(length(axes)))
    # Nothing says that they are not degrees.
    located$space$longlat <- NULL
    located
  }
  if (!is.null(SingleCellExperiment::colLabels(x))) source$class <- "label"
  source
}

# SpatialExperiment::spatialCoords() reads the first of these. Experiments
# converted from AnnData have the second.
experiment_places <- function(x) {
  own <- SingleCellExperiment::int_colData(x)[["spatialCoords"]]
  if (NCOL(own) >= 2) return(own)
  names <- SingleCellExperiment::reducedDimNames(x)
  spatial <- names[tolower(names) %in% c("spatial", "x_spatial")]
  if (length(spatial) > 0) {
    as.matrix(SingleCellExperiment::reducedDim(x, spatial[1]))
  }
}
