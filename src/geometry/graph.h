// The weighted neighbour graph.
#pragma once

#include <algorithm>

#include "runtime/array.h"
#include "runtime/polling.h"

namespace nnct {

// Each point of the source node gives `weight` to each point of `target`,
// itself excepted.
struct Edge {
  int target;
  int layer;
  double weight;
};

using EdgeRange = Range<Edge>;

// A node holds consecutive points that share their neighbours, so a pile of m
// coincident points needs one edge in place of m * m.
//
// One graph serves several k, or radii. Layer j holds the weight that is added
// on going to the j-th from the one before it.
struct Graph {
  int layers = 1;
  Array<int> first_point;  // by node, and one past the last
  Array<int> first_edge;   // likewise
  Array<Edge> edges;       // in order of target within each node
  // In place of the edges, if it is not empty: each point's one neighbour.
  Array<int> nearest;
  // With a buffer, by node: the number of layers in which it lies outside that.
  Array<int> base_layers;

  int nodes() const { return static_cast<int>(first_point.size()) - 1; }
  int points() const { return first_point.back(); }
  bool has_piles() const { return nodes() != points(); }
  int size(int node) const { return first_point[node + 1] - first_point[node]; }
  EdgeRange edges_from(int node) const {
    return {edges.data() + first_edge[node],
            edges.data() + first_edge[node + 1]};
  }
  // The points that each point of `node` gives the edge's weight to.
  int reached(int node, const Edge& edge) const {
    return size(edge.target) - (edge.target == node);
  }
  // Both poll by the work done.
  template <class Visit>
  void for_each_node(int first, int last, Visit visit) const {
    Pace pace;
    for (int node = first; node < last; ++node) {
      pace(size(node) + edges_from(node).size());
      visit(node);
    }
  }
  template <class Visit>
  void for_each_node(Visit visit) const {
    for_each_node(0, nodes(), visit);
  }
  // One for each layer that has any.
  EdgeRange edges_between(int node, int target) const {
    const EdgeRange all = edges_from(node);
    const auto is_before = [=](const Edge& edge) {
      return edge.target < target;
    };
    // Counting a few is quicker than a search that mispredicts its branches.
    const Edge* first = all.begin();
    if (all.size() > 24) {
      first = std::partition_point(all.begin(), all.end(), is_before);
    } else {
      for (const Edge& edge : all) first += is_before(edge);
    }
    const Edge* last = first;
    while (last != all.end() && last->target == target) ++last;
    return {first, last};
  }
};

}  // namespace nnct
