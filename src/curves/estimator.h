// Ripley's K and the pair correlation function.
#ifndef NNCT_CURVES_ESTIMATOR_H
#define NNCT_CURVES_ESTIMATOR_H

#include <optional>
#include <vector>

#include "curves/distance_bins.h"
#include "geometry/close_pairs.h"
#include "geometry/edge_weights.h"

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

  const DistanceBins& bins() const { return bins_; }
  std::size_t length() const { return r_.size(); }
  EdgeWeights edge_weights() const { return {window_, correction_}; }

  // How many sums each bin keeps: of the weights, and for g also of the weights
  // times the first two powers of the offset in the bin.
  int powers() const { return half_width_ ? 3 : 1; }

  // From those sums, over so many ordered `pairs` of points, to the curve.
  Curve finish(const double* sums, double pairs) const;
  double area() const { return window_.area(); }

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
  Curve smooth(const double* powers) const;

  const Window& window_;
  Correction correction_;
  std::vector<double> r_;
  std::optional<double> half_width_;
  DistanceBins bins_;
};

inline void add_powers(double weight, double offset, double* sums) {
  sums[0] += weight;
  sums[1] += weight * offset;
  sums[2] += weight * offset * offset;
}

}  // namespace nnct

#endif
