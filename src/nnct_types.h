// Rcpp puts this file first in RcppExports.cpp, which then includes the linked
// packages. They count as system headers here, as in runtime/eigen.h.
#pragma once
#pragma GCC system_header

#include <RcppArmadillo.h>
#include <RcppEigen.h>
