// The weights that make up for pairs lost beyond the window's edge.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "geometry/window.h"
#include "runtime/polling.h"

namespace nnct {

enum class Correction { kIsotropic, kTranslation, kNone };

// Keeps one pair across a sliver of the window from swamping the estimate.
// spatstat has the same bound.
constexpr double kLargestWeight = 100;

// The weights of pairs from one centre. Translation needs a rectangle.
class EdgeWeights {
 public:
  EdgeWeights(const Window& window, Correction correction)
      : window_(window), correction_(correction) {}

  // Prepares for pairs from `centre` that are no longer than `reach`.
  void move_to(Point centre, double reach) {
    centre_ = centre;
    if (correction_ != Correction::kIsotropic) {
      clear_distance_ = correction_ == Correction::kNone ? kInfinity : 0;
      return;
    }
    sights_.clear();
    double nearest = kInfinity;
    window_.for_edges_near(centre, reach, [&](const Segment& edge) {
      const double distance = edge.distance_to(centre);
      nearest = std::min(nearest, distance);
      pace_();
      if (distance < reach) sights_.push_back(sight_of(edge));
    });
    std::sort(
        sights_.begin(), sights_.end(),
        [](const Sight& a, const Sight& b) { return a.nearest < b.nearest; });
    // Coincident points have weight 1, on the boundary too.
    clear_distance_ = std::max(nearest, window_.tolerance());

    // On the boundary, rounding decides which side the centre is on. Adding up
    // the same angles that circle_share() subtracts makes that cancel.
    full_angle_ = 2 * kPi;
    if (nearest <= 2 * window_.tolerance()) {
      full_angle_ = 0;
      for (const Segment& edge : window_.edges()) {
        const Sight sight = sight_of(edge);
        pace_();
        full_angle_ += sight.sign * (sight.to_angle - sight.from_angle);
      }
    }
  }

  // Pairs up to this long have weight 1.
  double clear_distance() const { return clear_distance_; }

  double weight(Point other, double distance) {
    if (distance <= clear_distance_) return 1;
    pace_(sights_.size());
    return corrected(other, distance);
  }

  // Whether a pair has the same weight from both its ends.
  bool is_symmetric() const { return correction_ != Correction::kIsotropic; }

 private:
  // An edge as seen from the centre. Angles are measured from the
  // perpendicular to it.
  struct Sight {
    double nearest;
    double farthest;
    double height;
    double sign;  // 1 when the centre is on the inner side
    double from_angle;
    double to_angle;
  };

  Sight sight_of(const Segment& edge) const {
    const Point from{edge.from.x - centre_.x, edge.from.y - centre_.y};
    const Point to{edge.to.x - centre_.x, edge.to.y - centre_.y};
    const Point along{edge.to.x - edge.from.x, edge.to.y - edge.from.y};
    const double length = std::sqrt(along.x * along.x + along.y * along.y);
    const double start = (from.x * along.x + from.y * along.y) / length;
    const double end = (to.x * along.x + to.y * along.y) / length;
    // The nearer end keeps its digits when the centre is next to a corner.
    const Point anchor = std::abs(start) < std::abs(end) ? from : to;
    const double offset = (anchor.x * along.y - anchor.y * along.x) / length;
    const double height = std::abs(offset);
    const double closest = std::clamp(0.0, start, std::max(start, end));
    return {std::sqrt(height * height + closest * closest),
            std::sqrt(height * height + std::max(start * start, end * end)),
            height,
            static_cast<double>((offset > 0) - (offset < 0)),
            std::atan2(start, height),
            std::atan2(end, height)};
  }

  double corrected(Point other, double distance) const {
    const double share =
        correction_ == Correction::kIsotropic
            ? circle_share(distance)
            : (1 - std::abs(other.x - centre_.x) / window_.width()) *
                  (1 - std::abs(other.y - centre_.y) / window_.height());
    return 1 / std::clamp(share, 1 / kLargestWeight, 1.0);
  }

  // The boundary subtends the full angle. The circle lies inside the window in
  // just those directions that the boundary outside the circle accounts for, so
  // take away what each edge subtends within it.
  double circle_share(double radius) const {
    double angle = full_angle_;
    for (const Sight& sight : sights_) {
      if (sight.nearest >= radius) break;
      const double limit =
          radius >= sight.farthest
              ? kPi
              : std::acos(std::min(1.0, sight.height / radius));
      angle -=
          sight.sign * std::max(0.0, std::min(sight.to_angle, limit) -
                                         std::max(sight.from_angle, -limit));
    }
    return angle / (2 * kPi);
  }

  const Window& window_;
  Correction correction_;
  Point centre_{};
  double clear_distance_ = kInfinity;
  double full_angle_ = 0;
  std::vector<Sight> sights_;
  Pace pace_;
};

}  // namespace nnct
