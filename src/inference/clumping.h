// How much the classes clump beyond what their covariates explain:
// vignette("methods"), "Covariates".
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "geometry/halves.h"
#include "inference/term_fit.h"

namespace nnct {

// The classes that each stratum has, with their shares of it.
using StratumShares = std::vector<std::vector<std::pair<int, double>>>;

inline StratumShares shares_in_strata(const Places& places) {
  StratumShares shares;
  std::vector<double> counts(places.sizes.size());
  Pace pace;
  for (const Run run : places.strata) {
    for (Eigen::Index i = run.first; i < run.last; ++i, pace())
      ++counts[places.label[i]];
    auto& own = shares.emplace_back();
    for (Eigen::Index i = run.first; i < run.last; ++i, pace()) {
      const double count = std::exchange(counts[places.label[i]], 0);
      if (count > 0)
        own.emplace_back(places.label[i],
                         count / static_cast<double>(run.size()));
    }
  }
  return shares;
}

// Follows the `terms` by the products of one, two and three of their scores.
inline void write_cubic(const Eigen::MatrixXd& to_scores, double* terms) {
  std::array<double, 4> scores{1};
  const Eigen::Map<const Eigen::VectorXd> own(terms, to_scores.rows());
  double* next = terms + to_scores.rows();
  for (Eigen::Index i = 1; i <= to_scores.cols(); ++i) {
    scores[i] = to_scores.col(i - 1).dot(own);
    for (Eigen::Index j = 0; j <= i; ++j) {
      for (Eigen::Index k = 0; k <= j; ++k)
        *next++ = scores[i] * scores[j] * scores[k];
    }
  }
}

// By how much more the residuals of a smooth fit vary between small blocks of
// the map than independent ones would. It is rounded to hundredths, so that the
// order of its sums has no say.
inline double clumping_left(const Coordinates& points, const Terms& terms,
                            const Places& places, const Spread& spread,
                            const TermFit& fit, const Workers& workers) {
  using Eigen::MatrixXd;
  constexpr std::size_t kLeastInBlock = 16;
  const std::size_t n = places.label.size();
  // A cubic in the scores lets the fit bend as a probability does.
  const MatrixXd to_scores = fit.leading_scores(3);
  const Eigen::Index rank = to_scores.cols();
  const auto write = [&](std::size_t place, double* values) {
    terms.write(place, values);
    write_cubic(to_scores, values);
  };
  const TermSource all{
      terms.count() + (rank + 1) * (rank + 2) * (rank + 3) / 6 - 1, write};
  const Spread whole(all, places, spread.covariance, workers.during(0, 1, 2));
  const MatrixXd slopes = product(power_of(whole.covariance, -1), whole.sums) /
                          static_cast<double>(n);
  const StratumShares shares = shares_in_strata(places);
  double squares = -slopes.cwiseProduct(whole.sums).sum();
  for (std::size_t s = 0; s < shares.size(); ++s) {
    for (const auto& [label, share] : shares[s])
      squares +=
          static_cast<double>(places.strata[s].size()) * share * (1 - share);
  }
  if (squares <= 1e-6 * static_cast<double>(n)) return 0;

  std::vector<Located> map(n);
  Pace pace;
  for (std::size_t i = 0; i < n; ++i, pace())
    map[i] = located(points, terms.rows()[i], static_cast<int>(i));
  std::size_t count = 1;
  while (2 * count * kLeastInBlock <= n) count *= 2;
  const std::vector<Located*> starts =
      cut_map(map, count, workers.during(1, 1, 2));
  const MatrixXd to_fitted = transposed(slopes);
  const auto add_blocks = [&](const Block& blocks, std::vector<double>& own) {
    const Run run = run_of(blocks);
    MatrixXd sums = MatrixXd::Zero(all.count, run.size());
    MatrixXd labels = MatrixXd::Zero(slopes.cols(), run.size());
    MatrixXd values(all.count, 1);
    Pace own_pace;
    for (Eigen::Index j = 0; j < run.size(); ++j) {
      const Range<Located> block{starts[run.first + j],
                                 starts[run.first + j + 1]};
      own[1] += block.size() > 0;
      for (const Located& point : block) {
        const int stratum = places.stratum[point.item];
        write(point.item, values.data());
        sums.col(j) += values.col(0) - whole.means.col(stratum);
        ++labels(places.label[point.item], j);
        for (const auto& [label, share] : shares[stratum])
          labels(label, j) -= share;
        own_pace(all.count + shares[stratum].size());
      }
    }
    labels -= product(to_fitted, sums);
    own[0] += labels.squaredNorm();
  };
  const std::vector<double> totals =
      workers.during(1, 2, 2).sum(count, 128, 2, add_blocks);
  const double excess = totals[0] / squares - 1 - std::sqrt(2 / totals[1]);
  return std::max(0.0, std::round(100 * excess) / 100);
}

}  // namespace nnct
