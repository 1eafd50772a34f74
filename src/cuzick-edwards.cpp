// Bindings for R/cuzick-edwards.R.
#include <cmath>

#include "convert.h"
#include "inference/cuzick_edwards.h"

using namespace nnct;

namespace {

// Each k alone, and then all of them.
std::vector<LayerSet> single_and_combined(int layers) {
  std::vector<LayerSet> sets(layers + 1);
  for (int layer = 0; layer < layers; ++layer) {
    sets[layer] = {layer};
    sets.back().push_back(layer);
  }
  return sets;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_cuzick_edwards(const Rcpp::List& axes,
                              const Rcpp::LogicalVector& is_case,
                              const Rcpp::List& settings,
                              const std::string& alternative,
                              const Rcpp::List& simulations,
                              const Rcpp::List& control) {
  const Engine engine(control);
  const Workers& workers = engine.workers();
  const Neighbors found = find_neighbors(
      to_coordinates(axes), to_graph_options(settings).neighbors, workers);
  const Graph& graph = found.graph;
  const int* flags = is_case.begin();
  const int cases = static_cast<int>(std::count(flags, is_case.end(), 1));

  const CuzickEdwards tests(graph_sums(graph, workers), graph.layers, cases,
                            single_and_combined(graph.layers));
  const Labels labels = labels_by_point(
      found.rows, workers, [flags](int row) { return 1 - flags[row]; });
  const Tables tables = count_tables(graph, labels, 2, workers);
  std::vector<double> observed;
  for (const Table& table : tables) observed.push_back(table(0, 0));
  const std::vector<double> z = tests.z(tables);

  Fields fields;
  fields.add("observed", observed)
      .add("expected", tests.means())
      .add("covariance", from_matrix(tests.covariance(), graph.layers))
      .add("z", from_values(z))
      .add("mean_distance", found.mean_distance)
      .add("tied_points", found.tied_points);
  const Simulations permutations = to_simulations(simulations);
  if (permutations.count == 0 || std::isnan(z.back())) return fields.list();

  const Permuter permuter(graph, {cases, graph.points() - cases});
  const Alternative direction = to_alternative(alternative);
  const auto score = [&](const Tables& counted) {
    Scores scores = tests.z(counted);
    for (double& value : scores) value = extremeness(value, direction);
    return scores;
  };
  return fields
      .add("p_values",
           permuter.p_values(score(tables), permutations, workers, score))
      .list();
}
