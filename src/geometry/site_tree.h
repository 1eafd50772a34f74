// The search for each site's nearest sites.
#pragma once

#include <memory>
#include <optional>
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

  std::vector<SiteGroup<Dim>> groups() const;

 private:
  const Sites<Dim>& sites_;
  std::unique_ptr<MortonTree<Dim>> tree_;
};

}  // namespace nnct
