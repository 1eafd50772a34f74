// Bands and a global test from simulated curves.
#ifndef NNCT_CURVES_ENVELOPE_H
#define NNCT_CURVES_ENVELOPE_H

#include <vector>

#include "curves/estimator.h"

namespace nnct {

struct Band {
  Curve lower;
  Curve upper;
};

struct Envelope {
  Band pointwise;
  Band global;
  double p_value;
};

// The observed curve comes first. The pointwise band runs from the `rank`-th
// smallest to the `rank`-th largest simulated value. The global test orders
// curves by extreme rank length, and its band holds every curve whose p-value
// would exceed `alpha`.
Envelope make_envelope(const std::vector<Curve>& curves, int rank, double alpha,
                       const Workers& workers);

// Diggle and Chetwynd's sum of a curve's Z scores, and its one-sided p-value.
struct SumTest {
  SumTest(const std::vector<Curve>& curves, const Curve& mean, const Curve& se);

  double statistic;
  double p_value;
};

}  // namespace nnct

#endif
