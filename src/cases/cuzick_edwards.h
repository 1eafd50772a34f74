// Cuzick and Edwards's T_k, singly, combined and by ring. Class 0 holds the
// cases.
#pragma once

#include <vector>

#include "inference/graph_sums.h"
#include "inference/table.h"

namespace nnct {

using LayerSet = std::vector<int>;

// The T_k themselves.
std::vector<double> case_counts(const Tables& tables);

// Of the T_k.
struct CaseMoments {
  std::vector<double> means;
  std::vector<double> covariance;  // layers by layers
};

CaseMoments case_moments(const std::vector<GraphSums>& sums, int layers,
                         double cases);

// What each k adds to the one before it.
struct Rings {
  explicit Rings(const CaseMoments& moments);

  static std::vector<double> counts(const Tables& tables);
  std::vector<double> z(const Tables& tables) const;

  std::vector<double> means;
  std::vector<double> variances;
};

class CuzickEdwards {
 public:
  // Prepares one Z for each of `sets`. A set of one layer gives that T_k's Z.
  CuzickEdwards(CaseMoments moments, std::vector<LayerSet> sets);

  const std::vector<double>& means() const { return moments_.means; }

  // kUndefined for a set whose T_k are constant or linearly dependent.
  std::vector<double> z(const Tables& tables) const;

  // The most that one link between two cases can move the last set's Z.
  double largest_step() const;

 private:
  std::vector<double> combining_weights(const LayerSet& set) const;

  CaseMoments moments_;
  std::vector<LayerSet> sets_;
  std::vector<std::vector<double>> weights_;
};

}  // namespace nnct
