#include "geometry/edge_correction.h"

#include <vector>

namespace nnct {
namespace {

void keep_edges_from(const std::vector<char>& is_base, Graph& graph) {
  int kept = 0;
  graph.for_each_node([&](int node) {
    const EdgeRange edges = graph.edges_from(node);
    graph.first_edge[node] = kept;
    if (!is_base[node]) return;
    for (const Edge& edge : edges) graph.edges[kept++] = edge;
  });
  graph.first_edge.back() = kept;
  graph.edges.resize(kept);
}

void apply_buffer(const Coordinates& points, const GraphOptions& options,
                  CorrectedNeighbors& result, const Workers& workers) {
  if (!options.inner_window) {
    result.buffer_width = options.buffer_width.value_or(
        options.neighbors.radius.value_or(result.mean_distance.back()));
  }
  const auto outside_buffer = [&](Point point) {
    if (options.inner_window) return options.inner_window->contains(point);
    const Window& window = *options.window;
    const double width = *result.buffer_width;
    return window.boundary_distance(point, width) >= width - window.tolerance();
  };
  Graph& graph = result.graph;
  std::vector<char> is_base(graph.nodes());
  workers.run(is_base.size(), 512, [&](const Block& block) {
    for (std::size_t node = block.begin; node < block.end; ++node) {
      const int row = result.rows[graph.first_point[node]];
      is_base[node] = static_cast<char>(outside_buffer(points.planar(row)));
    }
  });
  for (int node = 0; node < graph.nodes(); ++node) {
    if (!is_base[node]) result.base_points -= graph.size(node);
  }
  keep_edges_from(is_base, graph);
}

}  // namespace

CorrectedNeighbors find_corrected_neighbors(const Coordinates& points,
                                            const GraphOptions& options,
                                            const Workers& workers) {
  NeighborOptions search = options.neighbors;
  if (options.edge == EdgeRule::kTorus) {
    search.torus = Point{options.window->width(), options.window->height()};
  }
  CorrectedNeighbors result{find_neighbors(points, search, workers),
                            static_cast<int>(points.size), std::nullopt};
  if (options.edge == EdgeRule::kBuffer) {
    apply_buffer(points, options, result, workers);
  }
  return result;
}

}  // namespace nnct
