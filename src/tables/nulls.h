// Tables drawn under each null model, with the tests that fit them. The
// `observed` layers must outlive the result.
#pragma once

#include <utility>

#include "geometry/neighbors.h"
#include "simulation/generators.h"
#include "simulation/pilot.h"
#include "simulation/relabelling.h"
#include "tables/table_tests.h"

namespace nnct {

// Gives the drawn tables the tests of these layers.
inline Layers tested_as(const Layers& layers, Tables tables) {
  Layers tested;
  tested.reserve(tables.size());
  for (Table& table : tables) {
    const TableTests* tests = layers.at(tested.size()).tests;
    // A table that is read as published brings its own class sizes.
    if (tests->request.conventions.as_published) {
      tested.emplace_back(std::move(table), tests->model, tests->request);
    } else {
      tested.emplace_back(std::move(table), tests);
    }
  }
  return tested;
}

// Random labels on the graph.
inline Null<Layers> relabelled_tables(const Layers& observed,
                                      const Graph& graph,
                                      const Shuffle& shuffle,
                                      const Workers& workers) {
  const auto counter = std::make_shared<TableCounter>(
      graph, static_cast<int>(shuffle.shares.size()));
  return random_tables(*counter, shuffle, workers)
      .then([&observed, counter](Tables tables) {
        return tested_as(observed, std::move(tables));
      });
}

// The tables of points that a null has placed anew. `codes` are by row.
inline Tables count_placed(const Neighbors& found, const int* codes,
                           int classes, const Workers& workers) {
  const Labels labels = labels_by_point(codes, found.rows, workers);
  return count_tables(found.graph, labels, classes, workers);
}

// New uniform locations in the window of `options`.
inline Null<Layers> csr_tables(const TableRequest& request,
                               const GraphOptions& options,
                               const Shares& shares, const Workers& workers) {
  std::vector<double> sizes(shares.size());
  for (const Share& share : shares) sizes[share.label] = share.size;
  const auto draw = [request, options, sizes, codes = codes_in_order(shares),
                     nested = workers.nested()](Stream& stream,
                                                int /*thread*/) {
    const Neighbors found = find_neighbors(
        uniform_points(*options.window, codes.size(), stream).view(), options,
        nested, Purpose::kTable);
    const std::vector<GraphSums> sums = graph_sums(found.graph, nested);
    Layers layers;
    for (Table& table : count_placed(found, codes.data(),
                                     static_cast<int>(sizes.size()), nested)) {
      layers.emplace_back(
          std::move(table),
          NullModel{sums[layers.size() * (found.graph.layers + 1)], sizes},
          request);
    }
    return layers;
  };
  return {kCostOfSearch * total_size(shares), draw};
}

// A pilot's counts are, layer by layer, the cells and then the diagonal's sum.
inline Pilot::Counts with_traces(const Tables& tables) {
  Pilot::Counts counts;
  counts.reserve(tables.size() * (tables[0].cells.size() + 1));
  for (const Table& table : tables) {
    counts.insert(counts.end(), table.cells.begin(), table.cells.end());
    counts.push_back(table.trace());
  }
  return counts;
}

inline SimulatedMoments moments_from(const Pilot& pilot, int classes,
                                     std::size_t layer) {
  const std::size_t cells = static_cast<std::size_t>(classes) * classes;
  const std::size_t first = layer * (cells + 1);
  SimulatedMoments moments{Table(classes), Table(classes),
                           pilot.covariance(first + cells, first + cells)};
  for (std::size_t i = 0; i < cells; ++i) {
    moments.means.cells[i] = pilot.means()[first + i];
    moments.variances.cells[i] = pilot.covariance(first + i, first + i);
  }
  return moments;
}

// Around exact `means`. One link adds about `jump` to a cell.
inline Pilot relabelled_pilot(const Null<Tables>& null, const Tables& means,
                              double jump, const Workers& workers) {
  const Pilot::Counts counts = with_traces(means);
  Pilot pilot(counts, Pilot::Counts(counts.size(), jump));
  pilot.run(null.then(with_traces), ~seed_from(means.back().cells), workers);
  return pilot;
}

}  // namespace nnct
