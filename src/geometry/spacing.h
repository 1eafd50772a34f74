// How far apart the locations of a map are, as a scale for radii.
#pragma once

#include <algorithm>
#include <vector>

#include "geometry/neighbors.h"

namespace nnct {

struct Spacing {
  double total = 0;  // of the distances to the nearest other location
  double count = 0;
};

// People at one address count once, and stray rows not at all.
inline Spacing measure_spacing(const Coordinates& points,
                               const Workers& workers) {
  const Arrangement all = arrange(points, workers);
  std::vector<bool> is_again(points.size);
  for (const auto& [first, last] : all.piles)
    std::fill(is_again.begin() + first + 1, is_again.begin() + last, true);
  std::vector<std::vector<double>> axes(points.dimensions);
  Coordinates distinct = points;
  Pace pace;
  for (int axis = 0; axis < points.dimensions; ++axis) {
    for (std::size_t i = 0; i < points.size; ++i, pace()) {
      if (!is_again[i]) axes[axis].push_back(points.axes[axis][all.rows[i]]);
    }
    distinct.axes[axis] = axes[axis].data();
  }
  distinct.size = axes[0].size();
  if (distinct.size < 2) return {};
  GraphOptions nearest;
  nearest.ties = Ties::kFirst;
  Array<double> distances =
      find_neighbors(distinct, nearest, workers, Purpose::kTable).kth_distance;
  const auto high =
      distances.begin() + static_cast<int>((distances.size() - 1) * 19 / 20);
  std::nth_element(distances.begin(), high, distances.end());
  Spacing spacing;
  for (const double distance : distances) {
    if (distance > 10 * *high) continue;
    spacing.total += distance;
    spacing.count += distance > 0;
  }
  return spacing;
}

}  // namespace nnct
