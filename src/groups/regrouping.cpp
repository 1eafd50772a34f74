#include "groups/regrouping.h"

#include "inference/moments.h"

namespace nnct {
namespace {

using Eigen::ArrayXd;
using Grouping = std::vector<int>;  // the group of each unit

// A group adds the square of its weighted deviations' sum, over the weight that
// it has on average. Its own weight there would magnify the groups in which a
// class is rare, whose values are the least alike.
class BetweenGroups {
 public:
  BetweenGroups(const ByUnit& values, const ByUnit& weights,
                const Design& design)
      : groups_(design.groups.parts), terms_(values) {
    for (Eigen::Index cell = 0; cell < values.rows(); ++cell) {
      const ArrayXd y = values.row(cell);
      const ArrayXd w = weights.row(cell);
      const ArrayXd gaps = y - design.blocks.means(y, w);
      terms_.row(cell) = (gaps.abs() > 1e-9 * y).select(w * gaps, 0);
      checkpoint();
    }
    design.groups.sums(ArrayXd::Ones(values.cols())).maxCoeff(&largest_);
    find_factors(weights, design);
  }

  Scores scores(const Grouping& group) const {
    ByUnit sums = ByUnit::Zero(terms_.rows(), groups_);
    for (Eigen::Index unit = 0; unit < terms_.cols(); ++unit) {
      if (group[unit] != largest_) sums.col(group[unit]) += terms_.col(unit);
    }
    // The terms add up to 0, which spares adding up the largest group's.
    sums.col(largest_) = sums.rowwise().sum().eval();
    const ArrayXd scores = (factors_ * sums.square()).rowwise().sum();
    return {scores.data(), scores.data() + scores.size()};
  }

 private:
  // A group is a sample without replacement from each block, which gives the
  // exact means of its weight and its squared sum.
  void find_factors(const ByUnit& unit_weights, const Design& design) {
    const Eigen::Index cells = terms_.rows();
    ByUnit squares = ByUnit::Zero(cells, groups_);
    ByUnit weights = squares;
    ArrayXd most_groups = ArrayXd::Zero(cells);  // with a say in one block
    for (const std::vector<int>& block : design.blocks.members()) {
      const auto size = static_cast<double>(block.size());
      if (size < 2) continue;
      ArrayXd shares = ArrayXd::Zero(groups_);
      ArrayXd own_squares = ArrayXd::Zero(cells);
      ByUnit own = ByUnit::Zero(cells, groups_);
      for (const int unit : block) {
        const int g = design.groups.of_unit[unit];
        shares[g] += 1 / size;
        own_squares += terms_.col(unit).square();
        own.col(g) += unit_weights.col(unit);
      }
      most_groups = most_groups.max((own > 0).rowwise().count().cast<double>());
      const ArrayXd total = own.rowwise().sum();
      for (int g = 0; g < groups_; ++g) {
        squares.col(g) +=
            shares[g] * (1 - shares[g]) * size / (size - 1) * own_squares;
        weights.col(g) += shares[g] * total;
      }
    }
    factors_ = (weights > 0).select(weights.inverse(), 0);
    const ArrayXd means = (factors_ * squares).rowwise().sum();
    factors_.colwise() *=
        (most_groups > 1)
            .select((means > 0).select(means.inverse(), 0), kUndefined);
  }

  int groups_;
  int largest_ = 0;
  ByUnit terms_;    // weighted deviations from the blocks' means
  ByUnit factors_;  // by group; they give each cell's score a mean of 1
};

}  // namespace

PValues test_groups(const ByUnit& values, const ByUnit& weights,
                    const Design& design, Simulations simulations,
                    const Workers& workers) {
  const BetweenGroups between(values, weights, design);
  return permute_units<int>(
      design.groups.of_unit, design.blocks, values.size(),
      [&](const Grouping& group) { return between.scores(group); }, simulations,
      workers);
}

}  // namespace nnct
