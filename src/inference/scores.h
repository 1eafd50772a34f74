// How far a count lies from its mean.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "inference/moments.h"
#include "inference/table.h"

namespace nnct {

enum class Alternative { kTwoSided, kGreater, kLess };

inline int sides_of(Alternative alternative) {
  return alternative == Alternative::kTwoSided ? 2 : 1;
}

// Larger is more extreme.
inline double extremeness(double z, Alternative alternative) {
  if (alternative == Alternative::kTwoSided) return std::abs(z);
  return alternative == Alternative::kGreater ? z : -z;
}

inline std::vector<double> extremeness(std::vector<double> scores,
                                       Alternative alternative) {
  for (double& score : scores) score = extremeness(score, alternative);
  return scores;
}

inline double z_score(double count, double mean, double variance) {
  return variance > 0 ? (count - mean) / std::sqrt(variance) : kUndefined;
}

// The signed root of the scaled Poisson deviance. It tends to Z as the mean
// grows, and keeps a lone count in a rare cell from ruling the table.
inline double deviance_score(double count, double mean, double variance) {
  if (!(variance > 0)) return kUndefined;
  if (mean == 0) return 0;
  // log1p() keeps the digits that cancel when the count is near its mean, and
  // would lose all those of a count far below it.
  const double excess = count - mean;
  const double log_ratio = std::abs(excess) < mean / 2
                               ? std::log1p(excess / mean)
                               : std::log(count) - std::log(mean);
  const double half = count > 0 ? count * log_ratio - excess : mean;
  return std::copysign(std::sqrt(2 * mean / variance * std::max(0.0, half)),
                       excess);
}

enum class Score { kZ, kDeviance };

// The score of each cell.
inline std::vector<double> cell_scores(Score score, const Table& counts,
                                       const Table& means,
                                       const Table& variances) {
  std::vector<double> scores(counts.cells.size());
  for (std::size_t i = 0; i < scores.size(); ++i) {
    const double count = counts.cells[i];
    const double mean = means.cells[i];
    const double variance = variances.cells[i];
    scores[i] = score == Score::kZ ? z_score(count, mean, variance)
                                   : deviance_score(count, mean, variance);
  }
  return scores;
}

}  // namespace nnct
