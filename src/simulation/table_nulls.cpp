#include "simulation/table_nulls.h"

#include "simulation/generators.h"
#include "simulation/labeller.h"

namespace nnct {

std::vector<double> relabelled_p_values(const TableTests& tests,
                                        const Table& counts, const Graph& graph,
                                        const std::vector<int>& sizes,
                                        Simulations simulations,
                                        const Workers& workers) {
  const auto score = [&](const Tables& tables) {
    const Table& table = tables.front();
    // A table that is read as published brings its own class sizes.
    return tests.request.conventions.as_published
               ? TableTests(tests.model, table, tests.request)
                     .scores(table, true)
               : tests.scores(table, true);
  };
  return Permuter(graph, sizes)
      .p_values(tests.scores(counts, false), simulations, workers, score);
}

std::vector<double> csr_p_values(const TableTests& tests, const Table& counts,
                                 const GraphOptions& options,
                                 const std::vector<int>& sizes,
                                 Simulations simulations,
                                 const Workers& workers) {
  const Labels by_row = labels_in_order(sizes);
  const Workers nested = workers.nested();
  const auto simulate = [&](Stream& stream, int /*thread*/) {
    const PlanarPoints points =
        uniform_points(*options.window, by_row.size(), stream, nested);
    const CorrectedNeighbors found =
        find_corrected_neighbors(points.view(), options, nested);
    const Labels labels = labels_by_point(found.rows, nested,
                                          [&](int row) { return by_row[row]; });
    const Table table =
        count_tables(found.graph, labels, counts.classes, nested).front();
    const NullModel model{graph_sums(found.graph, nested).front(),
                          {sizes.begin(), sizes.end()}};
    return TableTests(model, table, tests.request).scores(table, true);
  };
  return monte_carlo_p_values(tests.scores(counts, false), simulations,
                              16 * by_row.size(), workers, simulate);
}

}  // namespace nnct
