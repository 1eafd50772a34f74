// Subjects dealt into groups at random, and the test that rests on it.
#pragma once

#include "groups/estimates.h"
#include "simulation/monte_carlo.h"

namespace nnct {

// Scores each cell by its weighted sum of squares between the groups, over the
// mean of that under permutation. A cell is undefined unless some block has two
// groups with a say in it.
PValues test_groups(const ByUnit& values, const ByUnit& weights,
                    const Design& design, Simulations simulations,
                    const Workers& workers);

}  // namespace nnct
