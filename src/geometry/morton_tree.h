// nanoflann's k-d tree, laid over sites that are in Morton order. Only
// site_tree.cpp includes this file, and with it nanoflann.
#ifndef NNCT_GEOMETRY_MORTON_TREE_H
#define NNCT_GEOMETRY_MORTON_TREE_H

#include <RcppArmadillo.h>

#include <algorithm>
#include <new>
#include <vector>

#include "geometry/sites.h"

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

// nanoflann's view of the sites: its data source and its metric.
template <int Dim>
struct Cloud {
  using ElementType = double;
  using DistanceType = double;

  const Location<Dim>* locations;
  std::size_t size;

  std::size_t kdtree_get_point_count() const { return size; }
  double kdtree_get_pt(std::size_t site, std::size_t axis) const {
    return locations[site][axis];
  }
  template <class Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }
  double evalMetric(const double* from, std::size_t site,
                    std::size_t /*dimensions*/) const {
    const Location<Dim>& to = locations[site];
    double squared = accum_dist(from[0], to[0], 0);
    squared += accum_dist(from[1], to[1], 1);
    if constexpr (Dim == 3) squared += accum_dist(from[2], to[2], 2);
    return squared;
  }
  double accum_dist(double from, double to, std::size_t /*axis*/) const {
    return (from - to) * (from - to);
  }
};

// The sort has done the work of building a tree already: each bit of the keys
// splits one axis. So nodes are read off the keys, and nanoflann splits only
// the sites that share a key.
template <int Dim>
class MortonTree {
 public:
  MortonTree(const Sites<Dim>& sites, const Workers& workers)
      : sites_(sites),
        cloud_{sites.locations.data(), sites.locations.size()},
        tree_(
            Dim, cloud_,
            {kLeafSize,
             nanoflann::KDTreeSingleIndexAdaptorFlags::SkipInitialBuildIndex}),
        region_of_(cloud_.size) {
    tree_.init_vind();
    regions_.reserve(cloud_.size / (kLeafSize / 4) + 1);
    tree_.root_node_ = build(0, cloud_.size, 0, tree_.root_bbox_, workers);
    mark_out_regions();
  }

  template <class Results>
  void search(const Location<Dim>& from, double radius,
              Results& results) const {
    // nanoflann would descend to a leaf even when all sites are out of reach.
    if (-clearance(tree_.root_bbox_, from) > radius) return;
    tree_.findNeighbors(results, from.data());
  }

  // Skips the descent from the root: `results` must have a reach already, and
  // the search starts at the lowest node that holds all sites within it.
  template <class Results>
  void search_around(int site, double radius, Results& results) const {
    const Location<Dim>& from = sites_.locations[site];
    int region = region_of_[site];
    while (region > 0 && clearance(regions_[region].box, from) <= radius) {
      region = regions_[region].parent;
    }
    descend(region, from, results);
  }

 private:
  using Tree = nanoflann::KDTreeSingleIndexAdaptor<Cloud<Dim>, Cloud<Dim>, Dim>;
  using Node = typename Tree::Node;
  using Box = typename Tree::BoundingBox;

  static constexpr std::size_t kLeafSize = 24;

  // No site of another node lies strictly inside `box`.
  struct Region {
    Node* node;
    int parent;
    Box box;
    int first;  // its sites
    int last;
    int second_child;  // 0 in a leaf; the first child comes next
  };

  template <class Results>
  void descend(int index, const Location<Dim>& from, Results& results) const {
    const Region& region = regions_[index];
    if (region.second_child != 0) {
      const auto& split = region.node->node_type.sub;
      const double past_first = from[split.divfeat] - split.divlow;
      const double before_second = split.divhigh - from[split.divfeat];
      const bool first_is_near = past_first < before_second;
      descend(first_is_near ? index + 1 : region.second_child, from, results);
      const double gap = std::max(past_first, before_second);
      if (gap * gap < results.worstDist()) {
        descend(first_is_near ? region.second_child : index + 1, from, results);
      }
    } else if (region.last - region.first <= static_cast<int>(kLeafSize)) {
      scan(region, from, results);
    } else {
      Location<Dim> offsets{};
      tree_.searchLevel(results, from.data(), region.node, 0, offsets, 1);
    }
  }

  // Marks the sites in reach in the bits of a word, since a branch on each site
  // would be one that no processor can predict.
  template <class Results>
  void scan(const Region& leaf, const Location<Dim>& from,
            Results& results) const {
    const double reach = results.worstDist();
    const auto squared = [&](int site) {
      return cloud_.evalMetric(from.data(), site, Dim);
    };
    std::uint32_t close = 0;
    for (int site = leaf.last; site-- > leaf.first;) {
      close = 2 * close + (squared(site) < reach);
    }
    for (; close != 0; close &= close - 1) {
      const int site = leaf.first + __builtin_ctz(close);
      results.addPoint(squared(site), site);
    }
  }

  static double clearance(const Box& box, const Location<Dim>& from) {
    double least = kInfinity;
    for (int axis = 0; axis < Dim; ++axis) {
      least = std::min(least, std::min(from[axis] - box[axis].low,
                                       box[axis].high - from[axis]));
    }
    return least;
  }

  Box bounds_of(std::size_t first, std::size_t last) const {
    Box box;
    box.fill({kInfinity, -kInfinity});
    for (std::size_t site = first; site < last; ++site) {
      for (int axis = 0; axis < Dim; ++axis) {
        box[axis].low = std::min(box[axis].low, sites_.locations[site][axis]);
        box[axis].high = std::max(box[axis].high, sites_.locations[site][axis]);
      }
    }
    return box;
  }

  // Makes the node of sites [first, last), and sets `bounds` to theirs.
  Node* build(std::size_t first, std::size_t last, int parent, Box& bounds,
              const Workers& workers) {
    const int region = static_cast<int>(regions_.size());
    regions_.push_back({nullptr,
                        parent,
                        {},
                        static_cast<int>(first),
                        static_cast<int>(last),
                        0});
    const std::uint32_t* keys = sites_.keys.data();
    const std::uint32_t differing = keys[first] ^ keys[last - 1];
    if (last - first > 16 * kLeafSize) checkpoint();
    if (last - first <= kLeafSize || differing == 0) {
      std::fill(region_of_.data() + first, region_of_.data() + last, region);
      if (last - first > kLeafSize) bounds = bounds_of(first, last);
      return regions_[region].node =
                 tree_.divideTree(tree_, first, last, bounds);
    }
    int bit = 31;
    while (differing >> bit == 0) --bit;
    const std::size_t middle = std::lower_bound(keys + first, keys + last,
                                                keys[last - 1] >> bit << bit) -
                               keys;

    Node* node = tree_.pool_.template allocate<Node>();
    Box upper{};
    node->child1 = build(first, middle, region, bounds, workers);
    regions_[region].second_child = static_cast<int>(regions_.size());
    node->child2 = build(middle, last, region, upper, workers);
    node->node_type.sub = {bit % Dim, bounds[bit % Dim].high,
                           upper[bit % Dim].low};
    for (int axis = 0; axis < Dim; ++axis) {
      bounds[axis].low = std::min(bounds[axis].low, upper[axis].low);
      bounds[axis].high = std::max(bounds[axis].high, upper[axis].high);
    }
    return regions_[region].node = node;
  }

  // Parents come before their children.
  void mark_out_regions() {
    regions_.front().box.fill({-kInfinity, kInfinity});
    for (std::size_t i = 1; i < regions_.size(); ++i) {
      Region& region = regions_[i];
      const Region& parent = regions_[region.parent];
      const auto& split = parent.node->node_type.sub;
      region.box = parent.box;
      if (region.node == parent.node->child1) {
        region.box[split.divfeat].high = split.divhigh;
      } else {
        region.box[split.divfeat].low = split.divlow;
      }
    }
  }

  const Sites<Dim>& sites_;
  Cloud<Dim> cloud_;
  Tree tree_;
  std::vector<Region> regions_;
  Array<int> region_of_;  // the lowest region of each site
};

}  // namespace nnct

#endif
