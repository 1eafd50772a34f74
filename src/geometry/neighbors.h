// From coordinates to the weighted graph of their nearest neighbours.
#ifndef NNCT_GEOMETRY_NEIGHBORS_H
#define NNCT_GEOMETRY_NEIGHBORS_H

#include <optional>
#include <vector>

#include "geometry/graph.h"
#include "geometry/points.h"
#include "geometry/sites.h"
#include "geometry/tie_rules.h"
#include "runtime/workers.h"

namespace nnct {

struct NeighborOptions {
  std::vector<int> ks{1};  // rising, and all below the number of points
  Ties ties = Ties::kSplit;
  std::optional<double> tolerance;      // rounding error when not given
  std::optional<Point> torus;           // the width and height that wrap
  std::optional<double> sphere_radius;  // reports chords as arcs of this sphere
};

struct Neighbors {
  Graph graph;
  Array<int> rows;  // the input row of each of the graph's points
  std::vector<Pile> piles;
  double tolerance = 0;
  std::vector<double> mean_distance;  // to the k-th neighbour, for each k
  std::vector<double> tied_points;    // where the tie rule mattered, for each k
};

Neighbors find_neighbors(const Coordinates& points,
                         const NeighborOptions& options,
                         const Workers& workers);

}  // namespace nnct

#endif
