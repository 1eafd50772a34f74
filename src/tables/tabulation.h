// From a sample of points to its table, and what the tests will need.
#pragma once

#include <optional>
#include <vector>

#include "inference/sample.h"
#include "tables/nulls.h"
#include "tables/table_tests.h"

namespace nnct {

struct Tabulation : LabelledGraph {
  Tabulation(const Sample& sample, const Workers& workers)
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
    moments = relabelled_moments(
        random_tables(counter,
                      {canonical_shares(sample.sizes, means), &*strata},
                      workers),
        means, texture.value_or(Texture{}).heaviest, workers);
  }

  Table counts;
  GraphSums sums;
  std::vector<double> distances;   // to the k-th neighbour, added up by class
  std::optional<Texture> texture;  // unless the neighbours are the k nearest
  std::optional<SimulatedMoments> moments;  // within strata
};

}  // namespace nnct
