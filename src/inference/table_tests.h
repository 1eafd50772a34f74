// Any mix of overall, class and cell tests of one table, so that one set of
// simulations serves them all.
#ifndef NNCT_INFERENCE_TABLE_TESTS_H
#define NNCT_INFERENCE_TABLE_TESTS_H

#include <optional>
#include <vector>

#include "inference/alternative.h"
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
  Alternative alternative = Alternative::kTwoSided;
  bool cell_maximum = false;
};

struct TableTests {
  // `counts` matters only to the conventions.
  TableTests(const NullModel& exact, const Table& counts,
             const TableRequest& request);

  // The overall statistics, then the classes', then how extreme each cell is.
  // With `cell_maximum` the cells come twice: an observed table repeats them,
  // and a simulated one gives its most extreme cell in every place.
  std::vector<double> scores(const Table& counts, bool simulated) const;

  const TableRequest& request;
  NullModel model;
  OverallTests overall;
  std::optional<ClassTests> classes;
  std::optional<CellTests> cells;
};

}  // namespace nnct

#endif
