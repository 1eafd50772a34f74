// The search for each site's nearest sites.
#pragma once

#include <memory>
#include <optional>
#include <variant>
#include <vector>

#include "geometry/sites.h"

namespace nnct {

struct Neighbor {
  double distance;
  int site;
  int points;  // the site's points, less the one that asks

  bool operator<(const Neighbor& other) const {
    return distance < other.distance;
  }
};

// Lengths are in the units of Sites::locations.
struct Query {
  int k;
  double tolerance;
  std::optional<Point> torus;  // the width and height at which the plane wraps
  std::optional<double> radius;  // in place of k
};

// A search's answer and working space, kept from one search to the next.
struct Nearest {
  std::vector<Neighbor> found;
  std::vector<double> scratch;
  double usual = kInfinity;  // squared k-th distance of the last few sites
};

// A node of the tree. In a list of them its lower child comes next.
template <int Dim>
struct SiteGroup {
  int first;
  int last;
  int upper;  // the other child's place, or 0 for a leaf
  Box<Dim> bounds;
};

// A node that is small enough for one thread to work on.
template <int Dim>
struct Patch {
  int first;
  int last;
  Box<Dim> own;      // no site of another node lies strictly inside
  const void* node;  // for the tree alone
};

template <int Dim>
class MortonTree;

template <int Dim>
class SiteTree {
 public:
  SiteTree(const Sites<Dim>& sites, const Workers& workers);
  ~SiteTree();

  // For each site, its one nearest where a grid finds that clear of any tie,
  // and otherwise -1. Empty unless the query is for k = 1 in the plane.
  Array<int> plain_nearest(const Query& query, const Workers& workers) const;

  // Finds, nearest first, the sites that hold the k nearest points and all
  // that tie with the k-th. A few further ones may follow. With a radius, finds
  // the sites within it, in any order.
  void search(int site, const Query& query, Nearest& nearest) const;

  // The largest that hold no more than `most` sites.
  std::vector<Patch<Dim>> patches(int most) const;

  // The patch itself, and all the nodes below it.
  static std::vector<SiteGroup<Dim>> groups(const Patch<Dim>& patch);

 private:
  const Sites<Dim>& sites_;
  std::unique_ptr<MortonTree<Dim>> tree_;
};

// Sites with their tree, which several searches can share.
template <int Dim>
struct Indexed {
  Indexed(const Coordinates& points, double tolerance, const Workers& workers)
      : sites(find_sites<Dim>(points, workers, tolerance)),
        tree(sites, workers.during(0, 0, 1)) {}

  Sites<Dim> sites;
  SiteTree<Dim> tree;
};

using SiteIndex = std::variant<Indexed<2>, Indexed<3>>;

// `tolerance` is as for find_sites().
inline SiteIndex index_sites(const Coordinates& points,
                             std::optional<double> tolerance,
                             const Workers& workers) {
  const double most = tolerance.value_or(kInfinity);
  if (points.dimensions == 2)
    return SiteIndex(std::in_place_index<0>, points, most, workers);
  return SiteIndex(std::in_place_index<1>, points, most, workers);
}

}  // namespace nnct
