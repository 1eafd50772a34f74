// Cuts a map into compact parts of about equal count.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "geometry/points.h"
#include "runtime/workers.h"

namespace nnct {

struct Located {
  std::array<double, 3> at;
  int item;
};

inline Located located(const Coordinates& points, std::size_t row, int item) {
  Located own{{}, item};
  for (int axis = 0; axis < points.dimensions; ++axis)
    own.at[axis] = points.axes[axis][row];
  return own;
}

// Parts the places across their longest side at the median, and gives the first
// of the upper part. Values that differ only by rounding stay together.
inline Located* halve_at_median(Located* first, Located* last) {
  if (first == last) return last;
  std::array<double, 3> low = first->at;
  std::array<double, 3> high = low;
  Pace pace;
  for (const Located* own = first; own < last; ++own, pace()) {
    for (int axis = 0; axis < 3; ++axis) {
      low[axis] = std::min(low[axis], own->at[axis]);
      high[axis] = std::max(high[axis], own->at[axis]);
    }
  }
  double longest = 0;
  int best = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double rounding =
        rounding_tolerance(std::max(high[axis], -low[axis]));
    if (high[axis] - low[axis] <= longest * (1 + 1e-9) + rounding) continue;
    longest = high[axis] - low[axis];
    best = axis;
  }
  if (longest == 0) return last;
  Located* middle = first + (last - first - 1) / 2;
  std::nth_element(first, middle, last, [&](const auto& a, const auto& b) {
    pace();
    return a.at[best] < b.at[best];
  });
  const double median = middle->at[best];
  const double slack = 1e-9 * longest + rounding_tolerance(std::abs(median));
  const double cut = median + (high[best] <= median + slack ? -slack : slack);
  return std::partition(first, last,
                        [&](const auto& own) { return own.at[best] <= cut; });
}

// Halves the `places` again and again into `count` parts, which is a power of
// 2. Gives where each part starts, and where the last ends. Some may be empty.
inline std::vector<Located*> cut_map(std::vector<Located>& places,
                                     std::size_t count,
                                     const Workers& workers) {
  std::vector<Located*> starts(count + 1, places.data() + places.size());
  starts[0] = places.data();
  for (std::size_t parts = 1; parts < count; parts *= 2) {
    const std::size_t step = count / parts;
    workers.run(parts, 1 + 8192 * parts / places.size(), [&](const Block& own) {
      for (std::size_t i = own.begin * step; i < own.end * step; i += step)
        starts[i + step / 2] = halve_at_median(starts[i], starts[i + step]);
    });
  }
  return starts;
}

}  // namespace nnct
