// A map's tables without each of its tiles: vignette("methods"), "Intervals".
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <optional>
#include <vector>

#include "geometry/points.h"
#include "inference/strata.h"

namespace nnct {

// With more, clumps span several tiles and the intervals come out too narrow.
constexpr int kTiles = 8;

// A graph's points come in order along a curve, so a short run of them lies
// together, and can go to a tile as one.
inline std::size_t points_in_run(std::size_t points) {
  return (points + 2047) / 2048;
}

// Halves the `runs` across their longest side at the median, again and again.
template <class Value>
void cut_tiles(std::vector<int> runs, const Value& value, int dimensions,
               int count, std::vector<int>& tiles) {
  if (count == 1 || runs.empty()) return;
  std::vector<double> along;
  double longest = 0;
  int best = 0;
  for (int axis = 0; axis < dimensions; ++axis) {
    along.clear();
    for (const int run : runs) along.push_back(value(run, axis));
    const auto [low, high] = range_of(along.data(), along.size());
    if (high - low <=
        longest * (1 + 1e-9) + rounding_tolerance(std::max(high, -low)))
      continue;
    longest = high - low;
    best = axis;
  }
  if (longest == 0) return;
  for (std::size_t i = 0; i < runs.size(); ++i) along[i] = value(runs[i], best);
  const auto middle = along.begin() + static_cast<int>(along.size() - 1) / 2;
  std::nth_element(along.begin(), middle, along.end());
  // Values that differ only by rounding stay together.
  const double slack = 1e-9 * longest + rounding_tolerance(std::abs(*middle));
  const bool is_top = *std::max_element(middle, along.end()) <= *middle + slack;
  const double cut = *middle + (is_top ? -slack : slack);
  std::vector<int> lower;
  std::vector<int> upper;
  for (const int run : runs) {
    const bool is_upper = value(run, best) > cut;
    (is_upper ? upper : lower).push_back(run);
    tiles[run] += is_upper * count / 2;
  }
  cut_tiles(std::move(lower), value, dimensions, count / 2, tiles);
  cut_tiles(std::move(upper), value, dimensions, count / 2, tiles);
}

// The tile of each run. `rows` are those of a graph's points.
inline std::vector<int> find_tiles(const Coordinates& points,
                                   const Array<int>& rows) {
  const std::size_t step = points_in_run(points.size);
  std::vector<int> runs((points.size + step - 1) / step);
  std::iota(runs.begin(), runs.end(), 0);
  std::vector<int> tiles(runs.size());
  const auto value = [&](int run, int axis) {
    return points.axes[axis][rows[run * step]];
  };
  cut_tiles(std::move(runs), value, points.dimensions, kTiles, tiles);
  return tiles;
}

// The cells come row by row, then layer by layer, and then tile by tile.
struct WithoutTiles {
  std::vector<double> counts;
  std::vector<double> means;  // under random labelling, within any strata
};

// A tile's points become a class of their own, in a stratum of their own, which
// spares a new graph.
inline WithoutTiles without_tiles(const Graph& graph, const Labels& labels,
                                  const std::optional<Strata>& strata,
                                  const std::vector<int>& tiles, int classes,
                                  const Workers& workers) {
  const std::size_t step = points_in_run(labels.size());
  const std::size_t cells = std::size_t{1} * graph.layers * classes * classes;
  WithoutTiles found{std::vector<double>(kTiles * cells),
                     std::vector<double>(kTiles * cells)};
  std::vector<std::vector<int>> nodes(kTiles);
  graph.for_each_node([&](int node) {
    const auto first = static_cast<std::uint32_t>(graph.first_point[node]);
    nodes[tiles[first / static_cast<std::uint32_t>(step)]].push_back(node);
  });
  const TableCounter counter(graph, classes + 1, 0, graph.nodes());
  workers.share(kTiles, [&](std::size_t tile, const Workers& own) {
    Labels kept = labels;
    Array<int> of_point = strata ? strata->by_point() : Array<int>();
    for (const int node : nodes[tile]) {
      for (int i = graph.first_point[node]; i < graph.first_point[node + 1];
           ++i) {
        kept[i] = static_cast<Label>(classes);
        if (strata) of_point[i] = strata->count();
      }
    }
    std::vector<int> sizes(classes + 1);
    for (const Label label : kept) ++sizes[label];
    const auto n = static_cast<double>(kept.size()) - sizes.back();
    const Tables counts = counter.count(kept);
    const Tables means =
        strata ? expected_tables(
                     graph, Strata(std::move(of_point), kept, classes + 1), own)
               : Tables();
    std::size_t at = tile * cells;
    for (int layer = 0; layer < graph.layers; ++layer) {
      double total = 0;
      for (int a = 0; a < classes; ++a) {
        for (int b = 0; b < classes; ++b) total += counts[layer](a, b);
      }
      for (int a = 0; a < classes; ++a) {
        for (int b = 0; b < classes; ++b, ++at) {
          found.counts[at] = counts[layer](a, b);
          found.means[at] = strata ? means[layer](a, b)
                                   : total * sizes[a] * (sizes[b] - (a == b)) /
                                         std::max(1.0, n * (n - 1));
        }
      }
    }
  });
  return found;
}

}  // namespace nnct
