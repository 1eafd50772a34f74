// The replicates of a size or power study.
#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "cases/cuzick_edwards.h"
#include "geometry/neighbors.h"
#include "simulation/generators.h"
#include "simulation/monte_carlo.h"
#include "simulation/relabelling.h"
#include "tables/overall_tests.h"

namespace nnct {

// The tests to run on each replicate.
struct Battery {
  std::vector<int> ks;  // starts with 1 when there are `methods`
  std::vector<Method> methods;
  std::vector<LayerSet> sets;    // of Cuzick-Edwards tests, all two-sided
  std::size_t permutations = 0;  // within each replicate
};

// New points for each replicate, or else given ones, which come class after
// class. Those are relabelled, or tested as they are.
struct Source {
  std::vector<int> sizes;
  std::optional<Generator> generator;
  Coordinates points;
  bool relabels;
};

// Replicates by tests, stored by column: the overall tests, then the sets.
struct Outcomes {
  std::vector<double> statistics;  // chi-square or |Z|
  std::vector<double> df;          // of the overall tests
  std::vector<double> p_values;    // when there are permutations
};

// A battery's tests, prepared for one set of locations.
struct Layout {
  Layout(const Neighbors& found, const std::vector<int>& sizes,
         const Battery& battery, const Workers& workers)
      : methods(battery.methods),
        labels(labels_by_point(codes_in_order(shares_of(sizes)).data(),
                               found.rows, workers)),
        sums(graph_sums(found.graph, workers)),
        counter(found.graph, static_cast<int>(sizes.size())),
        overall(sums.front(), {sizes.begin(), sizes.end()}, methods),
        cases(case_moments(sums, found.graph.layers, sizes.front()),
              battery.sets) {}

  Scores scores(const Tables& tables, std::vector<double>* df = nullptr) const {
    Scores scores;
    for (const Method method : methods) {
      const ChiSquare test = overall.test(method, tables.front());
      scores.push_back(test.statistic);
      if (df != nullptr) df->push_back(test.df);
    }
    for (const double z : cases.z(tables)) scores.push_back(std::abs(z));
    return scores;
  }

  const std::vector<Method>& methods;
  Labels labels;
  std::vector<GraphSums> sums;
  TableCounter counter;
  OverallTests overall;
  CuzickEdwards cases;
};

inline Outcomes test_replicates(const Source& source, const Battery& battery,
                                Simulations simulations,
                                const Workers& workers) {
  const std::size_t count = simulations.count;
  Outcomes outcomes;
  outcomes.statistics.resize(count *
                             (battery.methods.size() + battery.sets.size()));
  outcomes.df.resize(count * battery.methods.size());
  if (battery.permutations > 0) outcomes.p_values = outcomes.statistics;
  GraphOptions options;
  options.ks = battery.ks;
  const auto lay_out = [&](const Coordinates& points, const Workers& own) {
    return std::make_shared<const Layout>(find_neighbors(points, options, own),
                                          source.sizes, battery, own);
  };
  const auto given =
      source.generator ? nullptr : lay_out(source.points, workers);
  const Shuffle shuffle{shares_of(source.sizes)};
  const auto relabelled = random_labels(shuffle, workers);
  const Workers own = count == 1 ? workers : workers.nested();
  const auto replicate = [&](std::size_t number, Stream& stream, int thread) {
    const auto store = [&](const std::vector<double>& values,
                           std::vector<double>& matrix) {
      for (std::size_t i = 0; i < values.size(); ++i)
        matrix[number + i * count] = values[i];
    };
    const auto layout =
        source.generator ? lay_out(source.generator->draw(stream).view(), own)
                         : given;
    const Tables observed = layout->counter.count(
        source.relabels ? relabelled.draw(stream, thread) : layout->labels);
    std::vector<double> df;
    store(layout->scores(observed, &df), outcomes.statistics);
    store(df, outcomes.df);
    if (battery.permutations == 0) return;
    const Family<Tables> all{
        {battery.permutations}, Joint::kNone, [&](const Tables& tables) {
          return layout->scores(tables);
        }};
    const auto null = random_tables(layout->counter, shuffle, own);
    store(monte_carlo(observed, null, {all}, stream.word(), own)[0].own,
          outcomes.p_values);
  };
  run_simulations(simulations,
                  relabelled.cost * (kCostOfSearch + battery.permutations),
                  workers, replicate);
  return outcomes;
}

}  // namespace nnct
