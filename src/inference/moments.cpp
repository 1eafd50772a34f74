#include "inference/moments.h"

#include <cmath>

namespace nnct {
namespace {

// The sums after the mean weight is taken from every ordered pair. That centres
// the table, so a covariance is a plain second moment, and no terms of order
// n^2 are left to cancel.
GraphSums centre(const GraphSums& sums) {
  const double per_pair = sums.S * sums.S / (sums.n * (sums.n - 1));
  const double per_triple = per_pair * (sums.n - 2);
  return {sums.n,
          0,
          sums.A - per_pair,
          sums.R - per_pair,
          sums.T - per_triple,
          sums.Q - per_triple,
          sums.P - per_triple};
}

// The weight of the pairs of edges that share a point.
double overlapping(const GraphSums& sums) {
  return sums.A + sums.R + sums.T + sums.Q + 2 * sums.P;
}

}  // namespace

Moments::Moments(const GraphSums& sums)
    : raw_(sums),
      centred_(centre(sums)),
      mean_weight_(sums.S / (sums.n * (sums.n - 1))) {
  per_draws_[0] = 1;
  for (int drawn = 0; drawn < 4; ++drawn) {
    per_draws_[drawn + 1] = per_draws_[drawn] / (sums.n - drawn);
  }
}

// The chance that distinct points, drawn in order, have these classes.
double Moments::chance(std::initializer_list<Class> classes) const {
  double ways = 1;
  for (const Class* next = classes.begin(); next != classes.end(); ++next) {
    double left = next->size;
    for (const Class* drawn = classes.begin(); drawn != next; ++drawn) {
      left -= drawn->id == next->id;
    }
    ways *= left;
  }
  return ways * per_draws_[classes.size()];
}

// E[N(a, b) N(c, d)], from the ways in which two edges can share points. This
// is the one formula of vignette("methods"), "Exact moments".
double Moments::combine(const GraphSums& sums, double disjoint, Cells first,
                        Cells second, bool absolute) const {
  double total = 0;
  for (const auto& [a, b, first_factor] : first) {
    for (const auto& [c, d, second_factor] : second) {
      const bool ac = a.id == c.id;
      const bool ad = a.id == d.id;
      const bool bc = b.id == c.id;
      const bool bd = b.id == d.id;
      const double term =
          first_factor * second_factor *
          (((ac && bd) * sums.A + (ad && bc) * sums.R) * chance({a, b}) +
           (ac * sums.T + bc * sums.P) * chance({a, b, d}) +
           (bd * sums.Q + ad * sums.P) * chance({a, b, c}) +
           disjoint * chance({a, b, c, d}));
      total += absolute ? std::abs(term) : term;
    }
  }
  return total;
}

double Moments::covariance(Cells first, Cells second) const {
  return combine(centred_, -overlapping(centred_), first, second, false);
}

double Moments::variance(Cells cells) const {
  return above_rounding(covariance(cells, cells),
                        combine(raw_, overlapping(raw_), cells, cells, true));
}

}  // namespace nnct
