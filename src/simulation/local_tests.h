// For each point, its neighbours of one class against what chance would give.
#ifndef NNCT_SIMULATION_LOCAL_TESTS_H
#define NNCT_SIMULATION_LOCAL_TESTS_H

#include <vector>

#include "inference/strata.h"
#include "simulation/random.h"
#include "simulation/tally.h"

namespace nnct {

struct LocalTest {
  double observed;
  double expected;
  double p_value;
  double least_p_value;  // that these neighbours could give
  bool is_simulated;
};

// Label 1 marks the class. The p-values are exact where the weights allow, and
// otherwise simulated by `plan`.
std::vector<LocalTest> local_tests(const Graph& graph, const Labels& labels,
                                   const Strata& strata, Plan plan, Seed seed,
                                   const Workers& workers);

}  // namespace nnct

#endif
