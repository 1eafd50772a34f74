// The points of each class that have another class for a neighbour:
// vignette("methods"), "Contact" and "Around a source".
#pragma once

#include <array>
#include <vector>

#include "inference/tiles.h"
#include "tables/hypergeometric_sum.h"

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
template <class T>
using Tiled = std::array<T, kTiles + 1>;

struct Contact {
  Tiled<double> bases{};  // the points of the base class
  Tiled<double> observed{};
  Tiled<double> expected{};
  Tiled<OddsSums> odds{};
  double most = 0;  // that could be observed
  HypergeometricSum chances;
};

// The cells come row by row, and then layer by layer. Each has its neighbour
// class held in place, and compares its base class with the other free ones.
// Only the `counted` classes are looked for, and only `is_exact` keeps chances.
std::vector<Contact> find_contacts(const TiledMap& map,
                                   const std::vector<bool>& is_fixed,
                                   const std::vector<bool>& counted,
                                   bool is_exact);

// The links that leave the points of the `sources`, turned around.
Graph turned_links(const Graph& graph, const Labels& labels,
                   const std::vector<bool>& sources);

}  // namespace nnct
