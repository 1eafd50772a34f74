// The six sums through which a graph enters every mean and covariance.
#ifndef NNCT_INFERENCE_GRAPH_SUMS_H
#define NNCT_INFERENCE_GRAPH_SUMS_H

#include <vector>

#include "geometry/graph.h"
#include "runtime/workers.h"

namespace nnct {

// With weights w, their row sums r and their column sums c. The letters are
// those of vignette("methods").
struct GraphSums {
  double n;  // points
  double S;  // sum of w(u, v)
  double A;  // sum of w(u, v)^2
  double R;  // sum of w(u, v) w(v, u)
  double T;  // sum of r(u)^2, less A
  double Q;  // sum of c(v)^2, less A
  double P;  // sum of r(u) c(u), less R
};

// The sums of a graph in which every point has exactly one neighbour.
inline GraphSums published_sums(double n, double Q, double R) {
  return {n, n, n, R, 0, Q, n - R};
}

// Entry i + j * layers takes one factor of each product from the i-th k and one
// from the j-th, which gives covariances between their diagonal cells. Its S is
// the geometric mean of theirs. With one k there is one entry.
std::vector<GraphSums> graph_sums(const Graph& graph, const Workers& workers);

}  // namespace nnct

#endif
