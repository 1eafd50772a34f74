// When simulated values are equal. Two draws can give the same statistic but
// for rounding, which must not decide a p-value.
#pragma once

#include <cmath>
#include <utility>
#include <vector>

#include "runtime/polling.h"

namespace nnct {

// The least value that ties with `value`. `unit` is a usual size of such
// values, or 0 for sums of positive terms, whose rounding shrinks with them.
inline double least_tied(double value, double unit) {
  return value - 1e-9 * (unit + std::abs(value));
}

// For each of some values, how many are at least as large, and as small.
struct Ranks {
  Ranks(const std::vector<double>& values, double unit)
      : as_large(values.size()), as_small(values.size()) {
    const int count = static_cast<int>(values.size());
    sorted.reserve(count);
    for (int i = 0; i < count; ++i) sorted.emplace_back(values[i], i);
    paced_sort(sorted.begin(), sorted.end(),
               [](const auto& a, const auto& b) { return a.first < b.first; });
    Pace pace;
    int first = 0;
    int last = 0;
    for (const auto& [value, place] : sorted) {
      while (sorted[first].first < least_tied(value, unit)) ++first;
      while (last < count && least_tied(sorted[last].first, unit) <= value)
        ++last;
      as_large[place] = count - first;
      as_small[place] = last;
      pace();
    }
  }

  std::vector<int> as_large;
  std::vector<int> as_small;
  std::vector<std::pair<double, int>> sorted;  // the values, with their places
};

}  // namespace nnct
