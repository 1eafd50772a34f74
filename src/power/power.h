// The replicates of a size or power study.
#ifndef NNCT_POWER_POWER_H
#define NNCT_POWER_POWER_H

#include <optional>
#include <vector>

#include "cases/cuzick_edwards.h"
#include "simulation/generators.h"
#include "simulation/monte_carlo.h"
#include "tables/overall_tests.h"

namespace nnct {

// The tests to run on each replicate.
struct Battery {
  std::vector<int> ks;  // starts with 1 when there are `methods`
  std::vector<Method> methods;
  std::vector<LayerSet> sets;    // of Cuzick-Edwards tests, all two-sided
  std::size_t permutations = 0;  // within each replicate
};

// New points for each replicate, or else given ones, which come class after
// class. Those are relabelled, or tested as they are.
struct Source {
  std::vector<int> sizes;
  std::optional<Generator> generator;
  Coordinates points;
  bool relabels;
};

// Replicates by tests, stored by column: the overall tests, then the sets.
struct Outcomes {
  std::vector<double> statistics;  // chi-square or |Z|
  std::vector<double> df;          // of the overall tests
  std::vector<double> p_values;    // when there are permutations
};

Outcomes test_replicates(const Source& source, const Battery& battery,
                         Simulations simulations, const Workers& workers);

}  // namespace nnct

#endif
