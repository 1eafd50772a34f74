#include "groups/outcomes.h"

#include <cmath>

#include "groups/regrouping.h"
#include "inference/scores.h"

namespace nnct {
namespace {

using Eigen::ArrayXd;

// Weighted least squares on the blocks and covariates, by Gram and Schmidt.
class Regression {
 public:
  Regression(const ArrayXd& weights, const Partition& blocks,
             const Eigen::ArrayXXd& covariates)
      : weights_(weights), blocks_(blocks) {
    for (Eigen::Index j = 0; j < covariates.cols(); ++j) {
      const ArrayXd rest = residuals(covariates.col(j));
      const double size = squares(rest);
      if (size > 0) basis_.emplace_back(rest / std::sqrt(size));
    }
  }

  // Exactly 0 if the fit leaves only rounding error.
  ArrayXd residuals(const ArrayXd& values) const {
    ArrayXd rest = values - blocks_.means(values, weights_);
    for (const ArrayXd& axis : basis_)
      rest -= (weights_ * axis * rest).sum() * axis;
    if (squares(rest) <= 1e-18 * squares(values)) rest.setZero();
    return rest;
  }

 private:
  double squares(const ArrayXd& values) const {
    return (weights_ * values.square()).sum();
  }

  const ArrayXd& weights_;
  const Partition& blocks_;
  std::vector<ArrayXd> basis_;
};

}  // namespace

// A cell's terms are orthogonal to the covariates, so permuted residuals need
// no second fit. They add up to 0 in each block, which gives their exact
// variance under permutation.
OutcomeTest test_outcome(const Quotients& quotients, const ByUnit& weights,
                         const Partition& blocks, const Outcome& outcome,
                         Simulations simulations, const Workers& workers) {
  const ArrayXd& s = outcome.residuals;
  const ArrayXd ones = ArrayXd::Ones(s.size());
  const ArrayXd spreads = blocks.sums((s - blocks.means(s, ones)).square()) /
                          (blocks.sums(ones) - 1).max(1);
  Eigen::MatrixXd terms(weights.rows(), weights.cols());
  OutcomeTest test;
  test.noise_z.resize(weights.rows());
  test.evidence.resizeLike(weights);
  workers.during(0, 0, 1).run(weights.rows(), 16, [&](const Block& block) {
    for (auto cell = static_cast<Eigen::Index>(block.begin);
         cell < static_cast<Eigen::Index>(block.end); ++cell) {
      const ArrayXd w = weights.row(cell);
      const ArrayXd v = quotients.variances.row(cell);
      const Regression fit(w, blocks, outcome.covariates);
      const ArrayXd own = w * fit.residuals(quotients.values.row(cell));
      test.evidence.row(cell) = own;
      test.noise_z[cell] = z_score((own * s).sum(), 0,
                                   ((w * fit.residuals(s)).square() * v).sum());
      terms.row(cell) =
          own * z_score(1, 0, (blocks.sums(own.square()) * spreads).sum());
    }
  });
  const auto z_of = [&](const std::vector<double>& residuals) {
    Scores z(terms.rows());
    Eigen::Map<Eigen::VectorXd>(z.data(), terms.rows()).noalias() =
        terms * Eigen::Map<const Eigen::VectorXd>(residuals.data(), s.size());
    return z;
  };
  const std::vector<double> observed(s.data(), s.data() + s.size());
  test.z = z_of(observed);
  test.p = permute_units<double>(
      observed, blocks, weights.size(),
      [&](const std::vector<double>& residuals) {
        return extremeness(z_of(residuals), Alternative::kTwoSided);
      },
      simulations, workers);
  return test;
}

}  // namespace nnct
