// Curves as observed and under a null model. Each list of curves has the
// observed one first.
#pragma once

#include <optional>
#include <vector>

#include "curves/panels.h"
#include "inference/sample.h"
#include "simulation/monte_carlo.h"

namespace nnct {

// Within `from`, or between it and any `to`, against new uniform points.
std::vector<Curve> csr_curves(const CurveEstimator& estimator,
                              const Coordinates& from,
                              const std::optional<Coordinates>& to,
                              Simulations simulations, const Workers& workers);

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
