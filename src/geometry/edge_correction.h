// Neighbour graphs with a toroidal or buffer correction.
#ifndef NNCT_GEOMETRY_EDGE_CORRECTION_H
#define NNCT_GEOMETRY_EDGE_CORRECTION_H

#include <optional>

#include "geometry/neighbors.h"
#include "geometry/window.h"

namespace nnct {

enum class EdgeRule { kNone, kTorus, kBuffer };

struct GraphOptions {
  NeighborOptions neighbors;
  EdgeRule edge = EdgeRule::kNone;
  std::optional<Window> window;  // needed by every rule but kNone
  // The buffer is what lies outside `inner_window`, or else within
  // `buffer_width` of the boundary, or else within the radius or the mean
  // distance to the k-th neighbour.
  std::optional<Window> inner_window;
  std::optional<double> buffer_width;
};

struct CorrectedNeighbors : Neighbors {
  int base_points = 0;  // those outside the buffer
  std::optional<double> buffer_width;
};

// Points in a buffer lose their edges, and still serve as neighbours.
CorrectedNeighbors find_corrected_neighbors(const Coordinates& points,
                                            const GraphOptions& options,
                                            const Workers& workers);

}  // namespace nnct

#endif
