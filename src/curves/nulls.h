// Curves as observed and under a null model. Each list of curves has the
// observed one first.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "curves/panels.h"
#include "inference/sample.h"
#include "simulation/monte_carlo.h"

namespace nnct {

// What a null does with the points of one class.
enum class Move { kNone, kUniform, kShift };

// Within `from`, or between it and any `to`, against points that were moved.
std::vector<Curve> moved_curves(const CurveEstimator& estimator,
                                const Coordinates& from,
                                const std::optional<Coordinates>& to,
                                std::array<Move, 2> moves,
                                Simulations simulations,
                                const Workers& workers);

struct RelabelledCurve {
  std::vector<Curve> curves;
  Curve mean;
  Curve se;  // empty for g
};

// One for each of `pairs`, or without any, one for D.
std::vector<RelabelledCurve> relabelled_curves(
    const CurveEstimator& estimator, const Sample& sample,
    const std::vector<ClassPair>& pairs, Simulations simulations,
    const Workers& workers);

}  // namespace nnct
