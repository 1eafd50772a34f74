// Monte Carlo p-values of the table tests, in the order of their scores.
#ifndef NNCT_SIMULATION_TABLE_NULLS_H
#define NNCT_SIMULATION_TABLE_NULLS_H

#include <vector>

#include "geometry/edge_correction.h"
#include "inference/table_tests.h"
#include "simulation/monte_carlo.h"

namespace nnct {

// Under random labelling of the graph.
std::vector<double> relabelled_p_values(const TableTests& tests,
                                        const Table& counts, const Graph& graph,
                                        const std::vector<int>& sizes,
                                        Simulations simulations,
                                        const Workers& workers);

// Under new uniform locations in the window of `options`.
std::vector<double> csr_p_values(const TableTests& tests, const Table& counts,
                                 const GraphOptions& options,
                                 const std::vector<int>& sizes,
                                 Simulations simulations,
                                 const Workers& workers);

}  // namespace nnct

#endif
