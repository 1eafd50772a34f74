// A search for each point would be slow where the class lies far off. So one
// list of candidates goes down the tree of all the sites, and at each node
// loses those that cannot be nearest to anything in its box (Kanungo et al.
// 2002, An efficient k-means clustering algorithm). Along a dense curve too few
// are lost, and there the sites search.
#include "geometry/class_distances.h"

#include <algorithm>
#include <cmath>
#include <mutex>

#include "geometry/site_tree.h"
#include "geometry/slab_tree.h"

namespace nnct {
namespace {

template <int Dim>
struct Candidate {
  Location<Dim> location;
  int site;
  int points;  // of the class
};

// Whether `rival` is at least as near as `place` to all of `box`. This form has
// no squares, in which a far corner would swamp the difference.
template <int Dim>
inline bool is_beaten(const Location<Dim>& place, const Location<Dim>& rival,
                      const Box<Dim>& box) {
  double least = 0;
#pragma GCC unroll 3
  for (int i = 0; i < Dim; ++i) {
    const double gap = place[i] - rival[i];
    const double middle = (place[i] + rival[i]) / 2;
    least +=
        std::min(gap * (middle - box.low[i]), gap * (middle - box.high[i]));
  }
  return least >= 0;
}

// The candidates of a class, with a tree that the first thread to need it
// builds.
template <int Dim>
class Targets {
 public:
  using Tree = SlabTree<Dim, Candidate<Dim>>;

  explicit Targets(Range<Candidate<Dim>> all) : all_(all) {}

  Range<Candidate<Dim>> all() const { return all_; }

  const Tree& tree() {
    std::unique_lock lock(mutex_, std::defer_lock);
    while (!lock.try_lock()) {
      std::this_thread::sleep_for(std::chrono::microseconds(200));
      checkpoint();
    }
    if (!tree_) tree_.emplace(all_);
    return *tree_;
  }

 private:
  Range<Candidate<Dim>> all_;
  std::mutex mutex_;
  std::optional<Tree> tree_;
};

template <int Dim>
class Descent {
 public:
  using Candidates = Range<Candidate<Dim>>;

  Descent(const Sites<Dim>& sites, const std::vector<SiteGroup<Dim>>& groups,
          Targets<Dim>& targets)
      : sites_(sites), groups_(groups), targets_(targets) {}

  // Calls `settle(site, squared, own)` with the squared distance to the nearest
  // candidate at another site, and the points of any at its own.
  template <class Settle>
  void run(int number, Candidates given, std::size_t depth,
           const Settle& settle) {
    const SiteGroup<Dim>& group = groups_[number];
    if (depth == kept_.size()) kept_.emplace_back();
    const Candidates kept = filter(given, group.bounds, kept_[depth]);
    const std::size_t size = group.last - group.first;
    const bool is_crowded = kept.size() > 5 * size + 64;
    if (group.upper > 0 && !is_crowded) {
      run(number + 1, kept, depth + 1, settle);
      run(group.upper, kept, depth + 1, settle);
      return;
    }
    const auto* tree = is_crowded ? &targets_.tree() : nullptr;
    for (int site = group.first; site < group.last; ++site) {
      const Location<Dim>& from = sites_.locations[site];
      double least = kInfinity;
      int own = 0;
      const auto scan = [&](Candidates some) {
        double found = least;
        for (const Candidate<Dim>& candidate : some) {
          const double squared =
              squared_distance<Dim>(from, candidate.location);
          if (candidate.site == site) {
            own = candidate.points;
          } else {
            found = std::min(found, squared);
          }
        }
        least = found;
        pace_(1 + some.size());
      };
      if (tree != nullptr) {
        tree->search(from, least, scan);
      } else {
        scan(kept);
      }
      settle(site, least, own);
    }
  }

 private:
  // A site's nearest may be itself, so it takes two rivals to rule one out.
  Candidates filter(Candidates given, const Box<Dim>& box,
                    Array<Candidate<Dim>>& kept) {
    if (given.size() <= 2) return given;
    Location<Dim> centre;
    for (int i = 0; i < Dim; ++i) centre[i] = (box.low[i] + box.high[i]) / 2;
    struct Rival {
      double squared;
      const Candidate<Dim>* candidate;
    };
    Rival best{kInfinity, given.first};
    Rival second = best;
    for (const Candidate<Dim>& candidate : given) {
      const double squared = squared_distance<Dim>(centre, candidate.location);
      if (squared >= second.squared) continue;
      second = {squared, &candidate};
      if (squared < best.squared) std::swap(best, second);
    }
    if (kept.size() < given.size()) {
      kept.clear();
      kept.resize(given.size());
    }
    Candidate<Dim>* next = kept.data();
    for (const Candidate<Dim>& candidate : given) {
      *next = candidate;
      const int beaten =
          is_beaten<Dim>(candidate.location, best.candidate->location, box) +
          is_beaten<Dim>(candidate.location, second.candidate->location, box);
      const int is_rival =
          (&candidate == best.candidate) + (&candidate == second.candidate);
      next += beaten - is_rival < 2;
    }
    pace_(given.size());
    return {kept.data(), next};
  }

  const Sites<Dim>& sites_;
  const std::vector<SiteGroup<Dim>>& groups_;
  Targets<Dim>& targets_;
  std::vector<Array<Candidate<Dim>>> kept_;  // by depth
  Pace pace_;
};

template <int Dim>
void find_in(const Indexed<Dim>& index, const int* codes,
             const std::vector<int>& wanted,
             std::optional<double> sphere_radius, double none,
             const std::function<double*()>& new_column,
             const Workers& workers) {
  const Sites<Dim>& sites = index.sites;
  const auto site_count = static_cast<int>(sites.locations.size());
  std::vector<std::vector<SiteGroup<Dim>>> parts;
  for (const auto& patch : index.tree.patches(std::max(8192, site_count / 12)))
    parts.push_back(index.tree.groups(patch));
  Array<int> by_point(sites.rows.size());
  Pace pace;
  for (std::size_t i = 0; i < by_point.size(); ++i, pace())
    by_point[i] = codes[sites.rows[i]];

  Array<Candidate<Dim>> candidates;
  for (std::size_t done = 0; done < wanted.size(); ++done) {
    const int code = wanted[done];
    candidates.clear();
    for (int site = 0; site < site_count; ++site, pace()) {
      const int* first = &by_point[sites.first_point[site]];
      const auto count =
          static_cast<int>(std::count(first, first + sites.size(site), code));
      if (count > 0)
        candidates.emplace_back(sites.locations[site], site, count);
    }
    double* column = new_column();
    const auto settle = [&](int site, double squared, int own) {
      double distance = std::sqrt(squared) / sites.scale;
      if (sphere_radius) distance = arc_over(distance, 2 * *sphere_radius);
      if (squared == kInfinity) distance = none;
      for (int i = sites.first_point[site]; i < sites.first_point[site + 1];
           ++i)
        column[sites.rows[i]] = own > (by_point[i] == code) ? 0 : distance;
    };
    Targets<Dim> targets(
        {candidates.data(), candidates.data() + candidates.size()});
    workers.during(done, done + 1, wanted.size())
        .run(parts.size(), 1, [&](const Block& block) {
          Descent<Dim>(sites, parts[block.index], targets)
              .run(0, targets.all(), 0, settle);
        });
  }
}

}  // namespace

void find_class_distances(const SiteIndex& index, const int* codes,
                          const std::vector<int>& wanted,
                          std::optional<double> sphere_radius, double none,
                          const std::function<double*()>& new_column,
                          const Workers& workers) {
  std::visit(
      [&](const auto& own) {
        find_in(own, codes, wanted, sphere_radius, none, new_column, workers);
      },
      index);
}

}  // namespace nnct
