// The class table of a labelled graph.
#ifndef NNCT_INFERENCE_TABLE_H
#define NNCT_INFERENCE_TABLE_H

#include <cstdint>
#include <vector>

#include "geometry/graph.h"

namespace nnct {

using Label = std::uint16_t;
using Labels = Array<Label>;  // the class of each of a graph's points

// Base class by neighbour class, stored by column.
struct Table {
  int classes;
  std::vector<double> cells;

  explicit Table(int classes)
      : classes(classes), cells(static_cast<std::size_t>(classes) * classes) {}

  double& operator()(int a, int b) { return cells[a + classes * b]; }
  double operator()(int a, int b) const { return cells[a + classes * b]; }
  std::vector<double> row_sums() const;
  std::vector<double> column_sums() const;
};

using Tables = std::vector<Table>;  // one for each k

// Puts labels given by row into the order of a graph's points.
template <class LabelOfRow>
Labels labels_by_point(const Array<int>& rows, LabelOfRow label_of) {
  Labels labels(rows.size());
  for (std::size_t point = 0; point < rows.size(); ++point) {
    labels[point] = static_cast<Label>(label_of(rows[point]));
  }
  return labels;
}

// Sorts a graph's edges by kind, once, so that recounting is quick.
class TableCounter {
 public:
  TableCounter(const Graph& graph, int classes);

  Tables count(const Labels& labels) const;

 private:
  struct Pair {
    int from;
    int to;
  };
  struct WeightedPair {
    int from;
    int to;
    double weight;
  };
  struct Layer {
    Array<Pair> whole;                 // between points, with weight 1
    std::vector<WeightedPair> shared;  // between points
    std::vector<WeightedPair> piled;   // between entries of `piles_`
  };
  struct Mixes;

  Mixes mix_piles(const Labels& labels) const;
  void add_whole(const Array<Pair>& pairs, const Labels& labels,
                 Table& table) const;

  int classes_;
  std::vector<Layer> layers_;
  std::vector<Pair> piles_;  // ranges of points, counted class by class
};

}  // namespace nnct

#endif
