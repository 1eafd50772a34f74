#include "geometry/torus.h"

#include <algorithm>
#include <cmath>
#include <limits>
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

// The lowest and the highest of the corners' measures.
template <class Measure>
auto extent_of(const Ring& corners, Measure measure) {
  auto low = measure(corners[0]);
  auto high = low;
  for (const Point corner : corners) {
    const auto at = measure(corner);
    low = {std::min(low.x, at.x), std::min(low.y, at.y)};
    high = {std::max(high.x, at.x), std::max(high.y, at.y)};
  }
  return std::pair(low, high);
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
    return ruling ? Axis{ruling->anchor, ruling->step, true}
                  : Axis{low, 1, false};
  };
  x_ = rule(0, outline.low().x, outline.width());
  y_ = rule(1, outline.low().y, outline.height());

  const Ring hull = convex_hull(outline);
  const std::optional<Point> turn = best_turn(hull);
  const Point size = size_along(hull, turn.value_or(Point{1, 0}));
  steps_ = size.x * size.y / std::min(ground.window.area(), outline.area());
  if (steps_ > kThinnest) refuse_thin();

  bounds_ = {outline.low() - Point{slack_, slack_},
             outline.high() + Point{slack_, slack_}};
  const Point margin = (outline.high() - outline.low()) * 0.01;
  const auto add_mask = [&](const Window& window) {
    masks_.emplace_back(window, outline.low() - margin, outline.high() + margin,
                        4 * points.size);
  };
  if (ground.part ||
      outline.area() < outline.width() * outline.height() * (1 - 1e-12))
    add_mask(ground.window);
  if (ground.part) add_mask(outline);
  rim_ = {kRim * (x_.is_ruled && has_half_rims(points, {1, 0})),
          kRim * (y_.is_ruled && has_half_rims(points, {0, 1}))};
  box_ = turn ? turned_box(hull, *turn)
              : upright_box(in_steps(outline.low()), in_steps(outline.high()));
  if (ground.part) steps_ = std::max(steps_, sampled_steps());
  is_full_ = masks_.empty();
  Pace pace;
  for (std::size_t row = 0; is_full_ && row < points.size; ++row, pace()) {
    const Place place = in_steps(points.planar(row));
    is_full_ = whole(place) == place;
  }
}

// From an even spread of places, for ground whose area is not known.
double Torus::sampled_steps() const {
  constexpr int kPlaces = 1024;
  int on_ground = 1;
  for (int i = 1; i < kPlaces; ++i) {
    const double golden = i * 0.6180339887498949;
    const Place move = move_by(1.0 * i / kPlaces, golden - std::floor(golden));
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
bool Torus::has_half_rims(const Coordinates& points, Place step) const {
  double on_rims = 0;
  double beside_rims = 0;
  Pace pace;
  for (std::size_t row = 0; row < points.size; ++row, pace()) {
    const Place place = in_steps(points.planar(row));
    for (const Place out : {step, step * -1}) {
      on_rims += !is_covered(place + out * kRim);
      beside_rims +=
          is_covered(place + out) && !is_covered(place + out * (1 + kRim));
    }
  }
  return on_rims < 0.75 * beside_rims;
}

Torus::Box Torus::upright_box(Place low, Place high) const {
  // A box of whole steps ends halfway between two lines.
  const Place first{std::ceil(low.x) - 0.5, std::ceil(low.y) - 0.5};
  const Place count{std::floor(high.x - rim_.x) - first.x + 0.5,
                    std::floor(high.y - rim_.y) - first.y + 0.5};
  Box box{{x_.is_ruled ? std::max(1.0, count.x) : high.x - low.x, 0},
          {0, y_.is_ruled ? std::max(1.0, count.y) : high.y - low.y}};
  box.start_at(box.reach_of(
      {x_.is_ruled ? first.x : low.x, y_.is_ruled ? first.y : low.y}));
  return box;
}

// Sides of whole steps are not quite square, so they grow until the hull fits.
Torus::Box Torus::turned_box(const Ring& hull, Point along) const {
  const Point size = size_along(hull, along);
  const auto side = [&](Point direction, double length) {
    return whole(
        {direction.x * length / x_.unit, direction.y * length / y_.unit});
  };
  const double step =
      std::max({x_.is_ruled * x_.unit, y_.is_ruled * y_.unit, slack_});
  for (double margin = step;; margin *= 1.5, checkpoint()) {
    Box box{side(along, size.x + margin),
            side(left_of(along), size.y + margin)};
    const auto [low, high] = extent_of(
        hull, [&](Point corner) { return box.reach_of(in_steps(corner)); });
    const Reach spare = Reach{box.area(), box.area()} - (high - low);
    box.start_at(low - spare * 0.41421356237309505);
    if (spare.x > 0 && spare.y > 0) return box;
  }
}

// What is within rounding of a line is put on it.
double Torus::Axis::in_steps(double value, double slack) const {
  const double offset = value - anchor;
  const double nearest = whole(offset / unit);
  return std::abs(offset - nearest * unit) <= slack ? nearest : offset / unit;
}

// A number this large has no digits left for a fraction. Walks round so often
// that std::round() would take most of their time.
double Torus::Axis::whole(double steps) const {
  constexpr auto kLarge = 1.5 / std::numeric_limits<std::double_t>::epsilon();
  return is_ruled ? (steps + kLarge) - kLarge : steps;
}

Place Torus::in_steps(Point point) const {
  return {x_.in_steps(point.x, slack_), y_.in_steps(point.y, slack_)};
}

Place Torus::whole(Place move) const {
  return {x_.whole(move.x), y_.whole(move.y)};
}

// Into the box that starts at `low`.
Place Torus::wrapped(Place place, Reach low) const {
  const Reach at = box_.reach_of(place) - low;
  if (std::min(at.x, at.y) >= 0 && std::max(at.x, at.y) < box_.area())
    return place;
  return place - box_.first * std::floor(at.x / box_.area()) -
         box_.second * std::floor(at.y / box_.area());
}

Place Torus::place_of(Point point) const {
  return wrapped(in_steps(point), box_.low);
}

Point Torus::size() const {
  const auto length = [this](Place side) {
    return std::hypot(side.x * x_.unit, side.y * y_.unit);
  };
  return {length(box_.first), length(box_.second)};
}

Place Torus::place_at(std::array<double, 2> shares) const {
  return box_.first * (shares[0] + box_.low.x / box_.area()) +
         box_.second * (shares[1] + box_.low.y / box_.area());
}

// The move by these shares of the two sides. It is uniform if they are.
Place Torus::move_by(double first, double second) const {
  return wrapped(whole(box_.first * first + box_.second * second), {0, 0});
}

inline bool Torus::is_covered(const Place& place) const {
  const Point point = point_at(place);
  if (masks_.empty()) {
    return point.x >= bounds_.from.x && point.x <= bounds_.to.x &&
           point.y >= bounds_.from.y && point.y <= bounds_.to.y;
  }
  return masks_[0].contains(point) &&
         (masks_.size() == 1 || masks_[1].contains(point));
}

bool Torus::is_ground(const Place& place) const {
  return is_covered(place) &&
         (rim_.x + rim_.y == 0 || is_covered(place + rim_));
}

// One move on the torus.
class Torus::Slide {
 public:
  Slide(const Box& box, Place move)
      : box_(box),
        ends_(box.high - box.reach_of(move)),
        moves_{move, move - box.first, move - box.second,
               move - box.first - box.second} {}

  Place operator()(Place place) const {
    const Reach at = box_.reach_of(place);
    return place + moves_[(at.x >= ends_.x) + 2 * (at.y >= ends_.y)];
  }

 private:
  Box box_;
  Reach ends_;  // beyond which a place comes round
  std::array<Place, 4> moves_;
};

// A move along one side, after which the strip of the box that came round is
// flipped along the other. To round a tilted reflection would merge places. So
// the grid is cut into stairs that run along that side, and each is reversed.
class Torus::Mirror {
 public:
  Mirror(const Torus& torus, bool is_first, double share)
      : torus_(torus), slide_(torus.box_, {}), strip_(torus.box_) {
    const Place move =
        is_first ? torus.move_by(share, 0) : torus.move_by(0, share);
    slide_ = {torus.box_, move};
    const Reach width = strip_.reach_of(move);
    strip_.high = strip_.low + (is_first ? Reach{width.x, strip_.area()}
                                         : Reach{strip_.area(), width.y});
    const Place side = is_first ? strip_.second : strip_.first;
    is_flat_ =
        std::abs(side.x * torus.x_.unit) > std::abs(side.y * torus.y_.unit);
    const double stairs = is_flat_ ? side.x : side.y;
    stair_ = {side.x / stairs, side.y / stairs};
    per_reach_ =
        (is_first ? Reach{0, stairs} : Reach{stairs, 0}) * (1 / strip_.area());
  }

  Place operator()(Place place) const {
    place = slide_(place);
    if (!strip_.holds(strip_.reach_of(place))) return place;
    const Axis& axis = is_flat_ ? torus_.x_ : torus_.y_;
    const double stairs = axis.whole(is_flat_ ? place.x : place.y);
    const Place foot = place - torus_.whole(stair_ * stairs);
    // The first and the last stair in the strip have numbers of this sum.
    const Reach ends = strip_.low + strip_.high - strip_.reach_of(foot) * 2;
    const double sum =
        axis.whole(ends.x * per_reach_.x + ends.y * per_reach_.y);
    const Place image = foot + torus_.whole(stair_ * (sum - stairs));
    // Two places swap only if both are in the strip, which has ragged edges.
    return strip_.holds(strip_.reach_of(image)) ? image : place;
  }

 private:
  const Torus& torus_;
  Slide slide_;
  Box strip_;          // the sides of the box, and the ends of the strip
  bool is_flat_;       // whether x numbers the stairs, or y
  Place stair_{};      // from one to the next
  Reach per_reach_{};  // the stairs in a unit of reach along each side
};

template <class Step>
bool Torus::walk_by(Step step, Range<Place> from, Place* to) const {
  Pace pace;
  for (std::size_t i = 0; i < from.size(); ++i, pace())
    to[i] = step(from.first[i]);
  if (is_full_) return true;
  std::size_t steps_left = kMostSteps * (from.size() + 10);
  for (std::size_t i = 0; i < from.size(); ++i, pace()) {
    // On a grid, a point of an upper rim may come round without meeting ground.
    for (; !is_ground(to[i]) && !(to[i] == from.first[i]); pace()) {
      if (--steps_left == 0) return false;
      to[i] = step(to[i]);
    }
  }
  return true;
}

bool Torus::walk(Range<Place> from, std::array<double, 2> shares,
                 bool is_mirrored, Place* to) const {
  if (is_mirrored) {
    const Mirror first(*this, true, shares[0]);
    const Mirror second(*this, false, shares[1]);
    return walk_by([&](Place place) { return second(first(place)); }, from, to);
  }
  return walk_by(Slide(box_, move_by(shares[0], shares[1])), from, to);
}

}  // namespace nnct
