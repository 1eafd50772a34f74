// Tests of single cells and single rows. Both treat the classes that they do
// not name as one, which keeps the work at O(q^2).
#pragma once

#include <utility>
#include <vector>

#include "tables/cell_counts.h"
#include "tables/overall_tests.h"

namespace nnct {

enum class CellMethod { kDixon, kIII };

class CellTests {
 public:
  CellTests(const GraphSums& sums, const std::vector<double>& sizes,
            CellMethod method);

  // Dixon's method, with moments from elsewhere. Some come from `shifts`.
  CellTests(std::vector<double> sizes, Table means, Table variances,
            std::optional<ShiftPilot> shifts);

  const Table& variances() const { return variances_; }

  // What each count is compared with. Version III takes it from column sums.
  Table expected(const Table& counts) const;

  CellCounts beside(const Table& counts) const;

  // kUndefined where the variance is 0.
  std::vector<double> scores(Score score, const Table& counts) const;

 private:
  double column_share(int a, int b) const;

  double n_;
  std::vector<double> sizes_;
  CellMethod method_ = CellMethod::kDixon;
  Table means_;
  Table variances_;
  std::optional<ShiftPilot> shifts_;
};

enum class Role { kBase, kNeighbor };

// Dixon's class-specific chi-square for each row of the table, or each column.
class ClassTests {
 public:
  ClassTests(GraphSums sums, const std::vector<double>& sizes, Role role);

  std::vector<ChiSquare> test(const Table& counts) const;

 private:
  // A row has two uncorrelated parts: its diagonal cell, and how the rest is
  // spread over the other classes.
  struct Row {
    double diagonal_mean = 0;
    double total_mean = 0;
    double total_variance = 0;
    double slope = 0;  // of the diagonal cell on a row total that varies
    double diagonal_variance = 0;
    double spread_variance = 0;  // per point of a neighbour class
  };

  std::vector<double> spreads_of(const Table& counts,
                                 const std::vector<double>& totals) const;
  std::vector<ChiSquare> test_rows(const Table& counts) const;

  Role role_;
  double n_;
  std::vector<double> sizes_;
  std::vector<Row> rows_;
};

}  // namespace nnct
