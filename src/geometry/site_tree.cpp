#include "geometry/site_tree.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "geometry/morton_tree.h"
#include "geometry/plain_nearest.h"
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

// Gathers the sites that a search meets. It counts points, not sites, and keeps
// ties. Distances are squared until it finishes.
template <int Dim>
class Collector {
 public:
  // Looks no further than the squared distance `bound`.
  Collector(const Sites<Dim>& sites, int self, const Query& query, double bound,
            std::vector<Neighbor>& found)
      : sites_(sites),
        self_(self),
        query_(query),
        found_(found),
        most_(query.radius ? SIZE_MAX : 2 * query.k + 12) {
    found.clear();
    set_kth(bound);
  }

  double radius() const { return radius_; }
  double reach() const { return reach_; }

  void add(double squared, int site) {
    const int points = sites_.size(site) - (site == self_);
    if (points == 0 || squared >= reach_) return;
    found_.emplace_back() = {squared, site, points};
    if (query_.k == 1 && !query_.radius && squared < kth_) set_kth(squared);
    if (found_.size() > most_) tighten();
  }

  void finish_within(double limit) {
    for (Neighbor& one : found_) one.distance = std::sqrt(one.distance);
    const auto is_beyond = [limit](const Neighbor& one) {
      return one.distance > limit;
    };
    found_.erase(std::remove_if(found_.begin(), found_.end(), is_beyond),
                 found_.end());
  }

  // Gives the squared k-th distance, unless the bound held fewer than k points.
  std::optional<double> finish_nearest() {
    if (found_.size() > 1) {
      const double per_key = 1e8 / reach_;
      const auto key = [per_key](const Neighbor& one) {
        return static_cast<std::uint32_t>(
            std::min(1e8, one.distance * per_key));
      };
      small_sort(found_.data(), found_.size(), key, std::less<>());
      while (found_.back().distance >= reach_) found_.pop_back();
    }
    std::size_t kth = 0;
    for (int points = 0; points < query_.k; points += found_[kth++].points) {
      if (kth == found_.size() || found_[kth].distance > kth_)
        return std::nullopt;
    }
    const double squared = found_[kth - 1].distance;
    for (Neighbor& one : found_) one.distance = std::sqrt(one.distance);
    return squared;
  }

 private:
  void set_kth(double squared) {
    kth_ = squared;
    radius_ = with_margin(std::sqrt(squared), query_);
    reach_ = radius_ * radius_;
  }

  // The first bound leaves few candidates, as a rule. This is for when it does
  // not, as at a jump in the curve: k sites hold at least k points.
  void tighten() {
    std::nth_element(found_.begin(), found_.begin() + query_.k - 1,
                     found_.end());
    set_kth(std::min(kth_, found_[query_.k - 1].distance));
    const auto is_beyond = [&](const Neighbor& one) {
      return one.distance >= reach_;
    };
    found_.erase(std::remove_if(found_.begin(), found_.end(), is_beyond),
                 found_.end());
    most_ = std::max(most_, 2 * found_.size());
  }

  const Sites<Dim>& sites_;
  int self_;
  const Query& query_;
  std::vector<Neighbor>& found_;
  std::size_t most_;  // candidates before the next tightening
  double kth_ = kInfinity;
  double radius_ = kInfinity;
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
  double reach() const { return collector.reach(); }
  void add(double squared, int site) {
    const Location<Dim>& target = sites.locations[site];
    if (closest_step(target[0] - origin[0], period.x) == step_x &&
        closest_step(target[1] - origin[1], period.y) == step_y) {
      collector.add(squared, site);
    }
  }
};

template <int Dim>
void search_torus(const MortonTree<Dim>& tree, const Sites<Dim>& sites,
                  int site, Point period, Collector<Dim>& collector) {
  const Location<Dim>& origin = sites.locations[site];
  for (const int step_x : {0, -1, 1}) {
    for (const int step_y : {0, -1, 1}) {
      TorusCopy<Dim> copy{collector, sites, origin, period, step_x, step_y};
      if (step_x == 0 && step_y == 0) {
        tree.search_around(site, collector.radius(), copy);
        continue;
      }
      tree.search(
          {origin[0] + step_x * period.x, origin[1] + step_y * period.y},
          collector.radius(), copy);
    }
  }
}

}  // namespace

template <int Dim>
SiteTree<Dim>::SiteTree(const Sites<Dim>& sites, const Workers& workers)
    : sites_(sites),
      tree_(std::make_unique<MortonTree<Dim>>(sites.locations, sites.bounds,
                                              workers)) {}

template <int Dim>
SiteTree<Dim>::~SiteTree() = default;

template <int Dim>
Array<int> SiteTree<Dim>::plain_nearest(const Query& query,
                                        const Workers& workers) const {
  Array<int> nearest;
  if constexpr (Dim == 2) {
    if (query.k > 1 || query.radius || query.torus) return nearest;
    nearest.resize(sites_.locations.size());
    const auto patches = tree_->patches(kMostInPatch);
    workers.run(patches.size(), 2, [&](const Block& block) {
      for (std::size_t i = block.begin; i < block.end; ++i) {
        const auto& [first, last, own, node] = patches[i];
        std::fill(nearest.begin() + first, nearest.begin() + last, -1);
        find_plain_nearest(sites_.locations.data(), first, last, own,
                           query.tolerance, nearest.data());
      }
    });
  }
  return nearest;
}

template <int Dim>
void SiteTree<Dim>::search(int site, const Query& query,
                           Nearest& nearest) const {
  const auto collect = [&](double bound) {
    Collector<Dim> collector(sites_, site, query, bound, nearest.found);
    if (query.torus) {
      search_torus(*tree_, sites_, site, *query.torus, collector);
    } else {
      tree_->search_around(site, collector.radius(), collector);
    }
    return collector;
  };
  if (const auto radius = query.radius) {
    return collect(*radius * *radius).finish_within(*radius + query.tolerance);
  }
  const auto find_within = [&](double bound) {
    const std::optional<double> kth = collect(bound).finish_nearest();
    if (kth) nearest.usual = std::min(4 * *kth, (3 * nearest.usual + *kth) / 4);
    return kth.has_value();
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
std::vector<Patch<Dim>> SiteTree<Dim>::patches(int most) const {
  return tree_->patches(most);
}

template <int Dim>
std::vector<SiteGroup<Dim>> SiteTree<Dim>::groups(const Patch<Dim>& patch) {
  return MortonTree<Dim>::groups(patch);
}

template class SiteTree<2>;
template class SiteTree<3>;

}  // namespace nnct
