// Whether a count is close enough to normal: vignette("methods"), "When the
// approximations fail". Each figure here is derived, or is a bound that was set
// by judgement. inst/study/calibrate.R measures the level that results.
#pragma once

#include <algorithm>
#include <array>

#include "inference/scores.h"

namespace nnct {

// Why an asymptotic p-value cannot be trusted.
enum class Doubt { kNone, kSmallCounts, kFewPlaces, kUnknownNull };

// A level, and the most that its predicted rate of false findings may be.
struct Level {
  double nominal;
  double most;
};
using Levels = std::array<Level, 3>;

// The promise that the package makes.
constexpr Levels kLevels{{{0.05, 0.06}, {0.01, 0.015}, {0.001, 0.003}}};

// That of a Poisson count of mean 1. A rarer one is 0 more often than anything
// else, and no smooth curve describes it.
constexpr double kMostSkewness = 1;

// What makes a count, or a sum of independent ones, other than normal. The
// third cumulants are estimates, and err on the large side.
struct Shape {
  double variance = 0;
  double from_rarity = 0;   // the third cumulant of a sum of rare events
  double from_overlap = 0;  // and that of neighbourhoods that overlap

  double skewness(bool with_overlap) const;
  Shape& operator+=(const Shape& other);
};

Shape shape_of(const GraphSums& sums, const Texture& texture,
               const Moments& moments, const Cell& cell);

// The weight of the triangles in the graph, where two neighbours of a point
// are each other's too. It is exact for piles, and generous in the plane.
inline double triangles(const GraphSums& sums) {
  return sums.T * (sums.A + sums.R) / (2 * sums.S);
}

double normal_tail(double z);
double normal_quantile(double tail);

// Of a standardised gamma variable.
double gamma_tail(double z, double skewness);
double gamma_quantile(double tail, double skewness);

// How often a Z of this skewness passes `critical`.
double z_rate(double critical, double skewness, Alternative alternative);

// `rate(level, with_overlap)` predicts how often a test rejects.
template <class Rate>
Doubt judge(const Levels& levels, Rate rate) {
  const auto holds = [&](bool with_overlap) {
    return std::all_of(levels.begin(), levels.end(), [&](const Level& level) {
      return rate(level.nominal, with_overlap) <= level.most;
    });
  };
  if (holds(true)) return Doubt::kNone;
  return holds(false) ? Doubt::kFewPlaces : Doubt::kSmallCounts;
}

// Whether a count of links within classes, of this mean, comes in twos.
bool comes_in_twos(const GraphSums& sums, const Texture& texture, double mean);

// For a lone count that moves in steps of `step`.
Doubt doubt_of_count(const Shape& shape, double mean, double step,
                     Alternative alternative);

}  // namespace nnct
