#include "inference/strata.h"

#include <map>
#include <numeric>
#include <utility>

namespace nnct {
namespace {

// Adds up what the points of one stratum expect, for one layer.
class StratumMeans {
 public:
  StratumMeans(const Graph& graph, const Strata& strata, int layer)
      : graph_(graph),
        strata_(strata),
        layer_(layer),
        outside_(strata.classes()) {}

  void add(int s, const std::vector<int>& node_of, double* cells) {
    inside_ = 0;
    const Range<int> members = strata_.members(s);
    for (const int* point = members.begin(); point != members.end();) {
      const int node = node_of[*point];
      const int* end =
          std::lower_bound(point, members.end(), graph_.first_point[node + 1]);
      for (const Edge& edge : graph_.edges_from(node)) {
        if (edge.layer != layer_) continue;
        add_edge(s, node, edge.target,
                 edge.weight * static_cast<double>(end - point));
      }
      point = end;
    }
    for (const auto& [t, weight] : std::exchange(weights_, {})) {
      for (const auto& [label, size] : strata_.shares(t)) {
        if (outside_[label] == 0) met_.push_back(label);
        outside_[label] += weight * size / strata_.size(t);
      }
    }
    const int classes = strata_.classes();
    for (const Share one : strata_.shares(s)) {
      for (const Label b : met_) {
        cells[one.label + classes * b] +=
            outside_[b] * one.size / strata_.size(s);
      }
      for (const Share other : strata_.shares(s)) {
        if (inside_ == 0) break;
        cells[one.label + classes * other.label] +=
            inside_ * strata_.chance(s, one, s, other);
      }
    }
    for (const Label b : std::exchange(met_, {})) outside_[b] = 0;
  }

 private:
  void add_edge(int s, int node, int target, double weight) {
    strata_.for_runs(graph_.first_point[target], graph_.first_point[target + 1],
                     [&](int t, int points) {
                       if (t == s) {
                         inside_ += weight * (points - (target == node));
                       } else {
                         weights_[t] += weight * points;
                       }
                     });
  }

  const Graph& graph_;
  const Strata& strata_;
  int layer_;
  double inside_ = 0;              // the weight that stays in the stratum
  std::map<int, double> weights_;  // and that to each other stratum
  std::vector<double> outside_;    // the latter, by the class that it expects
  std::vector<Label> met_;
};

}  // namespace

Strata::Strata(Array<int> of_point, const Labels& labels, int classes)
    : of_point_(std::move(of_point)),
      classes_(classes),
      first_member_(*std::max_element(of_point_.begin(), of_point_.end()) + 2),
      members_(of_point_.size()) {
  for (const int s : of_point_) ++first_member_[s + 1];
  std::partial_sum(first_member_.begin(), first_member_.end(),
                   first_member_.begin());
  std::vector<int> next = first_member_;
  for (int point = 0; point < static_cast<int>(members_.size()); ++point) {
    members_[next[of_point_[point]]++] = point;
  }
  std::vector<int> sizes(classes);
  for (int s = 0; s < count(); ++s) {
    first_share_.push_back(static_cast<int>(shares_.size()));
    for (const int point : members(s)) {
      if (sizes[labels[point]]++ == 0) shares_.push_back({labels[point], 0});
    }
    const auto first = shares_.begin() + first_share_.back();
    std::sort(first, shares_.end(),
              [](Share a, Share b) { return a.label < b.label; });
    for (auto share = first; share != shares_.end(); ++share) {
      share->size = std::exchange(sizes[share->label], 0);
    }
  }
  first_share_.push_back(static_cast<int>(shares_.size()));
}

int Strata::size(int s, Label label) const {
  const Range<Share> all = shares(s);
  const Share* found = std::partition_point(
      all.begin(), all.end(),
      [label](Share share) { return share.label < label; });
  return found != all.end() && found->label == label ? found->size : 0;
}

Tables expected_tables(const Graph& graph, const Strata& strata,
                       const Workers& workers) {
  std::vector<int> node_of(graph.points());
  for (int node = 0; node < graph.nodes(); ++node) {
    std::fill_n(&node_of[graph.first_point[node]], graph.size(node), node);
  }
  Tables tables(graph.layers, Table(strata.classes()));
  for (int layer = 0; layer < graph.layers; ++layer) {
    std::vector<double>& cells = tables[layer].cells;
    cells =
        workers.sum(strata.count(), 1 + strata.count() / 64, cells.size(),
                    [&](const Block& block, std::vector<double>& sums) {
                      StratumMeans means(graph, strata, layer);
                      for (std::size_t s = block.begin; s < block.end; ++s) {
                        means.add(static_cast<int>(s), node_of, sums.data());
                        if (s % 64 == 0) checkpoint();
                      }
                    });
    for (std::size_t i = 0; layer > 0 && i < cells.size(); ++i) {
      cells[i] += tables[layer - 1].cells[i];
    }
  }
  return tables;
}

}  // namespace nnct
