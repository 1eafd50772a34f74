// Bindings for R/pattern-doubts.R.
#include "bridge/points.h"

using namespace nnct;

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_census(const Rcpp::List& axes,
                               const Rcpp::IntegerVector& codes, int classes,
                               const Rcpp::List& control) {
  const Engine engine(control);
  const Arrangement points = arrange(to_coordinates(axes), engine.workers());
  const Labels labels =
      labels_by_point(codes.begin(), points.rows, engine.workers());
  return from_census(take_census(points.piles, labels, classes));
}
