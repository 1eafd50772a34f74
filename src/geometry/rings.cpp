#include "geometry/rings.h"

#include <algorithm>
#include <cmath>
#include <sstream>

namespace nnct {
namespace {

double length(const Segment& edge) {
  return std::hypot(edge.to.x - edge.from.x, edge.to.y - edge.from.y);
}

// A point just to the left (side = 1) or right (side = -1) of an edge's middle.
Point beside(const Segment& edge, int side, double tolerance) {
  const double step = side * 4 * tolerance / length(edge);
  return {(edge.from.x + edge.to.x) / 2 - step * (edge.to.y - edge.from.y),
          (edge.from.y + edge.to.y) / 2 + step * (edge.to.x - edge.from.x)};
}

bool straddles(const Segment& line, const Segment& edge, double tolerance) {
  const double from = line.side_of(edge.from);
  const double to = line.side_of(edge.to);
  const double margin = tolerance * length(line);
  return std::min(from, to) < -margin && std::max(from, to) > margin;
}

[[noreturn]] void refuse_crossing(const Segment& edge) {
  std::ostringstream message;
  message.precision(10);
  message << "`window` has crossing edges, near the one from (" << edge.from.x
          << ", " << edge.from.y << ") to (" << edge.to.x << ", " << edge.to.y
          << "). List the corners in order around the boundary.";
  throw InputError(message.str());
}

void check_crossings(const Window& window, const Workers& workers) {
  workers.run(window.edges().size(), 1024, [&](const Block& block) {
    for (std::size_t i = block.begin; i < block.end; ++i) {
      const Segment& edge = window.edges()[i];
      const auto [left, right] = std::minmax(edge.from.x, edge.to.x);
      const auto [bottom, top] = std::minmax(edge.from.y, edge.to.y);
      window.for_edges_in({left, bottom}, {right, top},
                          [&](const Segment& other) {
                            if (straddles(edge, other, window.tolerance()) &&
                                straddles(other, edge, window.tolerance())) {
                              refuse_crossing(edge);
                            }
                          });
    }
  });
}

// Finds rings that cross exactly at a corner, or run along each other.
void check_windings(const Window& window, const Workers& workers) {
  workers.run(window.edges().size(), 1024, [&](const Block& block) {
    for (std::size_t i = block.begin; i < block.end; ++i) {
      const Segment& edge = window.edges()[i];
      for (const int side : {1, -1}) {
        const int turns =
            window.winding(beside(edge, side, window.tolerance()));
        if (turns != 0 && turns != 1) refuse_crossing(edge);
      }
    }
  });
}

Segment longest_edge(const Ring& ring) {
  Segment longest{ring.back(), ring.front()};
  for (std::size_t i = 1; i < ring.size(); ++i) {
    const Segment edge{ring[i - 1], ring[i]};
    if (length(edge) > length(longest)) longest = edge;
  }
  return longest;
}

}  // namespace

std::vector<Ring> orient_rings(std::vector<Ring> rings,
                               const Workers& workers) {
  for (Ring& ring : rings) {
    if (signed_area(ring) < 0) std::reverse(ring.begin(), ring.end());
  }
  // With every ring anticlockwise, the winding number is the nesting depth.
  const Window nested(rings);
  check_crossings(nested, workers);
  for (Ring& ring : rings) {
    const Segment edge = longest_edge(ring);
    if (signed_area(ring) <= nested.tolerance() * length(edge)) {
      throw InputError(
          "`window` has a ring with no area: its corners lie on one line, or "
          "it has crossing edges.");
    }
    if (nested.winding(beside(edge, 1, nested.tolerance())) % 2 == 0) {
      std::reverse(ring.begin(), ring.end());
    }
  }
  check_windings(Window(rings), workers);
  return rings;
}

}  // namespace nnct
