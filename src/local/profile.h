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
  Mixes mixes(static_cast<int>(columns.size()));
  graph.for_each_node([&](int node) {
    mixes.add(found.labels, graph.first_point[node],
              graph.first_point[node + 1]);
  });

  workers.run(graph.nodes(), 4096, [&](const Block& block) {
    std::vector<double> around(columns.size());
    std::vector<Label> met;
    Pace pace;
    for (auto node = static_cast<int>(block.begin);
         node < static_cast<int>(block.end); ++node) {
      double within = 0;  // the weight of a companion in a pile
      for (const Edge& edge : graph.edges_from(node)) {
        if (edge.target == node) within = edge.weight;
        for (const auto [label, size] : mixes[edge.target]) {
          if (edge.target == node) break;
          if (columns[label] == nullptr) continue;
          if (around[label] == 0) met.push_back(label);
          around[label] += edge.weight * size;
        }
        pace(1 + met.size());
      }
      for (int i = graph.first_point[node]; i < graph.first_point[node + 1];
           ++i) {
        const int row = found.rows[i];
        for (const Label label : met) columns[label][row] = around[label];
        for (const auto [label, size] : mixes[node]) {
          if (within == 0) break;
          if (columns[label] == nullptr) continue;
          columns[label][row] += within * (size - (label == found.labels[i]));
        }
        pace(1 + met.size() + mixes[node].size());
      }
      for (const Label label : met) around[label] = 0;
      met.clear();
    }
  });
}

}  // namespace nnct
