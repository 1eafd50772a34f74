// The cells of many samples, added up. Samples are drawn independently, so
// their means and variances add too.
#ifndef NNCT_TABLES_POOL_H
#define NNCT_TABLES_POOL_H

#include <vector>

#include "inference/shapes.h"
#include "tables/families.h"

namespace nnct {

struct PooledCells {
  Table observed;
  Table expected;
  Table variances;
};

struct Pool {
  PooledCells add_up(const std::vector<TestedTable>& tables) const;
  Doubt doubt(Alternative alternative) const;

  // Each simulation draws every sample anew, from its own of `nulls` and
  // `seeds`. Without seeds, the data give one. The plans are for the pooled
  // "cells", and for any samples that are to share the draws, by their numbers.
  std::vector<PValues> simulate(const std::vector<Null<TestedTable>>& nulls,
                                const std::vector<Seed>& seeds,
                                const Plans& plans, const CellRule& rule,
                                const Workers& workers) const;

  int classes;
  std::vector<TestedTable> samples;
  std::vector<std::vector<int>> places;  // of each sample's classes among all
};

}  // namespace nnct

#endif
