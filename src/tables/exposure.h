// The odds of a class among the points that are linked to a fixed class,
// against its odds among the others: vignette("methods"), "Around a source".
#pragma once

#include <algorithm>
#include <array>
#include <climits>
#include <cstdint>
#include <utility>
#include <vector>

#include "inference/strata.h"
#include "inference/tiles.h"

namespace nnct {

// Mantel and Haenszel's odds ratio is `above` over `below`. The variance of its
// logarithm is `spread` over their product.
struct OddsSums {
  double above = 0;
  double below = 0;
  double spread = 0;

  // Adds a stratum. Of its `all` points `own` have the class, and the `exposed`
  // have `both`.
  void add(double both, double own, double exposed, double all) {
    if (own == 0) return;
    const double neither = all - own - exposed + both;
    const double concordant = both * neither / all;
    const double discordant = (own - both) * (exposed - both) / all;
    const double share = (both + neither) / all;
    above += concordant;
    below += discordant;
    spread +=
        (share + 1 / all) * discordant + (1 - share + 1 / all) * concordant;
  }
};

// Of the map without each tile, and then of the whole map.
using TiledOdds = std::array<OddsSums, kTiles + 1>;

// For each node, the first layer in which it is linked from a point of the
// class `source`, or with `is_outward` false to one.
inline std::vector<int> first_exposures(const Graph& graph,
                                        const Labels& labels, int source,
                                        bool is_outward) {
  std::vector<std::uint8_t> holds(graph.nodes());
  graph.for_each_node([&](int node) {
    const Label* first = &labels[graph.first_point[node]];
    holds[node] = std::count(first, first + graph.size(node), source) > 0;
  });
  std::vector<int> layers(graph.nodes(), INT_MAX);
  graph.for_each_node([&](int node) {
    if (is_outward && !holds[node]) return;
    for (const Edge& edge : graph.edges_from(node)) {
      if (edge.weight <= 0 || (!is_outward && !holds[edge.target])) continue;
      int& layer = layers[is_outward ? edge.target : node];
      layer = std::min(layer, edge.layer);
    }
  });
  return layers;
}

// The cells come row by row, and then layer by layer. Only those between a
// fixed class and a free one have any sums.
inline std::vector<TiledOdds> exposure_odds(const TiledMap& map,
                                            const std::vector<bool>& is_fixed,
                                            const Workers& workers) {
  const Graph& graph = map.graph;
  const Labels& labels = map.labels;
  const auto classes = static_cast<std::size_t>(map.classes);
  const Strata strata =
      map.strata ? *map.strata
                 : Strata(Array<int>(labels.size(), 0), labels, map.classes);
  Array<int> node_of(labels.size());
  graph.for_each_node([&](int node) {
    std::fill_n(&node_of[graph.first_point[node]], graph.size(node), node);
  });

  // Points by tile, and then in all.
  using Counts = std::array<double, kTiles + 1>;
  struct Margin {
    Counts all{};
    Counts exposed{};
  };
  std::vector<TiledOdds> cells(graph.layers * classes * classes);
  workers.run(2 * classes, 1, [&](const Block& block) {
    const std::size_t source = block.index / 2;
    const bool is_outward = block.index % 2 == 0;
    if (!is_fixed[source]) return;
    const std::vector<int> first =
        first_exposures(graph, labels, static_cast<int>(source), is_outward);
    std::vector<Margin> by_class(classes);
    Pace pace;
    for (int layer = 0; layer < graph.layers; ++layer) {
      for (int s = 0; s < strata.count(); ++s) {
        Margin free;
        for (const int point : strata.members(s)) {
          pace();
          if (is_fixed[labels[point]]) continue;
          const int node = node_of[point];
          for (Margin* margin : {&free, &by_class[labels[point]]}) {
            for (const int tile : {map.tile_of(node), kTiles}) {
              ++margin->all[tile];
              margin->exposed[tile] += first[node] <= layer;
            }
          }
        }
        for (const Share share : strata.shares(s)) {
          const std::size_t label = share.label;
          if (is_fixed[label]) continue;
          const Margin own = std::exchange(by_class[label], {});
          TiledOdds& odds = cells[layer * classes * classes +
                                  (is_outward ? source * classes + label
                                              : label * classes + source)];
          for (int tile = 0; tile <= kTiles; ++tile) {
            const auto kept = [tile](const Counts& counts) {
              return counts[kTiles] - (tile < kTiles ? counts[tile] : 0);
            };
            odds[tile].add(kept(own.exposed), kept(own.all), kept(free.exposed),
                           kept(free.all));
          }
        }
      }
    }
  });
  return cells;
}

}  // namespace nnct
