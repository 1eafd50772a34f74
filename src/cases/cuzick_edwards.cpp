#include "cases/cuzick_edwards.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "inference/scores.h"
#include "runtime/eigen.h"

namespace nnct {

CaseMoments case_moments(const std::vector<GraphSums>& sums, int layers,
                         double cases) {
  const Cell cell{{0, cases}, {0, cases}};
  CaseMoments result;
  for (int j = 0; j < layers; ++j) {
    for (int i = 0; i < layers; ++i) {
      const Moments moments(sums[i + j * layers]);
      if (i == j) result.means.push_back(moments.mean(cell));
      result.covariance.push_back(i == j ? moments.variance({cell})
                                         : moments.covariance({cell}, {cell}));
    }
  }
  return result;
}

Rings::Rings(const CaseMoments& moments) : means(moments.means) {
  std::adjacent_difference(means.begin(), means.end(), means.begin());
  const std::size_t layers = means.size();
  for (std::size_t i = 0; i < layers; ++i) {
    const double* own = &moments.covariance[i * (layers + 1)];
    const double inner = i > 0 ? *(own - layers - 1) - 2 * *(own - 1) : 0;
    variances.push_back(above_rounding(*own + inner, 100 * *own));
  }
}

std::vector<double> case_counts(const Tables& tables) {
  std::vector<double> counts;
  for (const Table& table : tables) counts.push_back(table(0, 0));
  return counts;
}

std::vector<double> Rings::counts(const Tables& tables) {
  std::vector<double> counts = case_counts(tables);
  std::adjacent_difference(counts.begin(), counts.end(), counts.begin());
  return counts;
}

std::vector<double> Rings::z(const Tables& tables) const {
  std::vector<double> z = counts(tables);
  for (std::size_t i = 0; i < z.size(); ++i) {
    z[i] = z_score(z[i], means[i], variances[i]);
  }
  return z;
}

CuzickEdwards::CuzickEdwards(CaseMoments moments, std::vector<LayerSet> sets)
    : moments_(std::move(moments)), sets_(std::move(sets)) {
  for (const LayerSet& set : sets_) weights_.push_back(combining_weights(set));
}

// Sigma^(-1/2) 1 / sqrt(m), with the symmetric square root.
std::vector<double> CuzickEdwards::combining_weights(
    const LayerSet& set) const {
  const int m = static_cast<int>(set.size());
  Eigen::MatrixXd sigma(m, m);
  for (int j = 0; j < m; ++j) {
    for (int i = 0; i < m; ++i) {
      sigma(i, j) = moments_.covariance[set[i] + set[j] * means().size()];
    }
  }
  const auto [values, vectors] = spectrum_of(sigma);
  const bool singular =
      sigma.diagonal().minCoeff() == 0 || values[0] <= 1e-10 * values[m - 1];
  std::vector<double> weights(m, singular ? kUndefined : 0);
  for (int j = 0; j < m && !singular; ++j) {
    const auto vector = vectors.col(j);
    const double loading = vector.sum() / std::sqrt(values[j] * m);
    for (int i = 0; i < m; ++i) weights[i] += loading * vector[i];
  }
  return weights;
}

std::vector<double> CuzickEdwards::z(const Tables& tables) const {
  std::vector<double> z(sets_.size());
  for (std::size_t s = 0; s < sets_.size(); ++s) {
    for (std::size_t i = 0; i < sets_[s].size(); ++i) {
      const int layer = sets_[s][i];
      z[s] += weights_[s][i] * (tables[layer](0, 0) - means()[layer]);
    }
  }
  return z;
}

double CuzickEdwards::largest_step() const {
  double step = 0;
  double largest = 0;
  // A link counts for its own k and every larger one.
  for (auto weight = weights_.back().rbegin(); weight != weights_.back().rend();
       ++weight) {
    step += *weight;
    largest = std::max(largest, std::abs(step));
  }
  return largest;
}

}  // namespace nnct
