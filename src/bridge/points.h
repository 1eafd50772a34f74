// Points, windows and samples from R. Coordinates and codes are views of R's
// own memory, which must outlive them.
#pragma once

#include "bridge/values.h"
#include "geometry/torus.h"
#include "inference/sample.h"
#include "simulation/generators.h"

namespace nnct {

Coordinates to_coordinates(const Rcpp::List& axes);
std::vector<Ring> to_rings(const Rcpp::List& rings);
std::optional<Window> to_window(SEXP window);
Ground to_ground(const Rcpp::List& shift);  // from its `window` and `part`
GraphOptions to_graph_options(const Rcpp::List& settings);
Generator to_generator(const Rcpp::List& generator);

// As prepare_sample() in R describes it. Curves need no `settings`.
Sample to_sample(const Rcpp::List& job);

Rcpp::NumericVector from_census(const PileCensus& census);

}  // namespace nnct
