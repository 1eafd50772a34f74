// Stands in for the real header, which is slow to compile. Rcpp includes it
// first in RcppExports.cpp, where no Eigen type crosses into R, and the
// lightest part of Rcpp is enough.
#pragma once

#include <Rcpp/Lightest>
