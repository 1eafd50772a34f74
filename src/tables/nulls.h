// Tables drawn under each null model, with the tests that fit them. `tests`
// are those of the observed table, and must outlive the result.
#pragma once

#include <utility>

#include "geometry/neighbors.h"
#include "simulation/generators.h"
#include "simulation/pilot.h"
#include "simulation/relabelling.h"
#include "tables/table_tests.h"

namespace nnct {

// Random labels on the graph.
inline Null<TestedTable> relabelled_tables(const TableTests& tests,
                                           const Graph& graph,
                                           const Shuffle& shuffle,
                                           const Workers& workers) {
  const auto counter = std::make_shared<TableCounter>(
      graph, static_cast<int>(shuffle.shares.size()));
  return random_tables(*counter, shuffle, workers)
      .then([&tests, counter](Tables tables) {
        // A table that is read as published brings its own class sizes.
        return tests.request.conventions.as_published
                   ? TestedTable(std::move(tables[0]), tests.model,
                                 tests.request)
                   : TestedTable(std::move(tables[0]), &tests);
      });
}

// New uniform locations in the window of `options`.
inline Null<TestedTable> csr_tables(const TableTests& tests,
                                    const GraphOptions& options,
                                    const Shares& shares,
                                    const Workers& workers) {
  std::vector<double> sizes(shares.size());
  for (const Share& share : shares) sizes[share.label] = share.size;
  const auto draw = [&tests, options, sizes, codes = codes_in_order(shares),
                     nested = workers.nested()](Stream& stream,
                                                int /*thread*/) {
    const Neighbors found = find_neighbors(
        uniform_points(*options.window, codes.size(), stream).view(), options,
        nested);
    const Labels labels = labels_by_point(codes.data(), found.rows, nested);
    return TestedTable(count_tables(found.graph, labels,
                                    static_cast<int>(sizes.size()), nested)[0],
                       {graph_sums(found.graph, nested)[0], sizes},
                       tests.request);
  };
  return {kCostOfSearch * total_size(shares), draw};
}

// The variances of tables around their `means`. One link adds about `jump`.
inline SimulatedMoments simulate_moments(const Null<Tables>& null,
                                         const Table& means, double jump,
                                         const Workers& workers) {
  // The diagonal's sum comes after the cells.
  const auto with_trace = [](Tables tables) {
    tables[0].cells.push_back(tables[0].trace());
    return std::move(tables[0].cells);
  };
  const std::size_t cells = means.cells.size();
  Pilot pilot(with_trace({means}), Pilot::Counts(cells + 1, jump));
  pilot.run(null.then(with_trace), workers);
  SimulatedMoments moments{means, means, pilot.covariance(cells, cells)};
  for (std::size_t i = 0; i < cells; ++i) {
    moments.variances.cells[i] = pilot.covariance(i, i);
  }
  return moments;
}

}  // namespace nnct
