#include "inference/table.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <utility>

namespace nnct {
namespace {

bool is_mirrored(const Graph& graph, int node, const Edge& edge) {
  for (const Edge& reply : graph.edges_between(edge.target, node)) {
    if (reply.layer == edge.layer && reply.weight == edge.weight) return true;
  }
  return false;
}

}  // namespace

double Table::trace() const {
  double sum = 0;
  for (int a = 0; a < classes; ++a) sum += (*this)(a, a);
  return sum;
}

Table Table::transposed() const {
  Table mirror(classes);
  for (int b = 0; b < classes; ++b) {
    for (int a = 0; a < classes; ++a) mirror(b, a) = (*this)(a, b);
  }
  return mirror;
}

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
    const double* column = &cells[static_cast<std::size_t>(classes) * b];
    sums[b] = std::accumulate(column, column + classes, 0.0);
  }
  return sums;
}

Labels labels_by_point(const int* codes, const Array<int>& rows,
                       const Workers& workers) {
  Labels labels(rows.size());
  workers.run(rows.size(), 65536, [&](const Block& block) {
    for (std::size_t point = block.begin; point < block.end; ++point) {
      labels[point] = static_cast<Label>(codes[rows[point]] - 1);
    }
  });
  return labels;
}

// Totals the classes around each pile before it multiplies by the pile's own.
void TableCounter::add_piled(const std::vector<WeightedPair>& edges,
                             const Mixes& mixes, Table& table) {
  std::vector<double> around(table.classes);
  std::vector<int> met;
  Pace pace;
  for (auto edge = edges.begin(); edge != edges.end(); met.clear()) {
    const int from = edge->from;
    double own = 0;  // the weight that a point would give itself
    for (; edge != edges.end() && edge->from == from; ++edge) {
      if (edge->to == from) own = edge->weight;
      for (const auto [label, size] : mixes[edge->to]) {
        if (around[label] == 0) met.push_back(label);
        around[label] += edge->weight * size;
      }
      pace(met.size());
    }
    for (const int b : met) {
      const double weight = std::exchange(around[b], 0);
      double* column = &table(0, b);
      for (const auto [a, size] : mixes[from])
        column[a] += size * (a == b ? weight - own : weight);
      pace(mixes[from].size());
    }
  }
}

TableCounter::TableCounter(const Graph& graph, int classes, int first, int last,
                           bool joins_mirrors)
    : classes_(classes),
      cost_(std::size_t{1} * graph.layers * classes * classes),
      layers_(graph.layers) {
  std::vector<int> pile_of;
  const auto pile = [&](int node) {
    pile_of.resize(graph.nodes(), -1);
    if (pile_of[node] < 0) {
      pile_of[node] = static_cast<int>(piles_.size());
      piles_.push_back({graph.first_point[node], graph.first_point[node + 1]});
    }
    return pile_of[node];
  };
  graph.for_each_node(first, last, [&](int node) {
    std::size_t met = 0;
    for (const Edge& edge : graph.edges_from(node)) {
      Layer& layer = layers_[edge.layer];
      const Pair pair{graph.first_point[node], graph.first_point[edge.target]};
      met += std::min(classes, graph.size(edge.target));
      if (graph.size(node) > 1 || graph.size(edge.target) > 1) {
        layer.piled.push_back({pile(node), pile(edge.target), edge.weight});
      } else if (edge.weight != 1) {
        layer.shared.emplace_back(pair.from, pair.to, edge.weight);
      } else if (!joins_mirrors || !is_mirrored(graph, node, edge)) {
        layer.whole.emplace_back(pair.from, pair.to);
      } else if (node < edge.target) {
        layer.mutual.emplace_back(pair.from, pair.to);
      }
    }
    cost_ += met + (std::min(classes, graph.size(node)) - 1) *
                       std::min<std::size_t>(classes, met);
  });
}

// Calls `add(cell, pair)` for each pair. The cells of a batch are looked up
// first: mixed with the additions, each lookup would wait for the one before.
template <class Pairs, class Add>
void TableCounter::for_each_cell(const Pairs& pairs, const Labels& labels,
                                 Add add) const {
  constexpr std::size_t kBatch = 256;
  std::array<int, kBatch> cells;
  const int classes = classes_;
  const Label* label = labels.data();
  Pace pace;
  for (std::size_t first = 0; first < pairs.size();
       first += kBatch, pace(kBatch)) {
    const std::size_t size = std::min(kBatch, pairs.size() - first);
    const auto* batch = &pairs[first];
#pragma GCC unroll 4
    for (std::size_t i = 0; i < size; ++i) {
      cells[i] = label[batch[i].from] + classes * label[batch[i].to];
    }
#pragma GCC unroll 4
    for (std::size_t i = 0; i < size; ++i) add(cells[i], batch[i]);
  }
}

Tables TableCounter::count(const Labels& labels) const {
  std::optional<Mixes> mixes;
  Pace pace;
  for (const Pair& pile : piles_) {
    if (!mixes) mixes.emplace(classes_);
    mixes->add(labels, pile.from, pile.to);
    pace(pile.to - pile.from);
  }
  Tables tables;
  tables.reserve(layers_.size());
  for (const Layer& layer : layers_) {
    Table table = tables.empty() ? Table(classes_) : tables.back();
    // Whole numbers add faster.
    std::vector<int> counts(table.cells.size());
    const auto add = [cells = counts.data()](int cell, const Pair& /*pair*/) {
      ++cells[cell];
    };
    for_each_cell(layer.mutual, labels, add);
    for (int b = 0; b < classes_; ++b) {
      for (int a = 0; a <= b; ++a) {
        counts[a + classes_ * b] += counts[b + classes_ * a];
        counts[b + classes_ * a] = counts[a + classes_ * b];
      }
    }
    for_each_cell(layer.whole, labels, add);
    for (std::size_t i = 0; i < counts.size(); ++i) table.cells[i] += counts[i];
    for_each_cell(layer.shared, labels,
                  [&](int cell, const WeightedPair& pair) {
                    table.cells[cell] += pair.weight;
                  });
    if (mixes) add_piled(layer.piled, *mixes, table);
    tables.push_back(std::move(table));
  }
  return tables;
}

Tables count_tables(const Graph& graph, const Labels& labels, int classes,
                    const Workers& workers) {
  Tables tables(graph.layers, Table(classes));
  const std::size_t cells = tables.front().cells.size();
  const auto blocks = std::clamp<std::size_t>(
      (graph.edges.size() + graph.nearest.size()) / 32768, 1, 32);
  const std::vector<double> sums = workers.sum(
      graph.nodes(), 1 + graph.nodes() / blocks, cells * graph.layers,
      [&](const Block& block, std::vector<double>& block_sums) {
        if (!graph.nearest.empty()) {
          for (std::size_t i = block.begin; i < block.end; ++i)
            ++block_sums[labels[i] + classes * labels[graph.nearest[i]]];
          return;
        }
        // Without piles, one count is quicker than sorting the edges for it.
        if (graph.layers == 1 && !graph.has_piles()) {
          graph.for_each_node(
              static_cast<int>(block.begin), static_cast<int>(block.end),
              [&](int node) {
                for (const Edge& edge : graph.edges_from(node))
                  block_sums[labels[node] + classes * labels[edge.target]] +=
                      edge.weight;
              });
          return;
        }
        const TableCounter counter(graph, classes,
                                   static_cast<int>(block.begin),
                                   static_cast<int>(block.end));
        auto next = block_sums.begin();
        for (const Table& table : counter.count(labels)) {
          next = std::copy(table.cells.begin(), table.cells.end(), next);
        }
      });
  for (std::size_t layer = 0; layer < tables.size(); ++layer) {
    std::copy_n(&sums[layer * cells], cells, tables[layer].cells.begin());
  }
  return tables;
}

}  // namespace nnct
