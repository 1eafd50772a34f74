// The close pairs of one set of points, as the links of a graph. They are found
// a bounded number at a time, and many labellings read them before they go.
#ifndef NNCT_CURVES_PAIR_SCAN_H
#define NNCT_CURVES_PAIR_SCAN_H

#include <functional>
#include <vector>

#include "curves/estimator.h"
#include "inference/graph_sums.h"

namespace nnct {

struct Link {
  int to;
  int slot;  // among the estimator's
  double weight;
};

// Of all the links, whatever their labels.
struct PairTotals {
  std::vector<double> pooled;   // by slot
  std::vector<SumTerms> terms;  // of the graph up to each r, for a count
};

// The links from some consecutive points.
struct Piece {
  template <class Visit>
  void for_each_point(Visit visit) const {
    for (std::size_t i = 1; i < starts.size(); ++i) {
      visit(
          first_point + static_cast<int>(i) - 1,
          Range<Link>{links.data() + starts[i - 1], links.data() + starts[i]});
    }
  }

  int first_point = 0;
  std::vector<std::size_t> starts;
  Array<Link> links;
  PairTotals totals;
};

class PairScan {
 public:
  using Read = std::function<void(std::size_t reader, const Piece&)>;

  // With `is_mutual`, both links of a pair get the mean of their weights. That
  // changes no count within a class.
  PairScan(const CurveEstimator& estimator, const StripIndex& points,
           bool is_mutual, const Workers& workers);

  // Roughly the number of links.
  std::size_t cost() const;

  // Each of `readers` reads every piece, in order and on one thread at a time.
  PairTotals run(std::size_t readers, const Read& read,
                 const Workers& workers) const;

 private:
  void find(std::size_t number, Piece& piece) const;

  const CurveEstimator& estimator_;
  const StripIndex& points_;
  bool is_mutual_;
  std::vector<double> clear_;  // up to which each point's weights are 1
  std::vector<std::size_t> piece_starts_;
};

}  // namespace nnct

#endif
