// From coordinates to the weighted graph of their neighbours.
#pragma once

#include <optional>
#include <vector>

#include "geometry/graph.h"
#include "geometry/site_tree.h"
#include "geometry/tie_rules.h"
#include "geometry/window.h"

namespace nnct {

enum class EdgeRule { kNone, kTorus, kBuffer };

struct GraphOptions {
  std::vector<int> ks{1};        // rising, and all below the number of points
  std::optional<double> radius;  // in place of k; an arc on a sphere
  std::vector<double> inner_radii;  // rising; each gets a layer of its own
  std::optional<double> reach;      // with k: no neighbour lies beyond it
  Ties ties = Ties::kSplit;
  std::optional<double> tolerance;      // rounding error when not given
  std::optional<double> sphere_radius;  // reports chords as arcs of this sphere
  EdgeRule edge = EdgeRule::kNone;
  std::optional<Window> window;  // needed by every rule but kNone
  // The buffer is what lies outside `inner_window`, or else within
  // `buffer_width` of the boundary, or else within each layer's radius or the
  // mean distance to the k-th neighbour.
  std::optional<Window> inner_window;
  std::optional<double> buffer_width;

  std::vector<double> radii() const {
    std::vector<double> all = inner_radii;
    if (radius) all.push_back(*radius);
    return all;
  }
};

struct Neighbors : Arrangement {
  Graph graph;
  std::vector<int>
      buffered;  // rows, which receive weight but in the last layer give none
  std::optional<double> buffer_width;
  std::optional<double> tolerance;    // unless the links were given
  std::vector<double> mean_distance;  // to the k-th neighbour, for each k
  std::vector<double> tied_points;    // where the tie rule mattered, for each k
  Array<double> kth_distance;         // of each point, one k after another
};

// A table and the six sums can be taken from `Graph::nearest`. All else needs
// the edges.
enum class Purpose { kAny, kTable };

Neighbors find_neighbors(const Coordinates& points, const GraphOptions& options,
                         const Workers& workers,
                         Purpose purpose = Purpose::kAny);

// The same from the points' `index`, which it uses up.
Neighbors find_neighbors(SiteIndex&& index, const Coordinates& points,
                         const GraphOptions& options, const Workers& workers,
                         Purpose purpose = Purpose::kAny);

// About how many links lie within the radius, from a sample of the sites.
double expected_links(const Coordinates& points, const GraphOptions& options,
                      const Workers& workers);

void apply_buffer(const Coordinates& points, const GraphOptions& options,
                  Neighbors& found, const Workers& workers);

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
