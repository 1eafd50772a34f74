// Eigen, without the megabytes of warnings that its own code sets off in GCC.
// What a system header includes counts as a system header too.
#pragma once
#pragma GCC system_header

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <Eigen/Eigenvalues>

namespace nnct {

struct Spectrum {
  Eigen::VectorXd values;   // rising
  Eigen::MatrixXd vectors;  // a column each
};

// The solver is slow to compile, so one file holds it.
Spectrum spectrum_of(const Eigen::MatrixXd& symmetric);

// So is each form of product that is written out. Use this one for them all.
Eigen::MatrixXd product(const Eigen::Ref<const Eigen::MatrixXd>& left,
                        const Eigen::Ref<const Eigen::MatrixXd>& right);

inline Eigen::MatrixXd transposed(const Eigen::MatrixXd& matrix) {
  return matrix.transpose();
}

}  // namespace nnct
