#include "tables/contact.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace nnct {
namespace {

using ByTile = std::array<int, kTiles>;

Tiled<double> leaving_out(const ByTile& counts) {
  Tiled<double> left;
  left.fill(std::accumulate(counts.begin(), counts.end(), 0));
  for (int tile = 0; tile < kTiles; ++tile) left[tile] -= counts[tile];
  return left;
}

void add_tiles(ByTile& total, const ByTile& part, int sign = 1) {
  for (int tile = 0; tile < kTiles; ++tile) total[tile] += sign * part[tile];
}

// Counts one stratum at a time. Until it is closed, a count holds what each
// layer adds to the one before it.
class ContactCounter {
 public:
  ContactCounter(const TiledMap& map, const std::vector<bool>& counted)
      : map_(map),
        classes_(map.classes),
        layers_(map.graph.layers),
        mixes_(map.classes),
        sizes_(classes_ * (layers_ + 1)),
        all_sizes_(sizes_),
        touches_(classes_ * sizes_.size()),
        is_base_(classes_),
        is_met_(classes_) {
    const Graph& graph = map.graph;
    for (const bool is_counted : counted)
      first_layer_.push_back(is_counted ? graph.layers : -1);
    if (!graph.has_piles()) return;
    graph.for_each_node([&](int node) {
      mixes_.add(map.labels, graph.first_point[node],
                 graph.first_point[node + 1]);
    });
  }

  // So many `points` of a node, all of class `a`.
  void add(int node, Label a, int points) {
    const Graph& graph = map_.graph;
    const int tile = map_.tile_of(node);
    const int last =
        graph.base_layers.empty() ? graph.layers : graph.base_layers[node];
    if (!std::exchange(is_base_[a], 1)) bases_.push_back(a);
    size(a, 0)[tile] += points;
    size(a, last)[tile] -= points;
    const auto meet = [&](Label b, int layer) {
      if (first_layer_[b] == graph.layers) near_.push_back(b);
      first_layer_[b] = std::min(first_layer_[b], layer);
    };
    const bool has_piles = graph.has_piles();
    for (const Edge& edge : graph.edges_from(node)) {
      if (edge.weight <= 0) continue;
      if (has_piles) {
        for (const Share share : mixes_[edge.target])
          meet(share.label, edge.layer);
      } else {
        meet(map_.labels[edge.target], edge.layer);
      }
    }
    for (const Label b : near_) {
      const int first = std::exchange(first_layer_[b], graph.layers);
      if (b == a || first >= last) continue;
      if (!std::exchange(is_met_[b], 1)) met_.push_back(b);
      touch(a, b, first)[tile] += points;
      touch(a, b, last)[tile] -= points;
    }
    pace_(1 + graph.edges_from(node).size());
    near_.clear();
  }

  void close(std::vector<Contact>& cells, bool is_exact) {
    for (std::size_t layer = 0; layer < layers_; ++layer) {
      ByTile free{};
      for (const Label a : bases_) {
        add_tiles(free, size(a, layer));
        add_tiles(all_sizes_[a * (layers_ + 1) + layer], size(a, layer));
      }
      for (const Label b : met_) {
        ByTile pool = free;
        add_tiles(pool, size(b, layer), -1);
        close_column(b, layer, leaving_out(pool), cells, is_exact);
      }
      for (const Label a : bases_)
        add_tiles(size(a, layer + 1), std::exchange(size(a, layer), {}));
    }
    for (const Label a : std::exchange(bases_, {})) is_base_[a] = 0;
    for (const Label b : std::exchange(met_, {})) is_met_[b] = 0;
  }

  Tiled<double> bases(std::size_t a, std::size_t layer) const {
    return leaving_out(all_sizes_[a * (layers_ + 1) + layer]);
  }

 private:
  ByTile& size(std::size_t a, std::size_t layer) {
    return sizes_[a * (layers_ + 1) + layer];
  }
  ByTile& touch(std::size_t a, std::size_t b, std::size_t layer) {
    return touches_[(a * classes_ + b) * (layers_ + 1) + layer];
  }

  void close_column(Label b, std::size_t layer, const Tiled<double>& all,
                    std::vector<Contact>& cells, bool is_exact) {
    ByTile column{};
    for (const Label a : bases_) add_tiles(column, touch(a, b, layer));
    const Tiled<double> exposed = leaving_out(column);
    for (const Label a : bases_) {
      if (a == b) continue;
      const Tiled<double> own = leaving_out(size(a, layer));
      const Tiled<double> both = leaving_out(touch(a, b, layer));
      add_tiles(touch(a, b, layer + 1), std::exchange(touch(a, b, layer), {}));
      Contact& cell = cells[(layer * classes_ + a) * classes_ + b];
      for (int tile = 0; tile <= kTiles; ++tile) {
        if (own[tile] == 0) continue;
        cell.observed[tile] += both[tile];
        cell.expected[tile] += own[tile] * exposed[tile] / all[tile];
        cell.odds[tile].add(both[tile], own[tile], exposed[tile], all[tile]);
      }
      cell.most += std::min(own.back(), exposed.back());
      cell.chances.add(own.back(), exposed.back(), all.back(), is_exact);
      pace_(64);
    }
  }

  const TiledMap& map_;
  std::size_t classes_;
  std::size_t layers_;
  Mixes mixes_;
  std::vector<ByTile> sizes_;
  std::vector<ByTile> all_sizes_;
  std::vector<ByTile> touches_;
  std::vector<int> first_layer_;  // by class, for one node
  std::vector<Label> near_;
  // The classes that the stratum has, and those that it meets.
  std::vector<char> is_base_;
  std::vector<char> is_met_;
  std::vector<Label> bases_;
  std::vector<Label> met_;
  Pace pace_;
};

}  // namespace

std::vector<Contact> find_contacts(const TiledMap& map,
                                   const std::vector<bool>& is_fixed,
                                   const std::vector<bool>& counted,
                                   bool is_exact) {
  const Graph& graph = map.graph;
  const auto classes = static_cast<std::size_t>(map.classes);
  std::vector<Contact> cells(graph.layers * classes * classes);
  Array<int> node_of(graph.has_piles() ? map.labels.size() : 0);
  for (int node = 0; !node_of.empty() && node < graph.nodes(); ++node)
    std::fill_n(&node_of[graph.first_point[node]], graph.size(node), node);
  ContactCounter counter(map, counted);
  // The points of a pile that follow each other are counted class by class.
  std::vector<int> waiting(classes);
  std::vector<Label> labels;
  int open = 0;
  const auto move_to = [&](int node) {
    for (const Label a : labels)
      counter.add(open, a, std::exchange(waiting[a], 0));
    labels.clear();
    open = node;
  };
  const auto visit = [&](int point) {
    const Label a = map.labels[point];
    if (is_fixed[a]) return;
    if (node_of.empty()) return counter.add(point, a, 1);
    if (node_of[point] != open) move_to(node_of[point]);
    if (waiting[a]++ == 0) labels.push_back(a);
  };
  for (int s = 0; s < (map.strata ? map.strata->count() : 1); ++s) {
    if (map.strata) {
      for (const int point : map.strata->members(s)) visit(point);
    } else {
      for (int point = 0; point < graph.points(); ++point) visit(point);
    }
    move_to(0);
    counter.close(cells, is_exact);
  }
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const std::size_t a = i / classes % classes;
    if (a != i % classes)
      cells[i].bases = counter.bases(a, i / (classes * classes));
  }
  return cells;
}

Graph turned_links(const Graph& graph, const Labels& labels,
                   const std::vector<bool>& sources) {
  const auto for_each_link = [&](const auto& visit) {
    graph.for_each_node([&](int node) {
      const Label* first = &labels[graph.first_point[node]];
      if (std::none_of(first, first + graph.size(node),
                       [&](Label label) { return sources[label]; })) {
        return;
      }
      for (const Edge& edge : graph.edges_from(node)) visit(node, edge);
    });
  };
  Graph turned;
  turned.layers = graph.layers;
  turned.first_point = graph.first_point;
  turned.first_edge.assign(graph.first_edge.size() + 1, 0);
  int* next = turned.first_edge.data() + 1;
  for_each_link([&](int, const Edge& edge) { ++next[edge.target + 1]; });
  std::partial_sum(next, next + graph.nodes() + 1, next);
  turned.edges.resize(turned.first_edge.back());
  for_each_link([&](int node, const Edge& edge) {
    turned.edges[next[edge.target]++] = {node, edge.layer, edge.weight};
  });
  turned.first_edge.pop_back();
  return turned;
}

}  // namespace nnct
