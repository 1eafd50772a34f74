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

template <int Dim>
class MortonTree;

template <int Dim>
class SiteTree {
 public:
  explicit SiteTree(const Sites<Dim>& sites);
  ~SiteTree();

  // Answers ahead those searches of `query` that a grid can. All later searches
  // must be of that query.
  void prepare(const Query& query, const Workers& workers);

  // Finds, nearest first, the sites that hold the k nearest points and all
  // that tie with the k-th. A few further ones may follow. With a radius, finds
  // the sites within it, in any order.
  void search(int site, const Query& query, Nearest& nearest) const;

 private:
  const Sites<Dim>& sites_;
  std::unique_ptr<MortonTree<Dim>> tree_;
  Array<int> plain_;  // each site's one nearest, or -1; empty unless prepared
};

}  // namespace nnct
