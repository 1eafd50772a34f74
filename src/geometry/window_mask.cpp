#include "geometry/window_mask.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "runtime/polling.h"

namespace nnct {
namespace {

// Long edges enter many cells, so they get a coarser raster.
int side_for(const Window& window, Point size, std::size_t cells) {
  constexpr double kMostEntries = 4e6;
  double crossings = 1;
  for (const auto& [from, to] : window.edges()) {
    crossings += std::min(1.0, std::abs(to.x - from.x) / size.x) +
                 std::min(1.0, std::abs(to.y - from.y) / size.y);
  }
  return static_cast<int>(std::clamp(
      std::min(std::sqrt(static_cast<double>(cells)), kMostEntries / crossings),
      8.0, 512.0));
}

}  // namespace

WindowMask::WindowMask(Window window, Point low, Point high, std::size_t cells)
    : window_(std::move(window)),
      low_(low),
      side_(side_for(window_, high - low, cells)),
      per_unit_{side_ / (high.x - low.x), side_ / (high.y - low.y)},
      kinds_(side_ * side_),
      starts_(side_ * side_ + 1) {
  const std::vector<Segment>& edges = window_.edges();
  Pace pace;
  for (const Segment& edge : edges) {
    for_cells_along(edge, [&](int cell) { ++starts_[cell]; });
    pace(side_);
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  edges_.resize(starts_.back());
  for (int i = 0; i < static_cast<int>(edges.size()); ++i, pace(side_)) {
    for_cells_along(edges[i], [&](int cell) { edges_[--starts_[cell]] = i; });
  }
  for (int row = 0, cell = 0; row < side_; ++row, checkpoint()) {
    for (int column = 0; column < side_; ++column, ++cell) {
      const bool has_edges = starts_[cell] < starts_[cell + 1];
      if (column > 0 && !has_edges && kinds_[cell - 1] < kHasEdges) {
        kinds_[cell] = kinds_[cell - 1];
      } else {
        kinds_[cell] = (window_.winding(spot_of(column, row)) > 0) * kInside +
                       has_edges * kHasEdges;
      }
    }
  }
}

// Irrational shares keep it off the edges that people draw.
Point WindowMask::spot_of(int column, int row) const {
  return {low_.x + (column + 0.41421356237309505) / per_unit_.x,
          low_.y + (row + 0.73205080756887729) / per_unit_.y};
}

// The cells that the edge comes within rounding of.
template <class Visit>
void WindowMask::for_cells_along(const Segment& edge, Visit visit) const {
  const Point from = place_of(edge.from);
  const Point along = place_of(edge.to) - from;
  const double margin =
      1e-6 + 2 * window_.tolerance() * std::max(per_unit_.x, per_unit_.y);
  // From the first index to one past the last.
  const auto span = [&](double one, double other) {
    const auto index = [&](double at) {
      return static_cast<int>(std::clamp<double>(at, 0, side_));
    };
    return std::pair(index(std::min(one, other) - margin),
                     index(std::max(one, other) + margin + 1));
  };
  const auto x_at = [&](double y, double if_level) {
    const double share = along.y == 0 ? if_level : (y - from.y) / along.y;
    return from.x + along.x * std::clamp(share, 0.0, 1.0);
  };
  for (auto [row, top] = span(from.y, from.y + along.y); row < top; ++row) {
    auto [column, end] = span(x_at(row - margin, 0), x_at(row + 1 + margin, 1));
    for (; column < end; ++column) visit(column + side_ * row);
  }
}

bool WindowMask::cross_edges(Point point, int column, int row) const {
  const int cell = column + side_ * row;
  const Segment path{spot_of(column, row), point};
  bool is_inside = (kinds_[cell] & kInside) != 0;
  for (int i = starts_[cell]; i < starts_[cell + 1]; ++i) {
    const Segment& edge = window_.edges()[edges_[i]];
    const Point along = edge.to - edge.from;
    const double side = edge.side_of(point);
    if (std::abs(side) <=
        window_.tolerance() * (std::abs(along.x) + std::abs(along.y))) {
      return window_.contains(point);
    }
    is_inside ^= (side > 0) != (edge.side_of(path.from) > 0) &&
                 (path.side_of(edge.from) > 0) != (path.side_of(edge.to) > 0);
  }
  return is_inside;
}

}  // namespace nnct
