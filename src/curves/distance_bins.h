// Finds a distance among rising breaks, in constant time when they are even.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "geometry/points.h"

namespace nnct {

// Bin i holds the distances above break i - 1, up to and including break i.
// One more bin takes those beyond the last break.
class DistanceBins {
 public:
  explicit DistanceBins(std::vector<double> breaks)
      : breaks_(std::move(breaks)), first_bin_(16 * breaks_.size() + 2) {
    slots_per_unit_ =
        static_cast<double>(first_bin_.size() - 2) / breaks_.back();
    int bin = 0;
    for (std::size_t slot = 0; slot < first_bin_.size(); ++slot) {
      while (bin < static_cast<int>(breaks_.size()) &&
             slot_of(breaks_[bin]) < slot) {
        ++bin;
      }
      first_bin_[slot] = bin;
    }
    breaks_.push_back(kInfinity);
  }

  std::size_t size() const { return breaks_.size(); }
  double reach() const { return breaks_[breaks_.size() - 2]; }
  double lower(std::size_t bin) const { return bin > 0 ? breaks_[bin - 1] : 0; }

  // For distances from 0 to reach(), give or take rounding.
  std::size_t find(double distance) const {
    std::size_t bin = first_bin_[slot_of(distance)];
    while (distance > breaks_[bin]) ++bin;
    return bin;
  }

 private:
  std::size_t slot_of(double distance) const {
    return static_cast<int>(distance * slots_per_unit_);
  }

  std::vector<double> breaks_;
  std::vector<int> first_bin_;  // the lowest bin that each even slot meets
  double slots_per_unit_;
};

}  // namespace nnct
