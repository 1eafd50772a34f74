// Subjects dealt their groups or outcomes at random, and the test of groups.
#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "groups/estimates.h"
#include "simulation/monte_carlo.h"

namespace nnct {

// Steps down over the cells, with what the units have permuted within their
// blocks. A cell that rests on a few units cannot reach a high score, so the
// cells are compared by rank.
template <class T>
PValues permute_units(const std::vector<T>& observed, const Partition& blocks,
                      std::size_t cost,
                      std::function<Scores(const std::vector<T>&)> score,
                      Simulations simulations, const Workers& workers) {
  const auto draw = [&, members = blocks.members()](Stream& stream,
                                                    int /*thread*/) {
    std::vector<T> dealt = observed;
    for (const std::vector<int>& block : members) {
      for (std::uint32_t i = 1; i < block.size(); ++i)
        std::swap(dealt[block[i]], dealt[block[stream.below(i + 1)]]);
    }
    return dealt;
  };
  return monte_carlo<std::vector<T>>(
             observed, {cost, draw},
             {{{simulations.count}, Joint::kByRank, std::move(score)}},
             simulations.seed, workers)
      .front();
}

// Scores each cell by its weighted sum of squares between the groups, over the
// mean of that under permutation. A cell is undefined unless some block has two
// groups with a say in it.
PValues test_groups(const ByUnit& values, const ByUnit& weights,
                    const Design& design, Simulations simulations,
                    const Workers& workers);

}  // namespace nnct
