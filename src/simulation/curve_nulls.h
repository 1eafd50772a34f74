// A curve of a labelled pattern, as observed and under a null model.
#ifndef NNCT_SIMULATION_CURVE_NULLS_H
#define NNCT_SIMULATION_CURVE_NULLS_H

#include <vector>

#include "inference/curves.h"
#include "inference/table.h"
#include "simulation/monte_carlo.h"

namespace nnct {

// Which curve is taken from the points labelled 0 and 1. Label 2 marks the
// rest, which matter only to random labelling.
enum class CurveKind { kWithin, kBetween, kDifference };

enum class CurveNull { kCsr, kLabels };

// The observed curve, and then the simulated ones.
std::vector<Curve> observe_and_simulate(const CurveEstimator& estimator,
                                        CurveKind kind, const Window& window,
                                        const Coordinates& points,
                                        const Labels& labels, CurveNull null,
                                        Simulations simulations,
                                        const Workers& workers);

}  // namespace nnct

#endif
