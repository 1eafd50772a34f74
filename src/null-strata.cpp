// Bindings for R/null-strata.R.
#include "bridge/points.h"
#include "inference/matching.h"

using namespace nnct;

// [[Rcpp::export(rng = false)]]
SEXP cpp_matched_sets(SEXP covariates, SEXP axes, SEXP classes, SEXP strata,
                      int least, SEXP control) {
  const Engine engine(control);
  const Range<int> codes = integers(classes);
  return to_r(
      matched_sets({to_covariates(covariates, codes.size()),
                    to_coordinates(axes), codes.first, integers(strata).first},
                   least, engine.workers()));
}
