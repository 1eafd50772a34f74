#include <algorithm>
#include <numeric>
#include <tuple>

#include "geometry/neighbors.h"

namespace nnct {

// The points go in spatial order here too, so that row order has no say in a
// simulation.
Neighbors link_neighbors(const Coordinates& points, const Links& links,
                         const Workers& workers) {
  Neighbors result{arrange(points, workers), {}, {}, {}, {}, {}};
  Graph& graph = result.graph;
  graph.first_point.resize(points.size + 1);
  std::iota(graph.first_point.begin(), graph.first_point.end(), 0);
  std::vector<int> point_of(points.size);
  for (int point = 0; point < graph.points(); ++point) {
    point_of[result.rows[point]] = point;
  }

  std::vector<int> ends(points.size + 1);
  for (std::size_t i = 0; i < links.size; ++i)
    ++ends[point_of[links.from[i]] + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  graph.edges.resize(links.size);
  for (std::size_t i = 0; i < links.size; ++i) {
    graph.edges[ends[point_of[links.from[i]]]++] = {point_of[links.to[i]], 0,
                                                    links.weight[i]};
  }

  int kept = 0;
  Edge* next = graph.edges.data();
  for (int point = 0; point < graph.points(); ++point) {
    graph.first_edge.push_back(kept);
    Edge* last = graph.edges.data() + ends[point];
    std::sort(next, last, [](const Edge& a, const Edge& b) {
      return std::tie(a.target, a.weight) < std::tie(b.target, b.weight);
    });
    for (; next != last; ++next) {
      if (kept > graph.first_edge.back() &&
          graph.edges[kept - 1].target == next->target) {
        graph.edges[kept - 1].weight += next->weight;
      } else {
        graph.edges[kept++] = *next;
      }
    }
    if (point % 65536 == 0) checkpoint();
  }
  graph.first_edge.push_back(kept);
  graph.edges.resize(kept);
  return result;
}

}  // namespace nnct
