// From coordinates to the weighted graph of their neighbours.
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
  std::vector<int> ks{1};        // rising, and all below the number of points
  std::optional<double> radius;  // in place of k; an arc on a sphere
  Ties ties = Ties::kSplit;
  std::optional<double> tolerance;      // rounding error when not given
  std::optional<Point> torus;           // the width and height that wrap
  std::optional<double> sphere_radius;  // reports chords as arcs of this sphere
};

struct Neighbors : Arrangement {
  Graph graph;
  std::optional<double> tolerance;    // unless the links were given
  std::vector<double> mean_distance;  // to the k-th neighbour, for each k
  Array<double> kth_distance;         // of each point, for the last k
  std::vector<double> tied_points;    // where the tie rule mattered, for each k
};

Neighbors find_neighbors(const Coordinates& points,
                         const NeighborOptions& options,
                         const Workers& workers);

// The user's own links, between rows. None may join a row to itself.
struct Links {
  const int* from;
  const int* to;
  const double* weight;
  std::size_t size;
};

// Links that repeat each other add up. `strata` are by row, and may be null.
Neighbors link_neighbors(const Coordinates& points, const Links& links,
                         const int* strata, const Workers& workers);

}  // namespace nnct

#endif
