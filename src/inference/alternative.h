// The direction of a test of a Z score.
#ifndef NNCT_INFERENCE_ALTERNATIVE_H
#define NNCT_INFERENCE_ALTERNATIVE_H

#include <cmath>

namespace nnct {

enum class Alternative { kTwoSided, kGreater, kLess };

// Larger is more extreme.
inline double extremeness(double z, Alternative alternative) {
  if (alternative == Alternative::kTwoSided) return std::abs(z);
  return alternative == Alternative::kGreater ? z : -z;
}

}  // namespace nnct

#endif
