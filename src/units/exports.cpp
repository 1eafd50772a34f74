// The sources that use Rcpp.
#include "RcppExports.cpp"
#include "bridge/call.cpp"
