// A k-d tree over sites that are in Morton order. We build it and scan its
// leaves, and nanoflann walks it. Only site_tree.cpp includes this file.
#pragma once

#include <algorithm>
#include <deque>
#include <new>
#include <utility>
#include <vector>

#include "geometry/site_tree.h"

// Rnanoflann's header reports a failed allocation by Rcpp::stop(), which must
// not run off R's thread. Send that one call to a plain exception.
namespace thread_safe {
[[noreturn]] inline void stop(const char* /*message*/) {
  throw std::bad_alloc();
}
}  // namespace thread_safe
#define Rcpp thread_safe
#include <nanoflann.hpp>
#undef Rcpp

namespace nnct {

// What nanoflann takes for points are our leaves. Each is at distance 0, so it
// reports every leaf that its walk reaches.
struct Leaves {
  using ElementType = double;
  using DistanceType = double;

  std::size_t kdtree_get_point_count() const { return count; }
  double evalMetric(const double*, std::size_t, std::size_t) const { return 0; }
  double accum_dist(double from, double to, std::size_t) const {
    return (from - to) * (from - to);
  }

  std::size_t count = 0;
};

}  // namespace nnct

// nanoflann builds no tree for us, so its builders need not be compiled.
namespace nanoflann {
template <>
inline void
KDTreeSingleIndexAdaptor<nnct::Leaves, nnct::Leaves, 2>::buildIndex() {}
template <>
inline void
KDTreeSingleIndexAdaptor<nnct::Leaves, nnct::Leaves, 3>::buildIndex() {}
}  // namespace nanoflann

namespace nnct {

// The sort has done the work of building a tree already: each bit of the keys
// splits one axis. So the nodes are read off the keys.
template <int Dim>
class MortonTree {
 public:
  MortonTree(const Array<Location<Dim>>& sites, const Box<Dim>& bounds,
             const Workers& workers)
      : sites_(sites), leaf_of_(sites.size()), tree_(Dim, leaves_) {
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
    tree_.init_vind();
  }

  // Calls `results.add(squared, site)` for each site whose squared distance is
  // below `results.reach()`, which may shrink on the way.
  template <class Results>
  void search(const Location<Dim>& from, double radius,
              Results& results) const {
    if (-nodes_[0][0].bounds.clearance(from) <= radius)
      walk(nodes_[0][0], from, results);
  }

  // The same, starting at the lowest node that holds all sites within `radius`.
  template <class Results>
  void search_around(int site, double radius, Results& results) const {
    const Node* node = leaf_nodes_[leaf_of_[site]];
    while (node->parent != nullptr &&
           node->own.clearance(sites_[site]) <= radius)
      node = node->parent;
    walk(*node, sites_[site], results);
  }

  std::vector<Patch<Dim>> patches(int most) const {
    std::vector<Patch<Dim>> found;
    for (std::vector<const Node*> open{&nodes_[0][0]}; !open.empty();) {
      const Node& node = *open.back();
      open.pop_back();
      if (node.last - node.first <= most) {
        found.push_back({node.first, node.last, node.own, &node});
      } else {
        open.push_back(&child(node.child2));
        open.push_back(&child(node.child1));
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

  using Tree = nanoflann::KDTreeSingleIndexAdaptor<Leaves, Leaves, Dim>;

  struct Node : Tree::Node {
    const Node* parent;
    Box<Dim> own;  // no site of another node lies strictly inside
    int first;     // its sites
    int last;
    Box<Dim> bounds;  // of those
  };
  using Nodes = std::deque<Node>;

  // nanoflann's result set. It marks a leaf's sites in reach in the bits of a
  // word, since a branch on each would be one that no processor can predict.
  template <class Results>
  struct LeafScan {
    double worstDist() const { return results.reach(); }
    bool addPoint(double /*zero*/, std::uint32_t number) {
      const Node& leaf = *tree.leaf_nodes_[number];
      const Location<Dim>* sites = tree.sites_.data();
      const double reach = results.reach();
      std::uint64_t close = 0;
      for (int site = leaf.last; site-- > leaf.first;) {
        close = 2 * close + (squared_distance<Dim>(from, sites[site]) < reach);
      }
      for (; close != 0; close &= close - 1) {
        const int site = leaf.first + __builtin_ctzll(close);
        results.add(squared_distance<Dim>(from, sites[site]), site);
      }
      return true;
    }

    const MortonTree& tree;
    Location<Dim> from;
    Results& results;
  };

  template <class Results>
  void walk(const Node& top, const Location<Dim>& from,
            Results& results) const {
    LeafScan<Results> scan{*this, from, results};
    // A node has two children or none.
    if (top.child1 == nullptr || top.child2 == nullptr) {
      scan.addPoint(0, static_cast<std::uint32_t>(top.node_type.lr.left));
      return;
    }
    Location<Dim> offsets{};
    tree_.searchLevel(scan, from.data(), const_cast<Node*>(&top), 0, offsets,
                      1);
  }

  Box<Dim> bounds_of(int first, int last) const {
    Box<Dim> box;
    for (int site = first; site < last; ++site) box.add(sites_[site]);
    return box;
  }

  static Node& child(typename Tree::Node* node) {
    return *static_cast<Node*>(node);
  }

  static void list(const Node& node, std::vector<SiteGroup<Dim>>& groups,
                   Pace& pace) {
    const std::size_t own = groups.size();
    groups.push_back({node.first, node.last, 0, node.bounds});
    pace(kMostInLeaf);
    if (node.child1 == nullptr) return;
    list(child(node.child1), groups, pace);
    groups[own].upper = static_cast<int>(groups.size());
    list(child(node.child2), groups, pace);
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
    node->child1 = &lower;
    node->child2 = &upper;
    node->node_type.sub.divfeat = bit % Dim;
    lower.parent = upper.parent = node;
    split({&lower, first, middle, grid}, nodes, later);
    split({&upper, middle, last, grid}, nodes, later);
  }

  void measure(Node& node) const {
    if (node.child1 == nullptr) {
      node.bounds = bounds_of(node.first, node.last);
      return;
    }
    const Box<Dim>& above = child(node.child2).bounds;
    node.bounds = child(node.child1).bounds;
    auto& cut = node.node_type.sub;
    cut.divlow = node.bounds.high[cut.divfeat];
    cut.divhigh = above.low[cut.divfeat];
    node.bounds.add(above.low);
    node.bounds.add(above.high);
  }

  void measure(Nodes& nodes) const {
    for (auto node = nodes.rbegin(); node != nodes.rend(); ++node)
      measure(*node);
  }

  // Sets `own`, and lists a leaf. The parent must have been marked out before.
  void mark_out(Node& node) {
    if (node.child1 == nullptr) {
      const std::size_t number = leaves_.count++;
      node.node_type.lr = {number, number + 1};
      leaf_nodes_.push_back(&node);
      std::fill(&leaf_of_[node.first], leaf_of_.data() + node.last,
                static_cast<int>(number));
    }
    if (node.parent == nullptr) return;
    const auto& cut = node.parent->node_type.sub;
    node.own = node.parent->own;
    if (&node == node.parent->child1) {
      node.own.high[cut.divfeat] = cut.divhigh;
    } else {
      node.own.low[cut.divfeat] = cut.divlow;
    }
  }

  const Array<Location<Dim>>& sites_;
  std::deque<Nodes> nodes_;  // parents before their children
  Leaves leaves_;
  std::vector<const Node*> leaf_nodes_;
  Array<int> leaf_of_;  // by site
  Tree tree_;
};

}  // namespace nnct
