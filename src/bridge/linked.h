// The packages that Rcpp includes in RcppExports.cpp, without the parts of Rcpp
// that we do not use, and without their warnings: see runtime/eigen.h.
#pragma once
#pragma GCC system_header

#define RCPP_NO_MODULES
#define RCPP_NO_SUGAR
#include <RcppArmadillo.h>
#include <RcppEigen.h>
