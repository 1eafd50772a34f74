#include "runtime/eigen.h"

namespace nnct {

Spectrum spectrum_of(const Eigen::MatrixXd& symmetric) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(symmetric);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

Eigen::MatrixXd product(const Eigen::Ref<const Eigen::MatrixXd>& left,
                        const Eigen::Ref<const Eigen::MatrixXd>& right) {
  if (left.size() == 0 || right.size() == 0)
    return Eigen::MatrixXd::Zero(left.rows(), right.cols());
  // Eigen's kernel for matrices is several times slower on a single column.
  if (right.cols() == 1) return left * right.col(0);
  return left * right;
}

}  // namespace nnct
