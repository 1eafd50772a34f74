#include "simulation/monte_carlo.h"

namespace nnct {

void run_simulations(
    Simulations simulations, std::size_t cost, const Workers& workers,
    const std::function<void(std::size_t, Stream&, int)>& simulate) {
  workers.run(simulations.count, 1 + 32768 / cost, [&](const Block& block) {
    for (std::size_t i = block.begin; i < block.end; ++i) {
      const std::size_t number = simulations.first + i;
      Stream stream(simulations.seed, number);
      simulate(number, stream, block.thread);
    }
  });
}

}  // namespace nnct
