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

  // Within `points`, or from them to any `others`.
  Curve estimate(const Coordinates& points,
                 const std::optional<Coordinates>& others,
                 const Workers& workers) const;

  const Window& window() const { return window_; }
  const DistanceBins& bins() const { return bins_; }
  std::size_t length() const { return r_.size(); }
  EdgeWeights edge_weights() const { return {window_, correction_}; }

  // K adds up counts of pairs, and so has moments like a table's.
  bool is_count() const { return !half_width_; }

  // The sums that a curve is made from. Each bin has one of the weights, and
  // for g also of the weights times the first two powers of the offset in it.
  std::size_t slots() const { return bins_.size() * (is_count() ? 1 : 3); }

  // Calls `add(slot, amount)` for what a pair adds to them.
  template <class Add>
  void for_slots(std::size_t bin, double distance, double weight,
                 Add add) const {
    if (is_count()) return add(bin, weight);
    const double offset = distance - bins_.lower(bin);
    add(3 * bin, weight);
    add(3 * bin + 1, weight * offset);
    add(3 * bin + 2, weight * offset * offset);
  }

  // From those sums, over so many ordered `pairs` of points, to the curve.
  Curve finish(const double* sums, double pairs) const;

 private:
  Curve smooth(const double* powers) const;

  const Window& window_;
  Correction correction_;
  std::vector<double> r_;
  std::optional<double> half_width_;
  DistanceBins bins_;
};

}  // namespace nnct

#endif
