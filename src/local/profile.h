// The rows of a graph: each point's neighbours, class by class.
#pragma once

#include <vector>

#include "inference/sample.h"

namespace nnct {

// Adds to the column of each class, by row. A null one is not wanted.
inline void add_neighbor_counts(const LabelledGraph& found,
                                const std::vector<double*>& columns,
                                const Workers& workers) {
  const Graph& graph = found.graph;
  // The wanted classes of each node, so that a pile is counted only once.
  Array<int> starts{0};
  starts.reserve(graph.nodes() + 1);
  Shares shares;
  std::vector<int> tally(columns.size());
  graph.for_each_node([&](int node) {
    for (int i = graph.first_point[node]; i < graph.first_point[node + 1];
         ++i) {
      const Label label = found.labels[i];
      if (columns[label] != nullptr && tally[label]++ == 0)
        shares.push_back({label, 0});
    }
    for (std::size_t i = starts.back(); i < shares.size(); ++i)
      shares[i].size = std::exchange(tally[shares[i].label], 0);
    starts.push_back(static_cast<int>(shares.size()));
  });
  const auto shares_at = [&](int node) {
    return Range<Share>{shares.data() + starts[node],
                        shares.data() + starts[node + 1]};
  };

  workers.run(graph.nodes(), 4096, [&](const Block& block) {
    std::vector<double> around(columns.size());
    std::vector<Label> met;
    Pace pace;
    for (auto node = static_cast<int>(block.begin);
         node < static_cast<int>(block.end); ++node) {
      double within = 0;  // the weight of a companion in a pile
      for (const Edge& edge : graph.edges_from(node)) {
        if (edge.target == node) within = edge.weight;
        for (const auto [label, size] : shares_at(edge.target)) {
          if (edge.target == node) break;
          if (around[label] == 0) met.push_back(label);
          around[label] += edge.weight * size;
        }
        pace(1 + met.size());
      }
      for (int i = graph.first_point[node]; i < graph.first_point[node + 1];
           ++i) {
        const int row = found.rows[i];
        for (const Label label : met) columns[label][row] = around[label];
        for (const auto [label, size] : shares_at(node)) {
          if (within == 0) break;
          columns[label][row] += within * (size - (label == found.labels[i]));
        }
        pace(1 + met.size() + shares_at(node).size());
      }
      for (const Label label : met) around[label] = 0;
      met.clear();
    }
  });
}

}  // namespace nnct
