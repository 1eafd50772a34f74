#include "inference/term_fit.h"

namespace nnct {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;

// Columns that make the terms orthonormal, each block against those before it.
// The symmetric root keeps a term near what it was.
MatrixXd orthonormal_basis(const Terms& terms, const MatrixXd& covariance) {
  MatrixXd basis = MatrixXd::Zero(terms.count(), terms.count());
  Index first = 0;
  for (const Index end : terms.ends()) {
    if (end == first) continue;
    MatrixXd block = MatrixXd::Zero(terms.count(), end - first);
    for (Index term = first; term < end; ++term) {
      const double size = std::sqrt(covariance(term, term));
      if (size > kNegligible) block(term, term - first) = 1 / size;
    }
    block -=
        product(basis, product(transposed(basis), product(covariance, block)));
    const MatrixXd own = product(transposed(block), product(covariance, block));
    basis.middleCols(first, end - first) = product(block, power_of(own, -0.5));
    first = end;
  }
  return basis;
}

}  // namespace

Spread::Spread(const TermSource& terms, const Places& places,
               const MatrixXd& known, const Workers& workers)
    : means(MatrixXd::Zero(terms.count,
                           static_cast<Index>(places.strata.size()))),
      covariance(terms.count, terms.count) {
  const auto find_means = [&](std::size_t stratum, const Workers& own) {
    const Run run = places.strata[stratum];
    const auto add_up = [&](const Block& block, std::vector<double>& part) {
      const Run some = run_of(block);
      terms.for_blocks({run.first + some.first, run.first + some.last},
                       [&](Index /*first*/, const MatrixXd& values) {
                         for (Index i = 0; i < values.cols(); ++i)
                           Eigen::Map<Eigen::VectorXd>(
                               part.data(), terms.count) += values.col(i);
                       });
    };
    const std::vector<double> totals =
        own.sum(run.size(), 2048, terms.count, add_up);
    for (Index term = 0; term < terms.count; ++term)
      means(term, static_cast<Index>(stratum)) =
          totals[term] / static_cast<double>(run.size());
  };
  workers.during(0, 0, 1).share(places.strata.size(), find_means);
  const Index fresh = terms.count - known.cols();
  const Index width = fresh + static_cast<Index>(places.sizes.size());
  std::vector<double> totals = workers.sum(
      places.label.size(), 2048, terms.count * width,
      [&](const Block& block, std::vector<double>& own) {
        Eigen::Map<MatrixXd> part(own.data(), terms.count, width);
        terms.for_blocks(run_of(block), [&](Index first, MatrixXd& values) {
          for (Index i = 0; i < values.cols(); ++i) {
            values.col(i) -= means.col(places.stratum[first + i]);
            part.col(fresh + places.label[first + i]) += values.col(i);
          }
          part.leftCols(fresh) +=
              product(values, values.bottomRows(fresh).transpose().eval());
        });
      });
  const Eigen::Map<MatrixXd> all(totals.data(), terms.count, width);
  sums = all.rightCols(width - fresh);
  const MatrixXd added =
      all.leftCols(fresh) / static_cast<double>(places.label.size());
  covariance.topLeftCorner(known.rows(), known.cols()) = known;
  covariance.bottomRows(fresh) = transposed(added);
  covariance.rightCols(fresh) = added;
}

MatrixXd power_of(const MatrixXd& symmetric, double power) {
  auto [values, vectors] = spectrum_of(symmetric);
  for (Index i = 0; i < values.size(); ++i)
    vectors.col(i) *=
        values[i] > kNegligible ? std::pow(values[i], power / 2) : 0;
  checkpoint();
  return product(vectors, transposed(vectors));
}

TermFit::TermFit(const Terms& terms, const Spread& spread, const Places& places)
    : basis_(orthonormal_basis(terms, spread.covariance)) {
  // Sorted, so that the order of the classes has no say in any rounding.
  std::vector<std::vector<double>> slopes;
  for (Index a = 0; a < spread.sums.cols(); ++a) {
    if (places.sizes[a] == 0) continue;
    const double* sums = spread.sums.col(a).data();
    for (double& sum : slopes.emplace_back(sums, sums + terms.count()))
      sum /= std::sqrt(places.sizes[a]);
  }
  std::sort(slopes.begin(), slopes.end());
  slopes_.resize(terms.count(), static_cast<Index>(slopes.size()));
  for (Index a = 0; a < slopes_.cols(); ++a)
    std::copy(slopes[a].begin(), slopes[a].end(), slopes_.col(a).data());
  slopes_ = product(transposed(basis_), slopes_);
}

MatrixXd TermFit::shrunk_slopes(double caution) const {
  // The squares of an idle term add up to about a chi-squared.
  const auto df = static_cast<double>(slopes_.cols() - 1);
  const double noise = caution * (df + 2 * std::sqrt(df));
  MatrixXd slopes = slopes_;
  for (Index term = 0; term < slopes.rows(); ++term)
    slopes.row(term) *=
        1 - noise / std::max(noise, slopes.row(term).squaredNorm());
  return slopes;
}

MatrixXd TermFit::scores(double caution) const {
  return product(basis_, shrunk_slopes(caution));
}

MatrixXd TermFit::leading_scores(Index most) const {
  const MatrixXd slopes = shrunk_slopes(1);
  const auto [values, vectors] =
      spectrum_of(product(slopes, transposed(slopes)));
  const Index found =
      (values.array() > kNegligible * values.maxCoeff()).count();
  return product(basis_, vectors.rightCols(std::min(most, found)));
}

}  // namespace nnct
