#include "geometry/window.h"

#include <cmath>

namespace nnct {

double Segment::distance_to(Point point) const {
  const Point along{to.x - from.x, to.y - from.y};
  const Point offset{point.x - from.x, point.y - from.y};
  const double position =
      std::clamp((offset.x * along.x + offset.y * along.y) /
                     (along.x * along.x + along.y * along.y),
                 0.0, 1.0);
  const Point gap{offset.x - position * along.x, offset.y - position * along.y};
  return std::sqrt(gap.x * gap.x + gap.y * gap.y);
}

double signed_area(const Ring& ring) {
  double twice = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) {
    twice += Segment{ring[0], ring[i - 1]}.side_of(ring[i]);
  }
  return twice / 2;
}

Window::Window(const std::vector<Ring>& rings) {
  double climb = 0;
  for (const Ring& ring : rings) {
    area_ += signed_area(ring);
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point from = ring[i];
      const Point to = ring[(i + 1) % ring.size()];
      if (from.x == to.x && from.y == to.y) continue;
      edges_.push_back({from, to});
      low_ = {std::min(low_.x, from.x), std::min(low_.y, from.y)};
      high_ = {std::max(high_.x, from.x), std::max(high_.y, from.y)};
      climb += std::abs(to.y - from.y);
    }
  }
  if (!(width() > 0 && height() > 0)) {
    throw InputError("`window` has no area: its corners lie on one line.");
  }
  tolerance_ =
      rounding_tolerance(std::max({-low_.x, -low_.y, high_.x, high_.y}));

  // So many bands that an edge enters about three of them.
  const int edge_count = static_cast<int>(edges_.size());
  const double band_count = std::ceil(2.0 * edge_count * height() / climb);
  bands_.resize(static_cast<std::size_t>(band_count));
  bands_per_unit_ = band_count / height();
  for (int i = 0; i < edge_count; ++i) {
    const int first = band_of(std::min(edges_[i].from.y, edges_[i].to.y));
    const int last = band_of(std::max(edges_[i].from.y, edges_[i].to.y));
    for (int band = first; band <= last; ++band) {
      bands_[band].push_back({i, first});
    }
  }
}

int Window::winding(Point point) const {
  int turns = 0;
  for (const Entry& entry : bands_[band_of(point.y)]) {
    const Segment& edge = edges_[entry.edge];
    const bool starts_below = edge.from.y <= point.y;
    if (starts_below == (edge.to.y <= point.y)) continue;
    const double side = edge.side_of(point);
    turns += starts_below ? side > 0 : -(side < 0);
  }
  return turns;
}

bool Window::contains(Point point) const {
  return winding(point) > 0 || boundary_distance(point, tolerance_) < kInfinity;
}

double Window::boundary_distance(Point point, double reach) const {
  double least = kInfinity;
  for_edges_near(point, reach, [&](const Segment& edge) {
    least = std::min(least, edge.distance_to(point));
  });
  if (least > reach) return kInfinity;
  return least;
}

}  // namespace nnct
