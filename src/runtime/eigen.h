// Eigen, without the megabytes of warnings that its own code sets off in GCC.
// What a system header includes counts as a system header too.
#pragma once
#pragma GCC system_header

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <Eigen/Eigenvalues>
