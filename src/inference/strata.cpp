#include "inference/strata.h"

#include <numeric>
#include <utility>

namespace nnct {

Strata::Strata(Array<int> of_point, const Labels& labels, int classes)
    : of_point_(std::move(of_point)),
      classes_(classes),
      first_member_(*std::max_element(of_point_.begin(), of_point_.end()) + 2),
      members_(of_point_.size()) {
  Pace pace;
  for (std::size_t i = 0; i < of_point_.size(); ++i, pace())
    ++first_member_[of_point_[i] + 1];
  std::partial_sum(first_member_.begin(), first_member_.end(),
                   first_member_.begin());
  std::vector<int> next = first_member_;
  for (int point = 0; point < static_cast<int>(members_.size());
       ++point, pace()) {
    members_[next[of_point_[point]]++] = point;
  }
  std::vector<int> sizes(classes);
  for (int s = 0; s < count(); pace(size(s++))) {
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

StratumMeans::StratumMeans(const Strata& strata, std::size_t width, Place place)
    : strata_(strata),
      place_(std::move(place)),
      inside_(width),
      outside_(strata.classes()) {}

void StratumMeans::add(int s, int t, std::size_t slot, double weight) {
  if (s != from_) flush();
  from_ = s;
  if (t == s) {
    inside_[slot] += weight;
    return;
  }
  const double per_point = weight / strata_.size(t);
  for (const auto& [b, size] : strata_.shares(t)) {
    if (outside_[b].empty()) {
      outside_[b].resize(inside_.size());
      met_.push_back(b);
    }
    outside_[b][slot] += per_point * size;
  }
  pace_(strata_.shares(t).size());
}

// Different strata are labelled independently. Within one, the second point is
// drawn from those that the first leaves.
void StratumMeans::flush() {
  const auto spend = [&](Label a, Label b, const std::vector<double>& weights,
                         double chance) {
    double* slots = place_(a, b);
    for (std::size_t i = 0; slots != nullptr && i < weights.size(); ++i)
      slots[i] += chance * weights[i];
    pace_(weights.size());
  };
  const double n = strata_.size(from_);
  for (const auto& [a, size] : strata_.shares(from_)) {
    for (const Label b : met_) spend(a, b, outside_[b], size / n);
    for (const auto& [b, others] : strata_.shares(from_)) {
      if (n > 1) spend(a, b, inside_, size / n * (others - (a == b)) / (n - 1));
    }
  }
  for (const Label b : met_) outside_[b].clear();
  met_.clear();
  std::fill(inside_.begin(), inside_.end(), 0);
}

Tables expected_tables(const Graph& graph, const Strata& strata,
                       const Workers& workers) {
  std::vector<int> node_of(graph.points());
  graph.for_each_node([&](int node) {
    std::fill_n(&node_of[graph.first_point[node]], graph.size(node), node);
  });
  const auto add_stratum = [&](int s, StratumMeans& means, Pace& pace) {
    const Range<int> members = strata.members(s);
    for (const int* point = members.begin(); point != members.end();) {
      const int node = node_of[*point];
      const int* end =
          std::lower_bound(point, members.end(), graph.first_point[node + 1]);
      const auto sources = static_cast<double>(end - std::exchange(point, end));
      for (const Edge& edge : graph.edges_from(node)) {
        strata.for_runs(
            graph, edge.target, [&](int t, int /*first*/, int points) {
              points -= t == s && edge.target == node;
              means.add(s, t, edge.layer, edge.weight * sources * points);
            });
      }
      pace(graph.edges_from(node).size());
    }
  };
  const std::size_t layers = graph.layers;
  const std::size_t classes = strata.classes();
  const std::vector<double> sums = workers.sum(
      strata.count(), 1 + strata.count() / 64, classes * classes * layers,
      [&](const Block& block, std::vector<double>& own) {
        StratumMeans means(strata, layers, [&](Label a, Label b) {
          return &own[(a + classes * b) * layers];
        });
        Pace pace;
        for (std::size_t s = block.begin; s < block.end; ++s)
          add_stratum(static_cast<int>(s), means, pace);
        means.flush();
      });
  Tables tables(layers, Table(strata.classes()));
  for (std::size_t i = 0; i < sums.size(); ++i)
    tables[i % layers].cells[i / layers] = sums[i];
  for (std::size_t i = 1; i < layers; ++i)
    add_to(tables[i].cells, tables[i - 1].cells);
  return tables;
}

}  // namespace nnct
