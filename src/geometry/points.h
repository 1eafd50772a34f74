// Coordinates, and the rounding error that they carry.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

#include "runtime/errors.h"

namespace nnct {

constexpr double kPi = 3.14159265358979323846;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

// Lengths this close are equal, among coordinates of the given magnitude.
inline double rounding_tolerance(double magnitude) {
  return 64 * std::numeric_limits<double>::epsilon() * magnitude;
}

inline double arc_over(double chord, double diameter) {
  return diameter * std::asin(std::min(1.0, chord / diameter));
}

// The lowest and the highest, missing values aside. Half of the values have
// extremes of their own, so that each comparison waits for half as many.
inline std::pair<double, double> range_of(const double* values,
                                          std::size_t size) {
  double low = kInfinity;
  double high = -kInfinity;
  double other_low = low;
  double other_high = high;
  for (std::size_t i = 0; 2 * i < size; ++i) {
    low = std::min(low, values[i]);
    high = std::max(high, values[i]);
    other_low = std::min(other_low, values[size - 1 - i]);
    other_high = std::max(other_high, values[size - 1 - i]);
  }
  return {std::min(low, other_low), std::max(high, other_high)};
}

// Two coordinates. Those of different systems do not mix.
template <class System>
struct Planar {
  double x;
  double y;

  friend Planar operator+(Planar a, Planar b) { return {a.x + b.x, a.y + b.y}; }
  friend Planar operator-(Planar a, Planar b) { return {a.x - b.x, a.y - b.y}; }
  friend Planar operator*(Planar a, double by) { return {a.x * by, a.y * by}; }
  friend bool operator==(Planar a, Planar b) {
    return a.x == b.x && a.y == b.y;
  }
  friend double cross(Planar a, Planar b) { return a.x * b.y - a.y * b.x; }
};

using Point = Planar<struct OnMap>;

// Two or three columns of finite coordinates that someone else owns.
struct Coordinates {
  std::array<const double*, 3> axes;
  int dimensions;
  std::size_t size;

  Point planar(std::size_t row) const { return {axes[0][row], axes[1][row]}; }
};

struct PlanarPoints {
  std::vector<double> x;
  std::vector<double> y;

  void add(Point point) {
    x.push_back(point.x);
    y.push_back(point.y);
  }
  Coordinates view() const { return {{x.data(), y.data()}, 2, x.size()}; }
};

}  // namespace nnct
