// A graph's links between single points, by row.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <vector>

#include "inference/sample.h"

namespace nnct {

// As the search measures it: on a torus or a sphere, if the `sample` has one.
inline double link_length(const Sample& sample, int from, int to) {
  const GraphOptions& options = sample.options;
  double squared = 0;
  for (int axis = 0; axis < sample.points.dimensions; ++axis) {
    const double* values = sample.points.axes[axis];
    double gap = std::abs(values[from] - values[to]);
    if (options.edge == EdgeRule::kTorus && options.window) {
      const Window& window = *options.window;
      gap = std::min(gap, (axis == 0 ? window.width() : window.height()) - gap);
    }
    squared += gap * gap;
  }
  const double chord = std::sqrt(squared);
  return options.sphere_radius ? arc_over(chord, 2 * *options.sphere_radius)
                               : chord;
}

// Where each row's links start, and then their number.
inline std::vector<std::size_t> link_starts(const Neighbors& found) {
  const Graph& graph = found.graph;
  std::vector<std::size_t> starts(graph.points() + 1);
  graph.for_each_node([&](int node) {
    std::size_t count = 0;
    for (const Edge& edge : graph.edges_from(node))
      count += graph.reached(node, edge);
    for (int i = graph.first_point[node]; i < graph.first_point[node + 1]; ++i)
      starts[found.rows[i] + 1] = count;
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return starts;
}

// Rows count from 1.
struct LinkColumns {
  int* from;
  int* to;
  double* distance;
  double* weight;
};

inline void write_links(const Sample& sample, const Neighbors& found,
                        const std::vector<std::size_t>& starts,
                        LinkColumns columns, const Workers& workers) {
  const Graph& graph = found.graph;
  workers.run(graph.nodes(), 1024, [&](const Block& block) {
    std::vector<std::tuple<double, int, double>> own;
    Pace pace;
    for (std::size_t node = block.begin; node < block.end; ++node) {
      for (int i = graph.first_point[node]; i < graph.first_point[node + 1];
           ++i, pace(1 + own.size())) {
        const int from = found.rows[i];
        own.clear();
        for (const Edge& edge : graph.edges_from(static_cast<int>(node))) {
          for (int j = graph.first_point[edge.target];
               j < graph.first_point[edge.target + 1]; ++j) {
            if (j == i) continue;
            const int to = found.rows[j];
            own.emplace_back(link_length(sample, from, to), to, edge.weight);
          }
        }
        paced_sort(own.begin(), own.end());
        std::size_t at = starts[from];
        for (const auto& [distance, to, weight] : own) {
          columns.from[at] = from + 1;
          columns.to[at] = to + 1;
          columns.distance[at] = distance;
          columns.weight[at++] = weight;
        }
      }
    }
  });
}

}  // namespace nnct
