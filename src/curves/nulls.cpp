#include "curves/nulls.h"

#include <cmath>

#include "simulation/generators.h"

namespace nnct {
namespace {

// Within strata, so many further labellings give the standard errors.
constexpr std::size_t kPilot = 200;

// Takes the pilot's curves off the end of the list.
Curve pilot_se(std::vector<Curve>& curves, const Curve& mean) {
  Curve se(mean.size());
  for (std::size_t i = 0; i < kPilot; ++i, curves.pop_back()) {
    for (std::size_t at = 0; at < se.size(); ++at) {
      const double gap = curves.back()[at] - mean[at];
      se[at] += gap * gap / kPilot;
    }
  }
  for (std::size_t at = 0; at < se.size(); ++at) {
    se[at] = above_rounding(std::sqrt(se[at]), 1000 * std::abs(mean[at]));
  }
  return se;
}

}  // namespace

std::vector<Curve> csr_curves(const CurveEstimator& estimator,
                              const Window& window, const Coordinates& from,
                              const std::optional<Coordinates>& to,
                              Simulations simulations, const Workers& workers) {
  std::vector<Curve> curves(1 + simulations.count);
  curves.front() = to ? estimator.between(from, *to, workers)
                      : estimator.within(from, workers);
  const Workers nested = workers.nested();
  run_simulations(
      simulations, kCostOfSearch * from.size, workers,
      [&](std::size_t number, Stream& stream, int /*thread*/) {
        const PlanarPoints first = uniform_points(window, from.size, stream);
        curves[1 + number] =
            to ? estimator.between(
                     first.view(),
                     uniform_points(window, to->size, stream).view(), nested)
               : estimator.within(first.view(), nested);
      });
  return curves;
}

RelabelledCurves relabelled_curves(const LabelledCurves& counter,
                                   const Labels& observed,
                                   const Shuffle& shuffle,
                                   Simulations simulations,
                                   const Workers& workers) {
  RelabelledCurves result{
      std::vector<std::vector<Curve>>(counter.curve_count()), {}};
  const Null<const Labels&> null = random_labels(shuffle, workers);
  const std::size_t tested = 1 + simulations.count;
  const std::size_t total = tested + (shuffle.strata != nullptr ? kPilot : 0);
  // The pilot must be the same with any number of simulations, or none.
  const Seed pilot_seed = seed_from({static_cast<double>(observed.size())});
  const auto labelling = [&](std::size_t i, int thread) -> const Labels& {
    if (i == 0) return observed;
    Stream stream = i < tested ? Stream(simulations.seed, i)
                               : Stream(pilot_seed, i - tested);
    return null.draw(stream, thread);
  };
  const auto share = [total](std::size_t done) {
    return static_cast<double>(done) / static_cast<double>(total);
  };
  for (std::size_t first = 0; first < total; first += counter.batch_size()) {
    std::vector<Labels> batch(std::min(counter.batch_size(), total - first));
    workers.during(share(first), share(first))
        .run(batch.size(), 1 + 32768 / null.cost, [&](const Block& block) {
          for (std::size_t i = block.begin; i < block.end; ++i) {
            batch[i] = labelling(first + i, block.thread);
          }
        });
    counter.count(batch, result.curves, first == 0 ? &result.moments : nullptr,
                  workers.during(share(first), share(first + batch.size())));
  }
  for (std::size_t i = 0; i < result.curves.size() && total > tested; ++i) {
    result.moments[i].se = pilot_se(result.curves[i], result.moments[i].mean);
  }
  return result;
}

}  // namespace nnct
