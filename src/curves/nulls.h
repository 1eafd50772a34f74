// Curves as observed and under a null model. Each list of curves has the
// observed one first.
#pragma once

#include <optional>
#include <vector>

#include "curves/panels.h"
#include "geometry/torus.h"
#include "inference/sample.h"
#include "simulation/monte_carlo.h"

namespace nnct {

// Within `from`, or between it and any `to`, against uniform points.
std::vector<Curve> csr_curves(const CurveEstimator& estimator,
                              const Coordinates& from,
                              const std::optional<Coordinates>& to,
                              Simulations simulations, const Workers& workers);

struct ShiftedCurves {
  std::vector<Curve> drawn;
  std::vector<Curve> widened;  // to allow for the seam
};

// `moving` has 0 if `from` is shifted, and 1 if `to` is.
ShiftedCurves shifted_curves(const CurveEstimator& estimator,
                             const Ground& ground, const Coordinates& from,
                             const Coordinates& to,
                             const std::vector<int>& moving,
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
