// Bindings for R/power-replicates.R.
#include "bridge/tables.h"
#include "power/power.h"

using namespace nnct;

// `given` is a generator, or points to test as they are or to relabel.
// [[Rcpp::export(rng = false)]]
SEXP cpp_replicates(SEXP given, SEXP tests, SEXP simulations, SEXP control) {
  const Engine engine(control);
  Source source{read<std::vector<int>>(given, "sizes"), {}, {}, false};
  if (Rf_isNull(field(given, "axes"))) {
    source.generator = to_generator(given);
  } else {
    source.points = to_coordinates(field(given, "axes"));
    source.relabels = read<bool>(given, "relabel");
  }
  const Battery battery{read<std::vector<int>>(tests, "ks"), to_methods(tests),
                        read<std::vector<LayerSet>>(tests, "sets"),
                        read<std::size_t>(tests, "permutations")};
  const Simulations runs = to_simulations(simulations);
  const Outcomes found =
      test_replicates(source, battery, runs, engine.workers());
  return Fields()
      .add("statistic", from_matrix(found.statistics, runs.count))
      .add("df", from_matrix(found.df, runs.count))
      .add("p_value", from_matrix(found.p_values, runs.count))
      .list();
}
