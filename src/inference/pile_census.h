// How far points at one location share their class, as repeated rows do.
#ifndef NNCT_INFERENCE_PILE_CENSUS_H
#define NNCT_INFERENCE_PILE_CENSUS_H

#include <vector>

#include "geometry/sites.h"
#include "inference/table.h"

namespace nnct {

struct PileCensus {
  double piles = 0;
  double points = 0;
  double alike = 0;  // adds each point's share of companions in its own class
};

inline PileCensus take_census(const std::vector<Pile>& piles,
                              const Labels& labels, int classes) {
  PileCensus census;
  std::vector<int> seen(classes);
  for (const auto& [first, last] : piles) {
    double pairs = 0;
    for (int point = first; point < last; ++point)
      pairs += seen[labels[point]]++;
    for (int point = first; point < last; ++point) seen[labels[point]] = 0;
    census.piles += 1;
    census.points += last - first;
    census.alike += 2 * pairs / (last - first - 1);
  }
  return census;
}

}  // namespace nnct

#endif
