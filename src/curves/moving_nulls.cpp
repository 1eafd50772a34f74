#include "curves/nulls.h"
#include "simulation/generators.h"
#include "simulation/shifts.h"

namespace nnct {
namespace {

// The observed curve comes first.
std::vector<Curve> simulate(Curve observed, const Null<Curve>& null,
                            Simulations simulations, const Workers& workers) {
  std::vector<Curve> curves(1 + simulations.count);
  curves.front() = std::move(observed);
  run_simulations(simulations, null.cost, workers,
                  [&](std::size_t number, Stream& stream, int thread) {
                    curves[1 + number] = null.draw(stream, thread);
                  });
  return curves;
}

Coordinates stretch_of(const PlanarPoints& points, std::size_t first,
                       std::size_t size) {
  return {{&points.x[first], &points.y[first]}, 2, size};
}

double total_variance(const Pilot& pilot) {
  double total = 0;
  for (std::size_t r = 0; r < pilot.means().size(); ++r)
    total += pilot.covariance(r, r);
  return total;
}

// Stretches the roots of the simulated curves about their `means`.
void widen(std::vector<Curve>& curves, const Curve& means, double factor) {
  Pace pace;
  for (std::size_t i = 1; i < curves.size(); ++i, pace(means.size())) {
    for (std::size_t r = 0; r < means.size(); ++r) {
      const double root =
          means[r] + (std::sqrt(curves[i][r]) - means[r]) * factor;
      curves[i][r] = root > 0 ? root * root : 0;
    }
  }
}

}  // namespace

std::vector<Curve> csr_curves(const CurveEstimator& estimator,
                              const Coordinates& from,
                              const std::optional<Coordinates>& to,
                              Simulations simulations, const Workers& workers) {
  const auto draw = [&](Stream& stream, int /*thread*/) {
    const Window& window = estimator.window();
    const PlanarPoints first = uniform_points(window, from.size, stream);
    const PlanarPoints second =
        uniform_points(window, to ? to->size : 0, stream);
    return estimator.estimate(
        first.view(), to ? std::optional(second.view()) : to, workers.nested());
  };
  return simulate(estimator.estimate(from, to, workers),
                  {kCostOfSearch * from.size, draw}, simulations, workers);
}

ShiftedCurves shifted_curves(const CurveEstimator& estimator,
                             const Ground& ground, const Coordinates& from,
                             const Coordinates& to,
                             const std::vector<int>& moving,
                             Simulations simulations, const Workers& workers) {
  PlanarPoints both;
  for (const Coordinates& points : {from, to}) {
    for (std::size_t row = 0; row < points.size; ++row)
      both.add(points.planar(row));
  }
  std::vector<int> codes(from.size, 1);
  codes.resize(from.size + to.size, 2);
  const Shifter shifter(ground, both.view(), codes.data(), moving);
  const auto drawn = [&](bool is_recut) {
    return Null<Curve>{
        kCostOfSearch * from.size,
        [&, is_recut](Stream& stream, int /*thread*/) {
          const PlanarPoints moved = shifter.draw(stream, is_recut);
          return estimator.estimate(stretch_of(moved, 0, from.size),
                                    stretch_of(moved, from.size, to.size),
                                    workers.nested());
        }};
  };
  const std::size_t all = simulations.count + 2 * kSeamRuns;
  ShiftedCurves curves;
  curves.widened = curves.drawn =
      simulate(estimator.estimate(from, to, workers), drawn(false), simulations,
               workers.during(0, simulations.count, all));
  const auto roots = [&](bool is_recut) {
    const std::size_t first = simulations.count + is_recut * kSeamRuns;
    return pilot_of_roots(drawn(is_recut), estimator.length(),
                          ~simulations.seed + is_recut,
                          workers.during(first, first + kSeamRuns, all));
  };
  const Pilot once = roots(false);
  // One factor serves all r. Each one's own would be noisy, and cost power.
  const double kept =
      shifter.cut_ratio(total_variance(once), total_variance(roots(true)));
  if (kept < 1) widen(curves.widened, once.means(), 1 / std::sqrt(kept));
  return curves;
}

}  // namespace nnct
