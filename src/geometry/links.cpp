#include <algorithm>
#include <cstdint>
#include <cstring>
#include <numeric>
#include <tuple>

#include "geometry/neighbors.h"

namespace nnct {
namespace {

// The last steps of SplitMix64: every bit of the input moves half the output's.
std::uint64_t mixed(std::uint64_t bits) {
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
  return bits ^ bits >> 31;
}

// Unlike std::hash, this is the same on every platform.
std::uint64_t bits_of(double value) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return bits;
}

// Coordinates cannot order the points of a pile, so their strata and links do.
// Each round, a row's mark takes in those of the rows that it is linked with.
// Rows that look alike for this many links around are left in any order.
void order_piles(const Links& links, const int* strata, Arrangement& points) {
  constexpr int kMostRounds = 16;
  Array<int>& rows = points.rows;
  std::vector<std::uint64_t> marks(points.piles.empty() ? 0 : rows.size());
  for (std::size_t point = 0; point < marks.size(); ++point)
    marks[rows[point]] = point;
  for (const auto& [first, last] : points.piles) {
    for (int i = first; i < last; ++i)
      marks[rows[i]] =
          mixed(first + 1) + (strata == nullptr ? 0 : strata[rows[i]]);
  }
  Pace pace;
  std::size_t alike = points.piles.size();
  for (int round = 0; round < kMostRounds && alike > 0; ++round) {
    std::vector<std::uint64_t> next = marks;
    for (std::size_t i = 0; i < links.size; ++i, pace()) {
      const std::uint64_t weight = mixed(bits_of(links.weight[i]));
      next[links.from[i]] += mixed(mixed(marks[links.to[i]]) + weight);
      next[links.to[i]] += mixed(mixed(~marks[links.from[i]]) + weight);
    }
    marks = std::move(next);
    alike = 0;
    for (const auto& [first, last] : points.piles) {
      paced_sort(&rows[first], rows.data() + last,
                 [&](int a, int b) { return marks[a] < marks[b]; });
      for (int i = first + 1; i < last; ++i, pace())
        alike += marks[rows[i]] == marks[rows[i - 1]];
    }
  }
}

}  // namespace

// The points go in spatial order here too, so that row order has no say in a
// simulation.
Neighbors link_neighbors(const Coordinates& points, const Links& links,
                         const int* strata, const Workers& workers) {
  Neighbors result;
  static_cast<Arrangement&>(result) = arrange(points, workers);
  order_piles(links, strata, result);
  Pace pace;
  Graph& graph = result.graph;
  graph.first_point.resize(points.size + 1);
  std::iota(graph.first_point.begin(), graph.first_point.end(), 0);
  std::vector<int> point_of(points.size);
  for (int point = 0; point < graph.points(); ++point, pace()) {
    point_of[result.rows[point]] = point;
  }

  std::vector<int> ends(points.size + 1);
  for (std::size_t i = 0; i < links.size; ++i, pace())
    ++ends[point_of[links.from[i]] + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  graph.edges.resize(links.size);
  for (std::size_t i = 0; i < links.size; ++i, pace()) {
    graph.edges[ends[point_of[links.from[i]]]++] = {point_of[links.to[i]], 0,
                                                    links.weight[i]};
  }

  int kept = 0;
  Edge* next = graph.edges.data();
  for (int point = 0; point < graph.points(); ++point, pace()) {
    graph.first_edge.push_back(kept);
    Edge* last = graph.edges.data() + ends[point];
    paced_sort(next, last, [](const Edge& a, const Edge& b) {
      return std::tie(a.target, a.weight) < std::tie(b.target, b.weight);
    });
    for (; next != last; ++next, pace()) {
      if (kept > graph.first_edge.back() &&
          graph.edges[kept - 1].target == next->target) {
        graph.edges[kept - 1].weight += next->weight;
      } else {
        graph.edges[kept++] = *next;
      }
    }
  }
  graph.first_edge.push_back(kept);
  graph.edges.resize(kept);
  return result;
}

}  // namespace nnct
