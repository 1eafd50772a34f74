// For each point, its neighbours of one class against what chance would give.
#pragma once

#include <optional>
#include <vector>

#include "inference/sample.h"
#include "simulation/monte_carlo.h"

namespace nnct {

struct LocalTest {
  double observed;
  double expected;
  double p_value;
  double least_p_value;  // that these neighbours could give
  bool is_simulated;
};

// By row. `is_marked` has a value for each class. The p-values are exact where
// the weights allow, and otherwise simulated by `plan`. Without a seed, the
// data give one.
std::vector<LocalTest> local_tests(const LabelledGraph& found,
                                   const std::vector<bool>& is_marked,
                                   Plan plan, std::optional<Seed> seed,
                                   const Workers& workers);

}  // namespace nnct
