// Distinct locations, in the order of a Morton curve.
//
// The order keeps neighbours close in memory. It also depends on the
// coordinates alone, so that later sums ignore row order to the last bit.
#ifndef NNCT_GEOMETRY_SITES_H
#define NNCT_GEOMETRY_SITES_H

#include <array>
#include <cstdint>
#include <vector>

#include "geometry/points.h"
#include "runtime/array.h"
#include "runtime/workers.h"

namespace nnct {

template <int Dim>
using Location = std::array<double, Dim>;

template <int Dim>
struct Sites {
  // Coordinates times `scale`, a power of two that brings them below 1. That
  // is exact, and keeps squared distances from overflow and underflow.
  Array<Location<Dim>> locations;
  double scale = 1;
  double magnitude = 0;  // the largest absolute coordinate, unscaled

  Array<std::uint32_t> keys;  // bit i belongs to axis i % Dim
  Array<int> first_point;     // by site, and one past the last
  Array<int> rows;            // the input row of each point, rising in a site

  int size(int site) const { return first_point[site + 1] - first_point[site]; }
};

template <int Dim>
Sites<Dim> find_sites(const Coordinates& points, const Workers& workers);

// The points of one site that holds several.
struct Pile {
  int first;
  int last;
};

std::vector<Pile> find_piles(const Array<int>& first_point);

// The order of the points and their piles, in either number of dimensions.
struct Arrangement {
  Array<int> rows;  // the input row of each point
  std::vector<Pile> piles;
};

Arrangement arrange(const Coordinates& points, const Workers& workers);

}  // namespace nnct

#endif
