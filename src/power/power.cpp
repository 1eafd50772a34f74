#include "power/power.h"

#include <cmath>
#include <numeric>

#include "geometry/neighbors.h"
#include "simulation/relabelling.h"

namespace nnct {
namespace {

// A battery's tests, prepared for one set of locations.
class Layout {
 public:
  Layout(const Coordinates& points, const std::vector<int>& sizes,
         const Battery& battery, const Workers& workers)
      : battery_(battery),
        neighbors_(find_neighbors(points, options_for(battery), workers)),
        sums_(graph_sums(neighbors_.graph, workers)),
        shares_(shares_of(sizes)),
        counter_(neighbors_.graph, static_cast<int>(sizes.size())),
        overall_(sums_.front(), {sizes.begin(), sizes.end()}, battery.methods),
        cuzick_edwards_(
            case_moments(sums_, neighbors_.graph.layers, sizes.front()),
            battery.sets) {}

  // Of points that come class after class.
  Labels own_labels(const Workers& workers) const {
    return labels_by_point(codes_in_order(shares_).data(), neighbors_.rows,
                           workers);
  }

  void test(const Labels& labels, std::size_t replicate, Stream& stream,
            const Workers& workers, Outcomes& outcomes) const {
    const auto store = [&](const std::vector<double>& values,
                           std::vector<double>& matrix) {
      for (std::size_t i = 0; i < values.size(); ++i) {
        matrix[replicate + i * outcomes.replicates] = values[i];
      }
    };
    std::vector<double> df;
    const Tables observed = counter_.count(labels);
    store(scores(observed, &df), outcomes.statistics);
    store(df, outcomes.df);
    if (battery_.permutations == 0) return;
    const Family<Tables> family{
        {battery_.permutations}, Joint::kNone, [this](const Tables& tables) {
          return scores(tables, nullptr);
        }};
    store(monte_carlo(observed, random_tables(counter_, {shares_}, workers),
                      {family}, stream.word(), workers)
              .front()
              .own,
          outcomes.p_values);
  }

 private:
  static NeighborOptions options_for(const Battery& battery) {
    NeighborOptions options;
    options.ks = battery.ks;
    return options;
  }

  Scores scores(const Tables& tables, std::vector<double>* df) const {
    const std::vector<ChiSquare> overall = overall_.test(tables.front());
    if (df != nullptr) *df = parts_of(overall, &ChiSquare::df);
    Scores scores = parts_of(overall, &ChiSquare::statistic);
    for (const double z : cuzick_edwards_.z(tables)) {
      scores.push_back(std::abs(z));
    }
    return scores;
  }

  const Battery& battery_;
  Neighbors neighbors_;
  std::vector<GraphSums> sums_;
  Shares shares_;
  TableCounter counter_;
  OverallTests overall_;
  CuzickEdwards cuzick_edwards_;
};

std::size_t cost_of(const std::vector<int>& sizes, const Battery& battery) {
  return std::accumulate(sizes.begin(), sizes.end(), std::size_t{0}) *
         (kCostOfSearch + battery.permutations);
}

}  // namespace

Outcomes::Outcomes(const Battery& battery, std::size_t replicates)
    : replicates(replicates),
      statistics(replicates * (battery.methods.size() + battery.sets.size())),
      df(replicates * battery.methods.size()),
      p_values(battery.permutations > 0 ? statistics.size() : 0) {}

Outcomes test_generated(const Generator& generator, const Battery& battery,
                        Simulations simulations, const Workers& workers) {
  Outcomes outcomes(battery, simulations.count);
  const Workers nested = workers.nested();
  run_simulations(simulations, cost_of(generator.sizes, battery), workers,
                  [&](std::size_t replicate, Stream& stream, int /*thread*/) {
                    const Layout layout(generator.draw(stream).view(),
                                        generator.sizes, battery, nested);
                    layout.test(layout.own_labels(nested), replicate, stream,
                                nested, outcomes);
                  });
  return outcomes;
}

Outcomes test_relabelled(const Coordinates& points,
                         const std::vector<int>& sizes, const Battery& battery,
                         Simulations simulations, const Workers& workers) {
  Outcomes outcomes(battery, simulations.count);
  const Layout layout(points, sizes, battery, workers);
  const auto relabelled = random_labels({shares_of(sizes)}, workers);
  const Workers nested = workers.nested();
  run_simulations(simulations, cost_of(sizes, battery), workers,
                  [&](std::size_t replicate, Stream& stream, int thread) {
                    layout.test(relabelled.draw(stream, thread), replicate,
                                stream, nested, outcomes);
                  });
  return outcomes;
}

Outcomes test_given(const Coordinates& points, const std::vector<int>& sizes,
                    const Battery& battery, Seed seed, const Workers& workers) {
  Outcomes outcomes(battery, 1);
  const Layout layout(points, sizes, battery, workers);
  Stream stream(seed, 0);
  layout.test(layout.own_labels(workers), 0, stream, workers, outcomes);
  return outcomes;
}

}  // namespace nnct
