#include "geometry/neighbors.h"

namespace nnct {

void apply_buffer(const Coordinates& points, const GraphOptions& options,
                  Neighbors& found, const Workers& workers) {
  const double width = options.buffer_width.value_or(
      options.radius.value_or(found.mean_distance.back()));
  if (!options.inner_window) found.buffer_width = width;
  const auto outside_buffer = [&](Point point) {
    if (options.inner_window) return options.inner_window->contains(point);
    const Window& window = *options.window;
    return window.boundary_distance(point, width) >= width - window.tolerance();
  };
  Graph& graph = found.graph;
  std::vector<char> is_base(graph.nodes());
  workers.run(is_base.size(), 512, [&](const Block& block) {
    for (std::size_t node = block.begin; node < block.end; ++node) {
      const int row = found.rows[graph.first_point[node]];
      is_base[node] = static_cast<char>(outside_buffer(points.planar(row)));
    }
  });
  int kept = 0;
  graph.for_each_node([&](int node) {
    const EdgeRange edges = graph.edges_from(node);
    graph.first_edge[node] = kept;
    if (is_base[node]) {
      for (const Edge& edge : edges) graph.edges[kept++] = edge;
    } else {
      found.buffered.insert(found.buffered.end(),
                            found.rows.begin() + graph.first_point[node],
                            found.rows.begin() + graph.first_point[node + 1]);
    }
  });
  graph.first_edge.back() = kept;
  graph.edges.resize(kept);
}

}  // namespace nnct
