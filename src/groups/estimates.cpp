#include "groups/estimates.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "groups/regression.h"
#include "inference/scores.h"

namespace nnct {
namespace {

using Eigen::ArrayXd;

ArrayXd ones_where_positive(const ArrayXd& values) {
  return (values > 0).cast<double>();
}

// DerSimonian and Laird's variance between subjects, within blocks.
double variance_between(const ArrayXd& y, const ArrayXd& w,
                        const Partition& blocks) {
  const ArrayXd totals = blocks.sums(w);
  const auto df = static_cast<double>((w > 0).count() - (totals > 0).count());
  const double excess = (w * (y - blocks.means(y, w)).square()).sum() - df;
  if (df == 0 || excess <= 0) return 0;
  return excess / (totals > 0)
                      .select(totals - blocks.sums(w.square()) / totals, 0)
                      .sum();
}

// The values less their blocks' effects, in a least-squares fit of blocks and
// groups. Fitting each in turn ends at once where the blocks are balanced.
ArrayXd without_blocks(const ArrayXd& y, const ArrayXd& w,
                       const Design& design) {
  constexpr int kMostRounds = 1000;
  ArrayXd effects = ArrayXd::Zero(y.size());
  for (int round = 0; round < kMostRounds; ++round) {
    const ArrayXd step = design.blocks.means(
        y - effects - design.groups.means(y - effects, w), w);
    effects += step;
    if (above_rounding(step.abs().maxCoeff(), y.abs().maxCoeff()) == 0) break;
  }
  return y - effects;
}

// What each group adds to the variance of an estimate, by leaving out one unit
// after another. A unit that holds much of the weight has a small residual of
// its own, so the plain spread would miss it.
struct Jackknife {
  // A unit moves the estimate by `influence` through its residual, which the
  // fit has `left` this share of its variance. `stakes` are in proportion to
  // the variances that the units should add.
  Jackknife(const ArrayXd& influence, const ArrayXd& left,
            const ArrayXd& stakes, const ArrayXd& units,
            const Partition& groups) {
    const ArrayXd totals = groups.sums(stakes);
    ArrayXd shares(stakes.size());
    for (Eigen::Index i = 0; i < shares.size(); ++i)
      shares[i] = stakes[i] / totals[groups.of_unit[i]];
    const ArrayXd room = left * (1 - shares);
    variances =
        (units - 1) / units *
        groups.sums((room > 1e-15).select(influence.square() / room, 0));
    df = (groups.sums(shares.square()).inverse() - 1).max(1);
  }

  ArrayXd variances;
  ArrayXd df;
};

}  // namespace

Partition::Partition(std::vector<int> of_unit)
    : of_unit(std::move(of_unit)),
      parts(1 + *std::max_element(this->of_unit.begin(), this->of_unit.end())) {
}

std::vector<std::vector<int>> Partition::members() const {
  std::vector<std::vector<int>> members(parts);
  int unit = 0;
  for (const int part : of_unit) members[part].push_back(unit++);
  return members;
}

ArrayXd Partition::sums(const ArrayXd& by_unit) const {
  ArrayXd sums = ArrayXd::Zero(parts);
  for (Eigen::Index i = 0; i < by_unit.size(); ++i) {
    sums[of_unit[i]] += by_unit[i];
  }
  return sums;
}

ArrayXd Partition::means(const ArrayXd& values, const ArrayXd& weights) const {
  const ArrayXd totals = sums(weights);
  const ArrayXd own = (totals > 0).select(sums(weights * values) / totals, 0);
  ArrayXd means(values.size());
  for (Eigen::Index i = 0; i < means.size(); ++i) means[i] = own[of_unit[i]];
  return means;
}

ByUnit weigh(const Quotients& quotients, const Design& design,
             const Workers& workers) {
  ByUnit weights(quotients.values.rows(), quotients.values.cols());
  const ArrayXd ones = ArrayXd::Ones(weights.cols());
  workers.run(weights.rows(), 16, [&](const Block& block) {
    for (auto cell = static_cast<Eigen::Index>(block.begin);
         cell < static_cast<Eigen::Index>(block.end); ++cell) {
      // A subject has one weight in all its groups, or a say in none.
      const ArrayXd own = quotients.variances.row(cell);
      const ArrayXd v = design.subjects.means(own, ones);
      const ArrayXd say = design.subjects.means(ones_where_positive(own), ones);
      const double between =
          variance_between(quotients.values.row(cell),
                           (say == 1).select(v.inverse(), 0), design.blocks);
      weights.row(cell) = (say == 1).select((v + between).inverse(), 0);
    }
  });
  return weights;
}

// No standard error is less than labelling gives.
Difference::Difference(const ArrayXd& values, const ArrayXd& variances,
                       const ArrayXd& weights, const Design& design)
    : se(kUndefined), df(kUndefined) {
  const Partition& groups = design.groups;
  const Partition& blocks = design.blocks;
  const Regression fit(weights, design.covariates, blocks);
  ArrayXd second(values.size());
  std::copy(groups.of_unit.begin(), groups.of_unit.end(), second.data());
  const ArrayXd x = fit.residuals(second);
  const double squares = (weights * x.square()).sum();
  if (!(squares > 0)) return;
  ArrayXd rest = fit.residuals(values);
  rest -= (weights * x * rest).sum() / squares * x;
  // The share of each unit's variance that the fit leaves in its residual.
  ArrayXd leverage = x.square() / squares;
  for (const Regression::Axis& axis : fit.axes())
    leverage += axis.rest.square();
  const ArrayXd totals = blocks.sums(weights);
  for (Eigen::Index i = 0; i < x.size(); ++i)
    leverage[i] += 1 / totals[blocks.of_unit[i]];
  const ArrayXd left = (weights > 0).select(1 - weights * leverage, 0);
  const ArrayXd units = groups.sums(ones_where_positive(left - 1e-9));
  if (groups.sums(left).minCoeff() < 1e-6 || units.minCoeff() < 2) return;
  const Jackknife own(weights * x * rest / squares, left, weights * x.square(),
                      units, groups);
  // Blocks and covariates take their share of the degrees of freedom.
  const ArrayXd dfs = own.df * groups.sums(left) / (units - 1);
  const double variance = own.variances.sum();
  const double noise = ((weights * x / squares).square() * variances).sum();
  se = std::sqrt(std::max(variance, noise));
  df = variance > 0 ? variance * variance / (own.variances.square() / dfs).sum()
                    : dfs.sum();
}

GroupEstimates::GroupEstimates(const ArrayXd& values, const ArrayXd& variances,
                               const ArrayXd& weights, const Design& design)
    : units(design.groups.sums(ones_where_positive(weights))) {
  const Partition& groups = design.groups;
  const ArrayXd totals = (units > 0).select(groups.sums(weights), kUndefined);
  const auto means_of = [&](const ArrayXd& y) -> ArrayXd {
    return groups.sums(weights * without_blocks(y, weights, design)) / totals;
  };
  const Regression fit(
      weights, design.covariates, [&](const ArrayXd& y) -> ArrayXd {
        const ArrayXd rest = without_blocks(y, weights, design);
        return rest - groups.means(rest, weights);
      });
  const ArrayXd y = fit.adjusted(values);
  means = means_of(y);
  const ArrayXd own_noise = weights.square() * variances;
  noise = groups.sums(own_noise) / totals.square();
  // A slope's error counts for more, the further a group lies from the mean.
  ArrayXd leverage = totals.inverse();
  std::vector<ArrayXd> gaps;
  for (const auto& [whole, rest] : fit.axes()) {
    const ArrayXd gap = gaps.emplace_back(means_of(whole));
    leverage += gap.square();
    noise -= 2 * gap * groups.sums(own_noise * rest) / totals;
    for (std::size_t j = 0; j < gaps.size(); ++j) {
      noise += (j + 1 < gaps.size() ? 2 : 1) * gap * gaps[j] *
               (own_noise * rest * fit.axes()[j].rest).sum();
    }
  }
  const double all = (units - 1).max(0).sum();
  const double left = all - static_cast<double>(fit.axes().size());
  ArrayXd shares(y.size());
  for (Eigen::Index i = 0; i < shares.size(); ++i)
    shares[i] = weights[i] / totals[groups.of_unit[i]];
  const Jackknife own(shares * (y - groups.means(y, weights)), 1 - shares,
                      weights, units, groups);
  const ArrayXd spread = own.variances * totals * leverage * (all / left);
  se = (units > 1).select(spread.max(noise).sqrt(), kUndefined);
  df = (units > 1).select(own.df, kUndefined);
  if (left <= 0) se.setConstant(kUndefined);
}

// A group's mean is like a Poisson count over its expectation, which is 1 /
// noise. Where that is small the normal form overstates the evidence, so the
// smaller of it and the deviance is taken.
NoiseTest::NoiseTest(const GroupEstimates& estimates) {
  const auto has_say = estimates.units > 0;
  const ArrayXd exposures = has_say.select(estimates.noise.inverse(), 0);
  // Allowing for blocks or covariates can take a mean below 0.
  const ArrayXd counts = has_say.select(estimates.means.max(0) * exposures, 0);
  double normal = 0;
  double deviance = 0;
  for (Eigen::Index g = 0; g < counts.size(); ++g) {
    df += exposures[g] > 0;
    const double mean = counts.sum() / exposures.sum() * exposures[g];
    if (!(mean > 0)) continue;
    normal += std::pow(z_score(counts[g], mean, exposures[g]), 2);
    deviance += std::pow(deviance_score(counts[g], mean, mean), 2);
  }
  statistic = std::min(normal, deviance);
}

}  // namespace nnct
