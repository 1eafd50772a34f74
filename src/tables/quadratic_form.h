// x' Sigma^- x for a class table, in O(q^2) and without Sigma. The letters are
// those of vignette("methods"), "The closed form".
#pragma once

#include <vector>

#include "inference/graph_sums.h"
#include "inference/table.h"

namespace nnct {

// One of three parts of a table that are uncorrelated under random labelling.
struct Part {
  double variance = 0;  // V; the part drops out when this is 0
  double weight = 0;    // the factor of its sum of squares
  double df = 0;
};

class QuadraticForm {
 public:
  QuadraticForm(const GraphSums& sums, std::vector<double> sizes);

  double beta() const { return beta_; }
  const Part& columns() const { return columns_; }
  const Part& symmetric() const { return symmetric_; }
  const Part& antisymmetric() const { return antisymmetric_; }

  // F(x), for a table whose cells add up to 0.
  double value(const Table& x) const;

  // The form of all the differences x(a, b) - x(b, a), and its df.
  double asymmetry(const Table& x) const;
  double asymmetry_df() const { return flows_.df + antisymmetric_.df; }

  // Does the O(q^3) work that adjusted_value() needs.
  void prepare_adjustment();

  // The least F(x - delta(c)): what is left once column sums are allowed for.
  double adjusted_value(const Table& x) const;

 private:
  // Calls `on_column(a, residual)` for each class, and
  // `on_pair(a, b, m, sym, anti)` for each live cell with a <= b.
  template <class OnColumn, class OnPair>
  void split(const Table& x, OnColumn on_column, OnPair on_pair) const;

  double live_cells(int a) const;

  double n_;
  std::vector<double> sizes_;
  int classes_;
  double beta_ = 0;
  Part columns_;
  Part symmetric_;
  Part antisymmetric_;
  Part flows_;  // row sums less column sums

  // c(largest_) is minus the sum of the other unknowns.
  int largest_ = 0;
  std::vector<double> column_effects_;  // column sums of delta, by unknown
  std::vector<double> cholesky_;        // of the normal equations
};

}  // namespace nnct
