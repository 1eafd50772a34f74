// Sliding points within any window: vignette("methods"), "Shifts".
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "geometry/window_mask.h"
#include "runtime/array.h"

namespace nnct {

// The ground that some points may lie on: the window, or what it has in common
// with the convex `part` of it that one sample takes up.
struct Ground {
  Window window;
  std::optional<Window> part;

  const Window& outline() const { return part ? *part : window; }
};

// A point, or a move, counted in steps along each axis whose coordinates are
// rounded.
using Place = Planar<struct InSteps>;

// A box around the ground, with its opposite sides joined. Along an axis that
// is rounded, its sides and every move are whole steps.
class Torus {
 public:
  // Throws if the ground is too thin to walk on.
  Torus(const Ground& ground, const Coordinates& points);

  // The box's area over the ground's: the steps of an average walk.
  double steps() const { return steps_; }

  Place place_of(Point point) const;
  Point point_at(Place place) const {
    return {x_.point_at(place.x), y_.point_at(place.y)};
  }

  bool is_ground(const Place& place) const;

  // The lengths of the box's two sides, and places as shares of those.
  Point size() const;
  Place place_at(std::array<double, 2> shares) const;
  std::array<double, 2> shares_of(Place place) const {
    const Reach at = (box_.reach_of(place) - box_.low) * (1 / box_.area());
    return {at.x, at.y};
  }

  // Moves each of `from` by these shares of the two sides, again and again,
  // until it is on the ground. With `is_mirrored`, a place that crosses one
  // side is flipped along the other. Every step is one-to-one on the box, so
  // the walk is on the ground. False if it took far more steps than is usual.
  bool walk(Range<Place> from, std::array<double, 2> shares, bool is_mirrored,
            Place* to) const;

  [[noreturn]] static void refuse_thin();

 private:
  // How far along each side of the box a place is: a share of that side, times
  // the box's area. It is exact for whole steps.
  using Reach = Planar<struct AlongSides>;

  struct Axis {
    double anchor;
    double unit;
    bool is_ruled;

    double point_at(double steps) const { return anchor + steps * unit; }
    double in_steps(double value, double slack) const;
    double whole(double steps) const;
  };

  struct Box {
    Place first;  // the sides, anticlockwise
    Place second;
    Reach low{};
    Reach high{};

    double area() const { return cross(first, second); }
    Reach reach_of(Place place) const {
      return {cross(place, second), cross(first, place)};
    }
    void start_at(Reach start) {
      low = start;
      high = low + Reach{area(), area()};
    }
    bool holds(Reach at) const {
      return std::min(at.x - low.x, at.y - low.y) >= 0 &&
             std::max(at.x - high.x, at.y - high.y) < 0;
    }
  };

  class Slide;
  class Mirror;

  Place in_steps(Point point) const;
  Place whole(Place move) const;
  Place wrapped(Place place, Reach low) const;
  Place move_by(double first, double second) const;
  template <class Step>
  bool walk_by(Step step, Range<Place> from, Place* to) const;
  bool is_covered(const Place& place) const;
  double sampled_steps() const;
  bool has_half_rims(const Coordinates& points, Place step) const;
  Box upright_box(Place low, Place high) const;
  Box turned_box(const Ring& hull, Point along) const;

  Axis x_{};
  Axis y_{};
  Place rim_{};   // how far inside the upper edges a place must be
  double slack_;  // rounding error, in the units of the points
  double steps_;
  Segment bounds_;                 // of the ground, with that slack
  std::vector<WindowMask> masks_;  // none if the ground fills its bounds
  Box box_{};
  bool is_full_;  // whether every move ends on the ground
};

}  // namespace nnct
