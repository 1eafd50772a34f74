// The simulated patterns of Ceyhan (2008). Points come class after class.
#pragma once

#include <cmath>
#include <numeric>
#include <optional>
#include <vector>

#include "geometry/window.h"
#include "runtime/polling.h"
#include "simulation/random.h"

namespace nnct {

inline PlanarPoints uniform_points(const Window& window, std::size_t count,
                                   Stream& stream) {
  PlanarPoints points;
  points.x.reserve(count);
  points.y.reserve(count);
  for (Pace pace; points.x.size() < count;
       pace(1 + window.edges().size() / 64)) {
    const Point point{window.low().x + window.width() * stream.uniform(),
                      window.low().y + window.height() * stream.uniform()};
    if (window.winding(point) > 0) points.add(point);
  }
  return points;
}

enum class Process { kCsr, kSegregation, kAssociation, kDisjoint };

// The distance is uniform, so offspring crowd towards their parent.
inline void add_offspring(double radius, int count, Stream& stream,
                          PlanarPoints& points) {
  const auto parents = static_cast<std::uint32_t>(points.x.size());
  for (Pace pace; count-- > 0; pace()) {
    const std::size_t parent = stream.below(parents);
    const double distance = radius * stream.uniform();
    const double angle = 2 * kPi * stream.uniform();
    points.add({points.x[parent] + distance * std::cos(angle),
                points.y[parent] + distance * std::sin(angle)});
  }
}

inline void add_in_square(Point corner, double side, int count, Stream& stream,
                          PlanarPoints& points) {
  for (Pace pace; count-- > 0; pace()) {
    points.add({corner.x + side * stream.uniform(),
                corner.y + side * stream.uniform()});
  }
}

struct Generator {
  Process process;
  std::vector<int> sizes;        // two of them, but for kCsr
  double parameter = 0;          // the shift s, or the radius r
  std::optional<Window> window;  // for kCsr

  PlanarPoints draw(Stream& stream) const {
    PlanarPoints points;
    switch (process) {
      case Process::kCsr:
        return uniform_points(
            *window, std::accumulate(sizes.begin(), sizes.end(), 0), stream);
      case Process::kSegregation:
        add_in_square({0, 0}, 1 - parameter, sizes[0], stream, points);
        add_in_square({parameter, parameter}, 1 - parameter, sizes[1], stream,
                      points);
        break;
      case Process::kAssociation:
        add_in_square({0, 0}, 1, sizes[0], stream, points);
        add_offspring(parameter, sizes[1], stream, points);
        break;
      case Process::kDisjoint:
        add_in_square({0, 0}, 1, sizes[0], stream, points);
        add_in_square({2, 0}, 1, sizes[1], stream, points);
        break;
    }
    return points;
  }
};

}  // namespace nnct
