// One sample of labelled points, and its graph.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "geometry/neighbors.h"
#include "inference/strata.h"

namespace nnct {

// Views memory that someone else owns. Codes are by row, and start at 1.
struct Sample {
  Coordinates points;
  const int* class_codes;
  std::vector<int> sizes;
  const int* stratum_codes;  // or null
  GraphOptions options;
  std::optional<Links> links;  // in place of the options

  int classes() const { return static_cast<int>(sizes.size()); }
};

// How far points at one location share their class, as repeated rows do.
struct PileCount {
  double piles = 0;
  double points = 0;
  double alike = 0;   // adds each point's share of companions in its own class
  double chance = 0;  // what that would be under random labelling
  double n = 0;       // the points that were looked at, in piles or not
};

// One very common class is alike by chance, and would hide the others.
struct PileCensus {
  PileCount all;
  PileCount rarer;  // of the points outside the largest class
};

inline PileCensus take_census(const std::vector<Pile>& piles,
                              const Labels& labels,
                              const std::vector<int>& sizes) {
  PileCensus census;
  const auto largest =
      std::max_element(sizes.begin(), sizes.end()) - sizes.begin();
  std::vector<int> seen(sizes.size());
  for (const auto& [first, last] : piles) {
    const double size = last - first;
    const auto add = [size](PileCount& count, double points, double pairs) {
      count.piles += points > 0;
      count.points += points;
      count.alike += 2 * pairs / (size - 1);
    };
    double pairs = 0;
    for (int i = first; i < last; ++i) pairs += seen[labels[i]]++;
    const double common = seen[largest];
    for (int i = first; i < last; ++i) seen[labels[i]] = 0;
    add(census.all, size, pairs);
    add(census.rarer, size - common, pairs - common * (common - 1) / 2);
  }
  for (std::size_t a = 0; a < sizes.size(); ++a) {
    const auto add = [size = 1.0 * sizes[a]](PileCount& count) {
      count.n += size;
      count.chance += size * (size - 1);
    };
    add(census.all);
    if (a != static_cast<std::size_t>(largest)) add(census.rarer);
  }
  const double others = std::max(1.0, census.all.n - 1);
  for (PileCount* count : {&census.all, &census.rarer})
    count->chance *= count->points / (std::max(1.0, count->n) * others);
  return census;
}

// Sorts the rows of each node by stratum, and gives the stratum of each point.
inline Array<int> order_by_stratum(const int* codes, const Graph& graph,
                                   Array<int>& rows) {
  Array<int> of_point(rows.size());
  graph.for_each_node([&](int node) {
    const int first = graph.first_point[node];
    const int last = graph.first_point[node + 1];
    paced_sort(rows.begin() + first, rows.begin() + last,
               [codes](int a, int b) {
                 return std::pair(codes[a], a) < std::pair(codes[b], b);
               });
    for (int i = first; i < last; ++i) of_point[i] = codes[rows[i]] - 1;
  });
  return of_point;
}

struct LabelledGraph : Neighbors {
  LabelledGraph(const Sample& sample, const Workers& workers,
                Purpose purpose = Purpose::kAny)
      : LabelledGraph(sample.links
                          ? link_neighbors(sample.points, *sample.links,
                                           sample.stratum_codes, workers)
                          : find_neighbors(sample.points, sample.options,
                                           workers, purpose),
                      sample, workers) {}

  LabelledGraph(Neighbors found, const Sample& sample, const Workers& workers)
      : Neighbors(std::move(found)) {
    Array<int> of_point;
    if (sample.stratum_codes != nullptr) {
      of_point = order_by_stratum(sample.stratum_codes, graph, rows);
    }
    labels = labels_by_point(sample.class_codes, rows, workers);
    census = take_census(piles, labels, sample.sizes);
    if (of_point.empty()) return;
    strata.emplace(std::move(of_point), labels, sample.classes());
  }

  Labels labels;
  std::optional<Strata> strata;
  PileCensus census;
};

}  // namespace nnct
