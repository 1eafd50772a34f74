#include "geometry/close_pairs.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <tuple>

namespace nnct {
namespace {

constexpr auto is_before = [](Point a, Point b) {
  return std::tie(a.x, a.y) < std::tie(b.x, b.y);
};

}  // namespace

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
  Pace pace;
  for (std::size_t row = 0; row < points.size; ++row, pace()) {
    ++starts_[strip_of(y[row]) + 1];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  std::vector<std::size_t> cursor = starts_;
  for (std::size_t row = 0; row < points.size; ++row, pace()) {
    points_[cursor[strip_of(y[row])]++] = points.planar(row);
  }
  const std::size_t strips_per_block = 1 + strips * 4096 / (1 + points.size);
  workers.run(strips, strips_per_block, [&](const Block& block) {
    for (std::size_t strip = block.begin; strip < block.end; ++strip) {
      paced_sort(points_.data() + starts_[strip],
                 points_.data() + starts_[strip + 1], is_before);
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
  found.clear();
  const Point* all = points_.data();
  const std::size_t last_strip = strip_of(centre.y + reach_);
  for (std::size_t strip = strip_of(centre.y - reach_); strip <= last_strip;
       ++strip) {
    if (starts_[strip + 1] <= start) continue;
    const Point* strip_end = all + starts_[strip + 1];
    const Point* first = std::partition_point(
        all + std::max(start, starts_[strip]), strip_end,
        [&](Point point) { return point.x < centre.x - reach_; });
    while (first < strip_end && first->x <= centre.x + reach_) {
      const std::size_t size = std::min<std::size_t>(kRun, strip_end - first);
      add_close(centre, first - all, size, skipped, found);
      first += size;
    }
  }
}

// Marks the close points of a run in the bits of a word, since a branch on each
// point would be one that no processor can predict.
void StripIndex::add_close(Point centre, std::size_t first, std::size_t size,
                           std::size_t skipped,
                           Array<ClosePoint>& found) const {
  const double squared_reach = reach_ * reach_;
  const Point* run = &points_[first];
  std::array<double, kRun> squared;
  std::uint32_t close = 0;
  for (std::size_t i = size; i-- > 0;) {
    const double dx = run[i].x - centre.x;
    const double dy = run[i].y - centre.y;
    squared[i] = dx * dx + dy * dy;
    close = 2 * close + (squared[i] <= squared_reach);
  }
  if (skipped - first < size) close &= ~(1U << (skipped - first));
  for (; close != 0; close &= close - 1) {
    const int i = __builtin_ctz(close);
    found.emplace_back(std::sqrt(squared[i]), first + i);
  }
}

std::size_t StripIndex::most_close(Point centre) const {
  std::size_t count = 0;
  const std::size_t last_strip = strip_of(centre.y + reach_);
  for (std::size_t strip = strip_of(centre.y - reach_); strip <= last_strip;
       ++strip) {
    const Point* first = points_.data() + starts_[strip];
    const Point* last = points_.data() + starts_[strip + 1];
    first = std::partition_point(
        first, last, [&](Point point) { return point.x < centre.x - reach_; });
    count += std::partition_point(
                 first, last,
                 [&](Point point) { return point.x <= centre.x + reach_; }) -
             first;
  }
  return count;
}

Array<int> StripIndex::rows(const Coordinates& points, const int* strata,
                            const int* classes) const {
  const auto key = [=](int row) {
    return std::pair(strata == nullptr ? 0 : strata[row], classes[row]);
  };
  Pace pace;
  Array<int> rows(size());
  std::vector<int> taken(size());  // at the first of some coincident points
  for (std::size_t row = 0; row < size(); ++row, pace()) {
    const Point point = points.planar(row);
    const std::size_t strip = strip_of(point.y);
    const std::size_t first =
        std::lower_bound(points_.data() + starts_[strip],
                         points_.data() + starts_[strip + 1], point,
                         is_before) -
        points_.data();
    rows[first + taken[first]++] = static_cast<int>(row);
  }
  for (std::size_t first = 0; first < size(); first += taken[first]) {
    paced_sort(&rows[first], &rows[first] + taken[first],
               [&](int a, int b) { return key(a) < key(b); });
  }
  return rows;
}

}  // namespace nnct
