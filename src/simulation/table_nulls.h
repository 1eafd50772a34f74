// Tables drawn under each null model, with the tests that fit them.
#ifndef NNCT_SIMULATION_TABLE_NULLS_H
#define NNCT_SIMULATION_TABLE_NULLS_H

#include <memory>
#include <vector>

#include "geometry/edge_correction.h"
#include "inference/table_tests.h"
#include "simulation/relabelling.h"

namespace nnct {

struct TestedTable {
  Table counts;
  const TableTests* tests;
  std::unique_ptr<TableTests> own_tests;  // if the table brought new moments
};

// Random labels on the graph. `tests` must outlive the result.
Null<TestedTable> relabelled_tables(const TableTests& tests, const Graph& graph,
                                    const Shuffle& shuffle,
                                    const Workers& workers);

// New uniform locations in the window of `options`.
Null<TestedTable> csr_tables(const TableRequest& request,
                             const GraphOptions& options, const Shares& shares,
                             const Workers& workers);

}  // namespace nnct

#endif
