// How many neighbours of one class a point has by chance, given its own label:
// vignette("methods"), "Local counts".
#pragma once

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

// The chance of a count as large as each of `counts`. Gives nothing if there
// are too many values to go through.
std::optional<std::vector<double>> exact_tails(
    const Urns& urns, const std::vector<double>& counts);

}  // namespace nnct
