// Bindings for R/doubt-piles.R.
#include "bridge/points.h"

using namespace nnct;

// [[Rcpp::export(rng = false)]]
SEXP cpp_census(SEXP axes, SEXP codes, SEXP sizes, SEXP control) {
  const Engine engine(control);
  const Arrangement points = arrange(to_coordinates(axes), engine.workers());
  const Labels labels =
      labels_by_point(integers(codes).first, points.rows, engine.workers());
  return from_census(
      take_census(points.piles, labels, from_r<std::vector<int>>(sizes)));
}
