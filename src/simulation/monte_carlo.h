// The one engine behind every Monte Carlo p-value of a neighbour test.
#ifndef NNCT_SIMULATION_MONTE_CARLO_H
#define NNCT_SIMULATION_MONTE_CARLO_H

#include <functional>
#include <vector>

#include "inference/table.h"
#include "runtime/workers.h"
#include "simulation/random.h"

namespace nnct {

// Statistics for which larger is more extreme.
using Scores = std::vector<double>;

struct Simulations {
  std::size_t count;
  Seed seed;
};

// Calls `simulate(number, stream, thread)` for each simulation. `cost` is
// roughly the points or cells that one simulation reads.
void run_simulations(
    Simulations simulations, std::size_t cost, const Workers& workers,
    const std::function<void(std::size_t, Stream&, int)>& simulate);

// (1 + simulations as extreme) / (1 + simulations), for each observed score.
// `simulate` gets a stream and the number of its thread.
std::vector<double> monte_carlo_p_values(
    const Scores& observed, Simulations simulations, std::size_t cost,
    const Workers& workers,
    const std::function<Scores(Stream&, int)>& simulate);

// Relabels a graph at random, and recounts its tables.
class Permuter {
 public:
  Permuter(const Graph& graph, std::vector<int> sizes);

  const TableCounter& counter() const { return counter_; }

  std::vector<double> p_values(
      const Scores& observed, Simulations simulations, const Workers& workers,
      const std::function<Scores(const Tables&)>& score) const;

 private:
  TableCounter counter_;
  std::vector<int> sizes_;
  std::size_t cost_;
};

}  // namespace nnct

#endif
