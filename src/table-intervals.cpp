// Bindings for R/table-intervals.R and R/table-sources.R.
#include "bridge/tables.h"
#include "tables/exposure.h"

using namespace nnct;

// [[Rcpp::export(rng = false)]]
SEXP cpp_without_tiles(SEXP graph, SEXP control) {
  const Engine engine(control);
  return with_tiled_map(graph, [&](const TiledMap& map) {
    return from_without_tiles(without_tiles(map, engine.workers()));
  });
}

// Matrices of cells by the tile that is left out. The last column has them all.
// [[Rcpp::export(rng = false)]]
SEXP cpp_exposure_odds(SEXP graph, SEXP fixed, SEXP control) {
  const Engine engine(control);
  return with_tiled_map(graph, [&](const TiledMap& map) {
    const auto is_fixed = from_r<std::vector<bool>>(fixed);
    require_intact(static_cast<int>(is_fixed.size()) == map.classes);
    const std::vector<TiledOdds> cells =
        exposure_odds(map, is_fixed, engine.workers());
    const auto matrix = [&](double OddsSums::*part) {
      std::vector<double> values;
      for (int tile = 0; tile <= kTiles; ++tile) {
        for (const TiledOdds& cell : cells) values.push_back(cell[tile].*part);
      }
      return from_matrix(values, cells.size());
    };
    return Fields()
        .add("above", matrix(&OddsSums::above))
        .add("below", matrix(&OddsSums::below))
        .add("spread", matrix(&OddsSums::spread))
        .list();
  });
}
