// Window::contains() for very many queries, at a cost that does not grow with
// the detail of the outline.
#pragma once

#include <cstdint>
#include <vector>

#include "geometry/window.h"

namespace nnct {

// A raster over a box. Each cell lists the edges that reach it, and knows
// whether one spot in it is inside. Most cells have no edge.
class WindowMask {
 public:
  // Queries beyond the box are right too, but slower. `cells` is a wish.
  WindowMask(Window window, Point low, Point high, std::size_t cells);

  bool contains(Point point) const {
    const Point at = place_of(point);
    if (!(at.x >= 0 && at.x < side_ && at.y >= 0 && at.y < side_))
      return window_.contains(point);
    const int column = static_cast<int>(at.x);
    const int row = static_cast<int>(at.y);
    const std::uint8_t kind = kinds_[column + side_ * row];
    return kind < kHasEdges ? kind == kInside : cross_edges(point, column, row);
  }

 private:
  static constexpr std::uint8_t kInside = 1;
  static constexpr std::uint8_t kHasEdges = 2;

  Point place_of(Point point) const {
    return {(point.x - low_.x) * per_unit_.x, (point.y - low_.y) * per_unit_.y};
  }
  Point spot_of(int column, int row) const;
  template <class Visit>
  void for_cells_along(const Segment& edge, Visit visit) const;
  bool cross_edges(Point point, int column, int row) const;

  Window window_;
  Point low_;
  int side_;
  Point per_unit_;
  std::vector<std::uint8_t> kinds_;
  std::vector<int> starts_;  // of each cell's stretch of `edges_`
  std::vector<int> edges_;
};

}  // namespace nnct
