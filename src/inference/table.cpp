#include "inference/table.h"

#include <utility>

namespace nnct {

std::vector<double> Table::row_sums() const {
  std::vector<double> sums(classes);
  for (int b = 0; b < classes; ++b) {
    for (int a = 0; a < classes; ++a) sums[a] += (*this)(a, b);
  }
  return sums;
}

std::vector<double> Table::column_sums() const {
  std::vector<double> sums(classes);
  for (int b = 0; b < classes; ++b) {
    for (int a = 0; a < classes; ++a) sums[b] += (*this)(a, b);
  }
  return sums;
}

// For each pile, the classes present and how many points each has.
struct TableCounter::Mixes {
  std::vector<int> starts;
  std::vector<int> classes;
  std::vector<double> counts;

  void add(const WeightedPair& edge, Table& table) const {
    for (int j = starts[edge.to]; j < starts[edge.to + 1]; ++j) {
      for (int i = starts[edge.from]; i < starts[edge.from + 1]; ++i) {
        // i == j only within a pile and a class, where a point skips itself.
        table(classes[i], classes[j]) +=
            edge.weight * (counts[i] * (counts[j] - (i == j)));
      }
    }
  }
};

TableCounter::TableCounter(const Graph& graph, int classes)
    : classes_(classes), layers_(graph.layers) {
  std::vector<int> pile_of;
  const auto pile = [&](int node) {
    pile_of.resize(graph.nodes(), -1);
    if (pile_of[node] < 0) {
      pile_of[node] = static_cast<int>(piles_.size());
      piles_.push_back({graph.first_point[node], graph.first_point[node + 1]});
    }
    return pile_of[node];
  };
  for (Layer& layer : layers_) {
    layer.whole.reserve(graph.edges.size() / layers_.size());
  }
  for (int node = 0; node < graph.nodes(); ++node) {
    for (const Edge& edge : graph.edges_from(node)) {
      Layer& layer = layers_[edge.layer];
      const Pair pair{graph.first_point[node], graph.first_point[edge.target]};
      if (graph.size(node) > 1 || graph.size(edge.target) > 1) {
        layer.piled.push_back({pile(node), pile(edge.target), edge.weight});
      } else if (edge.weight == 1) {
        layer.whole.push_back(pair);
      } else {
        layer.shared.push_back({pair.from, pair.to, edge.weight});
      }
    }
  }
}

TableCounter::Mixes TableCounter::mix_piles(const Labels& labels) const {
  Mixes mixes;
  if (piles_.empty()) return mixes;
  std::vector<int> tally(classes_);
  mixes.starts.push_back(0);
  for (const Pair& pile : piles_) {
    for (int point = pile.from; point < pile.to; ++point) {
      if (tally[labels[point]]++ == 0) mixes.classes.push_back(labels[point]);
    }
    for (std::size_t i = mixes.counts.size(); i < mixes.classes.size(); ++i) {
      mixes.counts.push_back(std::exchange(tally[mixes.classes[i]], 0));
    }
    mixes.starts.push_back(static_cast<int>(mixes.classes.size()));
  }
  return mixes;
}

void TableCounter::add_whole(const Array<Pair>& pairs, const Labels& labels,
                             Table& table) const {
  const std::size_t classes = classes_;
  std::vector<int> counts(table.cells.size());
  for (const Pair& pair : pairs) {
    ++counts[labels[pair.from] + classes * labels[pair.to]];
  }
  for (std::size_t i = 0; i < counts.size(); ++i) table.cells[i] += counts[i];
}

Tables TableCounter::count(const Labels& labels) const {
  const Mixes mixes = mix_piles(labels);
  Tables tables;
  tables.reserve(layers_.size());
  for (const Layer& layer : layers_) {
    Table table = tables.empty() ? Table(classes_) : tables.back();
    add_whole(layer.whole, labels, table);
    for (const WeightedPair& pair : layer.shared) {
      table(labels[pair.from], labels[pair.to]) += pair.weight;
    }
    for (const WeightedPair& edge : layer.piled) mixes.add(edge, table);
    tables.push_back(std::move(table));
  }
  return tables;
}

}  // namespace nnct
