// The class table of a labelled graph.
#pragma once

#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "geometry/graph.h"
#include "runtime/workers.h"

namespace nnct {

using Label = std::uint16_t;
using Labels = Array<Label>;  // the class of each of a graph's points

// A label, and the number of points that carry it.
struct Share {
  Label label;
  int size;
};
using Shares = std::vector<Share>;

// Base class by neighbour class, stored by column.
struct Table {
  int classes;
  std::vector<double> cells;

  explicit Table(int classes)
      : classes(classes), cells(static_cast<std::size_t>(classes) * classes) {}

  double& operator()(int a, int b) { return cells[a + classes * b]; }
  double operator()(int a, int b) const { return cells[a + classes * b]; }
  double trace() const;
  double total() const {
    return std::accumulate(cells.begin(), cells.end(), 0.0);
  }
  Table transposed() const;
  std::vector<double> row_sums() const;
  std::vector<double> column_sums() const;
};

using Tables = std::vector<Table>;  // one for each k

// Puts classes given by row, from 1, into the order of a graph's points.
Labels labels_by_point(const int* codes, const Array<int>& rows,
                       const Workers& workers);

// The tables of one labelling. For many, keep a TableCounter.
Tables count_tables(const Graph& graph, const Labels& labels, int classes,
                    const Workers& workers);

// For each of some runs of points, the classes present and their points. So a
// pile is counted only once, however many points have it for a neighbour.
class Mixes {
 public:
  explicit Mixes(int classes) : tally_(classes) {}

  void add(const Labels& labels, int first, int last) {
    for (int point = first; point < last; ++point) {
      if (tally_[labels[point]]++ == 0) shares_.push_back({labels[point], 0});
    }
    for (std::size_t i = starts_.back(); i < shares_.size(); ++i)
      shares_[i].size = std::exchange(tally_[shares_[i].label], 0);
    starts_.push_back(static_cast<int>(shares_.size()));
  }

  Range<Share> operator[](int run) const {
    return {shares_.data() + starts_[run], shares_.data() + starts_[run + 1]};
  }

 private:
  std::vector<int> tally_;
  std::vector<int> starts_{0};
  Shares shares_;
};

// Sorts a graph's edges by kind, once, so that recounting is quick.
class TableCounter {
 public:
  // For many counts, which repay finding the edges that mirror each other.
  TableCounter(const Graph& graph, int classes)
      : TableCounter(graph, classes, 0, graph.nodes(), true) {}

  // Counts the edges from nodes [first, last).
  TableCounter(const Graph& graph, int classes, int first, int last,
               bool joins_mirrors = false);

  Tables count(const Labels& labels) const;

  // The edges and cells that one count reads.
  std::size_t cost() const { return cost_; }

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
    Array<Pair> mutual;               // both ways between points, with weight 1
    Array<Pair> whole;                // between points, with weight 1
    Array<WeightedPair> shared;       // between points
    std::vector<WeightedPair> piled;  // between entries of `piles_`
  };

  static void add_piled(const std::vector<WeightedPair>& edges,
                        const Mixes& mixes, Table& table);
  template <class Pairs, class Add>
  void for_each_cell(const Pairs& pairs, const Labels& labels, Add add) const;

  int classes_;
  std::size_t cost_;
  std::vector<Layer> layers_;
  std::vector<Pair> piles_;  // ranges of points, counted class by class
};

}  // namespace nnct
