// The points within a fixed distance of a location, one location at a time, so
// that pairs are never stored.
#pragma once

#include <vector>

#include "geometry/points.h"
#include "runtime/array.h"
#include "runtime/workers.h"

namespace nnct {

struct ClosePoint {
  double distance;
  std::size_t index;
};

// Points in horizontal strips, sorted by x within each. Their order does not
// depend on the order of the rows.
class StripIndex {
 public:
  StripIndex(const Coordinates& points, double reach, const Workers& workers);

  std::size_t size() const { return points_.size(); }
  Point operator[](std::size_t index) const { return points_[index]; }

  // Sets `found` to the points within reach of `centre`, from index `start` on,
  // but for `skipped`.
  void find(Point centre, std::size_t start, std::size_t skipped,
            Array<ClosePoint>& found) const;

  // No fewer than find() would give, and much quicker.
  std::size_t most_close(Point centre) const;

  // The row of each point, among the `points` that the index was made from.
  // Coincident ones come in the order of any `strata`, and then of `classes`.
  Array<int> rows(const Coordinates& points, const int* strata,
                  const int* classes) const;

 private:
  static constexpr std::size_t kRun = 32;

  std::size_t strip_of(double y) const;
  void add_close(Point centre, std::size_t first, std::size_t size,
                 std::size_t skipped, Array<ClosePoint>& found) const;

  double reach_;
  double bottom_ = 0;
  double strip_height_ = 1;
  std::vector<std::size_t> starts_;
  Array<Point> points_;
};

}  // namespace nnct
