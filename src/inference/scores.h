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

// count * log(count / mean). log1p() keeps the digits that cancel when the
// count is near its mean, and would lose all those of a count far below it.
inline double count_log_ratio(double count, double mean) {
  if (count == 0) return 0;
  const double excess = count - mean;
  return count * (std::abs(excess) < mean / 2
                      ? std::log1p(excess / mean)
                      : std::log(count) - std::log(mean));
}

// The signed root of the scaled Poisson deviance. It tends to Z as the mean
// grows, and keeps a lone count in a rare cell from ruling the table.
inline double deviance_score(double count, double mean, double variance) {
  if (!(variance > 0)) return kUndefined;
  if (mean == 0) return 0;
  const double half = count_log_ratio(count, mean) - (count - mean);
  return std::copysign(std::sqrt(2 * mean / variance * std::max(0.0, half)),
                       count - mean);
}

// The same of the negative binomial deviance. Clumps meet in bursts, which give
// a count a longer upper tail than a scaled Poisson count has.
inline double burst_score(double count, double mean, double variance) {
  if (!(variance > mean && mean > 0))
    return deviance_score(count, mean, variance);
  const double size = mean * mean / (variance - mean);
  const double half =
      count_log_ratio(count, mean) -
      (count + size) * std::log1p((count - mean) / (mean + size));
  return std::copysign(std::sqrt(2 * std::max(0.0, half)), count - mean);
}

enum class Score { kZ, kDeviance, kBurst };

inline double score_of(Score score, double count, double mean,
                       double variance) {
  if (score == Score::kZ) return z_score(count, mean, variance);
  return score == Score::kBurst ? burst_score(count, mean, variance)
                                : deviance_score(count, mean, variance);
}

// The score of each cell.
inline std::vector<double> cell_scores(Score score, const Table& counts,
                                       const Table& means,
                                       const Table& variances) {
  std::vector<double> scores(counts.cells.size());
  for (std::size_t i = 0; i < scores.size(); ++i) {
    scores[i] =
        score_of(score, counts.cells[i], means.cells[i], variances.cells[i]);
  }
  return scores;
}

}  // namespace nnct
