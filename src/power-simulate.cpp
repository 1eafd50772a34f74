// Bindings for R/power-simulate.R.
#include "bridge/points.h"

using namespace nnct;

// [[Rcpp::export(rng = false)]]
SEXP cpp_generate(SEXP generator, SEXP simulations, SEXP control) {
  const Engine engine(control);
  Stream stream(to_simulations(simulations).seed, 0);
  const PlanarPoints points = to_generator(generator).draw(stream);
  return Fields().add("x", points.x).add("y", points.y).list();
}
