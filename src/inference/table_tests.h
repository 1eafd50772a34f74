// Any mix of overall, class and cell tests of one table, so that one set of
// simulations serves them all.
#ifndef NNCT_INFERENCE_TABLE_TESTS_H
#define NNCT_INFERENCE_TABLE_TESTS_H

#include <optional>
#include <vector>

#include "inference/post_hoc_tests.h"

namespace nnct {

// What the means and covariances of a table rest on.
struct NullModel {
  GraphSums sums;
  std::vector<double> sizes;
};

// The paper's two departures from the exact moments.
struct Conventions {
  bool as_published = false;  // takes the row sums for the class sizes
  bool qr_adjust = false;     // takes Q and R from a Poisson pattern

  NullModel apply(NullModel model, const Table& counts) const;
};

struct TableRequest {
  Conventions conventions;
  std::vector<Method> methods;
  bool classes = false;
  std::optional<CellMethod> cells;
};

struct TableTests {
  // `counts` matters only to the conventions.
  TableTests(const NullModel& exact, const Table& counts,
             const TableRequest& request);

  // The parts of the combined test, which needs Dixon's cells: the diagonal's
  // |Z|, the largest |s| and the sum of s^2, with s the deviance score.
  std::vector<double> combined_scores(const Table& counts) const;

  TableRequest request;
  NullModel model;
  OverallTests overall;
  DiagonalTest diagonal;
  std::optional<ClassTests> classes;
  std::optional<CellTests> cells;
};

}  // namespace nnct

#endif
