// The cells of many samples, added up. Samples are labelled independently, so
// their means and variances add too.
#ifndef NNCT_INFERENCE_POOLED_CELLS_H
#define NNCT_INFERENCE_POOLED_CELLS_H

#include <vector>

#include "inference/table_tests.h"

namespace nnct {

struct PooledCells {
  explicit PooledCells(int classes)
      : observed(classes), expected(classes), variances(classes) {}

  // Of one sample.
  PooledCells(const CellTests& tests, const Table& counts)
      : observed(counts),
        expected(tests.expected(counts)),
        variances(tests.variances()) {}

  // `places` holds the pooled number of each of the sample's classes.
  void add(const CellTests& tests, const Table& counts,
           const std::vector<int>& places);

  std::vector<double> scores(Score score) const {
    return cell_scores(score, observed, expected, variances);
  }

  Table observed;
  Table expected;
  Table variances;
};

// Adds each of a sample's cells to its place in a pooled table.
template <class Value>
void add_cells(const std::vector<Value>& cells, const std::vector<int>& places,
               int classes, std::vector<Value>& pooled) {
  auto next = cells.begin();
  for (const int b : places) {
    for (const int a : places) pooled[a + classes * b] += *next++;
  }
}

inline void PooledCells::add(const CellTests& tests, const Table& counts,
                             const std::vector<int>& places) {
  const int classes = observed.classes;
  add_cells(counts.cells, places, classes, observed.cells);
  add_cells(tests.expected(counts).cells, places, classes, expected.cells);
  add_cells(tests.variances().cells, places, classes, variances.cells);
}

}  // namespace nnct

#endif
