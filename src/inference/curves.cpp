#include "inference/curves.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "inference/moments.h"

namespace nnct {
namespace {

constexpr std::size_t kBlockSize = 256;

// For K, a pair within rounding of r counts as at r, so that gridded data give
// the same curve in any units. For g, the breaks are where a kernel starts or
// ends.
std::vector<double> breaks_for(const std::vector<double>& r,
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

// Calls `visit(index, weights, close)` for each centre of the block, with the
// points of `to` within reach of it.
template <class Visit>
void for_each_centre(const StripIndex& from, const StripIndex& to,
                     const Block& block, EdgeWeights weights, double reach,
                     const Workers& workers, Visit visit) {
  Array<ClosePoint> close;
  for (std::size_t i = block.begin; i < block.end; ++i) {
    to.find(from[i], &from == &to ? i : to.size(), close);
    if (close.empty()) continue;
    if (close.size() > 4096) workers.checkpoint();
    weights.move_to(from[i], reach);
    visit(i, weights, close);
  }
}

}  // namespace

CurveEstimator::CurveEstimator(const Window& window, Correction correction,
                               std::vector<double> r,
                               std::optional<double> half_width)
    : window_(window),
      correction_(correction),
      r_(std::move(r)),
      half_width_(half_width),
      bins_(breaks_for(r_, half_width, window.tolerance())) {}

Curve CurveEstimator::within(const Coordinates& points,
                             const Workers& workers) const {
  const StripIndex index(points, bins_.reach(), workers);
  return estimate(index, index, workers);
}

Curve CurveEstimator::between(const Coordinates& from, const Coordinates& to,
                              const Workers& workers) const {
  return estimate(StripIndex(from, bins_.reach(), workers),
                  StripIndex(to, bins_.reach(), workers), workers);
}

Curve CurveEstimator::estimate(const StripIndex& from, const StripIndex& to,
                               const Workers& workers) const {
  const std::size_t width = bins_.size() * (half_width_ ? 3 : 1);
  Curve curve = workers.sum(
      from.size(), kBlockSize, width,
      [&](const Block& block, std::vector<double>& sums) {
        const auto add_pairs = [&](std::size_t /*centre*/,
                                   const EdgeWeights& weights,
                                   const Array<ClosePoint>& close) {
          for (const auto& [distance, other] : close) {
            const double weight = weights.weight(to[other], distance);
            const std::size_t bin = bins_.find(distance);
            if (half_width_) {
              const double offset = distance - bins_.lower(bin);
              sums[3 * bin] += weight;
              sums[3 * bin + 1] += weight * offset;
              sums[3 * bin + 2] += weight * offset * offset;
            } else {
              sums[bin] += weight;
            }
          }
        };
        for_each_centre(from, to, block, {window_, correction_}, bins_.reach(),
                        workers, add_pairs);
      });
  if (half_width_) {
    curve = smooth(curve);
  } else {
    curve.resize(r_.size());
    std::partial_sum(curve.begin(), curve.end(), curve.begin());
  }
  const double pairs = static_cast<double>(from.size()) *
                       static_cast<double>(to.size() - (&from == &to));
  for (double& value : curve) value *= window_.area() / pairs;
  return curve;
}

// Within a bin, Epanechnikov's kernel is a quadratic in the distance. So three
// sums of powers per bin give the kernel sum exactly, at the cost of K.
Curve CurveEstimator::smooth(const std::vector<double>& powers) const {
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
    curve.push_back(r > 0 ? 0.75 * std::max(0.0, sum) / h / (2 * kPi * r) : 0);
  }
  return curve;
}

// D counts only pairs within a class, so each pair may take the mean of its two
// weights. The graph is then symmetric, and three sums at each r describe it.
Curve CurveEstimator::difference_se(const Coordinates& points, double cases,
                                    const Workers& workers) const {
  const double reach = bins_.reach();
  const StripIndex index(points, reach, workers);
  std::vector<double> clear(index.size());
  workers.run(index.size(), 16 * kBlockSize, [&](const Block& block) {
    EdgeWeights weights(window_, correction_);
    for (std::size_t i = block.begin; i < block.end; ++i) {
      weights.move_to(index[i], reach);
      clear[i] = weights.clear_distance();
    }
  });

  const std::size_t bins = bins_.size();
  const std::vector<double> sums =
      workers.sum(index.size(), kBlockSize, 3 * bins,
                  [&](const Block& block, std::vector<double>& block_sums) {
                    EdgeWeights reverse(window_, correction_);
                    std::vector<double> own(bins);
                    const auto add_pairs = [&](std::size_t centre,
                                               const EdgeWeights& weights,
                                               const Array<ClosePoint>& close) {
                      for (const auto& [distance, other] : close) {
                        double back = 1;
                        if (distance > clear[other]) {
                          reverse.move_to(index[other], distance);
                          back = reverse.weight(index[centre], distance);
                        }
                        const double weight =
                            (weights.weight(index[other], distance) + back) / 2;
                        const std::size_t bin = bins_.find(distance);
                        own[bin] += weight;
                        block_sums[3 * bin + 1] += weight * weight;
                      }
                      double degree = 0;
                      for (std::size_t bin = 0; bin < bins; ++bin) {
                        degree += std::exchange(own[bin], 0);
                        block_sums[3 * bin] += degree;
                        block_sums[3 * bin + 2] += degree * degree;
                      }
                    };
                    for_each_centre(index, index, block, {window_, correction_},
                                    reach, workers, add_pairs);
                  });

  const auto n = static_cast<double>(index.size());
  Cell of_cases{{0, cases}, {0, cases}};
  Cell of_controls{{1, n - cases}, {1, n - cases}};
  of_cases.factor = 1 / of_cases.pairs();
  of_controls.factor = -1 / of_controls.pairs();
  Curve se;
  double squares = 0;
  for (std::size_t bin = 0; bin < r_.size(); ++bin) {
    squares += sums[3 * bin + 1];
    const double paths = sums[3 * bin + 2] - squares;
    const Moments moments(
        {n, sums[3 * bin], squares, squares, paths, paths, paths});
    se.push_back(window_.area() *
                 std::sqrt(moments.variance({of_cases, of_controls})));
  }
  return se;
}

}  // namespace nnct
