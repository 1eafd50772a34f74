// A study region: a polygon that may have holes and several parts.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "geometry/points.h"

namespace nnct {

using Ring = std::vector<Point>;

struct Segment {
  Point from;
  Point to;

  // Positive when `point` lies to the left.
  double side_of(Point point) const { return cross(to - from, point - from); }
  double length() const { return std::hypot(to.x - from.x, to.y - from.y); }
  double distance_to(Point point) const;
};

// Positive for an anticlockwise ring.
double signed_area(const Ring& ring);

class Window {
 public:
  // The inside lies to the left of every edge: see orient_rings().
  explicit Window(const std::vector<Ring>& rings);

  const std::vector<Segment>& edges() const { return edges_; }
  Point low() const { return low_; }
  Point high() const { return high_; }
  double width() const { return high_.x - low_.x; }
  double height() const { return high_.y - low_.y; }
  double area() const { return area_; }
  double tolerance() const { return tolerance_; }

  // How many times the boundary winds anticlockwise around `point`.
  int winding(Point point) const;

  // The boundary belongs to the window, up to rounding.
  bool contains(Point point) const;

  // The distance to the boundary, or infinity when that exceeds `reach`.
  double boundary_distance(Point point, double reach) const;

  // Visits, once each, the edges whose bounding boxes meet the given one.
  template <class Visit>
  void for_edges_in(Point low, Point high, Visit visit) const {
    const int first = band_of(low.y);
    const int last = band_of(high.y);
    for (int band = first; band <= last; ++band) {
      for (const Entry& entry : bands_[band]) {
        const Segment& edge = edges_[entry.edge];
        if (std::max(entry.first_band, first) == band &&
            std::max(edge.from.x, edge.to.x) >= low.x &&
            std::min(edge.from.x, edge.to.x) <= high.x &&
            std::max(edge.from.y, edge.to.y) >= low.y &&
            std::min(edge.from.y, edge.to.y) <= high.y) {
          visit(edge);
        }
      }
    }
  }

  template <class Visit>
  void for_edges_near(Point point, double reach, Visit visit) const {
    for_edges_in({point.x - reach, point.y - reach},
                 {point.x + reach, point.y + reach}, visit);
  }

 private:
  struct Entry {
    int edge;
    int first_band;
  };

  int band_of(double y) const {
    const auto last = static_cast<double>(bands_.size() - 1);
    return static_cast<int>(
        std::clamp((y - low_.y) * bands_per_unit_, 0.0, last));
  }

  std::vector<Segment> edges_;
  Point low_{kInfinity, kInfinity};
  Point high_{-kInfinity, -kInfinity};
  double area_ = 0;
  double tolerance_ = 0;
  // Horizontal bands list the edges that reach them, so that a query in a
  // detailed coastline reads only a few.
  std::vector<std::vector<Entry>> bands_;
  double bands_per_unit_ = 0;
};

}  // namespace nnct
