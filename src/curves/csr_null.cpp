#include "curves/nulls.h"
#include "simulation/generators.h"

namespace nnct {

std::vector<Curve> csr_curves(const CurveEstimator& estimator,
                              const Coordinates& from,
                              const std::optional<Coordinates>& to,
                              Simulations simulations, const Workers& workers) {
  std::vector<Curve> curves(1 + simulations.count);
  curves.front() = estimator.estimate(from, to, workers);
  const auto simulate = [&](std::size_t number, Stream& stream,
                            int /*thread*/) {
    const auto first = uniform_points(estimator.window(), from.size, stream);
    const auto second =
        uniform_points(estimator.window(), to ? to->size : 0, stream);
    curves[1 + number] = estimator.estimate(
        first.view(), to ? std::optional(second.view()) : to, workers.nested());
  };
  run_simulations(simulations, kCostOfSearch * from.size, workers, simulate);
  return curves;
}

}  // namespace nnct
