// Bindings for R/table-intervals.R.
#include "bridge/tables.h"

using namespace nnct;

// [[Rcpp::export(rng = false)]]
SEXP cpp_without_tiles(SEXP graph, SEXP control) {
  const Engine engine(control);
  return with_tiled_map(graph, [&](const TiledMap& map) {
    return from_without_tiles(without_tiles(map, engine.workers()));
  });
}
