// A map's tables without each of its tiles: vignette("methods"), "Intervals".
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <optional>
#include <vector>

#include "geometry/points.h"
#include "inference/moments.h"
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

// For each tile, the tables of the links that do not touch it. `tile_of` is by
// node.
inline std::vector<double> count_without(const Graph& graph,
                                         const Labels& labels,
                                         const Array<std::uint8_t>& tile_of,
                                         std::size_t classes) {
  const std::size_t table = classes * classes;
  const std::size_t cells = graph.layers * table;
  std::vector<double> leaving(kTiles * cells);
  std::vector<double> entering(kTiles * cells);  // from another tile
  Mixes mixes(static_cast<int>(classes));
  const bool has_piles = graph.has_piles();
  if (has_piles) {
    graph.for_each_node([&](int node) {
      mixes.add(labels, graph.first_point[node], graph.first_point[node + 1]);
    });
  }
  Pace pace;
  graph.for_each_node([&](int node) {
    for (const Edge& edge : graph.edges_from(node)) {
      const auto add = [&](Label a, Label b, double weight) {
        const std::size_t cell = edge.layer * table + a * classes + b;
        leaving[tile_of[node] * cells + cell] += weight;
        if (tile_of[edge.target] != tile_of[node])
          entering[tile_of[edge.target] * cells + cell] += weight;
      };
      if (!has_piles) {
        add(labels[node], labels[edge.target], edge.weight);
        continue;
      }
      for (const auto [a, size] : mixes[node]) {
        for (const auto [b, others] : mixes[edge.target])
          add(a, b,
              edge.weight * size * (others - (a == b && edge.target == node)));
        pace(mixes[edge.target].size());
      }
    }
  });
  std::vector<double> counts(kTiles * cells);
  for (std::size_t i = 0; i < counts.size(); ++i, pace()) {
    const std::size_t cell = i % cells;
    double others = 0;
    for (std::size_t j = cell; j < counts.size(); j += cells)
      others += j == i ? 0 : leaving[j];
    counts[i] = (cell < table ? 0 : counts[i - table]) +
                above_rounding(others - entering[i], others);
  }
  return counts;
}

inline WithoutTiles without_tiles(const Graph& graph, const Labels& labels,
                                  const std::optional<Strata>& strata,
                                  const std::vector<int>& tiles, int classes,
                                  const Workers& workers) {
  const auto step = static_cast<int>(points_in_run(labels.size()));
  Array<std::uint8_t> tile_of(graph.nodes());
  std::vector<std::vector<double>> inside(kTiles, std::vector<double>(classes));
  graph.for_each_node([&](int node) {
    const int tile = tiles[graph.first_point[node] / step];
    tile_of[node] = static_cast<std::uint8_t>(tile);
    for (int i = graph.first_point[node]; i < graph.first_point[node + 1]; ++i)
      ++inside[tile][labels[i]];
  });
  // A tile's points become a class of their own, in a stratum of their own,
  // which spares a new graph.
  const auto means_within = [&](const Strata& whole, std::size_t tile,
                                const Workers& own) {
    Labels kept = labels;
    Array<int> of_point = whole.by_point();
    graph.for_each_node([&](int node) {
      if (tile_of[node] != tile) return;
      const int first = graph.first_point[node];
      std::fill_n(&kept[first], graph.size(node), classes);
      std::fill_n(&of_point[first], graph.size(node), whole.count());
    });
    return expected_tables(graph,
                           Strata(std::move(of_point), kept, classes + 1), own);
  };
  WithoutTiles found{count_without(graph, labels, tile_of, classes), {}};
  found.means.resize(found.counts.size());
  workers.share(kTiles, [&](std::size_t tile, const Workers& own) {
    std::vector<double> sizes(classes);
    for (std::size_t other = 0; other < kTiles; ++other) {
      if (other != tile) add_to(sizes, inside[other]);
    }
    const double n = std::accumulate(sizes.begin(), sizes.end(), 0.0);
    const Tables means = strata ? means_within(*strata, tile, own) : Tables();
    std::size_t at = tile * found.counts.size() / kTiles;
    for (int layer = 0; layer < graph.layers; ++layer) {
      const double* counts = &found.counts[at];
      const double per_pair =
          std::accumulate(counts, counts + sizes.size() * sizes.size(), 0.0) /
          std::max(1.0, n * (n - 1));
      for (int a = 0; a < classes; ++a) {
        for (int b = 0; b < classes; ++b) {
          found.means[at++] = strata
                                  ? means[layer](a, b)
                                  : per_pair * sizes[a] * (sizes[b] - (a == b));
        }
      }
    }
  });
  return found;
}

}  // namespace nnct
