#include "simulation/curve_nulls.h"

#include <array>

#include "simulation/generators.h"
#include "simulation/relabelling.h"

namespace nnct {
namespace {

using Groups = std::array<PlanarPoints, 2>;

template <class PointAt>
Groups split(const Labels& labels, PointAt point_at) {
  Groups groups;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    if (labels[i] < 2) groups[labels[i]].add(point_at(i));
  }
  return groups;
}

Curve curve_of(const Groups& groups, CurveKind kind,
               const CurveEstimator& estimator, const Workers& workers) {
  if (kind == CurveKind::kBetween) {
    return estimator.between(groups[0].view(), groups[1].view(), workers);
  }
  Curve curve = estimator.within(groups[0].view(), workers);
  if (kind == CurveKind::kDifference) {
    const Curve second = estimator.within(groups[1].view(), workers);
    for (std::size_t i = 0; i < curve.size(); ++i) curve[i] -= second[i];
  }
  return curve;
}

}  // namespace

std::vector<Curve> observe_and_simulate(const CurveEstimator& estimator,
                                        CurveKind kind, const Window& window,
                                        const Coordinates& points,
                                        const Labels& labels, CurveNull null,
                                        Simulations simulations,
                                        const Workers& workers) {
  std::vector<Curve> curves(1 + simulations.count);
  curves.front() =
      curve_of(split(labels, [&](std::size_t i) { return points.planar(i); }),
               kind, estimator, workers);
  if (simulations.count == 0) return curves;

  std::vector<int> sizes(3);
  for (const Label label : labels) ++sizes[label];
  const auto relabelled = random_labels({shares_of(sizes)}, workers);
  // Labels go to the points in spatial order, so that row order has no say.
  const StripIndex ordered(points, window.height() / 1000, workers);
  const Workers nested = workers.nested();
  const auto draw = [&](Stream& stream, int thread) -> Groups {
    if (null == CurveNull::kLabels) {
      return split(relabelled.draw(stream, thread),
                   [&](std::size_t i) { return ordered[i]; });
    }
    return {uniform_points(window, sizes[0], stream, nested),
            uniform_points(window, sizes[1], stream, nested)};
  };
  run_simulations(simulations, 16 * points.size, workers,
                  [&](std::size_t number, Stream& stream, int thread) {
                    curves[1 + number] =
                        curve_of(draw(stream, thread), kind, estimator, nested);
                  });
  return curves;
}

}  // namespace nnct
