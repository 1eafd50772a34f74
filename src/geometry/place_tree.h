// A general k-d tree of places in the plane, for searches from anywhere.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "geometry/sites.h"

namespace nnct {

class PlaceTree {
 public:
  // Only R's own thread may build one: if memory runs out, nanoflann tells R.
  explicit PlaceTree(std::vector<Location<2>> places);
  ~PlaceTree();

  // Calls `visit(squared, place)` with at least every place whose squared
  // distance is within `reach`, which the visits may shrink.
  void search(const Location<2>& from, const double& reach,
              const std::function<void(double, int)>& visit) const;

 private:
  struct Index;
  std::unique_ptr<Index> index_;
};

}  // namespace nnct
