// Tables drawn under each null model, with the tests that fit them. `tests`
// are those of the observed table, and must outlive the result.
#ifndef NNCT_TABLES_NULLS_H
#define NNCT_TABLES_NULLS_H

#include "geometry/neighbors.h"
#include "simulation/relabelling.h"
#include "tables/table_tests.h"

namespace nnct {

// Random labels on the graph.
Null<TestedTable> relabelled_tables(const TableTests& tests, const Graph& graph,
                                    const Shuffle& shuffle,
                                    const Workers& workers);

// New uniform locations in the window of `options`.
Null<TestedTable> csr_tables(const TableTests& tests,
                             const GraphOptions& options, const Shares& shares,
                             const Workers& workers);

// The variances of tables around their `means`. One link adds about `jump`.
SimulatedMoments simulate_moments(const Null<Tables>& null, const Table& means,
                                  double jump, const Workers& workers);

}  // namespace nnct

#endif
