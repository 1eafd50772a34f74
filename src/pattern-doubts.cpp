// Bindings for R/pattern-doubts.R.
#include "convert.h"

using namespace nnct;

namespace {

template <int Dim>
PileCensus census_of(const Coordinates& points, const int* codes, int classes,
                     const Workers& workers) {
  const Sites<Dim> sites = find_sites<Dim>(points, workers);
  const Labels labels = labels_by_point(
      sites.rows, workers, [codes](int row) { return codes[row] - 1; });
  return take_census(find_piles(sites.first_point), labels, classes);
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_census(const Rcpp::List& axes,
                               const Rcpp::IntegerVector& codes, int classes,
                               const Rcpp::List& control) {
  const Engine engine(control);
  const Coordinates points = to_coordinates(axes);
  const auto census = points.dimensions == 2 ? census_of<2> : census_of<3>;
  return from_census(census(points, codes.begin(), classes, engine.workers()));
}
