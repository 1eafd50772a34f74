// Bindings for R/pooled-cells.R.
#include "bridge/tables.h"

using namespace nnct;

namespace {

Pool to_pool(const Rcpp::List& samples, const Rcpp::List& request) {
  Pool pool{read<int>(samples, "classes"),
            {},
            read<std::vector<std::vector<int>>>(samples, "places")};
  for (const Rcpp::List x : Rcpp::List(field(samples, "tables"))) {
    pool.samples.push_back(to_tested_table(x, request));
  }
  return pool;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_pool_cells(const Rcpp::List& samples, const Rcpp::List& request,
                          const Rcpp::List& control) {
  const Engine engine(control);
  const Pool pool = to_pool(samples, request);
  return from_cells(pool.add_up(pool.samples),
                    pool.doubt(to_alternative(request)));
}

// `nulls` has an entry for each sample, and so has `seeds` unless it is empty.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_simulate_pool(const Rcpp::List& samples,
                             const Rcpp::List& request, const Rcpp::List& nulls,
                             const Rcpp::List& wanted, const Rcpp::List& seeds,
                             const Rcpp::List& control) {
  const Engine engine(control);
  const Pool pool = to_pool(samples, request);
  const Rcpp::List tables = field(samples, "tables");
  std::vector<Null<TestedTable>> parts;
  for (R_xlen_t i = 0; i < tables.size(); ++i, checkpoint()) {
    parts.push_back(
        to_null(nulls.at(i), tables[i], pool.samples[i], engine.workers()));
  }
  std::vector<Seed> given;
  for (SEXP seed : seeds) given.push_back(to_seed(seed).value_or(0));
  const Plans plans = to_plans(wanted);
  return from_p_values(pool.simulate(parts, given, plans, to_cell_rule(request),
                                     engine.workers()),
                       plans);
}
