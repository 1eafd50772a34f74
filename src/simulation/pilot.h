// Moments within strata. The means are exact, and the variances come from a
// pilot run. That is apart from the run that gives the p-values, so those stay
// exact too.
#ifndef NNCT_SIMULATION_PILOT_H
#define NNCT_SIMULATION_PILOT_H

#include "inference/cuzick_edwards.h"
#include "inference/table_tests.h"
#include "simulation/relabelling.h"

namespace nnct {

// As many as take a moment.
inline std::size_t pilot_count(std::size_t cost) {
  return std::clamp<std::size_t>(5000000 / cost, 200, 10000);
}

RestrictedMoments restricted_moments(const Graph& graph, const Strata& strata,
                                     const std::vector<int>& sizes,
                                     double heaviest, const Workers& workers);

CaseMoments restricted_case_moments(const Graph& graph, const Shuffle& shuffle,
                                    const Workers& workers);

}  // namespace nnct

#endif
