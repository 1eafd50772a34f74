// The only file that sees nanoflann.
#include "geometry/site_tree.h"

#include <RcppArmadillo.h>

#include <algorithm>
#include <cmath>
#include <new>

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
namespace {

constexpr std::size_t kLeafSize = 16;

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

// A nanoflann result set that counts points, not sites, and keeps ties.
// Distances are squared until finish().
template <int Dim>
class Collector {
 public:
  Collector(const Sites<Dim>& sites, int self, const Query& query,
            Nearest& nearest)
      : sites_(sites), self_(self), query_(query), nearest_(nearest) {
    nearest.found.clear();
    nearest.heap.clear();
  }

  bool full() const { return true; }
  double worstDist() const { return reach_; }

  bool addPoint(double squared, std::uint32_t index) {
    const int site = static_cast<int>(index);
    const int points = sites_.first_point[site + 1] - sites_.first_point[site] -
                       (site == self_);
    if (points == 0 || squared >= reach_) return true;
    nearest_.found.push_back({squared, site, points});
    if (squared < kth_) tighten(nearest_.found.back());
    return true;
  }

  void finish() {
    auto& found = nearest_.found;
    std::size_t kept = 0;
    for (const Neighbor& neighbor : found) {
      found[kept] = neighbor;
      kept += neighbor.distance < reach_;
    }
    found.resize(kept);
    if (kept > 1) std::sort(found.begin(), found.end());
    for (Neighbor& neighbor : found) {
      neighbor.distance = std::sqrt(neighbor.distance);
    }
  }

 private:
  void tighten(const Neighbor& closer) {
    if (query_.k == 1) {
      kth_ = closer.distance;
    } else {
      auto& heap = nearest_.heap;
      heap.push_back(closer);
      std::push_heap(heap.begin(), heap.end());
      held_ += closer.points;
      while (held_ - heap.front().points >= query_.k) {
        held_ -= heap.front().points;
        std::pop_heap(heap.begin(), heap.end());
        heap.pop_back();
      }
      if (held_ < query_.k) return;
      kth_ = heap.front().distance;
    }
    // The margin covers rounding in the tree's bounds, and a distance of 0.
    const double radius = std::sqrt(kth_) + query_.tolerance;
    reach_ = radius * radius * (1 + 1e-12) + 1e-300;
  }

  const Sites<Dim>& sites_;
  int self_;
  const Query& query_;
  Nearest& nearest_;
  int held_ = 0;  // points in the heap
  double kth_ = kInfinity;
  double reach_ = kInfinity;
};

// One of the nine copies of a query point on a torus. It passes on only the
// sites to which it is the closest copy, so that none is counted twice.
template <int Dim>
struct TorusCopy {
  Collector<Dim>& collector;
  const Sites<Dim>& sites;
  const Location<Dim>& origin;
  Point period;
  int step_x;
  int step_y;

  static int closest_step(double offset, double period) {
    return (offset > period / 2) - (offset < -period / 2);
  }
  bool full() const { return true; }
  double worstDist() const { return collector.worstDist(); }
  bool addPoint(double squared, std::uint32_t site) {
    const Location<Dim>& target = sites.locations[site];
    if (closest_step(target[0] - origin[0], period.x) == step_x &&
        closest_step(target[1] - origin[1], period.y) == step_y) {
      collector.addPoint(squared, site);
    }
    return true;
  }
};

}  // namespace

template <int Dim>
class SiteTree<Dim>::Index {
 public:
  Index(const Sites<Dim>& sites, const Workers& workers)
      : cloud_{sites.locations.data(), sites.locations.size()},
        tree_(Dim, cloud_,
              {kLeafSize, nanoflann::KDTreeSingleIndexAdaptorFlags::None,
               static_cast<unsigned>(workers.threads())}) {}

  template <class Results>
  void search(const Location<Dim>& from, Results& results) const {
    tree_.findNeighbors(results, from.data());
  }

 private:
  using Tree = nanoflann::KDTreeSingleIndexAdaptor<Cloud<Dim>, Cloud<Dim>, Dim>;

  Cloud<Dim> cloud_;
  Tree tree_;
};

template <int Dim>
SiteTree<Dim>::SiteTree(const Sites<Dim>& sites, const Workers& workers)
    : sites_(sites), index_(std::make_unique<Index>(sites, workers)) {}

template <int Dim>
SiteTree<Dim>::~SiteTree() = default;

template <int Dim>
void SiteTree<Dim>::search(int site, const Query& query,
                           Nearest& nearest) const {
  const Location<Dim>& origin = sites_.locations[site];
  Collector<Dim> collector(sites_, site, query, nearest);
  if (query.torus) {
    const Point period = *query.torus;
    for (const int step_x : {0, -1, 1}) {
      for (const int step_y : {0, -1, 1}) {
        TorusCopy<Dim> copy{collector, sites_, origin, period, step_x, step_y};
        index_->search(
            {origin[0] + step_x * period.x, origin[1] + step_y * period.y},
            copy);
      }
    }
  } else {
    index_->search(origin, collector);
  }
  collector.finish();
}

template class SiteTree<2>;
template class SiteTree<3>;

}  // namespace nnct
