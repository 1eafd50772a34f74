// Weighted least squares on the units' covariates, by Gram and Schmidt.
#pragma once

#include <cmath>
#include <functional>
#include <utility>
#include <vector>

#include "groups/estimates.h"

namespace nnct {

class Regression {
 public:
  // Gives what a fit of labels, such as the blocks, leaves of some values.
  using Centring = std::function<Eigen::ArrayXd(const Eigen::ArrayXd&)>;

  // A combination of the covariates, with a weighted mean of 0.
  struct Axis {
    Eigen::ArrayXd whole;
    Eigen::ArrayXd rest;  // beside the labels; these are orthonormal
  };

  Regression(const Eigen::ArrayXd& weights, const Eigen::ArrayXXd& covariates,
             Centring centred)
      : weights_(weights), centred_(std::move(centred)) {
    for (Eigen::Index j = 0; j < covariates.cols(); ++j) {
      Eigen::ArrayXd whole = covariates.col(j);
      const double rounding = kRounding * product(whole, whole);
      whole -= (weights_ * whole).sum() / weights_.sum();
      const double least = rounding + 1e-12 * product(whole, whole);
      if (!(product(whole, whole) > least)) continue;
      const Eigen::ArrayXd rest = residuals(whole);
      const double squares = product(rest, rest);
      if (squares <= least) continue;
      axes_.push_back(
          {adjusted(whole) / std::sqrt(squares), rest / std::sqrt(squares)});
    }
  }

  Regression(const Eigen::ArrayXd& weights, const Eigen::ArrayXXd& covariates,
             const Partition& blocks)
      : Regression(weights, covariates,
                   [weights, &blocks](const Eigen::ArrayXd& values) {
                     return (values - blocks.means(values, weights)).eval();
                   }) {}

  // Exactly 0 if the fit leaves only rounding error.
  Eigen::ArrayXd residuals(const Eigen::ArrayXd& values) const {
    Eigen::ArrayXd rest = centred_(values);
    for (const Axis& axis : axes_) rest -= product(axis.rest, rest) * axis.rest;
    if (product(rest, rest) <= kRounding * product(values, values))
      rest.setZero();
    return rest;
  }

  // What the values would be at the mean covariates.
  Eigen::ArrayXd adjusted(Eigen::ArrayXd values) const {
    for (const Axis& axis : axes_)
      values -= product(axis.rest, values) * axis.whole;
    return values;
  }

  const std::vector<Axis>& axes() const { return axes_; }

 private:
  static constexpr double kRounding = 1e-18;

  double product(const Eigen::ArrayXd& a, const Eigen::ArrayXd& b) const {
    return (weights_ * a * b).sum();
  }

  Eigen::ArrayXd weights_;
  Centring centred_;
  std::vector<Axis> axes_;
};

// The covariates, centred in their blocks, as orthonormal rows.
inline Eigen::MatrixXd basis_of(const Eigen::ArrayXXd& covariates,
                                const Partition& blocks) {
  const Regression fit(Eigen::ArrayXd::Ones(covariates.rows()), covariates,
                       blocks);
  Eigen::MatrixXd basis(fit.axes().size(), covariates.rows());
  for (Eigen::Index j = 0; j < basis.rows(); ++j)
    basis.row(j) = fit.axes()[j].rest.matrix();
  return basis;
}

// Once residuals are permuted, the covariates explain a part of their
// `squares`, which is `lost` to a test. This factor makes up for it.
inline double regained(double squares, double lost) {
  return squares - lost > 1e-9 * squares ? squares / (squares - lost) : 0;
}

}  // namespace nnct
