// Random labelling within strata: vignette("methods"), "Restricted
// relabelling".
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "inference/table.h"

namespace nnct {

class Strata {
 public:
  // `of_point` numbers the strata from 0, and rises within each node.
  Strata(Array<int> of_point, const Labels& labels, int classes);

  int count() const { return static_cast<int>(first_member_.size()) - 1; }
  int classes() const { return classes_; }
  int of(int point) const { return of_point_[point]; }
  int size(int s) const { return first_member_[s + 1] - first_member_[s]; }
  const Array<int>& by_point() const { return of_point_; }

  Range<int> members(int s) const {
    return {members_.data() + first_member_[s],
            members_.data() + first_member_[s + 1]};
  }
  // The classes that are present.
  Range<Share> shares(int s) const {
    return {shares_.data() + first_share_[s],
            shares_.data() + first_share_[s + 1]};
  }
  int size(int s, Label label) const;

  // Calls `visit(stratum, first, points)` for each stratum of a node.
  template <class Visit>
  void for_runs(const Graph& graph, int node, Visit visit) const {
    int first = graph.first_point[node];
    const int last = graph.first_point[node + 1];
    const int* codes = of_point_.data();
    while (first < last) {
      const auto end = static_cast<int>(
          std::upper_bound(codes + first + 1, codes + last, codes[first]) -
          codes);
      visit(codes[first], first, end - first);
      first = end;
    }
  }

 private:
  Array<int> of_point_;
  int classes_;
  std::vector<int> first_member_;
  Array<int> members_;
  std::vector<int> first_share_;
  Shares shares_;
};

// Adds up the exact mean counts that links give. It is quickest when the links
// from one stratum come together.
class StratumMeans {
 public:
  // Where the `width` slots of a cell are, or null if it is not wanted.
  using Place = std::function<double*(Label base, Label neighbor)>;

  StratumMeans(const Strata& strata, std::size_t width, Place place);

  // Links of this total weight, between distinct points of strata s and t.
  void add(int s, int t, std::size_t slot, double weight);

  // Must follow the last links.
  void flush();

 private:
  const Strata& strata_;
  Place place_;
  int from_ = 0;
  std::vector<double> inside_;  // the weight that stays in that stratum
  // The weight that leaves it, by the class that it can expect to meet.
  std::vector<std::vector<double>> outside_;
  std::vector<Label> met_;
  Pace pace_;
};

// The exact mean of each table.
Tables expected_tables(const Graph& graph, const Strata& strata,
                       const Workers& workers);

}  // namespace nnct
