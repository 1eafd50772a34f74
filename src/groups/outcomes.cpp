#include "groups/outcomes.h"

#include <cmath>

#include "groups/regression.h"
#include "groups/regrouping.h"
#include "inference/scores.h"

namespace nnct {

using Eigen::ArrayXd;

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
      const Regression fit(w, outcome.covariates, blocks);
      const ArrayXd own = w * fit.residuals(quotients.values.row(cell));
      test.evidence.row(cell) = own;
      test.noise_z[cell] = z_score((own * s).sum(), 0,
                                   ((w * fit.residuals(s)).square() * v).sum());
      terms.row(cell) =
          own * z_score(1, 0, (blocks.sums(own.square()) * spreads).sum());
    }
  });
  const Eigen::MatrixXd basis = basis_of(outcome.covariates, blocks);
  const auto z_of = [&](const std::vector<double>& residuals) {
    const Eigen::Map<const Eigen::MatrixXd> dealt(residuals.data(), s.size(),
                                                  1);
    const double lost = product(basis, dealt).squaredNorm();
    Eigen::MatrixXd z = product(terms, dealt);
    z *= std::sqrt(regained(s.square().sum(), lost));
    return Scores(z.data(), z.data() + z.size());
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
