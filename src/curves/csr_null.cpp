#include "curves/nulls.h"
#include "simulation/generators.h"

namespace nnct {

std::vector<Curve> csr_curves(const CurveEstimator& estimator,
                              const Coordinates& from,
                              const std::optional<Coordinates>& to,
                              Simulations simulations, const Workers& workers) {
  std::vector<Curve> curves(1 + simulations.count);
  curves.front() = to ? estimator.between(from, *to, workers)
                      : estimator.within(from, workers);
  const Workers nested = workers.nested();
  run_simulations(
      simulations, kCostOfSearch * from.size, workers,
      [&](std::size_t number, Stream& stream, int /*thread*/) {
        const PlanarPoints first =
            uniform_points(estimator.window(), from.size, stream);
        curves[1 + number] =
            to ? estimator.between(
                     first.view(),
                     uniform_points(estimator.window(), to->size, stream)
                         .view(),
                     nested)
               : estimator.within(first.view(), nested);
      });
  return curves;
}

}  // namespace nnct
