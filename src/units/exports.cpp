// The sources that see Rcpp, which nanoflann's header includes too.
#include "bridge/linked.h"
// Only after that.
#include "RcppExports.cpp"
#include "bridge/call.cpp"
#include "geometry/place_tree.cpp"
