// A k-d tree over sites that are in Morton order, for searches from those
// sites.
#pragma once

#include <algorithm>
#include <deque>
#include <utility>
#include <vector>

#include "geometry/site_tree.h"

namespace nnct {

// The sort has done the work of building a tree already: each bit of the keys
// splits one axis. So the nodes are read off the keys.
template <int Dim>
class MortonTree {
 public:
  MortonTree(const Array<Location<Dim>>& sites, const Box<Dim>& bounds,
             const Workers& workers)
      : sites_(sites), leaf_of_(sites.size()) {
    const int size = static_cast<int>(sites.size());
    // The top of the tree is split first, and then threads grow its branches.
    std::vector<Branch> branches;
    Nodes& top = nodes_.emplace_back();
    Node& root = top.emplace_back();
    split({&root, 0, size, MortonGrid<Dim>(bounds)}, top, &branches);
    nodes_.resize(1 + branches.size());
    workers.run(branches.size(), 1, [&](const Block& block) {
      Nodes own;  // apart from the other threads' cache lines
      split(branches[block.index], own, nullptr);
      measure(own);
      measure(*branches[block.index].node);
      own.swap(nodes_[1 + block.index]);
    });
    measure(top);
    std::swap(root.own.low, root.own.high);
    for (Nodes& part : nodes_) {
      for (Node& node : part) mark_out(node);
      checkpoint();
    }
  }

  // Calls `results.add(squared, site)` for each site whose squared distance is
  // below `results.reach()`, which may shrink on the way.
  template <class Results>
  void search(const Location<Dim>& from, double radius,
              Results& results) const {
    if (-nodes_[0][0].bounds.clearance(from) <= radius)
      walk(nodes_[0][0], from, {}, results);
  }

  // The same, starting at the lowest node that holds all sites within `radius`.
  template <class Results>
  void search_around(int site, double radius, Results& results) const {
    const Node* node = leaf_nodes_[leaf_of_[site]];
    while (node->parent != nullptr &&
           node->own.clearance(sites_[site]) <= radius)
      node = node->parent;
    walk(*node, sites_[site], {}, results);
  }

  std::vector<Patch<Dim>> patches(int most) const {
    std::vector<Patch<Dim>> found;
    for (std::vector<const Node*> open{&nodes_[0][0]}; !open.empty();) {
      const Node& node = *open.back();
      open.pop_back();
      if (node.last - node.first <= most) {
        found.push_back({node.first, node.last, node.own, &node});
      } else {
        open.push_back(node.upper);
        open.push_back(node.lower);
      }
    }
    return found;
  }

  static std::vector<SiteGroup<Dim>> groups(const Patch<Dim>& patch) {
    std::vector<SiteGroup<Dim>> found;
    Pace pace;
    list(*static_cast<const Node*>(patch.node), found, pace);
    return found;
  }

 private:
  // Large leaves keep the tree small. A cell's sites must fit in one.
  static constexpr int kMostInLeaf = 2 * kMostInCell;

  struct Node {
    const Node* lower;  // both children, or none
    const Node* upper;
    int axis;          // along which they are split
    double lower_end;  // the gap between their sites
    double upper_start;
    int first;  // its sites
    int last;
    const Node* parent;
    Box<Dim> own;     // no site of another node lies strictly inside
    Box<Dim> bounds;  // of its sites
  };
  using Nodes = std::deque<Node>;

  // `gaps` are the squared distances to the node along each axis. The nearer
  // child goes first, since its sites may put the other out of reach.
  template <class Results>
  void walk(const Node& top, const Location<Dim>& from, Location<Dim> gaps,
            Results& results) const {
    const Node* node = &top;
    while (node->lower != nullptr) {
      const double past_lower = from[node->axis] - node->lower_end;
      const double before_upper = node->upper_start - from[node->axis];
      const bool is_lower = past_lower < before_upper;
      walk(is_lower ? *node->lower : *node->upper, from, gaps, results);
      const double gap = std::max(past_lower, before_upper);
      gaps[node->axis] = gap * gap;
      double squared = 0;
      for (const double own : gaps) squared += own;
      if (squared > results.reach()) return;
      node = is_lower ? node->upper : node->lower;
    }
    scan(*node, from, results);
  }

  // Marks the sites in reach in the bits of a word, since a branch on each
  // would be one that no processor can predict.
  template <class Results>
  void scan(const Node& leaf, const Location<Dim> from,
            Results& results) const {
    const Location<Dim>* sites = sites_.data();
    const double reach = results.reach();
    std::uint64_t close = 0;
    for (int site = leaf.last; site-- > leaf.first;)
      close = 2 * close + (squared_distance<Dim>(from, sites[site]) < reach);
    for (; close != 0; close &= close - 1) {
      const int site = leaf.first + __builtin_ctzll(close);
      results.add(squared_distance<Dim>(from, sites[site]), site);
    }
  }

  Box<Dim> bounds_of(int first, int last) const {
    Box<Dim> box;
    for (int site = first; site < last; ++site) box.add(sites_[site]);
    return box;
  }

  static void list(const Node& node, std::vector<SiteGroup<Dim>>& groups,
                   Pace& pace) {
    const std::size_t own = groups.size();
    groups.push_back({node.first, node.last, 0, node.bounds});
    pace(kMostInLeaf);
    if (node.lower == nullptr) return;
    list(*node.lower, groups, pace);
    groups[own].upper = static_cast<int>(groups.size());
    list(*node.upper, groups, pace);
  }

  // A node that is yet to be split, with its sites and their grid.
  struct Branch {
    Node* node;
    int first;
    int last;
    MortonGrid<Dim> grid;
  };

  // Adds the nodes below it to `nodes`. Small ones may be left for `later`.
  void split(const Branch& branch, Nodes& nodes, std::vector<Branch>* later) {
    constexpr int kMostInBranch = 32768;
    const auto& [node, first, last, grid] = branch;
    node->first = first;
    node->last = last;
    if (last - first <= kMostInLeaf) return;
    if (later != nullptr && last - first <= kMostInBranch)
      return later->push_back(branch);
    const std::uint32_t differing =
        grid.key(sites_[first]) ^ grid.key(sites_[last - 1]);
    if (differing == 0) {
      return split({node, first, last, MortonGrid<Dim>(bounds_of(first, last))},
                   nodes, later);
    }
    const int bit = 31 - __builtin_clz(differing);
    const auto is_lower = [&](const auto& site) {
      return (branch.grid.cell(site, bit % Dim) >> bit / Dim & 1) == 0;
    };
    const auto middle = static_cast<int>(
        std::partition_point(&sites_[first], sites_.data() + last, is_lower) -
        sites_.data());
    Node& lower = nodes.emplace_back();
    Node& upper = nodes.emplace_back();
    node->lower = &lower;
    node->upper = &upper;
    node->axis = bit % Dim;
    lower.parent = upper.parent = node;
    split({&lower, first, middle, grid}, nodes, later);
    split({&upper, middle, last, grid}, nodes, later);
  }

  void measure(Node& node) const {
    if (node.lower == nullptr) {
      node.bounds = bounds_of(node.first, node.last);
      return;
    }
    const Box<Dim>& above = node.upper->bounds;
    node.bounds = node.lower->bounds;
    node.lower_end = node.bounds.high[node.axis];
    node.upper_start = above.low[node.axis];
    node.bounds.add(above.low);
    node.bounds.add(above.high);
  }

  void measure(Nodes& nodes) const {
    for (auto node = nodes.rbegin(); node != nodes.rend(); ++node)
      measure(*node);
  }

  // Sets `own`, and lists a leaf. The parent must have been marked out before.
  void mark_out(Node& node) {
    if (node.lower == nullptr) {
      std::fill(&leaf_of_[node.first], leaf_of_.data() + node.last,
                static_cast<int>(leaf_nodes_.size()));
      leaf_nodes_.push_back(&node);
    }
    if (node.parent == nullptr) return;
    const Node& parent = *node.parent;
    node.own = parent.own;
    if (&node == parent.lower) {
      node.own.high[parent.axis] = parent.upper_start;
    } else {
      node.own.low[parent.axis] = parent.lower_end;
    }
  }

  const Array<Location<Dim>>& sites_;
  std::deque<Nodes> nodes_;  // parents before their children
  std::vector<const Node*> leaf_nodes_;
  Array<int> leaf_of_;  // by site
};

}  // namespace nnct
