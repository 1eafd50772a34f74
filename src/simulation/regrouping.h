// Subjects dealt into groups at random, as a null model.
#ifndef NNCT_SIMULATION_REGROUPING_H
#define NNCT_SIMULATION_REGROUPING_H

#include <utility>
#include <vector>

#include "inference/group_tests.h"
#include "simulation/monte_carlo.h"

namespace nnct {

// Draws the group of each unit. Paired units swap only within their subject.
inline Null<std::vector<int>> random_groups(const Units& units) {
  const std::size_t block = units.is_paired ? units.groups : units.group.size();
  return {static_cast<std::size_t>(units.quotients.size()),
          [&units, block](Stream& stream, int /*thread*/) {
            std::vector<int> group = units.group;
            for (std::size_t i = 0; i < group.size(); ++i) {
              const auto before = static_cast<std::uint32_t>(i % block);
              std::swap(group[i], group[i - stream.below(before + 1)]);
            }
            return group;
          }};
}

}  // namespace nnct

#endif
