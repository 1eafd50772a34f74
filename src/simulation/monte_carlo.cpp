#include "simulation/monte_carlo.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "simulation/labeller.h"

namespace nnct {

void run_simulations(
    Simulations simulations, std::size_t cost, const Workers& workers,
    const std::function<void(std::size_t, Stream&, int)>& simulate) {
  workers.run(simulations.count, 1 + 32768 / cost, [&](const Block& block) {
    for (std::size_t number = block.begin; number < block.end; ++number) {
      Stream stream(simulations.seed, number);
      simulate(number, stream, block.thread);
    }
  });
}

std::vector<double> monte_carlo_p_values(
    const Scores& observed, Simulations simulations, std::size_t cost,
    const Workers& workers,
    const std::function<Scores(Stream&, int)>& simulate) {
  // Another table can give the observed statistic but for rounding.
  Scores thresholds = observed;
  for (double& score : thresholds) score -= 1e-9 * (1 + std::abs(score));

  std::vector<std::vector<int>> extreme(workers.threads());
  run_simulations(simulations, cost, workers,
                  [&](std::size_t /*number*/, Stream& stream, int thread) {
                    const Scores scores = simulate(stream, thread);
                    extreme[thread].resize(scores.size());
                    for (std::size_t i = 0; i < scores.size(); ++i) {
                      extreme[thread][i] += scores[i] >= thresholds[i];
                    }
                  });

  std::vector<double> p_values(observed.size(), 1);
  for (const auto& counts : extreme) {
    for (std::size_t i = 0; i < counts.size(); ++i) p_values[i] += counts[i];
  }
  for (std::size_t i = 0; i < p_values.size(); ++i) {
    p_values[i] /= static_cast<double>(1 + simulations.count);
    if (std::isnan(observed[i])) p_values[i] = observed[i];
  }
  return p_values;
}

Permuter::Permuter(const Graph& graph, std::vector<int> sizes)
    : counter_(graph, static_cast<int>(sizes.size()), 0, graph.nodes()),
      sizes_(std::move(sizes)),
      cost_(graph.points() + graph.edges.size() +
            sizes_.size() * sizes_.size()) {}

std::vector<double> Permuter::p_values(
    const Scores& observed, Simulations simulations, const Workers& workers,
    const std::function<Scores(const Tables&)>& score) const {
  std::vector<Labeller> labellers(workers.threads(), Labeller(sizes_));
  return monte_carlo_p_values(
      observed, simulations, cost_, workers, [&](Stream& stream, int thread) {
        return score(counter_.count(labellers[thread].draw(stream)));
      });
}

}  // namespace nnct
