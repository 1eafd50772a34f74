// Random labelling within strata: vignette("methods"), "Restricted
// relabelling".
#ifndef NNCT_INFERENCE_STRATA_H
#define NNCT_INFERENCE_STRATA_H

#include <algorithm>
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

  // The chance that two distinct points, in strata s and t, get these labels.
  double chance(int s, Share one, int t, Share other) const {
    const bool same = s == t;
    return static_cast<double>(one.size) / size(s) *
           (other.size - (same && one.label == other.label)) / (size(t) - same);
  }

  // Calls `visit(stratum, points)` for each stratum among points [first, last)
  // of one node.
  template <class Visit>
  void for_runs(int first, int last, Visit visit) const {
    const int* codes = of_point_.data();
    while (first < last) {
      const auto end = static_cast<int>(
          std::upper_bound(codes + first + 1, codes + last, codes[first]) -
          codes);
      visit(codes[first], end - first);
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

// The exact mean of each table.
Tables expected_tables(const Graph& graph, const Strata& strata,
                       const Workers& workers);

}  // namespace nnct

#endif
