// Points, windows and samples from R. Coordinates and codes are views of R's
// own memory, which must outlive them.
#pragma once

#include "bridge/values.h"
#include "geometry/torus.h"
#include "inference/sample.h"
#include "inference/terms.h"
#include "simulation/generators.h"

namespace nnct {

Coordinates to_coordinates(SEXP axes);
std::vector<Ring> to_rings(SEXP rings);
std::optional<Window> to_window(SEXP window);
Ground to_ground(SEXP shift);  // from its `window` and `part`
GraphOptions to_graph_options(SEXP settings);
Generator to_generator(SEXP generator);

// Of so many `rows`. A factor's codes are integers, and numbers are doubles.
std::vector<Covariate> to_covariates(SEXP columns, std::size_t rows);

// As prepare_sample() in R describes it. Curves need no `settings`.
Sample to_sample(SEXP job);

SEXP from_census(const PileCensus& census);

}  // namespace nnct
