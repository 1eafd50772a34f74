// A map's tables without each of its tiles: vignette("methods"), "Intervals".
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <optional>
#include <vector>

#include "geometry/halves.h"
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

// The tile of each run. `rows` are those of a graph's points.
inline std::vector<int> find_tiles(const Coordinates& points,
                                   const Array<int>& rows,
                                   const Workers& workers) {
  const std::size_t step = points_in_run(points.size);
  std::vector<Located> runs;
  for (std::size_t first = 0; first < points.size; first += step)
    runs.push_back(located(points, rows[first], static_cast<int>(runs.size())));
  const std::vector<Located*> starts = cut_map(runs, kTiles, workers.nested());
  std::vector<int> tiles(runs.size());
  for (int tile = 0; tile < kTiles; ++tile) {
    for (const Located* run = starts[tile]; run < starts[tile + 1]; ++run)
      tiles[run->item] = tile;
  }
  return tiles;
}

// A labelled graph that someone else owns, with its tiles from find_tiles().
struct TiledMap {
  const Graph& graph;
  const Labels& labels;
  const std::optional<Strata>& strata;
  std::vector<int> tiles;
  int classes;

  int tile_of(int node) const {
    return tiles[graph.first_point[node] /
                 static_cast<int>(points_in_run(labels.size()))];
  }
};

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

inline WithoutTiles without_tiles(const TiledMap& map, const Workers& workers) {
  const Graph& graph = map.graph;
  const Labels& labels = map.labels;
  const int classes = map.classes;
  Array<std::uint8_t> tile_of(graph.nodes());
  std::vector<std::vector<double>> inside(kTiles, std::vector<double>(classes));
  graph.for_each_node([&](int node) {
    const int tile = map.tile_of(node);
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
    const Tables means =
        map.strata ? means_within(*map.strata, tile, own) : Tables();
    std::size_t at = tile * found.counts.size() / kTiles;
    for (int layer = 0; layer < graph.layers; ++layer) {
      const double* counts = &found.counts[at];
      const double per_pair =
          std::accumulate(counts, counts + sizes.size() * sizes.size(), 0.0) /
          std::max(1.0, n * (n - 1));
      for (int a = 0; a < classes; ++a) {
        for (int b = 0; b < classes; ++b) {
          found.means[at++] = map.strata
                                  ? means[layer](a, b)
                                  : per_pair * sizes[a] * (sizes[b] - (a == b));
        }
      }
    }
  });
  return found;
}

}  // namespace nnct
