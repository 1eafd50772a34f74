// Bindings for R/table-test-pooled.R.
#include "bridge/tables.h"

using namespace nnct;

namespace {

Pool to_pool(SEXP samples, SEXP request) {
  Pool pool{read<int>(samples, "classes"),
            {},
            read<std::vector<std::vector<int>>>(samples, "places")};
  for (SEXP x : elements(field(samples, "tables"))) {
    pool.samples.push_back(to_layers(x, request));
  }
  return pool;
}

}  // namespace

// Gives the cells of each layer.
// [[Rcpp::export(rng = false)]]
SEXP cpp_pool_cells(SEXP samples, SEXP request, SEXP control) {
  const Engine engine(control);
  const Pool pool = to_pool(samples, request);
  std::vector<SEXP> layers;
  for (std::size_t layer = 0; layer < pool.layers(); ++layer) {
    layers.push_back(from_cells(pool.add_up(pool.samples, layer),
                                pool.doubt(to_alternative(request), layer)));
  }
  return to_r(layers);
}

// `nulls` has an entry for each sample, and so has `seeds` unless it is empty.
// [[Rcpp::export(rng = false)]]
SEXP cpp_simulate_pool(SEXP samples, SEXP request, SEXP nulls, SEXP wanted,
                       SEXP seeds, SEXP control) {
  const Engine engine(control);
  const Pool pool = to_pool(samples, request);
  const std::vector<SEXP> tables = elements(field(samples, "tables"));
  const std::vector<SEXP> own_nulls = elements(nulls);
  std::vector<Null<Layers>> parts;
  for (std::size_t i = 0; i < tables.size(); ++i, checkpoint()) {
    parts.push_back(
        to_null(own_nulls.at(i), tables[i], pool.samples[i], engine.workers()));
  }
  std::vector<Seed> given;
  for (SEXP seed : elements(seeds)) given.push_back(to_seed(seed).value_or(0));
  const Plans plans = to_plans(wanted);
  return from_p_values(pool.simulate(parts, given, plans, to_cell_rule(request),
                                     engine.workers()),
                       plans);
}
