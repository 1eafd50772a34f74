// From a labelling to its curves. A curve is one cell of the class table at
// each r, or for D one cell less another.
#ifndef NNCT_CURVES_PANELS_H
#define NNCT_CURVES_PANELS_H

#include <utility>
#include <vector>

#include "curves/pair_scan.h"
#include "inference/moments.h"
#include "inference/table.h"

namespace nnct {

using ClassPair = std::pair<int, int>;

class Panels {
 public:
  // Without `pairs` there is one curve, K of class 0 less K of class 1.
  Panels(const CurveEstimator& estimator, const std::vector<int>& sizes,
         std::vector<ClassPair> pairs);

  std::size_t terms() const { return terms_; }  // the cells of one curve
  std::size_t curves() const { return cells_.size() / terms_; }
  std::size_t slots() const { return (cells_.size() + 1) * estimator_.slots(); }

  // Where a cell's slots start, or null if its base class is not counted.
  double* place(Label a, Label b, std::vector<double>& sums) const {
    return starts_[a].empty() ? nullptr : &sums[starts_[a][b]];
  }
  void add(const Piece& piece, const Labels& labels,
           std::vector<double>& sums) const;

  // The estimate from each cell: by curve, then by r, then by term.
  std::vector<double> values(std::vector<double> sums,
                             const PairTotals& totals) const;
  Curve curve(std::size_t number, const std::vector<double>& values) const;

  // The cell of a value, with the factor that turns its count into that value.
  Cell cell_of_value(std::size_t i) const {
    return cells_[i / (terms_ * estimator_.length()) * terms_ + i % terms_];
  }

 private:
  const CurveEstimator& estimator_;
  std::size_t terms_;
  std::vector<Cell> cells_;
  // By base class and neighbour class. Pairs that no cell wants go to spare
  // slots after the last, and a class that is not counted has no row.
  std::vector<std::vector<int>> starts_;
};

}  // namespace nnct

#endif
