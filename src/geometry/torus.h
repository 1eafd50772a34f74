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

// A box around the ground, with its opposite sides joined. Its places are
// counted in steps along each axis whose coordinates are rounded, and then its
// sides and every move are whole steps.
class Torus {
 public:
  // Throws if the ground is too thin to walk on.
  Torus(const Ground& ground, const Coordinates& points);

  // The box's area over the ground's: the steps of an average walk.
  double steps() const { return steps_; }

  Point place_of(Point point) const;
  Point point_at(Point place) const {
    return {anchor_.x + place.x * unit_.x, anchor_.y + place.y * unit_.y};
  }

  // The move by these shares of the two sides. It is uniform if they are.
  Point move_by(double first, double second) const;

  // Moves each of `from` again and again, until it is on the ground. With
  // `is_mirrored`, a place that crosses one side is flipped along the other.
  // False if that took far more steps than is usual.
  bool walk(Range<Point> from, Point move, bool is_mirrored, Point* to) const;

  [[noreturn]] static void refuse_thin();

 private:
  struct Box {
    Point first;  // the sides, anticlockwise
    Point second;
    // Where it starts and ends, in terms of measure().
    Point low{};
    Point high{};

    double area() const { return cross(first, second); }
    // Shares of the sides, times the area. They are exact for whole steps.
    Point measure(Point place) const {
      return {cross(place, second), cross(first, place)};
    }
    void start_at(Point measured) {
      low = measured;
      high = low + Point{area(), area()};
    }
  };

  Point in_steps(Point point) const;
  Point whole(Point move) const;
  Point wrapped(Point place, Point low) const;
  Point mirrored(Point place, Point move) const;
  bool is_covered(Point place) const;
  bool is_ground(Point place) const;
  double sampled_steps() const;
  bool has_half_rims(const Coordinates& points, Point step) const;
  Box upright_box(Point low, Point high) const;
  Box turned_box(const Ring& hull, Point along) const;

  Point anchor_{};
  Point unit_{1, 1};
  Point grid_{};  // 1 for an axis of whole steps, or else 0
  Point rim_{};   // how far inside the upper edges a place must be
  double slack_;  // rounding error, in the units of the points
  double steps_;
  std::vector<WindowMask> masks_;
  Box box_{};
  bool is_full_;  // whether every move ends on the ground
};

}  // namespace nnct
