// Bindings for R/cuzick-edwards.R.
#include <cmath>

#include "sample.h"
#include "simulation/pilot.h"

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

// Class 1 of the `job` holds the cases. `request` holds the alternative, a seed
// if the data are not to give one, and a function that plans the simulations
// once it knows of any doubts.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_cuzick_edwards(const Rcpp::List& job, const Rcpp::List& request,
                              const Rcpp::List& control) {
  const Engine engine(control);
  const Workers& workers = engine.workers();
  Sample sample(job);
  sample.connect(workers);
  const Graph& graph = sample.found.graph;
  const int cases = read<std::vector<int>>(job, "sizes").front();
  const Shuffle shuffle{{{1, graph.points() - cases}, {0, cases}},
                        sample.strata ? &*sample.strata : nullptr};

  const std::vector<GraphSums> sums = graph_sums(graph, workers);
  const CaseMoments moments =
      sample.strata ? restricted_case_moments(graph, shuffle, workers)
                    : case_moments(sums, graph.layers, cases);
  const CuzickEdwards tests(moments, single_and_combined(graph.layers));
  const Rings rings(moments);
  const Tables tables = count_tables(graph, sample.labels, 2, workers);
  std::vector<double> observed;
  for (const Table& table : tables) observed.push_back(table(0, 0));
  const std::vector<double> z = tests.z(tables);

  const Alternative alternative = to_alternative(request);
  const bool is_plain = !sample.strata && !std::isnan(z.back());
  const Doubt of_cases = is_plain
                             ? doubt_of_cases(tests, sums, cases, alternative)
                             : Doubt::kStrata;
  const Doubt of_rings =
      is_plain ? doubt_of_rings(sums, graph.layers, cases, alternative)
               : Doubt::kStrata;
  Fields fields;
  fields
      .add("cases", Fields()
                        .add("observed", observed)
                        .add("expected", moments.means)
                        .add("z", from_values(z))
                        .add("doubt", from_doubt(of_cases))
                        .list())
      .add("rings", Fields()
                        .add("observed", Rings::counts(tables))
                        .add("expected", rings.means)
                        .add("variance", rings.variances)
                        .add("z", from_values(rings.z(tables)))
                        .add("doubt", from_doubt(of_rings))
                        .list())
      .add("covariance", from_matrix(moments.covariance, graph.layers))
      .add("census", from_census(sample.census))
      .add("mean_distance", sample.found.mean_distance)
      .add("tied_points", sample.found.tied_points);
  if (std::isnan(z.back())) return fields.list();
  const Rcpp::List plans =
      Rcpp::Function(field(request, "plan"))(fields.list());
  if (plans.size() == 0) return fields.list();

  std::vector<Family<Tables>> families;
  for (const auto& [name, plan] : to_plans(plans)) {
    families.push_back({name, plan, Joint::kNone,
                        [&, by_ring = name == "rings"](const Tables& counted) {
                          return extremeness(
                              by_ring ? rings.z(counted) : tests.z(counted),
                              alternative);
                        }});
  }
  const TableCounter counter(graph, 2);
  const Seed own_seed =
      seed_from(observed) + 3 * seed_from({sums[0].n, sums[0].Q, sums[0].R});
  return fields
      .add("simulated",
           from_p_values(monte_carlo(
               tables, random_tables(counter, shuffle, workers), families,
               to_seed(field(request, "seed")).value_or(own_seed), workers)))
      .list();
}
