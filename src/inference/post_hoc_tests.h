// Tests of single cells and single rows. Both treat the classes that they do
// not name as one, which keeps the work at O(q^2).
#ifndef NNCT_INFERENCE_POST_HOC_TESTS_H
#define NNCT_INFERENCE_POST_HOC_TESTS_H

#include <vector>

#include "inference/overall_tests.h"
#include "inference/scores.h"

namespace nnct {

enum class CellMethod { kDixon, kIII };

class CellTests {
 public:
  CellTests(const GraphSums& sums, const std::vector<double>& sizes,
            CellMethod method);

  const Table& variances() const { return variances_; }

  // What each count is compared with. Version III takes it from column sums.
  Table expected(const Table& counts) const;

  // kUndefined where the variance is 0.
  std::vector<double> scores(Score score, const Table& counts) const;

 private:
  double column_share(int a, int b) const;

  double n_;
  std::vector<double> sizes_;
  CellMethod method_;
  Table means_;
  Table variances_;
};

// Dixon's class-specific chi-square for each row of the table.
class ClassTests {
 public:
  ClassTests(const GraphSums& sums, const std::vector<double>& sizes);

  std::vector<ChiSquare> test(const Table& counts) const;

 private:
  // A row has two uncorrelated parts: its diagonal cell, and how the rest is
  // spread over the other classes.
  struct Row {
    double diagonal_mean = 0;
    double total_mean = 0;
    double slope = 0;  // of the diagonal cell on a row total that varies
    double diagonal_variance = 0;
    double spread_variance = 0;  // per point of a neighbour class
  };

  double n_;
  std::vector<double> sizes_;
  std::vector<Row> rows_;
};

}  // namespace nnct

#endif
