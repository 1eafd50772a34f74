#include "tables/quadratic_form.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "inference/moments.h"
#include "runtime/eigen.h"
#include "runtime/errors.h"

namespace nnct {
namespace {

using MatrixView = Eigen::Map<Eigen::MatrixXd>;
using ConstMatrixView = Eigen::Map<const Eigen::MatrixXd>;

Part make_part(double variance, double scale, double factor, double df) {
  if (df == 0 || above_rounding(variance, scale) == 0) return {};
  return {variance, factor / variance, df};
}

}  // namespace

QuadraticForm::QuadraticForm(const GraphSums& sums, std::vector<double> sizes)
    : n_(sums.n),
      sizes_(std::move(sizes)),
      classes_(static_cast<int>(sizes_.size())) {
  const auto [n, S, A, R, T, Q, P] = sums;
  const double scale = T + Q + 2 * A;
  const double G_rr = above_rounding(T + A - S * S / n, scale);
  const double G_cc = above_rounding(Q + A - S * S / n, scale);
  const double G_rc = G_rr * G_cc > 0 ? P + R - S * S / n : 0;
  if (G_rr > 0) beta_ = G_rc / G_rr;

  const double q = classes_;
  const auto one_point_classes =
      static_cast<double>(std::count(sizes_.begin(), sizes_.end(), 1.0));
  columns_ = make_part(G_cc - beta_ * G_rc, scale, n - 1, q - 1);
  flows_ = make_part(G_rr + G_cc - 2 * G_rc, scale, n - 1, q - 1);
  symmetric_ = make_part((A + R) / 2 - S * S / (n * (n - 1)) -
                             (G_rr + G_cc + 2 * G_rc) / (2 * (n - 2)),
                         A + scale / n, n * (n - 3) / 2,
                         q * (q - 1) / 2 - one_point_classes);
  antisymmetric_ =
      make_part((A - R) / 2 - (G_rr + G_cc - 2 * G_rc) / (2 * n), A + scale / n,
                (n - 1) * (n - 2) / 2, (q - 1) * (q - 2) / 2);
}

template <class OnColumn, class OnPair>
void QuadraticForm::split(const Table& x, OnColumn on_column,
                          OnPair on_pair) const {
  std::vector<double> u = x.row_sums();
  std::vector<double> v = x.column_sums();
  for (int a = 0; a < classes_; ++a) {
    const double rho = u[a];
    const double gamma = v[a];
    on_column(a, gamma - beta_ * rho);
    u[a] = (rho + gamma) / (sizes_[a] * 2 * (n_ - 2));
    v[a] = (rho - gamma) / (sizes_[a] * 2 * n_);
  }
  for (int b = 0; b < classes_; ++b) {
    for (int a = 0; a <= b; ++a) {
      const double m = cell_of(sizes_, a, b).pairs();
      if (m <= 0) continue;
      on_pair(a, b, m, (x(a, b) + x(b, a)) / 2 - m * (u[a] + u[b]),
              (x(a, b) - x(b, a)) / 2 - m * (v[a] - v[b]));
    }
  }
}

double QuadraticForm::value(const Table& x) const {
  double total = 0;
  split(
      x,
      [&](int a, double residual) {
        total += columns_.weight * residual * residual / sizes_[a];
      },
      [&](int a, int b, double m, double sym, double anti) {
        total += (a == b ? 1 : 2) *
                 (symmetric_.weight * sym * sym +
                  antisymmetric_.weight * anti * anti) /
                 m;
      });
  return total;
}

double QuadraticForm::asymmetry(const Table& x) const {
  const std::vector<double> rows = x.row_sums();
  const std::vector<double> columns = x.column_sums();
  double total = 0;
  split(
      x,
      [&](int a, double /*residual*/) {
        const double flow = rows[a] - columns[a];
        total += flows_.weight * flow * flow / sizes_[a];
      },
      [&](int /*a*/, int /*b*/, double m, double /*sym*/, double anti) {
        total += 2 * antisymmetric_.weight * anti * anti / m;
      });
  return total;
}

double QuadraticForm::live_cells(int a) const {
  return classes_ - (sizes_[a] == 1);
}

// delta(c)(a, b) = (n_a - [a = b]) c_b + c_a / live_cells(a) holds two
// unknowns, so each cell adds a 2 by 2 block to the normal equations. F
// projects the margins out of sym and anti. Here that is one term in the column
// sums, since the row sums of delta are 0.
void QuadraticForm::prepare_adjustment() {
  if (columns_.df == 0) return;
  const int q = classes_;
  column_effects_.assign(static_cast<std::size_t>(q) * q, 0);
  cholesky_.assign(column_effects_.size(), 0);
  MatrixView effects(column_effects_.data(), q, q);
  MatrixView normal(cholesky_.data(), q, q);
  for (int b = 0; b < q; ++b) {
    for (int a = 0; a < q; ++a) {
      const double m = cell_of(sizes_, a, b).pairs();
      if (m <= 0) continue;
      effects(b, b) += m / sizes_[b];
      effects(b, a) += 1 / live_cells(a);
      for (const auto& [weight, sign] :
           {std::pair{symmetric_.weight, 1}, {antisymmetric_.weight, -1}}) {
        const double of_a = (1 / live_cells(a) + sign * m / sizes_[a]) / 2;
        const double of_b = (m / sizes_[b] + sign / live_cells(b)) / 2;
        normal(a, a) += weight * of_a * of_a / m;
        normal(b, b) += weight * of_b * of_b / m;
        normal(a, b) += weight * of_a * of_b / m;
        normal(b, a) += weight * of_a * of_b / m;
      }
    }
  }
  const double margin_weight = columns_.weight -
                               symmetric_.weight / (2 * (n_ - 2)) -
                               antisymmetric_.weight / (2 * n_);
  const Eigen::Map<const Eigen::VectorXd> sizes(sizes_.data(), q);
  const Eigen::MatrixXd scaled =
      (margin_weight * sizes.cwiseInverse()).asDiagonal() * effects;
  normal += product(transposed(effects), scaled);
  checkpoint();

  // Substituting for the largest class keeps the equations best conditioned.
  sizes.maxCoeff(&largest_);
  const Eigen::VectorXd pivot = normal.col(largest_);
  for (int b = 0; b < q; ++b) {
    for (int a = 0; a < q; ++a) {
      normal(a, b) += pivot[largest_] - pivot[a] - pivot[b];
    }
  }
  normal.row(largest_).setZero();
  normal.col(largest_).setZero();
  normal(largest_, largest_) = 1;
  const Eigen::LLT<Eigen::MatrixXd> factor(normal);
  if (factor.info() != Eigen::Success) {
    throw InputError(
        "Version III cannot be computed for these class sizes and "
        "neighbours. Use segregation_test() with `method = \"dixon\"`.");
  }
  normal = factor.matrixLLT();
}

double QuadraticForm::adjusted_value(const Table& x) const {
  if (columns_.df == 0) return value(x);
  const ConstMatrixView effects(column_effects_.data(), classes_, classes_);
  Eigen::VectorXd residuals(classes_);
  Eigen::VectorXd slope = Eigen::VectorXd::Zero(classes_);
  const auto add_cell = [&](int a, int b, double m, double weighted) {
    slope[b] += weighted / sizes_[b];
    slope[a] += weighted / (m * live_cells(a));
  };
  split(
      x,
      [&](int a, double residual) {
        residuals[a] = columns_.weight * residual / sizes_[a];
      },
      [&](int a, int b, double m, double sym, double anti) {
        sym *= symmetric_.weight;
        anti *= antisymmetric_.weight;
        add_cell(a, b, m, sym + anti);
        if (a != b) add_cell(b, a, m, sym - anti);
      });
  for (int a = 0; a < classes_; ++a) slope[a] += effects.col(a).dot(residuals);
  slope.array() -= double{slope[largest_]};
  const ConstMatrixView factor(cholesky_.data(), classes_, classes_);
  factor.triangularView<Eigen::Lower>().solveInPlace(slope);
  return std::max(0.0, value(x) - slope.squaredNorm());
}

}  // namespace nnct
