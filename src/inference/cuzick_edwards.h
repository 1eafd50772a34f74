// Cuzick and Edwards's T_k, singly and combined. Class 0 holds the cases.
#ifndef NNCT_INFERENCE_CUZICK_EDWARDS_H
#define NNCT_INFERENCE_CUZICK_EDWARDS_H

#include <vector>

#include "inference/graph_sums.h"
#include "inference/table.h"

namespace nnct {

using LayerSet = std::vector<int>;

class CuzickEdwards {
 public:
  // Prepares one Z for each of `sets`. A set of one layer gives that T_k's Z.
  CuzickEdwards(const std::vector<GraphSums>& sums, int layers, double cases,
                std::vector<LayerSet> sets);

  const std::vector<double>& means() const { return means_; }
  const std::vector<double>& covariance() const { return covariance_; }

  // kUndefined for a set whose T_k are constant or linearly dependent.
  std::vector<double> z(const Tables& tables) const;

  // The most that one link between two cases can move the last set's Z.
  double largest_step() const;

 private:
  std::vector<double> combining_weights(const LayerSet& set) const;

  std::vector<LayerSet> sets_;
  std::vector<double> means_;
  std::vector<double> covariance_;  // layers by layers
  std::vector<std::vector<double>> weights_;
};

}  // namespace nnct

#endif
