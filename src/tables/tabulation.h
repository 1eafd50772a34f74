// From a sample of points to its table, and what the tests will need.
#pragma once

#include <optional>
#include <vector>

#include "inference/sample.h"
#include "inference/tiles.h"
#include "tables/nulls.h"
#include "tables/table_tests.h"

namespace nnct {

struct Tabulation : LabelledGraph {
  struct Layer {
    Table counts;
    GraphSums sums;
    std::optional<SimulatedMoments> moments{};  // within strata
  };

  Tabulation(const Sample& sample, const Workers& workers)
      : LabelledGraph(
            sample, workers,
            sample.stratum_codes == nullptr ? Purpose::kTable : Purpose::kAny),
        tiles(find_tiles(sample.points, rows, workers)),
        distances(kth_distance.empty() ? 0 : sample.classes()) {
    const std::vector<GraphSums> sums = graph_sums(graph, workers);
    for (Table& counts : count_tables(graph, labels, sample.classes(), workers))
      layers.push_back(
          {std::move(counts), sums[layers.size() * (graph.layers + 1)]});
    for (std::size_t point = 0; point < kth_distance.size(); ++point) {
      distances[labels[point]] += kth_distance[point];
    }
    if (kth_distance.empty() || sample.options.reach)
      texture = measure_texture(graph);
    kth_distance = Array<double>();
    if (!strata) return;
    const Tables means = expected_tables(graph, *strata, workers);
    const TableCounter counter(graph, sample.classes());
    const Shuffle shuffle{canonical_shares(sample.sizes, means.back()),
                          &*strata};
    const Pilot pilot =
        relabelled_pilot(random_tables(counter, shuffle, workers), means,
                         texture.value_or(Texture{}).heaviest, workers);
    for (std::size_t i = 0; i < layers.size(); ++i)
      layers[i].moments = moments_from(pilot, sample.classes(), i);
  }

  std::vector<Layer> layers;  // one, but for several radii
  std::vector<int> tiles;
  std::vector<double> distances;   // to the k-th neighbour, added up by class
  std::optional<Texture> texture;  // unless the neighbours are the k nearest
};

}  // namespace nnct
