#include "inference/group_tests.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "inference/scores.h"

namespace nnct {

GroupTests::GroupTests(Units units)
    : units_(std::move(units)),
      weights_(Eigen::ArrayXXd::Zero(units_.quotients.rows(),
                                     units_.quotients.cols())),
      terms_(Eigen::ArrayXXd::Zero(2 * weights_.rows(), weights_.cols())) {
  for (Eigen::Index cell = 0; cell < weights_.rows(); ++cell) {
    units_.is_paired ? weigh_pairs(cell) : weigh_subjects(cell);
  }
  terms_.topRows(weights_.rows()) = weights_;
  totals_ = terms_.rowwise().sum();
  std::vector<int> sizes(units_.groups);
  for (const int group : units_.group) ++sizes[group];
  largest_group_ = static_cast<int>(
      std::max_element(sizes.begin(), sizes.end()) - sizes.begin());
}

// DerSimonian and Laird's variance between subjects. It ignores the groups, so
// the weights are the same in every permutation.
void GroupTests::weigh_subjects(Eigen::Index cell) {
  const Eigen::ArrayXd y = units_.quotients.row(cell);
  const Eigen::ArrayXd v = units_.variances.row(cell);
  const auto known = static_cast<double>((v > 0).count());
  if (known == 0) return;
  const auto deviations = [&y](const Eigen::ArrayXd& w) -> Eigen::ArrayXd {
    return y - (w * y).sum() / w.sum();
  };
  Eigen::ArrayXd w = (v > 0).select(v.inverse(), 0);
  const double excess = (w * deviations(w).square()).sum() - (known - 1);
  if (known > 1 && excess > 0) {
    w = (v > 0).select(
        (v + excess / (w.sum() - w.square().sum() / w.sum())).inverse(), 0);
  }
  weights_.row(cell) = w;
  terms_.row(weights_.rows() + cell) = w * deviations(w);
}

// The same for the deviations from each subject's own mean. A subject has a say
// only if it has one in every group.
void GroupTests::weigh_pairs(Eigen::Index cell) {
  const Eigen::Index groups = units_.groups;
  const Eigen::Index subjects = weights_.cols() / groups;
  Eigen::ArrayXXd y(groups, subjects);
  Eigen::ArrayXd v(subjects);
  for (Eigen::Index i = 0; i < subjects; ++i) {
    const auto own = units_.quotients.row(cell).segment(i * groups, groups);
    const auto variances =
        units_.variances.row(cell).segment(i * groups, groups);
    y.col(i) = (own - own.mean()).transpose();
    v[i] = (variances > 0).all() ? variances.mean() : 0;
  }
  const Eigen::ArrayXd w = (v > 0).select(v.inverse(), 0);
  const Eigen::ArrayXd spread =
      y.square().colwise().sum().transpose() / static_cast<double>(groups - 1);
  const double excess =
      (w * spread).sum() - static_cast<double>((v > 0).count());
  for (Eigen::Index i = 0; i < subjects; ++i) {
    if (v[i] == 0) continue;
    const double weight = 1 / (v[i] + std::max(0.0, excess) / w.sum());
    weights_.row(cell).segment(i * groups, groups) = weight;
    terms_.row(weights_.rows() + cell).segment(i * groups, groups) =
        weight * y.col(i).transpose();
  }
}

std::vector<double> GroupTests::between(const std::vector<int>& group) const {
  Eigen::ArrayXXd sums = Eigen::ArrayXXd::Zero(terms_.rows(), units_.groups);
  for (Eigen::Index unit = 0; unit < terms_.cols(); ++unit) {
    if (group[unit] != largest_group_)
      sums.col(group[unit]) += terms_.col(unit);
  }
  sums.col(largest_group_) = (totals_ - sums.rowwise().sum()).eval();
  const Eigen::Index cells = weights_.rows();
  std::vector<double> squares(cells);
  for (Eigen::Index g = 0; g < units_.groups; ++g) {
    for (Eigen::Index cell = 0; cell < cells; ++cell) {
      const double weight = above_rounding(sums(cell, g), totals_[cell]);
      const double sum = sums(cells + cell, g);
      if (weight > 0) squares[cell] += sum * sum / weight;
    }
  }
  return squares;
}

// The standard error is Hartung and Knapp's, and no less than labelling gives.
std::vector<GroupEstimate> GroupTests::estimates(Eigen::Index cell) const {
  std::vector<GroupEstimate> estimates(units_.groups);
  for (int g = 0; g < units_.groups; ++g) {
    const Eigen::Map<const Eigen::ArrayXi> group(units_.group.data(),
                                                 weights_.cols());
    const Eigen::ArrayXd w =
        (group == g).select(weights_.row(cell).transpose(), 0);
    const Eigen::ArrayXd y = units_.quotients.row(cell);
    const Eigen::ArrayXd v = units_.variances.row(cell);
    GroupEstimate& estimate = estimates[g];
    estimate.units = static_cast<int>((w > 0).count());
    estimate.weight = w.sum();
    estimate.quotient = estimate.se = kUndefined;
    if (estimate.units == 0) continue;
    estimate.quotient = (w * y).sum() / w.sum();
    estimate.noise = (w.square() * v).sum() / (w.sum() * w.sum());
    if (estimate.units == 1) continue;
    const double spread = (w * (y - estimate.quotient).square()).sum() /
                          w.sum() / (estimate.units - 1);
    estimate.se = std::sqrt(std::max(spread, estimate.noise));
  }
  return estimates;
}

// A group's quotient is like a Poisson count over its mean, which is 1 / noise.
// Where that mean is small the normal form overstates the evidence, so the
// smaller of it and the deviance is taken.
NoiseTest test_against_noise(const std::vector<GroupEstimate>& estimates) {
  double counts = 0;
  double means = 0;
  int df = -1;
  for (const GroupEstimate& group : estimates) {
    if (group.units == 0) continue;
    counts += group.quotient / group.noise;
    means += 1 / group.noise;
    ++df;
  }
  if (df < 1) return {kUndefined, 0};
  if (counts == 0) return {0, df};
  double normal = 0;
  double deviance = 0;
  for (const GroupEstimate& group : estimates) {
    if (group.units == 0) continue;
    const double count = group.quotient / group.noise;
    const double mean = counts / means / group.noise;
    normal += std::pow(z_score(count, mean, 1 / group.noise), 2);
    deviance += std::pow(deviance_score(count, mean, mean), 2);
  }
  return {std::min(normal, deviance), df};
}

}  // namespace nnct
