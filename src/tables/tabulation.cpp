#include "tables/tabulation.h"

#include "tables/nulls.h"

namespace nnct {

Tabulation::Tabulation(const Sample& sample, const Workers& workers)
    : LabelledGraph(sample, workers),
      counts(count_tables(graph, labels, sample.classes(), workers).front()),
      sums(graph_sums(graph, workers).front()),
      distances(sample.classes()) {
  for (std::size_t point = 0; point < kth_distance.size(); ++point) {
    distances[labels[point]] += kth_distance[point];
  }
  if (kth_distance.empty()) texture = measure_texture(graph);
  kth_distance = Array<double>();
  if (!strata) return;
  const Table means = expected_tables(graph, *strata, workers).front();
  const TableCounter counter(graph, sample.classes());
  moments = simulate_moments(
      random_tables(counter, {canonical_shares(sample.sizes, means), &*strata},
                    workers),
      means, texture.value_or(Texture{}).heaviest, workers);
}

}  // namespace nnct
