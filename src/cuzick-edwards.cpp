// Bindings for R/cuzick-edwards.R.
#include <cmath>

#include "convert.h"
#include "simulation/relabelling.h"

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

// `request` holds the alternative, a seed if the data are not to give one, and
// a function that plans the simulations once it knows of any doubt.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_cuzick_edwards(const Rcpp::List& axes,
                              const Rcpp::LogicalVector& is_case,
                              const Rcpp::List& settings,
                              const Rcpp::List& request,
                              const Rcpp::List& control) {
  const Engine engine(control);
  const Workers& workers = engine.workers();
  const Neighbors found = find_neighbors(
      to_coordinates(axes), to_graph_options(settings).neighbors, workers);
  const Graph& graph = found.graph;
  const int* flags = is_case.begin();
  const int cases = static_cast<int>(std::count(flags, is_case.end(), 1));

  const std::vector<GraphSums> sums = graph_sums(graph, workers);
  const CuzickEdwards tests(sums, graph.layers, cases,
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
      .add("census", from_census(take_census(found.piles, labels, 2)))
      .add("mean_distance", found.mean_distance)
      .add("tied_points", found.tied_points);
  if (std::isnan(z.back())) return fields.list();

  const Alternative alternative = to_alternative(request);
  const std::string doubt =
      from_doubt(doubt_of_cases(tests, sums, cases, alternative));
  fields.add("doubt", doubt);
  const Rcpp::List plans = Rcpp::Function(field(request, "plan"))(doubt);
  if (plans.size() == 0) return fields.list();

  const Family<Tables> family{"cases", to_plans(plans).at("cases"),
                              Joint::kNone, [&](const Tables& counted) {
                                return extremeness(tests.z(counted),
                                                   alternative);
                              }};
  const TableCounter counter(graph, 2);
  const Shares shares{{1, graph.points() - cases}, {0, cases}};
  const Seed own_seed =
      seed_from(observed) + 3 * seed_from({sums[0].n, sums[0].Q, sums[0].R});
  return fields
      .add("simulated",
           from_p_values(monte_carlo(
               tables, random_tables(counter, shares, workers), {family},
               to_seed(field(request, "seed")).value_or(own_seed), workers)))
      .list();
}
