#include <algorithm>
#include <cstdint>

#include "geometry/neighbors.h"

namespace nnct {

void apply_buffer(const Coordinates& points, const GraphOptions& options,
                  Neighbors& found, const Workers& workers) {
  std::vector<double> widths = options.radii();
  if (widths.empty() || options.buffer_width || options.inner_window)
    widths = {options.buffer_width.value_or(std::min(
        found.mean_distance.back(), options.reach.value_or(kInfinity)))};
  if (!options.inner_window) found.buffer_width = widths.back();
  // How many of the buffers a point lies outside.
  const auto cleared_by = [&](Point point) -> std::ptrdiff_t {
    if (options.inner_window) return options.inner_window->contains(point);
    const Window& window = *options.window;
    const double distance = window.boundary_distance(point, widths.back());
    return std::count_if(widths.begin(), widths.end(), [&](double width) {
      return distance >= width - window.tolerance();
    });
  };
  Graph& graph = found.graph;
  std::vector<std::uint8_t> cleared(graph.nodes());
  workers.run(cleared.size(), 512, [&](const Block& block) {
    for (std::size_t node = block.begin; node < block.end; ++node) {
      const int row = found.rows[graph.first_point[node]];
      cleared[node] = static_cast<std::uint8_t>(cleared_by(points.planar(row)));
    }
  });
  // With one buffer the edges only get fewer, and can move up in place.
  Array<Edge> layered;
  int kept = 0;
  const auto keep = [&](Edge edge) {
    if (widths.size() > 1) layered.push_back(edge);
    if (widths.size() == 1) graph.edges[kept] = edge;
    ++kept;
  };
  graph.for_each_node([&](int node) {
    const EdgeRange edges = graph.edges_from(node);
    graph.first_edge[node] = kept;
    if (cleared[node] == widths.size()) {
      for (const Edge& edge : edges) keep(edge);
      return;
    }
    // The first layer whose buffer takes the point in takes its links back.
    for (const Edge& edge : edges) {
      if (edge.layer >= cleared[node]) continue;
      keep(edge);
      keep({edge.target, cleared[node], -edge.weight});
    }
    found.buffered.insert(found.buffered.end(),
                          found.rows.begin() + graph.first_point[node],
                          found.rows.begin() + graph.first_point[node + 1]);
  });
  graph.first_edge.back() = kept;
  const int layers_each = widths.size() > 1 ? 1 : graph.layers;
  if (!found.buffered.empty()) {
    for (const int count : cleared)
      graph.base_layers.push_back(count * layers_each);
  }
  if (widths.size() > 1) graph.edges = std::move(layered);
  graph.edges.resize(kept);
}

}  // namespace nnct
