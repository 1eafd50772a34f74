// Bindings for R/replicates.R.
#include "bridge/tables.h"
#include "power/power.h"

using namespace nnct;

namespace {

Battery to_battery(const Rcpp::List& battery) {
  return {read<std::vector<int>>(battery, "ks"), to_methods(battery),
          read<std::vector<LayerSet>>(battery, "sets"),
          static_cast<std::size_t>(read<int>(battery, "permutations"))};
}

Outcomes run(const Rcpp::List& source, const Battery& battery,
             Simulations simulations, const Workers& workers) {
  SEXP axes = field(source, "axes");
  if (Rf_isNull(axes)) {
    return test_generated(to_generator(source), battery, simulations, workers);
  }
  const Coordinates points = to_coordinates(axes);
  const auto sizes = read<std::vector<int>>(source, "sizes");
  return read<bool>(source, "relabel")
             ? test_relabelled(points, sizes, battery, simulations, workers)
             : test_given(points, sizes, battery, simulations.seed, workers);
}

}  // namespace

// `source` is a generator, or points to test as they are or to relabel.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_replicates(const Rcpp::List& source, const Rcpp::List& battery,
                          const Rcpp::List& simulations,
                          const Rcpp::List& control) {
  const Engine engine(control);
  const Outcomes outcomes = run(source, to_battery(battery),
                                to_simulations(simulations), engine.workers());
  return Fields()
      .add("statistic", from_matrix(outcomes.statistics, outcomes.replicates))
      .add("df", from_matrix(outcomes.df, outcomes.replicates))
      .add("p_value", from_matrix(outcomes.p_values, outcomes.replicates))
      .list();
}
