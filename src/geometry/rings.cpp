#include "geometry/rings.h"

#include <algorithm>
#include <climits>
#include <cmath>
#include <map>
#include <set>
#include <sstream>
#include <utility>

namespace nnct {
namespace {

// A point just to the left (side = 1) or right (side = -1) of an edge, some
// `share` of the way along it.
Point beside(const Segment& edge, double share, int side, double tolerance) {
  const double step = side * 4 * tolerance / edge.length();
  const Point along{edge.to.x - edge.from.x, edge.to.y - edge.from.y};
  return {edge.from.x + share * along.x - step * along.y,
          edge.from.y + share * along.y + step * along.x};
}

bool straddles(const Segment& line, const Segment& edge, double tolerance) {
  const double from = line.side_of(edge.from);
  const double to = line.side_of(edge.to);
  const double margin = tolerance * line.length();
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
  workers.run(window.edges().size(), 64, [&](const Block& block) {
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
  workers.run(window.edges().size(), 64, [&](const Block& block) {
    for (std::size_t i = block.begin; i < block.end; ++i) {
      const Segment& edge = window.edges()[i];
      for (const int side : {1, -1}) {
        const int turns =
            window.winding(beside(edge, 0.5, side, window.tolerance()));
        if (turns != 0 && turns != 1) refuse_crossing(edge);
      }
    }
  });
}

Segment longest_edge(const Ring& ring) {
  Segment longest{ring.back(), ring.front()};
  for (std::size_t i = 1; i < ring.size(); ++i) {
    const Segment edge{ring[i - 1], ring[i]};
    if (edge.length() > longest.length()) longest = edge;
  }
  return longest;
}

// With every ring anticlockwise, the winding number is the nesting depth. A
// ring that touches this one from within adds to it in places, so try several.
int depth_of(const Ring& ring, const Window& nested) {
  const Segment edge = longest_edge(ring);
  int depth = INT_MAX;
  for (const double share : {0.09, 0.382, 0.854}) {
    depth = std::min(
        depth, nested.winding(beside(edge, share, 1, nested.tolerance())));
  }
  return depth;
}

// Rounding, or a change of projection, leaves gaps this narrow between sides
// that were meant to meet.
double hairline(const Window& window) {
  return std::max(4 * window.tolerance(),
                  1e-7 * std::min(window.width(), window.height()));
}

void drop_slivers(std::vector<Ring>& rings, double width) {
  const auto is_sliver = [width](const Ring& ring) {
    return std::abs(signed_area(ring)) <= width * longest_edge(ring).length();
  };
  rings.erase(std::remove_if(rings.begin(), rings.end(), is_sliver),
              rings.end());
  if (rings.empty()) {
    throw InputError(
        "`window` has no area: its corners lie on one line, or it has crossing "
        "edges.");
  }
}

using Corner = std::pair<double, double>;
using Sides = std::multimap<Corner, Corner>;  // from and to

// The first of the corners that lie within `width` of a corner.
Corner snapped(Point corner, const Window& window, double width) {
  Corner first{corner.x, corner.y};
  window.for_edges_near(corner, width, [&](const Segment& edge) {
    if (Segment{corner, edge.from}.length() <= width) {
      first = std::min(first, Corner{edge.from.x, edge.from.y});
    }
  });
  return first;
}

// The corners on an edge, in order, with its own two at the ends.
std::vector<Corner> corners_along(const Segment& edge, const Window& window,
                                  double width) {
  std::vector<std::pair<double, Corner>> found;
  const auto [left, right] = std::minmax(edge.from.x, edge.to.x);
  const auto [bottom, top] = std::minmax(edge.from.y, edge.to.y);
  window.for_edges_in({left - width, bottom - width},
                      {right + width, top + width}, [&](const Segment& other) {
                        if (edge.distance_to(other.from) > width) return;
                        found.emplace_back(
                            Segment{edge.from, other.from}.length(),
                            snapped(other.from, window, width));
                      });
  std::sort(found.begin(), found.end());
  std::vector<Corner> corners{snapped(edge.from, window, width)};
  for (const auto& entry : found) corners.push_back(entry.second);
  corners.push_back(snapped(edge.to, window, width));
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  return corners;
}

// False if the side cancelled one that runs the other way.
bool add_side(Corner from, Corner to, Sides& sides) {
  for (auto [side, last] = sides.equal_range(to); side != last; ++side) {
    if (side->second != from) continue;
    sides.erase(side);
    return false;
  }
  sides.emplace(from, to);
  return true;
}

// As many sides leave each corner as reach it, so every walk closes. A ring is
// cut off whenever the walk comes back to a corner.
std::vector<Ring> chain(Sides sides) {
  std::vector<Ring> rings;
  std::vector<Corner> walk;
  std::set<Corner> visited;
  while (!sides.empty()) {
    if (walk.size() <= 1) visited = {(walk = {sides.begin()->first})[0]};
    const auto side = sides.find(walk.back());
    const Corner next = side->second;
    sides.erase(side);
    if (visited.count(next) > 0) {
      Ring& ring = rings.emplace_back();
      const auto start = std::find(walk.begin(), walk.end(), next);
      for (auto corner = start; corner != walk.end(); ++corner) {
        ring.push_back({corner->first, corner->second});
        visited.erase(*corner);
      }
      walk.erase(start, walk.end());
    }
    walk.push_back(next);
    visited.insert(next);
  }
  return rings;
}

}  // namespace

std::vector<Ring> orient_rings(std::vector<Ring> rings,
                               const Workers& workers) {
  for (Ring& ring : rings) {
    if (signed_area(ring) < 0) std::reverse(ring.begin(), ring.end());
  }
  const Window given(rings);
  check_crossings(given, workers);
  drop_slivers(rings, hairline(given));
  const Window nested(rings);
  for (Ring& ring : rings) {
    if (depth_of(ring, nested) % 2 == 0) std::reverse(ring.begin(), ring.end());
    checkpoint();
  }
  check_windings(Window(rings), workers);
  return rings;
}

std::vector<Ring> dissolve_rings(std::vector<Ring> rings) {
  const Window window(rings);
  const double width = hairline(window);
  Sides sides;
  bool is_shared = false;
  for (const Segment& edge : window.edges()) {
    const std::vector<Corner> corners = corners_along(edge, window, width);
    for (std::size_t i = 1; i < corners.size(); ++i) {
      is_shared |= !add_side(corners[i - 1], corners[i], sides);
    }
    checkpoint();
  }
  if (is_shared) rings = chain(std::move(sides));
  drop_slivers(rings, width);
  return rings;
}

}  // namespace nnct
