#include "simulation/table_nulls.h"

#include <utility>

#include "simulation/generators.h"

namespace nnct {
namespace {

TestedTable with_own_tests(Table counts, const NullModel& model,
                           const TableRequest& request) {
  TestedTable table{std::move(counts), nullptr, nullptr};
  table.own_tests = std::make_unique<TableTests>(model, table.counts, request);
  table.tests = table.own_tests.get();
  return table;
}

}  // namespace

Null<TestedTable> relabelled_tables(const TableTests& tests, const Graph& graph,
                                    const Shuffle& shuffle,
                                    const Workers& workers) {
  const auto counter = std::make_shared<TableCounter>(
      graph, static_cast<int>(shuffle.shares.size()));
  const Null<Tables> tables = random_tables(*counter, shuffle, workers);
  return {tables.cost, [&tests, counter, tables](Stream& stream, int thread) {
            Table counts = std::move(tables.draw(stream, thread).front());
            // A table that is read as published brings its own class sizes.
            return tests.request.conventions.as_published
                       ? with_own_tests(std::move(counts), tests.model,
                                        tests.request)
                       : TestedTable{std::move(counts), &tests, nullptr};
          }};
}

Null<TestedTable> csr_tables(const TableRequest& request,
                             const GraphOptions& options, const Shares& shares,
                             const Workers& workers) {
  std::vector<double> sizes(shares.size());
  for (const Share& share : shares) sizes[share.label] = share.size;
  const auto draw = [request, options, sizes, by_row = labels_in_order(shares),
                     nested = workers.nested()](Stream& stream,
                                                int /*thread*/) {
    const PlanarPoints points =
        uniform_points(*options.window, by_row.size(), stream, nested);
    const CorrectedNeighbors found =
        find_corrected_neighbors(points.view(), options, nested);
    const Labels labels = labels_by_point(found.rows, nested,
                                          [&](int row) { return by_row[row]; });
    return with_own_tests(count_tables(found.graph, labels,
                                       static_cast<int>(sizes.size()), nested)
                              .front(),
                          {graph_sums(found.graph, nested).front(), sizes},
                          request);
  };
  return {std::size_t{16} * total_size(shares), draw};
}

}  // namespace nnct
