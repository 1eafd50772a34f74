// Distinct locations, in the order of a Morton curve.
//
// The order keeps neighbours close in memory. It also depends on the
// coordinates alone, so that later sums ignore row order to the last bit.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

#include "geometry/points.h"
#include "runtime/array.h"
#include "runtime/workers.h"

namespace nnct {

template <int Dim>
using Location = std::array<double, Dim>;

template <int Dim>
double squared_distance(const Location<Dim>& from, const Location<Dim>& to) {
  double squared = 0;
#pragma GCC unroll 3
  for (int i = 0; i < Dim; ++i)
    squared += (from[i] - to[i]) * (from[i] - to[i]);
  return squared;
}

template <int Dim>
double magnitude_of(const Location<Dim>& location) {
  double largest = 0;
#pragma GCC unroll 3
  for (const double value : location)
    largest = std::max(largest, std::abs(value));
  return largest;
}

template <int Dim>
struct Box {
  Box() {
    low.fill(kInfinity);
    high.fill(-kInfinity);
  }
  void add(const Location<Dim>& location) {
#pragma GCC unroll 3
    for (int axis = 0; axis < Dim; ++axis) {
      low[axis] = std::min(low[axis], location[axis]);
      high[axis] = std::max(high[axis], location[axis]);
    }
  }
  bool is_within(double diagonal) const {
    return squared_distance<Dim>(low, high) < diagonal * diagonal;
  }
  // How far inside a location is, or if negative how far outside one side.
  double clearance(const Location<Dim>& from) const {
    double least = kInfinity;
#pragma GCC unroll 3
    for (int i = 0; i < Dim; ++i)
      least = std::min(least, std::min(from[i] - low[i], high[i] - from[i]));
    return least;
  }

  Location<Dim> low;
  Location<Dim> high;
};

// The points of a cell that holds more are ordered by a grid of their own, and
// so on. So one stray point, which leaves all others in one cell, does no harm.
constexpr int kMostInCell = 24;

// Square cells over a box, numbered along the curve.
template <int Dim>
class MortonGrid {
 public:
  static constexpr int kKeyBits = 32 / Dim * Dim;

  explicit MortonGrid(const Box<Dim>& box) : low_(box.low) {
    double extent = std::numeric_limits<double>::denorm_min();
    for (int axis = 0; axis < Dim; ++axis)
      extent = std::max(extent, box.high[axis] - low_[axis]);
    cells_per_unit_ = ((1 << kKeyBits / Dim) - 0.5) / (extent * kMagnifier);
  }

  // Bit i belongs to axis i % Dim.
  std::uint32_t key(const Location<Dim>& location) const {
    std::uint32_t key = 0;
#pragma GCC unroll 3
    for (int axis = 0; axis < Dim; ++axis)
      key |= spread_bits(cell(location, axis)) << axis;
    return key;
  }

  std::uint32_t cell(const Location<Dim>& location, int axis) const {
    return static_cast<std::uint32_t>((location[axis] - low_[axis]) *
                                      kMagnifier * cells_per_unit_);
  }

 private:
  // Lets the smallest box be divided without overflow.
  static constexpr double kMagnifier = 0x1p500;

  // Moves the bits of `cell` Dim places apart.
  static std::uint32_t spread_bits(std::uint32_t cell) {
    if constexpr (Dim == 2) {
      cell = (cell | cell << 8) & 0x00FF00FF;
      cell = (cell | cell << 4) & 0x0F0F0F0F;
      cell = (cell | cell << 2) & 0x33333333;
      return (cell | cell << 1) & 0x55555555;
    } else {
      cell = (cell | cell << 16) & 0x030000FF;
      cell = (cell | cell << 8) & 0x0300F00F;
      cell = (cell | cell << 4) & 0x030C30C3;
      return (cell | cell << 2) & 0x09249249;
    }
  }

  Location<Dim> low_;
  double cells_per_unit_;
};

template <int Dim>
struct Sites {
  // Coordinates times `scale`, a power of two that brings them below 1. That
  // is exact, and keeps squared distances from overflow and underflow.
  Array<Location<Dim>> locations;
  Box<Dim> bounds;  // that the curve runs through
  double scale = 1;
  double rounding = 0;  // the error in lengths among all but strays, unscaled

  Array<int> first_point;  // by site, and one past the last
  Array<int> rows;         // the input row of each point, rising in a site

  int size(int site) const { return first_point[site + 1] - first_point[site]; }
};

// Points that differ by no more than rounding and `tolerance` become one site.
template <int Dim>
Sites<Dim> find_sites(const Coordinates& points, const Workers& workers,
                      double tolerance = kInfinity);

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
