// From a site's nearest sites to its weighted edges.
#pragma once

#include <algorithm>
#include <vector>

#include "geometry/graph.h"
#include "geometry/site_tree.h"

namespace nnct {

enum class Ties { kSplit, kFirst, kAll };

// Where the k-th distance cuts a list of neighbours, nearest first.
struct Cut {
  int closer_end = 0;  // sites before this one are closer than the k-th point
  int tied_end = 0;    // and from there to this one they tie with it
  double share = 0;    // the weight of a tied point, if all get the same
  double distance = 0;
};

// Sets one cut for each of the rising `ks`.
inline void find_cuts(const std::vector<Neighbor>& neighbors,
                      const std::vector<int>& ks, double tolerance,
                      std::vector<Cut>& cuts) {
  const int size = static_cast<int>(neighbors.size());
  Cut cut;
  int reached = 0;
  int reached_points = 0;
  int closer_points = 0;
  int covered_points = 0;
  for (std::size_t layer = 0; layer < ks.size(); ++layer) {
    while (reached_points < ks[layer]) {
      reached_points += neighbors[reached++].points;
    }
    cut.distance = neighbors[reached - 1].distance;
    while (cut.distance - neighbors[cut.closer_end].distance > tolerance) {
      closer_points += neighbors[cut.closer_end++].points;
    }
    while (cut.tied_end < size &&
           neighbors[cut.tied_end].distance - cut.distance <= tolerance) {
      covered_points += neighbors[cut.tied_end++].points;
    }
    cut.share = static_cast<double>(ks[layer] - closer_points) /
                (covered_points - closer_points);
    cuts[layer] = cut;
  }
}

inline void cut_beyond(double reach, std::vector<Neighbor>& neighbors,
                       std::vector<Cut>& cuts) {
  while (!neighbors.empty() && neighbors.back().distance > reach)
    neighbors.pop_back();
  for (Cut& cut : cuts) {
    cut.tied_end = std::min(cut.tied_end, static_cast<int>(neighbors.size()));
    cut.closer_end = std::min(cut.closer_end, cut.tied_end);
  }
}

// Adds the edges of a site under Ties::kSplit or Ties::kAll.
inline void add_shared_edges(const std::vector<Neighbor>& neighbors,
                             const std::vector<Cut>& cuts, Ties ties,
                             Array<Edge>& edges) {
  const auto weight = [ties](const Cut& cut, int position) {
    if (position >= cut.tied_end) return 0.0;
    return position < cut.closer_end || ties == Ties::kAll ? 1.0 : cut.share;
  };
  Cut previous;
  int layer = 0;
  for (const Cut& cut : cuts) {
    for (int i = previous.closer_end; i < cut.tied_end; ++i) {
      const double added = weight(cut, i) - weight(previous, i);
      if (added != 0) edges.emplace_back(neighbors[i].site, layer, added);
    }
    previous = cut;
    ++layer;
  }
}

// For Ties::kFirst: sets `ranked` to points by distance and then by row, as
// many as any point of the site needs for `k` neighbours.
inline void rank_points(const std::vector<Neighbor>& neighbors, int k,
                        double tolerance, const Array<int>& first_point,
                        const Array<int>& rows, std::vector<int>& ranked) {
  ranked.clear();
  // One more than k, since a point may meet itself in the ranking.
  const int needed = k + 1;
  auto next = neighbors.begin();
  while (next != neighbors.end() && static_cast<int>(ranked.size()) < needed) {
    const auto tie_start = static_cast<std::ptrdiff_t>(ranked.size());
    const double distance = next->distance;
    for (; next != neighbors.end() && next->distance - distance <= tolerance;
         ++next) {
      const int first = first_point[next->site];
      const int last = std::min(first_point[next->site + 1], first + needed);
      for (int point = first; point < last; ++point) ranked.push_back(point);
    }
    std::sort(ranked.begin() + tie_start, ranked.end(),
              [&rows](int a, int b) { return rows[a] < rows[b]; });
  }
}

// Adds the edges from `point` to the first ranked points other than itself.
inline void add_ranked_edges(int point, const std::vector<int>& ranked,
                             const std::vector<int>& ks, Array<Edge>& edges) {
  auto next = ranked.begin();
  int layer = 0;
  for (int rank = 1; rank <= ks.back(); ++rank) {
    if (next != ranked.end() && *next == point) ++next;
    if (next == ranked.end()) return;
    if (rank > ks[layer]) ++layer;
    edges.emplace_back(*next++, layer, 1.0);
  }
}

}  // namespace nnct
