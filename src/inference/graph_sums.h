// The six sums through which a graph enters every mean and covariance.
#pragma once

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

  // Whether every link has its like in the other direction.
  bool is_mutual() const { return R >= A * (1 - 1e-12); }
};

// The weight that a point gives, and that it receives.
struct Degree {
  double row = 0;
  double column = 0;
};

// What the six sums are made from, as it adds up over links and points. Each
// product takes one factor from each of two graphs, which may be the same.
struct SumTerms {
  double total = 0;
  double same = 0;    // of a link's two weights
  double mutual = 0;  // of its weight in one, and that of the link back
  double row_row = 0;
  double column_column = 0;
  double row_column = 0;

  void add_points(double count, Degree one, Degree other) {
    total += count * one.row;
    row_row += count * one.row * other.row;
    column_column += count * one.column * other.column;
    row_column += count * one.row * other.column;
  }

  SumTerms& operator+=(const SumTerms& other);

  GraphSums among(double n) const {
    return {n,
            total,
            same,
            mutual,
            row_row - same,
            column_column - same,
            row_column - mutual};
  }
};

// Layers are differences between one k and the next. For what is linear in each
// of two layers, running totals give the values of the ks themselves.
template <class T>
void accumulate_layers(std::size_t layers, std::vector<T>& pairs) {
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (i % layers > 0) pairs[i] += pairs[i - 1];
  }
  for (std::size_t i = layers; i < pairs.size(); ++i)
    pairs[i] += pairs[i - layers];
}

// The sums of a graph in which every point has exactly one neighbour.
inline GraphSums published_sums(double n, double Q, double R) {
  return {n, n, n, R, 0, Q, n - R};
}

// Entry i + j * layers takes one factor of each product from the i-th k and one
// from the j-th, which gives covariances between their diagonal cells. Its S is
// the geometric mean of theirs. With one k there is one entry.
std::vector<GraphSums> graph_sums(const Graph& graph, const Workers& workers);

// How many points, in effect, the two smaller parts of a table's variance come
// from. That is (sum of v)^2 / (sum of v^2), where v is each point's share.
struct Breadth {
  double columns;
  double antisymmetric;
};

// For a graph of one layer. `beta` is the slope of column sums on row sums.
Breadth measure_breadth(const Graph& graph, double beta);

// What the six sums do not tell about a graph other than that of the k nearest,
// for which the defaults hold.
struct Texture {
  double heaviest = 1;  // the weight of the links that matter most
  double hubs = 0.5;    // how skewed the points' row or column sums may be
  double isolated = 0;  // the points that have no neighbour
};

Texture measure_texture(const Graph& graph);

}  // namespace nnct
