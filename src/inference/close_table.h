// Class tables for points that are counted once, and so would not repay a
// graph.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "geometry/cell_grid.h"
#include "geometry/neighbors.h"
#include "inference/table.h"

namespace nnct {

// The largest square whose root is within reach, as a graph would have it.
inline double squared_limit(double reach) {
  double limit = reach * reach;
  while (std::sqrt(std::nextafter(limit, kInfinity)) <= reach)
    limit = std::nextafter(limit, kInfinity);
  return limit;
}

// Counts of pairs by layer and by the classes of their points, from 1. Each
// inner layer counts its ring alone, and the last its whole disc.
class CloseCounts {
 public:
  CloseCounts(const std::vector<double>& reaches, int classes)
      : limits_(reaches.size()),
        width_(classes + 1),
        counts_(reaches.size() * width_ * width_) {
    std::transform(reaches.begin(), reaches.end(), limits_.begin(),
                   squared_limit);
  }

  // The few pairs of the inner layers are set aside, without a branch, and
  // sorted into their rings a batch at a time.
  template <bool kHasInner>
  void add(const CellGrid& grid) {
    constexpr int kBatch = 256;
    std::array<Pair, 2 * kBatch> aside;
    Pair* held = aside.data();
    const double limit = limits_.back();
    const double next_limit = limits_[limits_.size() - 1 - kHasInner];
    grid.for_each_run([&, limit, next_limit, width = width_, x = grid.x.data(),
                       y = grid.y.data(), code = grid.value.data(),
                       widest = of_layer(limits_.size() - 1)](
                          int point, int first, int last) {
      const int own = width * code[point];
      std::int64_t* row = widest + own;
      const Point centre{x[point], y[point]};
      Pair* next = held;
      do {
        const int end = kHasInner ? std::min(last, first + kBatch) : last;
        for (; first < end; ++first) {
          const double dx = x[first] - centre.x;
          const double dy = y[first] - centre.y;
          const double squared = dx * dx + dy * dy;
          const int other = code[first];
          row[other] += squared <= limit;
          if (kHasInner) {
            *next = {squared, own + other};
            next += squared <= next_limit;
          }
        }
        if (kHasInner && next >= aside.data() + kBatch) {
          sort_into_rings(aside.data(), std::exchange(next, aside.data()));
        }
      } while (first < last);
      held = next;
    });
    sort_into_rings(aside.data(), held);
  }

  Tables tables() const {
    const std::size_t inner = limits_.size() - 1;
    Tables tables(limits_.size(), Table(width_ - 1));
    for (std::size_t layer = 0; layer <= inner; ++layer) {
      if (layer > 0 && layer < inner) tables[layer] = tables[layer - 1];
      const std::int64_t* own = &counts_[layer * width_ * width_];
      for (int b = 1; b < width_; ++b) {
        for (int a = 1; a < width_; ++a) {
          tables[layer](a - 1, b - 1) +=
              static_cast<double>(own[a + width_ * b] + own[b + width_ * a]);
        }
      }
    }
    return tables;
  }

 private:
  struct Pair {
    double squared;
    int cell;
  };

  std::int64_t* of_layer(std::size_t layer) {
    return &counts_[layer * width_ * width_];
  }

  // From the outermost ring inwards, each hands on the pairs that lie within
  // it.
  void sort_into_rings(Pair* first, Pair* last) {
    for (std::size_t layer = limits_.size() - 1; layer-- > 0;) {
      std::int64_t* ring = of_layer(layer);
      const double floor = layer > 0 ? limits_[layer - 1] : -1;
      Pair* next = first;
      for (const Pair* each = first; each < last; ++each) {
        const Pair pair = *each;
        const int is_inside = pair.squared <= floor;
        ring[pair.cell] += 1 - is_inside;
        *next = pair;
        next += is_inside;
      }
      last = next;
    }
  }

  std::vector<double> limits_;  // squared
  int width_;
  std::vector<std::int64_t> counts_;
};

// The values of `grid` are classes, from 1. The `reaches` rise.
inline Tables count_close_pairs(const CellGrid& grid,
                                const std::vector<double>& reaches,
                                int classes) {
  CloseCounts counts(reaches, classes);
  if (reaches.size() > 1) {
    counts.add<true>(grid);
  } else {
    counts.add<false>(grid);
  }
  return counts.tables();
}

// The rows of the classes that are `bases`, for one k, whose ties are shared.
// There must be more than k points.
inline Table count_nearest(const CellGrid& grid, const GraphOptions& options,
                           const std::vector<bool>& bases) {
  const auto k = static_cast<std::size_t>(options.ks.back());
  const double tolerance = options.tolerance.value_or(0);
  Table table(static_cast<int>(bases.size()));
  std::vector<double> least;  // squared, rising
  std::vector<Neighbor> found;
  std::vector<Cut> cuts(1);
  Array<Edge> edges;
  Pace pace;
  for (int point = 0; point < static_cast<int>(grid.x.size()); ++point) {
    if (!bases[grid.value[point] - 1]) continue;
    int reaches = 1;
    const auto each_within = [&](const double& limit, const auto& visit) {
      grid.around(point, reaches, [&](int other, int last) {
        for (pace(1 + last - other); other < last; ++other) {
          const double dx = grid.x[other] - grid.x[point];
          const double dy = grid.y[other] - grid.y[point];
          const double squared = dx * dx + dy * dy;
          if (squared <= limit && other != point) visit(other, squared);
        }
      });
    };
    double kth = kInfinity;
    for (;; reaches *= 2) {
      least.assign(k, kInfinity);
      each_within(least.back(), [&](int, double squared) {
        std::size_t at = k - 1;
        for (; at > 0 && least[at - 1] > squared; --at)
          least[at] = least[at - 1];
        least[at] = squared;
      });
      kth = std::sqrt(least.back()) + tolerance;
      if (kth <= reaches * grid.reach) break;
    }
    found.clear();
    each_within(kth * kth * (1 + 1e-12), [&](int other, double squared) {
      found.push_back({std::sqrt(squared), grid.value[other] - 1, 1});
    });
    std::sort(found.begin(), found.end(),
              [](Neighbor a, Neighbor b) { return a.distance < b.distance; });
    find_cuts(found, options.ks, tolerance, cuts);
    if (options.reach) cut_beyond(*options.reach + tolerance, found, cuts);
    edges.clear();
    add_shared_edges(found, cuts, options.ties, edges);
    for (const Edge& edge : edges)
      table(grid.value[point] - 1, edge.target) += edge.weight;
  }
  return table;
}

}  // namespace nnct
