#include "geometry/torus.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "geometry/ruling.h"
#include "runtime/polling.h"

namespace nnct {
namespace {

// A point takes (box area) / (ground area) steps on average. A walk may take
// four times as many as on the thinnest ground.
constexpr double kThinnest = 500;
constexpr std::size_t kMostSteps = 2000;

// With more steps to a side, their products would not be exact.
constexpr double kMostLines = 0x1p24;

// A line that lies this near an edge, in steps, is a rim.
constexpr double kRim = 0.25;

// Andrew's monotone chain.
Ring convex_hull(const Window& window) {
  Ring corners = parts_of(window.edges(), &Segment::from);
  paced_sort(corners.begin(), corners.end(), [](Point a, Point b) {
    return std::tie(a.x, a.y) < std::tie(b.x, b.y);
  });
  Ring hull;
  for (int half = 0; half < 2; ++half) {
    const std::size_t start = hull.size();
    for (const Point corner : corners) {
      while (hull.size() > start + 1 &&
             Segment{hull.end()[-2], hull.back()}.side_of(corner) <= 0) {
        hull.pop_back();
      }
      hull.push_back(corner);
    }
    hull.pop_back();
    std::reverse(corners.begin(), corners.end());
  }
  return hull;
}

template <class Measure>
Segment extent_of(const Ring& corners, Measure measure) {
  Point low{kInfinity, kInfinity};
  Point high{-kInfinity, -kInfinity};
  for (const Point corner : corners) {
    const Point at = measure(corner);
    low = {std::min(low.x, at.x), std::min(low.y, at.y)};
    high = {std::max(high.x, at.x), std::max(high.y, at.y)};
  }
  return {low, high};
}

Point left_of(Point along) { return {-along.y, along.x}; }

// The sides of the box around `hull` that has the direction `along`.
Point size_along(const Ring& hull, Point along) {
  const auto [low, high] = extent_of(hull, [&](Point corner) {
    const Point offset = corner - hull[0];
    return Point{cross(offset, left_of(along)), cross(along, offset)};
  });
  return high - low;
}

// The smallest box lies along a side of the hull. None is given unless it saves
// a hundredth, so that rounding cannot turn a rectangle or a disc.
std::optional<Point> best_turn(const Ring& hull) {
  const auto area_along = [&](Point along) {
    const Point size = size_along(hull, along);
    return size.x * size.y;
  };
  std::optional<Point> best;
  double least = 0.99 * area_along({1, 0});
  Pace pace;
  for (std::size_t i = 0; i < hull.size(); i += 1 + hull.size() / 4096) {
    const Segment side{hull[i], hull[(i + 1) % hull.size()]};
    const Point along = (side.to - side.from) * (1 / side.length());
    if (const double area = area_along(along); area < least) {
      least = area * (1 - 1e-6);
      best = along;
    }
    pace(hull.size());
  }
  return best;
}

}  // namespace

Torus::Torus(const Ground& ground, const Coordinates& points)
    : slack_(ground.window.tolerance()) {
  const Window& outline = ground.outline();
  const auto rule = [&](int axis, double low, double size) {
    const double* values = points.axes[axis];
    const auto ruling = find_ruling({values, values + points.size},
                                    std::max(1e3 * slack_, size / kMostLines));
    return ruling ? std::tuple(ruling->anchor, ruling->step, 1.0)
                  : std::tuple(low, 1.0, 0.0);
  };
  std::tie(anchor_.x, unit_.x, grid_.x) =
      rule(0, outline.low().x, outline.width());
  std::tie(anchor_.y, unit_.y, grid_.y) =
      rule(1, outline.low().y, outline.height());

  const Ring hull = convex_hull(outline);
  const std::optional<Point> turn = best_turn(hull);
  const Point size = size_along(hull, turn.value_or(Point{1, 0}));
  steps_ = size.x * size.y / std::min(ground.window.area(), outline.area());
  if (steps_ > kThinnest) refuse_thin();

  const Point margin = (outline.high() - outline.low()) * 0.01;
  for (const Window* window : {&ground.window, &outline}) {
    masks_.emplace_back(*window, outline.low() - margin,
                        outline.high() + margin, 4 * points.size);
    if (!ground.part) break;
  }
  rim_ = {kRim * has_half_rims(points, {grid_.x, 0}),
          kRim * has_half_rims(points, {0, grid_.y})};
  box_ = turn ? turned_box(hull, *turn)
              : upright_box(in_steps(outline.low()), in_steps(outline.high()));
  if (ground.part) steps_ = std::max(steps_, sampled_steps());
  is_full_ = !ground.part && !turn &&
             outline.area() >= outline.width() * outline.height() * (1 - 1e-12);
  Pace pace;
  for (std::size_t row = 0; is_full_ && row < points.size; ++row, pace()) {
    const Point place = in_steps(points.planar(row));
    is_full_ = whole(place) == place;
  }
}

// From an even spread of places, for ground whose area is not known.
double Torus::sampled_steps() const {
  constexpr int kPlaces = 1024;
  int on_ground = 1;
  for (int i = 1; i < kPlaces; ++i) {
    const double golden = i * 0.6180339887498949;
    const Point move = move_by(1.0 * i / kPlaces, golden - std::floor(golden));
    on_ground += is_ground(wrapped(move, box_.low));
  }
  return 1.0 * kPlaces / on_ground;
}

void Torus::refuse_thin() {
  throw InputError(
      "The window is too thin for shifts: it fills less than 1 part in 500 of "
      "its box, so shifted points hardly ever land in it. Cut it into compact "
      "pieces, and give a column that names them as `by`.");
}

// Rounding to whole metres in [0, 60] fills 61 lines, but the two rims only by
// half, and rounding down leaves one empty. Then the upper rims are no ground,
// and their points join the lower ones. The next lines tell how full is full.
bool Torus::has_half_rims(const Coordinates& points, Point step) const {
  if (step.x + step.y == 0) return false;
  double on_rims = 0;
  double beside_rims = 0;
  Pace pace;
  for (std::size_t row = 0; row < points.size; ++row, pace()) {
    const Point place = in_steps(points.planar(row));
    for (const Point out : {step, step * -1}) {
      on_rims += !is_covered(place + out * kRim);
      beside_rims +=
          is_covered(place + out) && !is_covered(place + out * (1 + kRim));
    }
  }
  return on_rims < 0.75 * beside_rims;
}

Torus::Box Torus::upright_box(Point low, Point high) const {
  // A box of whole steps ends halfway between two lines.
  const Point first{std::ceil(low.x) - 0.5, std::ceil(low.y) - 0.5};
  const Point count{std::floor(high.x - rim_.x) - first.x + 0.5,
                    std::floor(high.y - rim_.y) - first.y + 0.5};
  Box box{{grid_.x > 0 ? std::max(1.0, count.x) : high.x - low.x, 0},
          {0, grid_.y > 0 ? std::max(1.0, count.y) : high.y - low.y}};
  box.start_at(box.measure(
      {grid_.x > 0 ? first.x : low.x, grid_.y > 0 ? first.y : low.y}));
  return box;
}

// Sides of whole steps are not quite square, so they grow until the hull fits.
Torus::Box Torus::turned_box(const Ring& hull, Point along) const {
  const Point size = size_along(hull, along);
  const auto side = [&](Point direction, double length) {
    return whole(
        {direction.x * length / unit_.x, direction.y * length / unit_.y});
  };
  const double step = std::max({grid_.x * unit_.x, grid_.y * unit_.y, slack_});
  for (double margin = step;; margin *= 1.5, checkpoint()) {
    Box box{side(along, size.x + margin),
            side(left_of(along), size.y + margin)};
    const auto [low, high] = extent_of(
        hull, [&](Point corner) { return box.measure(in_steps(corner)); });
    const Point spare = Point{box.area(), box.area()} - (high - low);
    box.start_at(low - spare * 0.41421356237309505);
    if (spare.x > 0 && spare.y > 0) return box;
  }
}

// What is within rounding of a line is put on it.
Point Torus::in_steps(Point point) const {
  const auto steps = [&](double offset, double unit, double grid) {
    const double nearest = std::round(offset / unit);
    return grid > 0 && std::abs(offset - nearest * unit) <= slack_
               ? nearest
               : offset / unit;
  };
  return {steps(point.x - anchor_.x, unit_.x, grid_.x),
          steps(point.y - anchor_.y, unit_.y, grid_.y)};
}

Point Torus::whole(Point move) const {
  return {grid_.x > 0 ? std::round(move.x) : move.x,
          grid_.y > 0 ? std::round(move.y) : move.y};
}

// Into the box that starts at `low`.
Point Torus::wrapped(Point place, Point low) const {
  const Point at = box_.measure(place) - low;
  if (std::min(at.x, at.y) >= 0 && std::max(at.x, at.y) < box_.area())
    return place;
  return place - box_.first * std::floor(at.x / box_.area()) -
         box_.second * std::floor(at.y / box_.area());
}

Point Torus::place_of(Point point) const {
  return wrapped(in_steps(point), box_.low);
}

Point Torus::move_by(double first, double second) const {
  return wrapped(whole(box_.first * first + box_.second * second), {0, 0});
}

bool Torus::is_covered(Point place) const {
  const Point point = point_at(place);
  return masks_[0].contains(point) &&
         (masks_.size() == 1 || masks_[1].contains(point));
}

bool Torus::is_ground(Point place) const {
  return is_covered(place) &&
         (rim_.x + rim_.y == 0 || is_covered(place + rim_));
}

// The first side is crossed before the second.
Point Torus::mirrored(Point place, Point move) const {
  const Point middle = (box_.low + box_.high) * 0.5;
  const Point by = box_.measure(move);
  const Point from = box_.measure(place);
  if (from.x + by.x < box_.high.x && from.y + by.y < box_.high.y)
    return place + move;
  Point at{from.x + by.x, from.y};
  if (at.x >= box_.high.x) at = {at.x - box_.area(), 2 * middle.y - at.y};
  at.y += by.y;
  if (at.y >= box_.high.y) at = {2 * middle.x - at.x, at.y - box_.area()};
  const Point shares = (at - from) * (1 / box_.area());
  return wrapped(place + whole(box_.first * shares.x + box_.second * shares.y),
                 box_.low);
}

bool Torus::walk(Range<Point> from, Point move, bool is_mirrored,
                 Point* to) const {
  const Box box = box_;
  const Point ends = box.high - box.measure(move);
  const std::array<Point, 4> moves{move, move - box.first, move - box.second,
                                   move - box.first - box.second};
  const auto next = [&](Point place) {
    if (is_mirrored) return mirrored(place, move);
    const Point at = box.measure(place);
    return place + moves[(at.x >= ends.x) + 2 * (at.y >= ends.y)];
  };
  Pace pace;
  for (std::size_t i = 0; i < from.size(); ++i, pace())
    to[i] = next(from.first[i]);
  if (is_full_) return true;
  std::size_t steps_left = kMostSteps * (from.size() + 10);
  for (std::size_t i = 0; i < from.size(); ++i, pace()) {
    // On a grid, a point of an upper rim may come round without meeting ground.
    for (; !is_ground(to[i]) && !(to[i] == from.first[i]); pace()) {
      if (--steps_left == 0) return false;
      to[i] = next(to[i]);
    }
  }
  return true;
}

}  // namespace nnct
