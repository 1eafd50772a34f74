// The replicates of a size or power study.
#ifndef NNCT_POWER_POWER_H
#define NNCT_POWER_POWER_H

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

// Replicates by tests, stored by column: the overall tests, then the sets.
struct Outcomes {
  Outcomes(const Battery& battery, std::size_t replicates);

  std::size_t replicates;
  std::vector<double> statistics;  // chi-square or |Z|
  std::vector<double> df;          // of the overall tests
  std::vector<double> p_values;    // when there are permutations
};

// New points for each replicate.
Outcomes test_generated(const Generator& generator, const Battery& battery,
                        Simulations simulations, const Workers& workers);

// New labels on the same points for each replicate.
Outcomes test_relabelled(const Coordinates& points,
                         const std::vector<int>& sizes, const Battery& battery,
                         Simulations simulations, const Workers& workers);

// One replicate, whose points come class after class.
Outcomes test_given(const Coordinates& points, const std::vector<int>& sizes,
                    const Battery& battery, Seed seed, const Workers& workers);

}  // namespace nnct

#endif
