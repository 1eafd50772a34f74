// Ripley's K, the pair correlation function, and the standard error of D.
#ifndef NNCT_INFERENCE_CURVES_H
#define NNCT_INFERENCE_CURVES_H

#include <optional>
#include <vector>

#include "geometry/close_pairs.h"
#include "geometry/edge_weights.h"
#include "inference/distance_bins.h"

namespace nnct {

using Curve = std::vector<double>;

class CurveEstimator {
 public:
  // Estimates K at each `r`, or with the `half_width` of a kernel, g.
  CurveEstimator(const Window& window, Correction correction,
                 std::vector<double> r, std::optional<double> half_width);

  Curve within(const Coordinates& points, const Workers& workers) const;
  Curve between(const Coordinates& from, const Coordinates& to,
                const Workers& workers) const;

  // Of K(cases) - K(the rest), when `cases` of the points are drawn at random.
  Curve difference_se(const Coordinates& points, double cases,
                      const Workers& workers) const;

 private:
  struct BinnedPair {
    double distance;
    std::size_t bin;
    double weight;
  };

  void add_to_bins(const Array<BinnedPair>& pairs,
                   std::vector<double>& sums) const;
  Curve estimate(const StripIndex& from, const StripIndex& to,
                 const Workers& workers) const;
  Curve smooth(const std::vector<double>& powers) const;

  const Window& window_;
  Correction correction_;
  std::vector<double> r_;
  std::optional<double> half_width_;
  DistanceBins bins_;
};

}  // namespace nnct

#endif
