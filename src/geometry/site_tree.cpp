#include "geometry/site_tree.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "geometry/morton_tree.h"
#include "runtime/small_sort.h"

namespace nnct {
namespace {

// A squared distance within which the site has k other points. Sites next to it
// on the Morton curve are usually among its nearest, so the bound is close.
template <int Dim>
double first_bound(const Sites<Dim>& sites, int site, int k,
                   std::vector<double>& scratch) {
  if (sites.size(site) > k) return 0;
  const int count = static_cast<int>(sites.locations.size());
  if (count <= k) return kInfinity;
  const int first = std::max(0, site - k - 3);
  const int last = std::min(count, site + k + 4);
  const auto squared = [&](int other) {
    return squared_distance<Dim>(sites.locations[site], sites.locations[other]);
  };
  if (k == 1) {
    double least = kInfinity;
    for (int i = first; i < site; ++i) least = std::min(least, squared(i));
    for (int i = site + 1; i < last; ++i) least = std::min(least, squared(i));
    return least;
  }
  scratch.resize(last - first);
  for (int i = first; i < last; ++i) scratch[i - first] = squared(i);
  std::nth_element(scratch.begin(), scratch.begin() + k, scratch.end());
  return scratch[k];
}

// The margins cover rounding in the tree's bounds and in a torus's shifts, and
// a distance of 0.
double with_margin(double distance, const Query& query) {
  return (distance + query.tolerance) * (1 + 1e-12) +
         (query.torus ? rounding_tolerance(1) : 1e-150);
}

// A result set of all the sites within a radius.
template <int Dim>
class Ball {
 public:
  Ball(const Sites<Dim>& sites, int self, const Query& query, double radius,
       Nearest& nearest)
      : sites_(sites),
        self_(self),
        limit_(radius + query.tolerance),
        radius_(with_margin(radius, query)),
        found_(nearest.found) {
    found_.clear();
  }

  double radius() const { return radius_; }
  double reach() const { return radius_ * radius_; }

  void add(double squared, int site) {
    const int points = sites_.size(site) - (site == self_);
    const double distance = std::sqrt(squared);
    if (points > 0 && distance <= limit_)
      found_.emplace_back() = {distance, site, points};
  }

 private:
  const Sites<Dim>& sites_;
  int self_;
  double limit_;
  double radius_;
  std::vector<Neighbor>& found_;
};

// A result set that counts points, not sites, and keeps ties.
// Distances are squared until finish().
template <int Dim>
class Collector {
 public:
  // Looks no further than the squared distance `bound`.
  Collector(const Sites<Dim>& sites, int self, const Query& query, double bound,
            Nearest& nearest)
      : sites_(sites), self_(self), query_(query), nearest_(nearest) {
    nearest.found.clear();
    nearest.heap.clear();
    set_kth(bound);
  }

  double radius() const { return radius_; }

  double reach() const { return reach_; }

  void add(double squared, int site) {
    const int points = sites_.size(site) - (site == self_);
    if (points == 0 || squared >= reach_) return;
    nearest_.found.emplace_back() = {squared, site, points};
    if (squared >= kth_) return;
    if (query_.k == 1) {
      set_kth(squared);
    } else if (static_cast<int>(nearest_.found.size()) > 2 * query_.k + 12) {
      tighten();
    }
  }

  // False if the bound held fewer than k points.
  bool finish() {
    auto& found = nearest_.found;
    if (found.size() > 1) {
      const double per_key = 1e8 / reach_;
      small_sort(
          found.data(), found.size(),
          [per_key](const Neighbor& neighbor) {
            return static_cast<std::uint32_t>(
                std::min(1e8, neighbor.distance * per_key));
          },
          std::less<>());
      while (found.back().distance >= reach_) found.pop_back();
    }
    std::size_t kth = 0;
    for (int points = 0; points < query_.k; points += found[kth++].points) {
      if (kth == found.size() || found[kth].distance > kth_) return false;
    }
    const double squared = found[kth - 1].distance;
    nearest_.usual = std::min(4 * squared, (3 * nearest_.usual + squared) / 4);
    for (Neighbor& neighbor : found) {
      neighbor.distance = std::sqrt(neighbor.distance);
    }
    return true;
  }

 private:
  void set_kth(double squared) {
    kth_ = squared;
    radius_ = with_margin(std::sqrt(squared), query_);
    reach_ = radius_ * radius_;
  }

  // The first bound leaves few candidates, as a rule. The heap is for when it
  // does not, as at a jump in the curve.
  void tighten() {
    auto& heap = nearest_.heap;
    for (; heaped_ < nearest_.found.size(); ++heaped_) {
      heap.push_back(nearest_.found[heaped_]);
      std::push_heap(heap.begin(), heap.end());
      held_ += nearest_.found[heaped_].points;
    }
    while (held_ - heap.front().points >= query_.k) {
      held_ -= heap.front().points;
      std::pop_heap(heap.begin(), heap.end());
      heap.pop_back();
    }
    if (held_ >= query_.k) set_kth(std::min(kth_, heap.front().distance));
  }

  const Sites<Dim>& sites_;
  int self_;
  const Query& query_;
  Nearest& nearest_;
  std::size_t heaped_ = 0;  // candidates that have entered the heap
  int held_ = 0;            // points in the heap
  double radius_ = kInfinity;
  double kth_ = kInfinity;
  double reach_ = kInfinity;
};

// One of the nine copies of a query point on a torus. It passes on only the
// sites to which it is the closest copy, so that none is counted twice.
template <int Dim, class Results>
struct TorusCopy {
  Results& collector;
  const Sites<Dim>& sites;
  const Location<Dim>& origin;
  Point period;
  int step_x;
  int step_y;

  static int closest_step(double offset, double period) {
    return (offset > period / 2) - (offset < -period / 2);
  }
  double reach() const { return collector.reach(); }
  void add(double squared, int site) {
    const Location<Dim>& target = sites.locations[site];
    if (closest_step(target[0] - origin[0], period.x) == step_x &&
        closest_step(target[1] - origin[1], period.y) == step_y) {
      collector.add(squared, site);
    }
  }
};

}  // namespace

template <int Dim>
SiteTree<Dim>::SiteTree(const Sites<Dim>& sites)
    : sites_(sites),
      tree_(std::make_unique<MortonTree<Dim>>(sites.locations)) {}

template <int Dim>
SiteTree<Dim>::~SiteTree() = default;

template <int Dim>
void SiteTree<Dim>::search(int site, const Query& query,
                           Nearest& nearest) const {
  if (query.radius) {
    Ball<Dim> ball(sites_, site, query, *query.radius, nearest);
    return collect(site, query, ball);
  }
  const auto find_within = [&](double bound) {
    Collector<Dim> collector(sites_, site, query, bound, nearest);
    collect(site, query, collector);
    return collector.finish();
  };
  // The k-th distance changes little from site to site, once k is not tiny. A
  // guess from the last few is tighter than any safe bound, and seldom fails.
  if (query.k > 3 && nearest.usual < kInfinity &&
      find_within(nearest.usual * (1 + 2 / std::sqrt(query.k)))) {
    return;
  }
  if (!find_within(first_bound(sites_, site, query.k, nearest.scratch))) {
    find_within(kInfinity);
  }
}

template <int Dim>
template <class Results>
void SiteTree<Dim>::collect(int site, const Query& query,
                            Results& collector) const {
  const Location<Dim>& origin = sites_.locations[site];
  if (query.torus) {
    const Point period = *query.torus;
    for (const int step_x : {0, -1, 1}) {
      for (const int step_y : {0, -1, 1}) {
        TorusCopy<Dim, Results> copy{collector, sites_, origin,
                                     period,    step_x, step_y};
        tree_->search(
            {origin[0] + step_x * period.x, origin[1] + step_y * period.y},
            collector.radius(), copy);
      }
    }
  } else {
    tree_->search_around(site, collector.radius(), collector);
  }
}

template class SiteTree<2>;
template class SiteTree<3>;

}  // namespace nnct
