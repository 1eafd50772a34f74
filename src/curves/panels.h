// From a labelling to its curves. A curve is one cell of the class table at
// each r, or for D one cell less another.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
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
         std::vector<ClassPair> pairs)
      : estimator_(estimator),
        terms_(pairs.empty() ? 2 : 1),
        starts_(sizes.size()) {
    if (pairs.empty()) pairs = {{0, 0}, {1, 1}};
    const int width = static_cast<int>(estimator.slots());
    const std::vector<double> all(sizes.begin(), sizes.end());
    for (const auto& [a, b] : pairs) {
      starts_[a].resize(sizes.size(), static_cast<int>(pairs.size()) * width);
      starts_[a][b] = static_cast<int>(cells_.size()) * width;
      Cell& cell = cells_.emplace_back(cell_of(all, a, b));
      cell.factor = estimator.window().area() / cell.pairs();
    }
    // For D, the links from the smaller class and the total give the rest.
    if (terms_ == 2) starts_[sizes[1] > sizes[0]].clear();
  }

  std::size_t terms() const { return terms_; }  // the cells of one curve
  std::size_t curves() const { return cells_.size() / terms_; }
  std::size_t slots() const { return (cells_.size() + 1) * estimator_.slots(); }

  // Where a cell's slots start, or null if its base class is not counted.
  double* place(Label a, Label b, std::vector<double>& sums) const {
    return starts_[a].empty() ? nullptr : &sums[starts_[a][b]];
  }
  // As in a table, the places are looked up before any is added to.
  void add(const Piece& piece, const Labels& labels,
           std::vector<double>& sums) const {
    constexpr std::size_t kBatch = 256;
    std::array<int, kBatch> places;
    piece.for_each_point([&, label = labels.data(), slots = sums.data()](
                             int point, Range<Link> all) {
      if (starts_[label[point]].empty()) return;
      const int* start = starts_[label[point]].data();
      for (std::size_t first = 0; first < all.size(); first += kBatch) {
        const std::size_t size = std::min(kBatch, all.size() - first);
        const Link* links = all.begin() + first;
        for (std::size_t j = 0; j < size; ++j)
          places[j] = start[label[links[j].to]] + links[j].slot;
        for (std::size_t j = 0; j < size; ++j)
          slots[places[j]] += links[j].weight;
      }
    });
  }

  // The estimate from each cell: by curve, then by r, then by term.
  std::vector<double> values(std::vector<double> sums,
                             const PairTotals& totals) const {
    const std::size_t width = estimator_.slots();
    const std::size_t length = estimator_.length();
    for (std::size_t i = 0; terms_ == 2 && i < width; ++i) {
      // The spare slots hold the links between the classes, one way.
      const double counted =
          sums[i] + sums[width + i] + 2 * sums[2 * width + i];
      sums[starts_[0].empty() ? i : width + i] =
          above_rounding(totals.pooled[i] - counted, totals.pooled[i]);
    }
    std::vector<double> values(cells_.size() * length);
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      const Curve own = estimator_.finish(&sums[i * width], cells_[i].pairs());
      double* first = &values[i / terms_ * length * terms_ + i % terms_];
      for (std::size_t r = 0; r < length; ++r) first[r * terms_] = own[r];
    }
    return values;
  }

  Curve curve(std::size_t number, const std::vector<double>& values) const {
    Curve curve(estimator_.length());
    const double* next = &values[number * curve.size() * terms_];
    for (double& value : curve) {
      const double first = *next++;
      const double gap = first - (terms_ == 2 ? *next++ : 0);
      value = above_rounding(std::abs(gap), first) > 0 ? gap : 0;
    }
    return curve;
  }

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
