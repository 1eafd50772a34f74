// Curves as observed and under a null model. Each list of curves has the
// observed one first.
#ifndef NNCT_CURVES_NULLS_H
#define NNCT_CURVES_NULLS_H

#include <optional>
#include <vector>

#include "curves/labelled_curves.h"
#include "simulation/relabelling.h"

namespace nnct {

// Within `from`, or between it and any `to`, against new uniform points.
std::vector<Curve> csr_curves(const CurveEstimator& estimator,
                              const Window& window, const Coordinates& from,
                              const std::optional<Coordinates>& to,
                              Simulations simulations, const Workers& workers);

struct RelabelledCurves {
  std::vector<std::vector<Curve>> curves;  // for each panel
  std::vector<CurveMoments> moments;
};

RelabelledCurves relabelled_curves(const LabelledCurves& counter,
                                   const Labels& observed,
                                   const Shuffle& shuffle,
                                   Simulations simulations,
                                   const Workers& workers);

}  // namespace nnct

#endif
