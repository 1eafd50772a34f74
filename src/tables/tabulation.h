// From a sample of points to its table, and what the tests will need.
#ifndef NNCT_TABLES_TABULATION_H
#define NNCT_TABLES_TABULATION_H

#include <optional>
#include <vector>

#include "inference/sample.h"
#include "tables/table_tests.h"

namespace nnct {

struct Tabulation : LabelledGraph {
  Tabulation(const Sample& sample, const Workers& workers);

  Table counts;
  GraphSums sums;
  std::vector<double> distances;   // to the k-th neighbour, added up by class
  std::optional<Texture> texture;  // unless the neighbours are the k nearest
  std::optional<SimulatedMoments> moments;  // within strata
};

}  // namespace nnct

#endif
