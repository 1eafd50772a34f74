// One sample of labelled points, and its graph.
#ifndef NNCT_INFERENCE_SAMPLE_H
#define NNCT_INFERENCE_SAMPLE_H

#include <optional>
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
struct PileCensus {
  double piles = 0;
  double points = 0;
  double alike = 0;  // adds each point's share of companions in its own class
};

PileCensus take_census(const std::vector<Pile>& piles, const Labels& labels,
                       int classes);

struct LabelledGraph : Neighbors {
  LabelledGraph(const Sample& sample, const Workers& workers);

  Labels labels;
  std::optional<Strata> strata;
  PileCensus census;
};

}  // namespace nnct

#endif
