#include "geometry/close_pairs.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace nnct {

StripIndex::StripIndex(const Coordinates& points, double reach,
                       const Workers& workers)
    : reach_(reach), points_(points.size) {
  const double* y = points.axes[1];
  const auto [lowest, highest] = std::minmax_element(y, y + points.size);
  const double height = *highest - *lowest;
  bottom_ = *lowest;
  strip_height_ =
      std::max({reach, height / static_cast<double>(points.size), 1e-300});
  const auto strips = static_cast<std::size_t>(height / strip_height_) + 1;

  starts_.resize(strips + 1);
  for (std::size_t row = 0; row < points.size; ++row) {
    ++starts_[strip_of(y[row]) + 1];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  std::vector<std::size_t> cursor = starts_;
  for (std::size_t row = 0; row < points.size; ++row) {
    points_[cursor[strip_of(y[row])]++] = points.planar(row);
  }
  const std::size_t strips_per_block = 1 + strips * 4096 / points.size;
  workers.run(strips, strips_per_block, [&](const Block& block) {
    for (std::size_t strip = block.begin; strip < block.end; ++strip) {
      std::sort(points_.data() + starts_[strip],
                points_.data() + starts_[strip + 1], [](Point a, Point b) {
                  return std::tie(a.x, a.y) < std::tie(b.x, b.y);
                });
    }
  });
}

std::size_t StripIndex::strip_of(double y) const {
  const auto last = static_cast<double>(starts_.size() - 2);
  return static_cast<std::size_t>(
      std::clamp((y - bottom_) / strip_height_, 0.0, last));
}

void StripIndex::find(Point centre, std::size_t start, std::size_t skipped,
                      Array<ClosePoint>& found) const {
  const double squared_reach = reach_ * reach_;
  const std::size_t last_strip = strip_of(centre.y + reach_);
  const Point* all = points_.data();
  std::size_t count = 0;
  for (std::size_t strip = strip_of(centre.y - reach_); strip <= last_strip;
       ++strip) {
    if (starts_[strip + 1] <= start) continue;
    const Point* strip_end = all + starts_[strip + 1];
    const Point* first = std::partition_point(
        all + std::max(start, starts_[strip]), strip_end,
        [&](Point point) { return point.x < centre.x - reach_; });
    const Point* last = std::partition_point(
        first, strip_end,
        [&](Point point) { return point.x <= centre.x + reach_; });
    const std::size_t size = last - first;
    found.resize(count + size);
    // Two passes, and no branch in the second, keep the processor from stalling
    // on which points are close.
    ClosePoint* candidates = found.data() + count;
    for (std::size_t i = 0; i < size; ++i) {
      const double dx = first[i].x - centre.x;
      const double dy = first[i].y - centre.y;
      candidates[i].distance = dx * dx + dy * dy;
    }
    const std::size_t offset = first - all;
    if (skipped - offset < size)
      candidates[skipped - offset].distance = kInfinity;
    for (std::size_t i = 0; i < size; ++i) {
      const double squared = candidates[i].distance;
      found[count].distance = squared;
      found[count].index = offset + i;
      count += squared <= squared_reach;
    }
  }
  found.resize(count);
  for (ClosePoint& point : found) point.distance = std::sqrt(point.distance);
}

}  // namespace nnct
