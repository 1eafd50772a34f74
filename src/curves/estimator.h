// Ripley's K and the pair correlation function.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "curves/distance_bins.h"
#include "geometry/close_pairs.h"
#include "geometry/edge_weights.h"

namespace nnct {

using Curve = std::vector<double>;

struct BinnedPair {
  double distance;
  std::size_t bin;
  double weight;
};

// The kernel around r, integrated over the plane. From r = h on that is 2 pi r.
// Below h, the kernel's part at negative distances is missing.
inline double kernel_area(double r, double h) {
  if (r >= h) return 2 * kPi * r;
  const auto integral = [=](double u) {
    return r * u * (1 - u * u / 3) + h * u * u * (0.5 - u * u / 4);
  };
  return 1.5 * kPi * (integral(1) - integral(-r / h));
}

// For K, a pair within rounding of r counts as at r, so that gridded data give
// the same curve in any units. For g, the breaks are where a kernel starts or
// ends.
inline std::vector<double> breaks_for(const std::vector<double>& r,
                                      std::optional<double> half_width,
                                      double tolerance) {
  std::vector<double> breaks;
  for (const double distance : r) {
    breaks.push_back(distance + half_width.value_or(tolerance));
    if (half_width) breaks.push_back(std::max(0.0, distance - *half_width));
  }
  std::sort(breaks.begin(), breaks.end());
  return breaks;
}

constexpr std::size_t kBlockSize = 256;

class CurveEstimator {
 public:
  // Estimates K at each `r`, or with the `half_width` of a kernel, g.
  CurveEstimator(const Window& window, Correction correction,
                 std::vector<double> r, std::optional<double> half_width)
      : window_(window),
        correction_(correction),
        r_(std::move(r)),
        half_width_(half_width),
        bins_(breaks_for(r_, half_width, window.tolerance())) {}

  // Within `points`, or from them to any `others`.
  // Within one set, the earlier point of a pair takes over 1 of the later one's
  // weight. A point whose weights are all 1 then need not look back.
  Curve estimate(const Coordinates& points,
                 const std::optional<Coordinates>& others,
                 const Workers& workers) const {
    const bool within = !others;
    const StripIndex from(points, bins_.reach(), workers);
    const auto second =
        within ? nullptr
               : std::make_unique<StripIndex>(*others, bins_.reach(), workers);
    const StripIndex& to = within ? from : *second;
    const double handover = within ? 1 : 0;
    const auto add_block = [&](const Block& block, std::vector<double>& sums) {
      EdgeWeights weights = edge_weights();
      Array<ClosePoint> close;
      Array<BinnedPair> binned;
      Pace pace;
      for (std::size_t i = block.begin; i < block.end; ++i) {
        weights.move_to(from[i], bins_.reach());
        const bool is_forward =
            within && weights.clear_distance() > bins_.reach();
        to.find(from[i], is_forward ? i + 1 : 0, within ? i : to.size(), close);
        // As in a table, the bins are looked up before any is added to.
        binned.resize(close.size());
        BinnedPair* next = binned.data();
        for (const auto& [distance, other] : close) {
          *next++ = {distance, bins_.find(distance),
                     weights.weight(to[other], distance) +
                         (other > i ? handover : -handover)};
        }
        for (const auto& [distance, bin, weight] : binned) {
          for_slots(
              bin, distance, weight,
              [&](std::size_t slot, double amount) { sums[slot] += amount; });
        }
        pace(close.size());
      }
    };
    const std::vector<double> totals =
        workers.sum(from.size(), kBlockSize, slots(), add_block);
    return finish(totals.data(), static_cast<double>(from.size()) *
                                     static_cast<double>(to.size() - within));
  }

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
  Curve finish(const double* sums, double pairs) const {
    Curve curve(r_.size());
    if (half_width_) {
      curve = smooth(sums);
    } else {
      std::partial_sum(sums, sums + r_.size(), curve.begin());
    }
    for (double& value : curve) value *= window_.area() / pairs;
    return curve;
  }

 private:
  // Within a bin, Epanechnikov's kernel is a quadratic in the distance. So
  // three sums of powers per bin give the kernel sum exactly, at the cost of K.
  Curve smooth(const double* powers) const {
    const double h = *half_width_;
    Curve curve;
    for (const double r : r_) {
      const std::size_t first = r > h ? bins_.find(r - h) + 1 : 0;
      const std::size_t last = bins_.find(r + h);
      double sum = 0;
      for (std::size_t bin = first; bin <= last; ++bin) {
        const double gap = (r - bins_.lower(bin)) / h;
        sum += (1 - gap * gap) * powers[3 * bin] +
               (2 * gap * powers[3 * bin + 1] - powers[3 * bin + 2] / h) / h;
      }
      curve.push_back(r > 0 ? 0.75 * std::max(0.0, sum) / h / kernel_area(r, h)
                            : 0);
    }
    return curve;
  }

  const Window& window_;
  Correction correction_;
  std::vector<double> r_;
  std::optional<double> half_width_;
  DistanceBins bins_;
};

}  // namespace nnct
