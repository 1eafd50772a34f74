// How many neighbours of one class a point has by chance, given its own label:
// vignette("methods"), "Local counts".
#ifndef NNCT_INFERENCE_LOCAL_COUNTS_H
#define NNCT_INFERENCE_LOCAL_COUNTS_H

#include <optional>
#include <vector>

namespace nnct {

// The neighbours that lie in one stratum.
struct Urn {
  int stratum;
  int points;  // that they are drawn from
  int marked;  // of those, the ones in the class
  struct Draws {
    double weight;
    int count;
  };
  std::vector<Draws> draws;  // by weight
};
using Urns = std::vector<Urn>;

double mean_count(const Urns& urns);

// The largest count that can be drawn.
double most_count(const Urns& urns);

// The values that the count can take, with their chances.
class CountDistribution {
 public:
  // Gives nothing if the weights are too varied to go through all the values.
  static std::optional<CountDistribution> of(const Urns& urns);

  double tail(double count) const;

 private:
  struct Atom {
    double value;
    double chance;
  };

  void add(const Urn& urn);

  std::vector<Atom> atoms_{{0, 1}};
};

// Two sums of the same weights can differ by rounding.
inline double less_rounding(double count) { return count * (1 - 1e-9); }

}  // namespace nnct

#endif
