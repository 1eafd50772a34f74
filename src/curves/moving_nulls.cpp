#include "curves/nulls.h"
#include "simulation/generators.h"

namespace nnct {
namespace {

PlanarPoints moved(const Coordinates& points, Move move, const Window& window,
                   Stream& stream) {
  if (move == Move::kUniform)
    return uniform_points(window, points.size, stream);
  const Shift shift(window, stream);
  PlanarPoints result;
  for (std::size_t row = 0; row < points.size; ++row) {
    result.add(move == Move::kShift ? shift(points.planar(row))
                                    : points.planar(row));
  }
  return result;
}

}  // namespace

std::vector<Curve> moved_curves(const CurveEstimator& estimator,
                                const Coordinates& from,
                                const std::optional<Coordinates>& to,
                                std::array<Move, 2> moves,
                                Simulations simulations,
                                const Workers& workers) {
  std::vector<Curve> curves(1 + simulations.count);
  curves.front() = estimator.estimate(from, to, workers);
  const auto simulate = [&](std::size_t number, Stream& stream,
                            int /*thread*/) {
    const auto first = moved(from, moves[0], estimator.window(), stream);
    const auto second =
        to ? moved(*to, moves[1], estimator.window(), stream) : PlanarPoints{};
    curves[1 + number] = estimator.estimate(
        first.view(), to ? std::optional(second.view()) : to, workers.nested());
  };
  run_simulations(simulations, kCostOfSearch * from.size, workers, simulate);
  return curves;
}

}  // namespace nnct
