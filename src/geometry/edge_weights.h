// The weights that make up for pairs lost beyond the window's edge.
#ifndef NNCT_GEOMETRY_EDGE_WEIGHTS_H
#define NNCT_GEOMETRY_EDGE_WEIGHTS_H

#include <vector>

#include "geometry/window.h"
#include "runtime/polling.h"

namespace nnct {

enum class Correction { kIsotropic, kTranslation, kNone };

// The weights of pairs from one centre. Translation needs a rectangle.
class EdgeWeights {
 public:
  EdgeWeights(const Window& window, Correction correction)
      : window_(window), correction_(correction) {}

  // Prepares for pairs from `centre` that are no longer than `reach`.
  void move_to(Point centre, double reach);

  // Pairs up to this long have weight 1.
  double clear_distance() const { return clear_distance_; }

  double weight(Point other, double distance) const {
    return distance <= clear_distance_ ? 1 : corrected(other, distance);
  }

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

  Sight sight_of(const Segment& edge) const;
  double corrected(Point other, double distance) const;
  double circle_share(double radius) const;

  const Window& window_;
  Correction correction_;
  Point centre_{};
  double clear_distance_ = kInfinity;
  double full_angle_ = 0;
  std::vector<Sight> sights_;
  mutable Pace pace_;
};

}  // namespace nnct

#endif
