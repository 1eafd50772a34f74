#include "groups/regrouping.h"

#include <numeric>

#include "groups/regression.h"
#include "inference/moments.h"

namespace nnct {
namespace {

using Eigen::ArrayXd;
using Dealing = std::vector<int>;  // the unit whose group each unit gets

// A group adds the square of its weighted residuals' sum, over the weight that
// it has on average. Its own weight there would magnify the groups in which a
// class is rare, whose values are the least alike. What is dealt is each
// group's indicator, less its fit on the covariates.
class BetweenGroups {
 public:
  BetweenGroups(const ByUnit& values, const ByUnit& weights,
                const Design& design)
      : groups_(design.groups),
        basis_(basis_of(design.covariates, design.blocks)),
        slopes_(basis_.rows(), groups_.parts),
        terms_(values.rows() + basis_.rows(), values.cols()) {
    for (Eigen::Index cell = 0; cell < values.rows(); ++cell) {
      const ArrayXd y = values.row(cell);
      const ArrayXd w = weights.row(cell);
      const ArrayXd gaps =
          Regression(w, design.covariates, design.blocks).residuals(y);
      terms_.row(cell) = (gaps.abs() > 1e-9 * y).select(w * gaps, 0);
      checkpoint();
    }
    terms_.bottomRows(basis_.rows()) = basis_.array();
    for (Eigen::Index j = 0; j < basis_.rows(); ++j)
      slopes_.row(j) = groups_.sums(basis_.row(j).array()).matrix();
    groups_.sums(ArrayXd::Ones(values.cols())).maxCoeff(&largest_);
    find_factors(weights, design.blocks);
  }

  Scores scores(const Dealing& dealt) const {
    ByUnit sums = ByUnit::Zero(terms_.rows(), groups_.parts);
    Eigen::MatrixXd covariates(basis_.cols(), basis_.rows());
    for (Eigen::Index unit = 0; unit < terms_.cols(); ++unit) {
      const int group = groups_.of_unit[dealt[unit]];
      if (group != largest_) sums.col(group) += terms_.col(unit);
      covariates.row(unit) = basis_.col(dealt[unit]);
    }
    // Of the two orders, the one that has fewer columns in between.
    if (basis_.rows() >= groups_.parts) {
      sums -= product(terms_.matrix(), product(covariates, slopes_)).array();
    } else if (basis_.rows() > 0) {
      sums -= product(product(terms_.matrix(), covariates), slopes_).array();
    }
    // The sums add up to 0, which spares adding up the largest group's.
    sums.col(largest_).setZero();
    sums.col(largest_) = sums.rowwise().sum().eval();
    ArrayXd scores = ArrayXd::Zero(factors_.rows());
    for (int g = 0; g < groups_.parts; ++g) {
      const double lost = sums.col(g).tail(basis_.rows()).square().sum();
      scores += factors_.col(g) * sums.col(g).head(scores.size()).square() *
                regained(spreads_[g], lost);
    }
    return {scores.data(), scores.data() + scores.size()};
  }

 private:
  // A group is a sample without replacement from each block, which gives the
  // exact means of its weight and its squared sum.
  void find_factors(const ByUnit& unit_weights, const Partition& blocks) {
    const Eigen::Index cells = unit_weights.rows();
    const int groups = groups_.parts;
    ByUnit squares = ByUnit::Zero(cells, groups);
    ByUnit weights = squares;
    spreads_ = ArrayXd::Zero(groups);
    ArrayXd most_groups = ArrayXd::Zero(cells);  // with a say in one block
    for (const std::vector<int>& block : blocks.members()) {
      const auto size = static_cast<double>(block.size());
      if (size < 2) continue;
      ArrayXd shares = ArrayXd::Zero(groups);
      ArrayXd own_squares = ArrayXd::Zero(cells);
      ByUnit own = ByUnit::Zero(cells, groups);
      for (const int unit : block) {
        const int g = groups_.of_unit[unit];
        shares[g] += 1 / size;
        own_squares += terms_.col(unit).head(cells).square();
        own.col(g) += unit_weights.col(unit);
      }
      ArrayXd spreads = ArrayXd::Zero(groups);
      for (const int unit : block) {
        ArrayXd rest = shares;
        for (Eigen::Index j = 0; j < basis_.rows(); ++j)
          rest += basis_(j, unit) * slopes_.row(j).transpose().array();
        rest[groups_.of_unit[unit]] -= 1;
        spreads += (rest.abs() > 1e-9).select(rest.square(), 0);
      }
      spreads_ += spreads;
      most_groups = most_groups.max((own > 0).rowwise().count().cast<double>());
      const ArrayXd total = own.rowwise().sum();
      for (int g = 0; g < groups; ++g) {
        squares.col(g) += spreads[g] / (size - 1) * own_squares;
        weights.col(g) += shares[g] * total;
      }
    }
    // The covariates may tell the groups apart by themselves.
    if (spreads_.sum() == 0) most_groups.setZero();
    factors_ = (weights > 0).select(weights.inverse(), 0);
    const ArrayXd means = (factors_ * squares).rowwise().sum();
    factors_.colwise() *=
        (most_groups > 1)
            .select((means > 0).select(means.inverse(), 0), kUndefined);
  }

  const Partition& groups_;
  int largest_ = 0;
  Eigen::MatrixXd basis_;   // of the covariates
  Eigen::MatrixXd slopes_;  // of the groups' indicators on that
  ArrayXd spreads_;         // the squares that the indicators have left
  ByUnit terms_;            // each cell's weighted residuals, then the basis
  ByUnit factors_;          // by group; they give each cell's score a mean of 1
};

}  // namespace

PValues test_groups(const ByUnit& values, const ByUnit& weights,
                    const Design& design, Simulations simulations,
                    const Workers& workers) {
  const BetweenGroups between(values, weights, design);
  Dealing own(values.cols());
  std::iota(own.begin(), own.end(), 0);
  return permute_units<int>(
      own, design.blocks, values.size() * (1 + design.covariates.cols()),
      [&](const Dealing& dealt) { return between.scores(dealt); }, simulations,
      workers);
}

}  // namespace nnct
