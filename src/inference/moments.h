// Exact means and covariances of a class table under random labelling.
#pragma once

#include <array>
#include <initializer_list>
#include <limits>
#include <vector>

#include "inference/graph_sums.h"

namespace nnct {

// Marks a statistic that has no variance. R explains each case to the user.
constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();

// `value`, or 0 when it is no more than the rounding error left by terms whose
// sizes add up to `scale`.
inline double above_rounding(double value, double scale) {
  return value > 1e-12 * scale ? value : 0;
}

// Any set of points that labelling treats alike: a class, or several merged.
// Sets with different ids have no point in common.
struct Class {
  int id;
  double size;
};

struct Cell {
  Class base;
  Class neighbor;
  double factor = 1;

  // The ordered pairs of points that the cell can count.
  double pairs() const {
    return base.size * (neighbor.size - (base.id == neighbor.id));
  }
};

inline Cell cell_of(const std::vector<double>& sizes, int a, int b) {
  return {{a, sizes[a]}, {b, sizes[b]}};
}

// A sum of cell counts, each times its factor.
using Cells = std::initializer_list<Cell>;

class Moments {
 public:
  // Needs at least four points.
  explicit Moments(const GraphSums& sums);

  double mean(const Cell& cell) const { return mean_weight_ * cell.pairs(); }
  double covariance(Cells first, Cells second) const;

  // Exactly 0 for a sum that labelling cannot change.
  double variance(Cells cells) const;

 private:
  double combine(const GraphSums& sums, double disjoint, Cells first,
                 Cells second, bool absolute) const;
  double chance(std::initializer_list<Class> classes) const;

  GraphSums raw_;
  GraphSums centred_;
  double mean_weight_;
  std::array<double, 5> per_draws_{};  // 1 / (n (n - 1) ...), by length
};

}  // namespace nnct
