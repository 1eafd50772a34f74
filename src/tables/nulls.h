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

// The table of points that a null has placed anew. `codes` are by row.
inline Table count_placed(const Neighbors& found, const int* codes, int classes,
                          const Workers& workers) {
  const Labels labels = labels_by_point(codes, found.rows, workers);
  return count_tables(found.graph, labels, classes, workers)[0];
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
        nested, Purpose::kTable);
    return TestedTable(count_placed(found, codes.data(),
                                    static_cast<int>(sizes.size()), nested),
                       {graph_sums(found.graph, nested)[0], sizes},
                       tests.request);
  };
  return {kCostOfSearch * total_size(shares), draw};
}

// A pilot's counts are the cells, and then the diagonal's sum.
inline Pilot::Counts with_trace(Table table) {
  table.cells.push_back(table.trace());
  return std::move(table.cells);
}

inline SimulatedMoments moments_from(const Pilot& pilot, int classes) {
  const std::size_t cells = static_cast<std::size_t>(classes) * classes;
  SimulatedMoments moments{Table(classes), Table(classes),
                           pilot.covariance(cells, cells)};
  for (std::size_t i = 0; i < cells; ++i) {
    moments.means.cells[i] = pilot.means()[i];
    moments.variances.cells[i] = pilot.covariance(i, i);
  }
  return moments;
}

// Around exact `means`. One link adds about `jump` to a cell.
inline SimulatedMoments relabelled_moments(const Null<Table>& null,
                                           const Table& means, double jump,
                                           const Workers& workers) {
  Pilot pilot(with_trace(means), Pilot::Counts(means.cells.size() + 1, jump));
  pilot.run(null.then(with_trace), ~seed_from(means.cells), workers);
  return moments_from(pilot, means.classes);
}

}  // namespace nnct
