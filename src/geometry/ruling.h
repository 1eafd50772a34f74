// The whole metres, or pixels, that rounded coordinates lie on.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "geometry/points.h"
#include "runtime/polling.h"

namespace nnct {

// Evenly spaced lines along one axis.
struct Ruling {
  double anchor;  // one of the lines
  double step;
};

// Follows lines about `step` apart from value `start` of the rising `values`,
// in both directions. Each value that lies on one makes the step more exact.
// Nine in ten must, so that a few points that were placed otherwise do no harm.
inline std::optional<Ruling> fit_ruling(const std::vector<double>& values,
                                        std::size_t start, double step) {
  // Of a step. It lets in thirds of a metre that were written with 3 decimals.
  constexpr double kLeeway = 0.01;
  const double anchor = values[start];
  double farthest = 0;
  std::size_t on_lines = 0;
  Pace pace;
  for (std::size_t i = 0; i < values.size(); ++i, pace()) {
    const std::size_t at =
        start + i < values.size() ? start + i : values.size() - 1 - i;
    const double offset = std::abs(values[at] - anchor);
    const double steps = std::round(offset / step);
    if (std::abs(offset - steps * step) > kLeeway * step) continue;
    ++on_lines;
    if (steps <= farthest) continue;
    farthest = steps;
    step = offset / steps;
  }
  if (10 * on_lines < 9 * values.size()) return std::nullopt;
  return Ruling{anchor, step};
}

// Where rounding matters, most lines hold points. So the step is the usual gap
// between values, or else the least. Gaps below `finest` are no steps.
inline std::optional<Ruling> find_ruling(std::vector<double> values,
                                         double finest) {
  paced_sort(values.begin(), values.end());
  std::vector<std::size_t> starts{0};  // of the runs of equal values
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (values[i] - values[i - 1] > finest) starts.push_back(i);
  }
  starts.push_back(values.size());
  // A gap is listed as often as both of its sides have points.
  std::vector<std::pair<double, std::size_t>> gaps;
  for (std::size_t run = 1; run + 1 < starts.size(); ++run) {
    const std::size_t first = starts[run];
    gaps.insert(gaps.end(),
                std::min(first - starts[run - 1], starts[run + 1] - first),
                {values[first] - values[first - 1], first - 1});
  }
  if (gaps.empty()) return std::nullopt;
  paced_sort(gaps.begin(), gaps.end());
  for (const auto& [gap, start] : {gaps[(gaps.size() - 1) / 2], gaps[0]}) {
    if (const auto ruling = fit_ruling(values, start, gap)) return ruling;
  }
  return std::nullopt;
}

}  // namespace nnct
